package newton

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/sparse"
)

// master describes a Dantzig–Wolfe master with two slacks for each linking row.
type master struct {
	blocks, links, width int
	density              float64 // of the linking rows
	shuffled             bool
}

// masterMatrix also returns each block's first column. Rows and columns are scaled by powers of two.
func masterMatrix[T arith.Field[T]](t testing.TB, m master, like T) (a *sparse.Matrix[T], first []int) {
	ops, random := vec.For(like), rand.New(rand.NewPCG(1, 2))
	rowAt, columnAt := random.Perm(m.blocks+m.links), random.Perm(m.blocks*m.width+2*m.links)
	if !m.shuffled {
		slices.Sort(rowAt)
		slices.Sort(columnAt)
	}
	var entries []sparse.Triplet[T]
	add := func(i, j int, value float64) {
		entries = append(entries, sparse.Triplet[T]{Row: rowAt[i], Column: columnAt[j], Value: ops.FromFloat64(math.Ldexp(value, i%3-j%5))})
	}
	for j := range m.blocks * m.width {
		if add(j/m.width, j, 1); j%m.width == 0 {
			first = append(first, columnAt[j])
		}
		for i := range m.links {
			if random.Float64() < m.density {
				add(m.blocks+i, j, random.Float64())
			}
		}
	}
	for k := range 2 * m.links {
		add(m.blocks+k/2, m.blocks*m.width+k, float64(1-k%2*2))
	}
	a, err := sparse.Assemble(len(rowAt), len(columnAt), entries)
	if err != nil {
		t.Fatal(err)
	}
	return a, first
}

func mustPlan(t testing.TB, a *sparse.Pattern, method string, threads int) *Plan {
	plan, err := NewPlan(t.Context(), a, method, threads)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

// solveOnce factors, and returns x followed by y for a fixed right-hand side.
func solveOnce[T arith.Field[T]](t testing.TB, plan *Plan, a *sparse.Matrix[T], like T, d []float64, r float64) []T {
	ops, solver := vec.For(like), Open(plan, a, like)
	diagonal, v := make([]T, a.Columns), make([]T, a.Columns+a.Rows)
	ops.FromPairs(diagonal, d, nil)
	if err := solver.Factor(t.Context(), diagonal, slices.Repeat([]T{ops.FromFloat64(r)}, a.Rows)); err != nil {
		t.Fatal(err)
	}
	for k := range v {
		v[k] = ops.FromFloat64(math.Sin(float64(k)))
	}
	ops.Mul(v[:a.Columns], v, diagonal) // as in an iteration, where Θ·f is of the size of x
	solver.Solve(v[:a.Columns], v[a.Columns:])
	return v
}

// relativeGap compares float64 results with those of double-double.
func relativeGap(got []f64.Float, want []double.Float) float64 {
	var gap, size float64
	for k, w := range want {
		gap, size = max(gap, math.Abs(float64(got[k])-w.Float64())), max(size, math.Abs(w.Float64()))
	}
	return gap / size
}

func TestAutoChoosesDenseLinkingRowsWhereTheyPay(t *testing.T) {
	for _, c := range []struct {
		master
		want []string
	}{
		{master{300, 24, 6, 1, true}, []string{BlockAngular}},
		{master{8, 30, 100, 0.7, true}, []string{BlockAngular}},
		{master{1, 60, 300, 1, true}, []string{Dense}},
		{master{300, 100, 6, 0.02, true}, []string{Normal, Augmented}},
	} {
		a, _ := masterMatrix(t, c.master, f64.Float(0))
		plan := mustPlan(t, &a.Pattern, Auto, 1)
		if !slices.Contains(c.want, plan.Method) {
			t.Errorf("%+v: chose %s, want one of %v", c.master, plan.Method, c.want)
		} else if plan.Method == BlockAngular && len(plan.angular.convexity) != c.blocks {
			t.Errorf("%+v: found %d blocks", c.master, len(plan.angular.convexity))
		}
	}
}

func TestAFullTallMatrixIsFactoredOnItsShortSide(t *testing.T) {
	const rows, terms = 500, 20
	var entries []sparse.Triplet[f64.Float]
	for i := range rows {
		if i > 1 { // two rows are equations
			entries = append(entries, sparse.Triplet[f64.Float]{Row: i, Column: terms + i, Value: -1})
		}
		for j := range terms {
			entries = append(entries, sparse.Triplet[f64.Float]{Row: i, Column: j, Value: f64.Float(math.Cos(float64(i * j)))})
		}
	}
	a, err := sparse.Assemble(rows, terms+rows, entries)
	if err != nil {
		t.Fatal(err)
	}
	for _, method := range []string{Auto, Dense} {
		if plan := mustPlan(t, &a.Pattern, method, 1); plan.Method != Dense || plan.FactorFlops > 2*rows*terms*terms {
			t.Errorf("%s chose %s with %g flops", method, plan.Method, plan.FactorFlops)
		}
	}
}

// The sizes make several strips, parts and bands.
func TestLargeSystemsAreRightAndTheSameOnAnyThreads(t *testing.T) {
	for _, c := range []struct {
		master
		method    string
		tolerance float64
	}{
		{master{1500, 13, 3, 1, true}, BlockAngular, 1e-10},
		{master{1500, 13, 3, 1, false}, BlockAngular, 1e-10},
		{master{3, 7, 900, 0.9, true}, BlockAngular, 1e-10},
		{master{40, bandWidth + 5, 5, 0.5, false}, BlockAngular, 1e-10},
		{master{10, 9, 400, 1, true}, Dense, 1e-10},
		{master{3000, 4, 4, 1, true}, CG, 1e-6}, // these stop at half the digits
		{master{3000, 4, 4, 1, true}, MINRES, 1e-6},
	} {
		a, _ := masterMatrix(t, c.master, f64.Float(0))
		wide, _ := masterMatrix(t, c.master, double.Float{})
		d := slices.Repeat([]float64{0.5, 3, 1, 8}, a.Columns)
		want := solveOnce(t, mustPlan(t, &a.Pattern, Normal, 1), wide, double.Float{}, d, 0.25)
		alone := solveOnce(t, mustPlan(t, &a.Pattern, c.method, 1), a, 0, d, 0.25)
		if gap := relativeGap(alone, want); !(gap < c.tolerance) {
			t.Errorf("%s, %+v: off by %.1g", c.method, c.master, gap)
		}
		if !slices.Equal(alone, solveOnce(t, mustPlan(t, &a.Pattern, c.method, 3), a, 0, d, 0.25)) {
			t.Errorf("%s, %+v: three threads change the result", c.method, c.master)
		}
	}
}

func TestAPairHasTheSolutionsOfItsHalves(t *testing.T) {
	a, _ := masterMatrix(t, master{700, 13, 5, 1, true}, f64.Float(0))
	ones := slices.Repeat([]f64.Float{1}, a.Columns)
	for _, method := range []string{Normal, BlockAngular, CG} {
		solver := Open(mustPlan(t, &a.Pattern, method, 2), a, 0)
		if err := solver.Factor(t.Context(), ones, ones[:a.Rows]); err != nil {
			t.Fatal(err)
		}
		n, size := a.Columns, a.Columns+a.Rows
		apart := slices.Clone(a.Value[:2*size])
		together := slices.Clone(apart)
		solver.Solve(apart[:n], apart[n:size])
		solver.Solve(apart[size:][:n], apart[size+n:])
		solver.SolvePair(together[:n], together[n:size], together[size:][:n], together[size+n:])
		if !slices.Equal(apart, together) {
			t.Errorf("%s: the solutions differ", method)
		}
	}
}

// One column of each block has a θ so large that B·Θ·Bᵀ − M·W·Mᵀ would be all noise.
func TestSchurComplementSurvivesDominantColumns(t *testing.T) {
	m := master{50, 6, 4, 1, true}
	a, first := masterMatrix(t, m, f64.Float(0))
	wide, _ := masterMatrix(t, m, double.Float{})
	d := slices.Repeat([]float64{1}, a.Columns)
	for _, j := range first {
		d[j] = 1e-17
	}
	want := solveOnce(t, mustPlan(t, &a.Pattern, Normal, 1), wide, double.Float{}, d, 1e-20)
	got := solveOnce(t, mustPlan(t, &a.Pattern, BlockAngular, 1), a, 0, d, 1e-20)
	if gap := relativeGap(got[a.Columns:], want[a.Columns:]); !(gap < 1e-10) {
		t.Errorf("y is off by %.1g", gap)
	}
}

func TestBytesPredictsWhatIsAllocated(t *testing.T) {
	a, _ := masterMatrix(t, master{200, 40, 10, 1, true}, f64.Float(0))
	ones := slices.Repeat([]float64{1}, a.Columns)
	for _, method := range []string{BlockAngular, Dense, CG, MINRES} {
		plan := mustPlan(t, &a.Pattern, method, 1)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		solveOnce(t, plan, a, 0, ones, 1)
		runtime.ReadMemStats(&after)
		if ratio := float64(after.TotalAlloc-before.TotalAlloc) / float64(Bytes(plan, f64.Float(0))); ratio < 0.5 || ratio > 2 {
			t.Errorf("%s allocates %.2f times its prediction", method, ratio)
		}
	}
}

func BenchmarkMaster(b *testing.B) {
	for _, m := range []master{{8192, 24, 6, 1, false}, {2048, 96, 6, 1, false}} {
		a, _ := masterMatrix(b, m, f64.Float(0))
		ones := slices.Repeat([]f64.Float{1}, a.Columns)
		x, y := make([]f64.Float, a.Columns), make([]f64.Float, a.Rows)
		for _, method := range []string{Normal, BlockAngular} {
			solver := Open(mustPlan(b, &a.Pattern, method, runtime.GOMAXPROCS(0)), a, 0)
			name := fmt.Sprintf("%dx%d/%s/", m.blocks, m.links, method)
			factor := func(b *testing.B) {
				if err := solver.Factor(b.Context(), ones, ones[:a.Rows]); err != nil {
					b.Fatal(err)
				}
			}
			b.Run(name+"Factor", func(b *testing.B) {
				for b.Loop() {
					factor(b)
				}
			})
			b.Run(name+"Solve", func(b *testing.B) {
				factor(b)
				for b.Loop() {
					copy(x, ones)
					copy(y, ones)
					solver.Solve(x, y)
				}
			})
		}
	}
}
