package xprec_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"runtime"
	"sync"
	"testing"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/lp"
)

// editor makes random edits of every kind, by index.
type editor struct {
	*rand.Rand
	model *lp.Model
	// fine makes some numbers that float64 cannot tell from their neighbours.
	fine bool
}

func (e *editor) number() lp.Number {
	if e.fine && e.IntN(6) == 0 {
		return lp.Num(fmt.Sprintf("%d.%0*d", e.IntN(7)-3, 12+e.IntN(25), 1))
	}
	return lp.Num(big.NewRat(int64(e.IntN(13)-6), int64(1+e.IntN(3))))
}

func (e *editor) bounds() lp.Bounds {
	lower, upper := e.number(), e.number()
	if lower.Rat().Cmp(upper.Rat()) > 0 && e.IntN(30) > 0 {
		lower, upper = upper, lower
	}
	return []lp.Bounds{
		{Lower: lower, Upper: upper}, lp.Between(-9, 9), lp.Between(0, 5), lp.AtLeast(lower), lp.AtMost(upper), lp.AtLeast(0), {Lower: lower, Upper: lower}, lp.Free(),
	}[e.IntN(8)]
}

func (e *editor) row() string    { return e.model.RowName(e.IntN(e.model.Rows())) }
func (e *editor) column() string { return e.model.ColumnName(e.IntN(e.model.Columns())) }

func (e *editor) terms(name func() string) (terms []lp.Term) {
	for range e.IntN(4) {
		terms = append(terms, lp.Times(e.number(), name()))
	}
	return terms
}

// edit draws new names from a few, so that a deleted line's name comes back with other data.
func (e *editor) edit() (err error) {
	switch m, name := e.model, fmt.Sprint("new", e.IntN(6)); e.IntN(13) {
	case 0, 1:
		err = m.SetRowBounds(e.row(), e.bounds())
	case 2, 3:
		err = m.SetColumnBounds(e.column(), e.bounds())
	case 4, 5:
		err = m.SetCost(e.column(), e.number())
	case 6:
		err = m.SetCoefficient(e.row(), e.column(), e.number())
	case 7:
		err = m.AddRow(name, e.bounds(), e.terms(e.column)...)
	case 8:
		err = m.AddColumn(name, e.number(), e.bounds(), e.terms(e.row)...)
	case 9:
		if m.Rows() > 1 {
			err = m.DeleteRow(e.row())
		}
	case 10:
		if m.Columns() > 2 {
			err = m.DeleteColumn(e.column())
		}
	case 11:
		err = m.SetSense([]lp.Sense{lp.Minimize, lp.Maximize}[e.IntN(2)])
	case 12:
		err = m.SetOffset(e.number())
	}
	if errors.Is(err, lp.ErrDuplicateName) || errors.Is(err, lp.ErrInvalid) { // a name in use, or a row whose sides cross
		return nil
	}
	return err
}

// fuse is a context that ends once it has been asked so many times.
type fuse struct {
	context.Context
	mutex  sync.Mutex
	left   int
	cancel func()
}

func (f *fuse) Err() error {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if f.left--; f.left < 0 {
		f.cancel()
	}
	return f.Context.Err()
}

func interruptSoon[T arith.Field[T]](t *testing.T, solver *xprec.Solver[T], options xprec.Options, polls int) *lp.Solution[T] {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s, _ := solver.Solve(&fuse{Context: ctx, left: polls, cancel: cancel}, &options) // the error is the context's
	return s
}

func testRunOfEdits[T arith.Field[T]](t *testing.T, like T, digits int, seed uint64, seen map[lp.Status]int) {
	model := lptest.New(lptest.Plain, seed, 4, 7).Model()
	e, solver := &editor{rand.New(rand.NewPCG(seed, 22)), model, digits > 8}, xprec.NewSolver(model, like)
	for step := range 40 {
		for range 1 + e.IntN(2) {
			succeed(t, e.edit())
		}
		status, optimum := truthOf(t, model.Clone())
		options := xprec.Options{Digits: digits, Prove: xprec.ProveOn, Exact: e.IntN(6) == 0}
		if e.IntN(4) == 0 {
			s := interruptSoon(t, solver, options, e.IntN(12))
			if seen[s.Status]++; s.Proved && s.Status != status {
				t.Fatalf("seed %d, step %d: an interrupted solve proved %s, not %s", seed, step, s.Status, status)
			}
			if e.IntN(2) == 0 {
				continue
			}
		}
		s := must(solver.Solve(t.Context(), &options))
		wantVerdict(t, model, s, status)
		if wantProof(t, s, optimum); t.Failed() {
			t.Fatalf("seed %d, step %d", seed, step)
		}
		seen[status]++
	}
}

func testRunsOfEdits[T arith.Field[T]](like T, digits int) func(*testing.T) {
	return func(t *testing.T) {
		t.Parallel()
		seen := map[lp.Status]int{}
		for seed := range uint64(10) {
			testRunOfEdits(t, like, digits, seed, seen)
		}
		for _, status := range []lp.Status{lp.Optimal, lp.Infeasible, lp.Unbounded, lp.Interrupted} {
			if seen[status] < 10 {
				t.Errorf("only %d solves were %s", seen[status], status)
			}
		}
	}
}

func TestEachAnswerInARunOfEditsIsTheColdOne(t *testing.T) {
	t.Run("float64", testRunsOfEdits(f64.Float(0), 8))
	t.Run("double", testRunsOfEdits(double.Float{}, 20))
	t.Run("free", testRunsOfEdits(bigfloat.Float{}, 12))
	t.Run("300 bits", testRunsOfEdits(bigfloat.Zero(300), 60))
}

func workOf[T arith.Field[T]](s *lp.Solution[T]) (steps int) {
	for _, rung := range s.Rungs {
		steps += rung.Iterations + rung.Pivots
	}
	return steps
}

func TestAnOptimalBasisTakesNoPivot(t *testing.T) {
	matrix, _ := hilbert(t, 14)
	for name, model := range map[string]*lp.Model{
		"packing": packing(t, rand.New(rand.NewPCG(1, 2)), 30), "hilbert": matrix,
		"minimax": (*lp.Model)(problem.NewStore(lptest.Minimax(16, 61, 300))),
	} {
		optimum := solved(t, model, bigfloat.Float{}, xprec.Options{Exact: true})
		for _, digits := range []int{8, 25, 50, 150} {
			solver := xprec.NewSolver(model, bigfloat.Float{})
			for _, start := range []*lp.WarmStart{optimum.WarmStart(), nil} {
				s := must(solver.Solve(t.Context(), &xprec.Options{Digits: digits, WarmStart: start}))
				if wantProof(t, s, optimum.Exact.Objective); workOf(s) > 0 {
					t.Errorf("%s at %d digits took %v", name, digits, s.Rungs)
				}
			}
		}
	}
}

func TestASmallEditTakesFewPivots(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 3))
	model := packing(t, random, 60)
	solver := xprec.NewSolver(model, bigfloat.Float{})
	s, steps := must(solver.Solve(t.Context(), nil)), 0
	const cuts = 20
	for range cuts {
		addCut(t, random, model, s)
		s = must(solver.Solve(t.Context(), nil))
		if steps += workOf(s); !s.Proved || s.Iterations > 0 {
			t.Fatalf("proved: %t, after %d iterations", s.Proved, s.Iterations)
		}
	}
	if steps > 10*cuts {
		t.Errorf("%d cuts took %d pivots", cuts, steps)
	}
}

func TestMemoryStaysFlatOverManyEdits(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 3))
	model := packing(t, random, 10)
	solver := xprec.NewSolver(model, f64.Float(0))
	heapAfter := func(from, to int) int {
		for k := from; k < to; k += 4 {
			cut, column := fmt.Sprint("cut", k), model.ColumnName(random.IntN(model.Columns()))
			succeed(t, model.AddRow(cut, lp.AtMost(1+random.IntN(9)), lp.Times(1, column)), model.SetCost(column, lp.Num(1+random.IntN(99))),
				model.SetRowBounds(model.RowName(random.IntN(10)), lp.AtMost(50+random.IntN(100))))
			if k%200 == 0 && !must(solver.Solve(t.Context(), nil)).Proved {
				t.Fatalf("edit %d is not proved", k)
			}
			succeed(t, model.DeleteRow(cut))
		}
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC() // which empties the pools
		runtime.ReadMemStats(&stats)
		return int(stats.HeapAlloc)
	}
	if early, late := heapAfter(0, 10_000), heapAfter(10_000, 100_000); late > early+200_000 {
		t.Errorf("the heap grew from %d to %d bytes", early, late)
	}
	runtime.KeepAlive(solver)
}

// With a weight so large that no gain in the second objective pays for any loss in the first, one solve is the reference.
func TestOneObjectiveAfterAnother(t *testing.T) {
	weight := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), 300))
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 5))
		model := packing(t, random, 8)
		for j := range model.Columns() { // ties, so that there is a face to choose from
			succeed(t, model.SetCost(model.ColumnName(j), lp.Num(big.NewRat(int64(random.IntN(2)), 3))))
		}
		weighted, solver := model.Clone(), xprec.NewSolver(model, double.Float{})
		first := must(solver.RestrictToOptimum(t.Context(), nil))
		for j := range model.Columns() {
			name, cost := model.ColumnName(j), big.NewRat(int64(random.IntN(19)-9), 7)
			sum := new(big.Rat).Mul(weight, must(model.Column(name)).Cost.Rat())
			succeed(t, model.SetCost(name, lp.Num(cost)), weighted.SetCost(name, lp.Num(sum.Add(sum, cost))))
		}
		_, both := truthOf(t, weighted)
		wantProof(t, must(solver.Solve(t.Context(), nil)), both.Sub(both, new(big.Rat).Mul(weight, first.Exact.Objective)))
	}
}

func TestWithoutAnOptimumNothingIsRestricted(t *testing.T) {
	for _, kind := range []lptest.Kind{lptest.Infeasible, lptest.Unbounded} {
		planted := lptest.New(kind, 1, 5, 6)
		model := planted.Model()
		before := must(model.MarshalJSON())
		s, err := xprec.NewSolver(model, f64.Float(0)).RestrictToOptimum(t.Context(), nil)
		if !errors.Is(err, xprec.ErrNoOptimum) || s.Status != planted.Status || string(must(model.MarshalJSON())) != string(before) {
			t.Errorf("%s with the error %v", s.Status, err)
		}
	}
}

func TestThreadsMayShareASolverAndEditItsModel(t *testing.T) {
	model := packing(t, rand.New(rand.NewPCG(1, 3)), 15)
	solver := xprec.NewSolver(model, f64.Float(0))
	var threads sync.WaitGroup
	for thread := range 3 {
		threads.Go(func() {
			for k := range 15 {
				err := model.SetRowBounds(model.RowName(k), lp.AtMost(20+k+thread))
				if s, failure := solver.Solve(t.Context(), nil); err != nil || failure != nil || !s.Proved {
					t.Errorf("%v, %v", err, failure)
				}
			}
		})
	}
	threads.Wait()
	_, optimum := truthOf(t, model)
	wantProof(t, must(solver.Solve(t.Context(), nil)), optimum)
}

func TestASolutionSharesNothingWithItsSolver(t *testing.T) {
	model := packing(t, rand.New(rand.NewPCG(1, 3)), 15)
	solver := xprec.NewSolver(model, double.Float{})
	for range 2 {
		must(solver.Solve(t.Context(), nil))
	}
	first, second := must(solver.Solve(t.Context(), nil)), must(solver.Solve(t.Context(), nil))
	for _, v := range [][]double.Float{first.Primal, first.Activity, first.Dual, first.ReducedCost} {
		clear(v)
	}
	wantVerdict(t, model, second, lp.Optimal)

	exact := must(solver.Solve(t.Context(), &xprec.Options{Exact: true})).Exact
	for _, v := range []*lp.Fractions{exact.Primal, exact.Activity} {
		v.Denominator = new(big.Int).Lsh(v.Denominator, 1)
		v.Numerators[0] = big.NewInt(-1)
	}
	again := must(solver.Solve(t.Context(), &xprec.Options{Exact: true}))
	if wantVerdict(t, model, again, lp.Optimal); again.Exact.Activity.Numerators[0].Sign() < 0 || workOf(again) > 0 {
		t.Errorf("a change to the last answer shows in the next, which took %v", again.Rungs)
	}
}

func TestIndicesFollowDeletions(t *testing.T) {
	model := lptest.New(lptest.Plain, 1, 4, 7).Model()
	e := &editor{Rand: rand.New(rand.NewPCG(1, 7)), model: model}
	for range 500 {
		succeed(t, e.edit())
		i, j := e.IntN(model.Rows()), e.IntN(model.Columns())
		row, column := model.RowName(i), model.ColumnName(j)
		if must(model.RowIndex(row)) != i || must(model.ColumnIndex(column)) != j || model.RowNames()[i] != row || model.ColumnNames()[j] != column {
			t.Fatalf("row %d is %s, and column %d is %s", i, row, j, column)
		}
	}
	if _, err := model.RowIndex("absent"); !errors.Is(err, lp.ErrUnknownName) || model.RowName(-1) != "" || model.ColumnName(model.Columns()) != "" {
		t.Errorf("an absent row gives %v", err)
	}
}
