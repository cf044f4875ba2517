package symbolic

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/xprec/xprec/sparse"
)

// randomLower returns a lower triangle with about the given entries a column, and a few hubs.
func randomLower(rng *rand.Rand, n int, perColumn float64) *sparse.Pattern {
	lower := &sparse.Pattern{Rows: n, Columns: n, Start: []int32{0}}
	hub := make([]bool, n)
	for j := range hub {
		hub[j] = rng.IntN(100) == 0
	}
	for j := range n {
		for i := j; i < n; i++ {
			if i == j || rng.Float64()*float64(n) < 2*perColumn || (hub[i] || hub[j]) && rng.IntN(3) > 0 {
				lower.Index = append(lower.Index, int32(i))
			}
		}
		lower.Start = append(lower.Start, int32(len(lower.Index)))
	}
	return lower
}

// factorColumns returns the rows of each column of L, by plain elimination.
func factorColumns(lower *sparse.Pattern, position []int32) [][]int32 {
	columns := make([][]int32, lower.Columns)
	for j, pj := range position {
		for _, i := range lower.Index[lower.Start[j]:lower.Start[j+1]] {
			column := min(position[i], pj)
			columns[column] = append(columns[column], max(position[i], pj))
		}
	}
	for j := range columns {
		slices.Sort(columns[j])
		columns[j] = slices.Compact(columns[j])
		if below := columns[j][1:]; len(below) > 0 {
			columns[below[0]] = append(columns[below[0]], below...)
		}
	}
	return columns
}

func TestAnalysisMatchesElimination(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 200 {
		lower := randomLower(rng, trial*(1+trial%2), 4*rng.Float64()*rng.Float64())
		a, err := Analyze(t.Context(), lower, 1)
		if err != nil {
			t.Fatal(err)
		}
		for k, v := range a.Perm {
			if a.Position[v] != int32(k) {
				t.Fatalf("trial %d: Position does not invert Perm at %d", trial, k)
			}
		}
		columns := factorColumns(lower, a.Position)
		checkCost(t, a, columns)
		checkPanels(t, a, columns)
		checkTree(t, a)
	}
}

func checkCost(t *testing.T, a *Analysis, columns [][]int32) {
	nonzeros, flops := int64(0), 0.0
	for _, rows := range columns {
		nonzeros += int64(len(rows))
		flops += float64(len(rows) * len(rows))
	}
	if a.Nonzeros != nonzeros || a.Flops != flops {
		t.Fatalf("size %d: predicted %d entries and %g flops, want %d and %g", a.Size, a.Nonzeros, a.Flops, nonzeros, flops)
	}
}

// checkPanels requires each panel's rows to be exactly those of its columns.
func checkPanels(t *testing.T, a *Analysis, columns [][]int32) {
	for s := range a.Supernodes() {
		var union []int32
		for j := a.First[s]; j < a.First[s+1]; j++ {
			union = append(union, columns[j]...)
			if a.Supernode[j] != int32(s) {
				t.Fatalf("size %d: column %d is not given to supernode %d", a.Size, j, s)
			}
		}
		slices.Sort(union)
		if union = slices.Compact(union); !slices.Equal(a.Rows(s), union) {
			t.Fatalf("size %d: supernode %d has rows %v, want %v", a.Size, s, a.Rows(s), union)
		}
	}
	if int(a.First[a.Supernodes()]) != a.Size {
		t.Fatalf("size %d: the supernodes leave out columns", a.Size)
	}
}

func checkTree(t *testing.T, a *Analysis) {
	size := make([]int32, a.Supernodes())
	for s, parent := range a.Parent {
		if size[s]++; parent != none {
			size[parent] += size[s]
		}
	}
	for s, parent := range a.Parent {
		want := int32(none)
		if below := a.Rows(s)[a.Width(s):]; len(below) > 0 {
			want = a.Supernode[below[0]]
		}
		if parent != want {
			t.Fatalf("size %d: supernode %d has parent %d, want %d", a.Size, s, parent, want)
		}
		if parent != none && int32(s)-size[s] < parent-size[parent] {
			t.Fatalf("size %d: the subtree of supernode %d is not a run", a.Size, parent)
		}
	}
}

func TestBadPatterns(t *testing.T) {
	for name, lower := range map[string]*sparse.Pattern{
		"not square":   {Rows: 2, Columns: 1, Start: []int32{0, 1}, Index: []int32{0}},
		"upper entry":  {Rows: 2, Columns: 2, Start: []int32{0, 1, 3}, Index: []int32{0, 0, 1}},
		"out of range": {Rows: 1, Columns: 1, Start: []int32{0, 2}, Index: []int32{0, 1}},
	} {
		if _, err := Analyze(t.Context(), lower, 1); !errors.Is(err, sparse.ErrInvalid) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Analyze(ctx, randomLower(rand.New(rand.NewPCG(3, 4)), 50, 2), 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
