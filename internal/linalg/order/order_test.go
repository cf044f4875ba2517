package order

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

type edges [][2]int

func (e edges) graph(n int) *Graph {
	lists := make([][]int32, n)
	for _, ends := range e {
		if u, v := ends[0], ends[1]; u != v {
			lists[u], lists[v] = append(lists[u], int32(v)), append(lists[v], int32(u))
		}
	}
	g := &Graph{start: []int32{0}}
	for _, list := range lists {
		slices.Sort(list)
		g.adjacent = append(g.adjacent, slices.Compact(list)...)
		g.start = append(g.start, int32(len(g.adjacent)))
	}
	return g
}

func cube(width int) *Graph {
	var e edges
	n := width * width * width
	for v := range n {
		for stride := 1; stride < n; stride *= width {
			if v/stride%width > 0 {
				e = append(e, [2]int{v, v - stride})
			}
		}
	}
	return e.graph(n)
}

// randomGraph has random edges, cliques that make twins, and hubs that turn lazy.
func randomGraph(rng *rand.Rand, n int) *Graph {
	var e edges
	for range rng.IntN(2 * n) {
		e = append(e, [2]int{rng.IntN(n), rng.IntN(n)})
	}
	for range rng.IntN(8) {
		clique := rng.Perm(n)[:rng.IntN(min(n, 50))]
		for k, u := range clique {
			for _, v := range clique[:k] {
				e = append(e, [2]int{u, v})
			}
		}
	}
	for range rng.IntN(12) {
		hub := rng.IntN(n)
		for range rng.IntN(2 * n) {
			e = append(e, [2]int{hub, rng.IntN(n)})
		}
	}
	return e.graph(n)
}

// trueFlops checks that order is a permutation, and finds its cost by plain elimination.
func trueFlops(t *testing.T, g *Graph, order []int32) (flops float64) {
	t.Helper()
	position := filled(g.Size(), none)
	for k, v := range order {
		position[v] = int32(k)
	}
	if len(order) != g.Size() || slices.Contains(position, none) {
		t.Fatalf("not a permutation of %d vertices: %v", g.Size(), order)
	}
	columns := make([][]int32, g.Size())
	for k, v := range order {
		rows := columns[k]
		for _, u := range g.Neighbors(v) {
			if int(position[u]) > k {
				rows = append(rows, position[u])
			}
		}
		slices.Sort(rows)
		if rows = slices.Compact(rows); len(rows) > 0 {
			columns[rows[0]] = append(columns[rows[0]], rows[1:]...)
		}
		flops += float64((len(rows) + 1) * (len(rows) + 1))
	}
	return flops
}

// The count is exact only if the quotient graph keeps every edge and invents none.
func TestPredictedFlopsAreExact(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 150 {
		g := randomGraph(rng, 1+3*trial)
		stage := make([]int32, g.Size())
		for v := range stage {
			stage[v] = rng.Int32N(4)
		}
		greedy, err1 := eliminate(t.Context(), g, nil, nil)
		staged, err2 := eliminate(t.Context(), g, stage, nil)
		dissected, err3 := newDissector(g).order(t.Context(), balances[0], 0, nil, 2)
		found, err4 := Find(t.Context(), g, 2)
		if err := errors.Join(err1, err2, err3, err4); err != nil {
			t.Fatal(err)
		}
		trueFlops(t, g, found)
		if o, err := Greedy(t.Context(), g, nil); err != nil || o.Flops != trueFlops(t, g, o.Pivots) || o.Cost != NewTree(g, o.Pivots).Cost {
			t.Fatalf("trial %d: the greedy order's cost is not %+v (%v)", trial, o, err)
		}
		within, _ := eliminate(t.Context(), g, stage, flopsAbove(staged.Flops))
		beyond, _ := eliminate(t.Context(), g, stage, flopsAbove(staged.Flops-1))
		if within.Flops != staged.Flops || beyond.order != nil {
			t.Fatalf("trial %d: limits around %g gave %g and %g", trial, staged.Flops, within.Flops, beyond.Flops)
		}
		for kind, c := range []candidate{greedy, staged, dissected} {
			if want := trueFlops(t, g, c.order); c.Flops != want {
				t.Fatalf("trial %d, kind %d: predicted %g flops, want %g", trial, kind, c.Flops, want)
			}
		}
	}
}

func TestTreesHaveNoFill(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	const n = 2000
	var e edges
	for v := 1; v < n; v++ {
		e = append(e, [2]int{v, rng.IntN(v)})
	}
	g := e.graph(n)
	order, err := Find(t.Context(), g, 1)
	if err != nil {
		t.Fatal(err)
	}
	if flops := trueFlops(t, g, order); flops != 4*(n-1)+1 {
		t.Errorf("%g flops, want %d", flops, 4*(n-1)+1)
	}
}

func TestSeparatorsSeparate(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for range 40 {
		for _, r := range newDissector(randomGraph(rng, 200+rng.IntN(1500))).components {
			s := bisect(t.Context(), r.weighted, balances[1], rng)
			var weight [3]int32
			for v, at := range s.side {
				weight[at] += r.weight[v]
				for _, u := range r.Neighbors(int32(v)) {
					if at == left && s.side[u] == right {
						t.Fatalf("edge %d–%d crosses the separator", v, u)
					}
				}
			}
			if weight != s.weight {
				t.Fatalf("the sides weigh %v, not %v", weight, s.weight)
			}
		}
	}
}

func TestDissectionWinsOnACubeAtAnyThreadCount(t *testing.T) {
	g := cube(20)
	greedy, err1 := eliminate(t.Context(), g, nil, nil)
	serial, err2 := Find(t.Context(), g, 1)
	threaded, err3 := Find(t.Context(), g, 5)
	if err := errors.Join(err1, err2, err3); err != nil {
		t.Fatal(err)
	}
	if flops := trueFlops(t, g, serial); flops >= greedy.Flops {
		t.Errorf("%g flops, against %g without dissection", flops, greedy.Flops)
	}
	if !slices.Equal(serial, threaded) {
		t.Error("the order depends on the threads")
	}
}

func TestMarksSurviveWrapAround(t *testing.T) {
	q := newQuotient(cube(2))
	q.stamp = math.MaxInt32 - 12
	q.mark[0], q.mark[1] = 0, q.stamp+8
	q.unmark(8)
	if q.mark[0] != 0 || q.mark[1] == 0 || q.mark[1] >= q.stamp || q.stamp > math.MaxInt32-9 {
		t.Errorf("marks %v at stamp %d", q.mark, q.stamp)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err1 := Find(ctx, cube(8), 2)
	_, err2 := newDissector(cube(8)).order(ctx, balances[0], 0, nil, 2)
	if !errors.Is(err1, context.Canceled) || !errors.Is(err2, context.Canceled) {
		t.Errorf("got %v and %v", err1, err2)
	}
}

func BenchmarkFind(b *testing.B) {
	// The augmented system of a wide matrix, whose rows are long but not dense.
	rng := rand.New(rand.NewPCG(7, 8))
	const rows, columns = 300, 50000
	var wide edges
	for j := range columns {
		for range 5 {
			wide = append(wide, [2]int{rows + j, rng.IntN(rows)})
		}
	}
	for name, g := range map[string]*Graph{"small": cube(10), "dissected": cube(30), "wide": wide.graph(rows + columns)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := Find(b.Context(), g, 1); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestAnOrderCutShortIsWholeAndItsFlopsAreABound(t *testing.T) {
	g := cube(6)
	n := g.Size()
	e := newEliminator(g, make([]int32, n))
	for int(e.remaining) > n/3 {
		e.step()
	}
	e.emitRest()
	if flops := trueFlops(t, g, e.order); len(e.order) != n || flops > e.Flops {
		t.Errorf("%d of %d vertices take %g flops, bounded by %g", len(e.order), n, flops, e.Flops)
	}
}
