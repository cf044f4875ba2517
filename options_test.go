package xprec_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"sync"
	"testing"
	"time"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/decimal"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/kkt"
	"github.com/xprec/xprec/lp"
	"github.com/xprec/xprec/sparse"
)

// wantIterate checks that a solve cut short has a whole point, whose errors it bounds.
func wantIterate(t *testing.T, model *lp.Model, s *lp.Solution[double.Float], status lp.Status) {
	t.Helper()
	exact, err := lp.Check(model, s)
	if err != nil {
		t.Fatal(err)
	}
	if s.Status != status || s.Advice == "" || exact.Primal.Digits() < s.Errors.Primal.Digits() || exact.Gap.Digits() < s.Errors.Gap.Digits() {
		t.Errorf("status %s, want %s; advice %q; errors %v stated as %v", s.Status, status, s.Advice, exact, s.Errors)
	}
}

func TestLimitsReturnTheBestIterate(t *testing.T) {
	model := lptest.New(lptest.Plain, 1, 150, 250).Model()
	s := solved(t, model, double.Float{}, xprec.Options{MaxIterations: 2})
	if wantIterate(t, model, s, lp.IterationLimit); s.Iterations != 2 {
		t.Errorf("%d iterations, want 2", s.Iterations)
	}
	wantIterate(t, model, solved(t, model, double.Float{}, xprec.Options{TimeLimit: time.Nanosecond}), lp.TimeLimit)

	for _, after := range []int{0, 2} {
		ctx, cancel := context.WithCancel(t.Context())
		options := &xprec.Options{OnIteration: func(it xprec.Iteration) {
			if it.Number >= after {
				cancel()
			}
		}}
		options.OnIteration(xprec.Iteration{})
		s, err := xprec.Solve(ctx, model, double.Float{}, options)
		if err != nil {
			t.Fatal(err)
		}
		if wantIterate(t, model, s, lp.Interrupted); s.Iterations != after {
			t.Errorf("%d iterations, though cancelled after %d", s.Iterations, after)
		}
	}
}

func TestMemoryLimitRefusesBeforeFactoring(t *testing.T) {
	_, err := xprec.Solve(t.Context(), lptest.New(lptest.Plain, 1, 150, 250).Model(), double.Float{}, &xprec.Options{MaxMemory: 1000})
	if refusal, ok := errors.AsType[*kkt.MemoryError](err); !ok || refusal.Needed <= refusal.Allowed {
		t.Errorf("error %v, want a MemoryError", err)
	}
}

func TestInvalidOptions(t *testing.T) {
	model := lptest.New(lptest.Plain, 1, 3, 3).Model()
	for _, c := range []struct {
		like    bigfloat.Float
		options xprec.Options
	}{
		{bigfloat.Float{}, xprec.Options{Pure: true}},
		{bigfloat.Float{}, xprec.Options{Digits: -1}},
		{bigfloat.Float{}, xprec.Options{Threads: -1}},
		{bigfloat.Float{}, xprec.Options{Algorithm: "ellipsoid"}},
		{bigfloat.Float{}, xprec.Options{KKT: kkt.Method("magic")}},
		{bigfloat.Zero(8), xprec.Options{}},
		{bigfloat.Zero(64), xprec.Options{Digits: 30}},
	} {
		if _, err := xprec.Solve(t.Context(), model, c.like, &c.options); !errors.Is(err, xprec.ErrOptions) {
			t.Errorf("%+v at %d bits: error %v", c.options, c.like.Precision(), err)
		}
	}
	if _, err := xprec.Solve(t.Context(), nil, double.Float{}, nil); !errors.Is(err, xprec.ErrOptions) {
		t.Errorf("no model: error %v", err)
	}
}

func TestThreadsChangeNoBit(t *testing.T) {
	testThreads(t, lptest.New(lptest.Degenerate, 2, 1500, 2000).Model())
	testThreads(t, lptest.Wide(1).Model())
}

func testThreads(t *testing.T, model *lp.Model) {
	solutions := make([]*lp.Solution[double.Float], 3)
	var group sync.WaitGroup
	for k := range solutions {
		group.Go(func() {
			solutions[k], _ = xprec.Solve(t.Context(), model, double.Float{}, &xprec.Options{Threads: 1 + 2*k, NoPresolve: true})
		})
	}
	group.Wait()
	wantVerdict(t, model, solutions[0], lp.Optimal)
	for _, s := range solutions[1:] {
		if !reflect.DeepEqual(s.Primal, solutions[0].Primal) || !reflect.DeepEqual(s.Dual, solutions[0].Dual) {
			t.Error("the solution depends on the number of threads")
		}
	}
}

func TestRungsAccountForEveryIteration(t *testing.T) {
	model, _ := hilbert(t, 14)
	reported := map[string]int{}
	s := solved(t, model, bigfloat.Float{}, xprec.Options{Prove: xprec.ProveOff, OnIteration: func(it xprec.Iteration) { reported[it.Arithmetic]++ }})
	total := 0
	for _, rung := range s.Rungs {
		if total += rung.Iterations; rung.Iterations != reported[rung.Arithmetic] {
			t.Errorf("%+v, but %d iterations were reported", rung, reported[rung.Arithmetic])
		}
	}
	if total != s.Iterations || reported["float64"] == 0 || reported["double"] == 0 {
		t.Errorf("%d iterations in the rungs %v", s.Iterations, s.Rungs)
	}
	if pure := solved(t, model, bigfloat.Zero(200), xprec.Options{Pure: true}); len(pure.Rungs) != 1 || pure.Rungs[0].Arithmetic != "200" {
		t.Errorf("a pure solve used %v", pure.Rungs)
	}
}

func TestWarmStartSavesIterations(t *testing.T) {
	var cold, warm int
	for seed := range uint64(8) {
		model := lptest.New(lptest.Plain, seed, 120, 200).Model()
		start := solved(t, model, double.Float{}, xprec.Options{}).WarmStart()
		if err := model.AddColumn("new", lp.Num(1), lp.Between(0, 1), lp.Times(1, "r0"), lp.Times(-2, "r1")); err != nil {
			t.Fatal(err)
		}
		s := solved(t, model, double.Float{}, xprec.Options{WarmStart: start})
		wantVerdict(t, model, s, lp.Optimal)
		cold, warm = cold+solved(t, model, double.Float{}, xprec.Options{}).Iterations, warm+s.Iterations
	}
	if 3*warm > 2*cold {
		t.Errorf("%d iterations warm, %d cold", warm, cold)
	}
}

// A dense problem of a high condition goes to package rebase, whose work must count like any other.
func TestLimitsAndCallbacksReachEveryWay(t *testing.T) {
	model := (*lp.Model)(problem.NewStore(lptest.Minimax(24, 151, 400)))
	var iterations, pivots int
	var last xprec.Iteration
	s := solved(t, model, bigfloat.Float{}, xprec.Options{
		OnIteration: func(it xprec.Iteration) { iterations, last = iterations+1, it },
		OnPivots:    func(_ string, n int) { pivots += n },
	})
	for _, rung := range s.Rungs {
		iterations, pivots = iterations-rung.Iterations, pivots-rung.Pivots
	}
	// Only an iteration on the tableaux gets near an optimum of 1e-83 in float64.
	if ratio := last.Objective / s.Objective.Float64(); iterations != 0 || pivots != 0 || last.Arithmetic != "float64" || !(math.Abs(ratio-1) < 0.01) {
		t.Fatalf("the rungs %v miss %d iterations and %d pivots; the last was %+v", s.Rungs, iterations, pivots, last)
	}
	for limit := 1; limit < s.Iterations; limit += 3 {
		// The simplex method may finish from the last iterate, which is no iteration.
		cut := solved(t, model, bigfloat.Float{}, xprec.Options{MaxIterations: limit})
		if cut.Iterations != limit || cut.Status != lp.IterationLimit && (limit == 1 || !cut.Proved) {
			t.Errorf("%s after %d of at most %d iterations", cut.Status, cut.Iterations, limit)
		}
	}
	opened := 0
	open := kkt.Custom[f64.Float](func(a *sparse.Matrix[f64.Float], like f64.Float) (kkt.Solver[f64.Float], error) {
		opened++
		return kkt.Open(t.Context(), kkt.Dense, a, like, 1)
	})
	if wantVerdict(t, model, solved(t, model, bigfloat.Float{}, xprec.Options{KKT: open}), lp.Optimal); opened < 2 {
		t.Errorf("the back end was opened %d times", opened)
	}
}

func TestACustomBackEndIsNeverDroppedInSilence(t *testing.T) {
	model := lptest.New(lptest.Plain, 1, 10, 15).Model()
	for _, c := range []struct {
		options xprec.Options
		refused bool
		warned  bool
	}{
		{options: xprec.Options{KKT: customIn[f64.Float](t)}},
		{options: xprec.Options{KKT: customIn[double.Float](t), Pure: true}},
		{options: xprec.Options{KKT: kkt.Custom[decimal.Float](nil)}},
		{options: xprec.Options{KKT: customIn[double.Float](t)}, warned: true},
		{options: xprec.Options{KKT: customIn[f64.Float](t), Pure: true}, refused: true},
		{options: xprec.Options{KKT: customIn[bigfloat.Float](t)}, refused: true},
		{options: xprec.Options{KKT: kkt.Custom[float64](func(*sparse.Matrix[float64], float64) (kkt.Solver[float64], error) { return nil, nil })}, refused: true},
	} {
		s, err := xprec.Solve(t.Context(), model, double.Float{}, &c.options)
		if errors.Is(err, xprec.ErrOptions) != c.refused || err == nil && (len(s.Warnings) > 0) != c.warned {
			t.Errorf("a %T, pure %t: error %v, or the wrong warnings", c.options.KKT, c.options.Pure, err)
		}
	}
	if _, err := kkt.Open(t.Context(), customIn[double.Float](t), &sparse.Matrix[f64.Float]{Pattern: sparse.Pattern{Start: []int32{0}}}, 0, 1); err == nil {
		t.Error("kkt.Open takes a back end for another type")
	}
}

func customIn[T arith.Field[T]](t *testing.T) kkt.Custom[T] {
	return func(a *sparse.Matrix[T], like T) (kkt.Solver[T], error) {
		return kkt.Open(t.Context(), nil, a, like, 1)
	}
}
