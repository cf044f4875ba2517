package ipm_test

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/solve/standard"
	"github.com/xprec/xprec/ipm"
	"github.com/xprec/xprec/kkt"
	"github.com/xprec/xprec/sparse"
)

// solvePlanted requires a status, and for an optimum the planted objective.
func solvePlanted[T arith.Field[T]](t *testing.T, kind lptest.Kind, seed uint64, like T, options ipm.Options, want ipm.Status) ipm.Progress {
	t.Helper()
	p := lptest.New(kind, seed, 20, 40)
	layout := standard.New(t.Context(), &p.Problem, 1)
	result, err := ipm.Solve(t.Context(), &standard.Round(layout, vec.For(like)).Problem, like, &options)
	if err != nil || result.Status != want {
		t.Fatalf("%s, seed %d, %d bits, %+v: %+v, %v", kind, seed, like.Precision(), options, result, err)
	}
	got, optimum := layout.Objective(arith.Float64(result.Objective)), p.Optimum.Float64()
	if want == ipm.LooksOptimal && math.Abs(got-optimum) > 1e-5*(1+math.Abs(optimum)) {
		t.Errorf("%s, seed %d: objective %g, want %g", kind, seed, got, optimum)
	}
	return result.Progress
}

// With no finish to help, half the precision takes few steps only if the end is superlinear.
func testConvergence[T arith.Field[T]](t *testing.T, like T) {
	for seed := range uint64(5) {
		for _, algorithm := range []ipm.Algorithm{ipm.HSD, ipm.MPC} {
			for _, kind := range []lptest.Kind{lptest.Plain, lptest.RankDeficient} {
				solvePlanted(t, kind, seed, like, ipm.Options{Algorithm: algorithm, MaxIterations: 25}, ipm.LooksOptimal)
			}
		}
		// A ray need only show: package face takes it from there.
		ray := ipm.Options{InfeasibilityDigits: vec.PrecisionDigits(like.Precision()) / 6, MaxIterations: 25}
		solvePlanted(t, lptest.Infeasible, seed, like, ray, ipm.LooksInfeasible)
		solvePlanted(t, lptest.Unbounded, seed, like, ray, ipm.LooksUnbounded)
	}
}

func TestConvergence(t *testing.T) {
	testConvergence(t, f64.Float(0))
	testConvergence(t, double.Float{})
	testConvergence(t, bigfloat.Zero(400))
}

func TestEachOptionActs(t *testing.T) {
	iterations := func(options ipm.Options, want ipm.Status) (total int) {
		for seed := range uint64(4) {
			total += solvePlanted(t, lptest.Plain, seed, double.Float{}, options, want).Iterations
		}
		return total
	}
	usual := iterations(ipm.Options{}, ipm.LooksOptimal)
	if loose := iterations(ipm.Options{PrimalDigits: 7, DualDigits: 7, GapDigits: 7}, ipm.LooksOptimal); loose >= usual {
		t.Errorf("%d iterations to loose tolerances, %d to the usual", loose, usual)
	}
	for _, options := range []ipm.Options{{StepDamping: 0.5}, {Corrections: -1}, {GapDigits: 24}} {
		if got := iterations(options, ipm.LooksOptimal); got <= usual {
			t.Errorf("%+v: %d iterations, and %d by default", options, got, usual)
		}
	}
	iterations(ipm.Options{PrimalRegularization: 1e-20, DualRegularization: 1e-20, KKT: kkt.Augmented}, ipm.LooksOptimal)
	iterations(ipm.Options{PrimalRegularization: 1e6, MaxIterations: 15}, ipm.Unfinished)
	iterations(ipm.Options{DualRegularization: 1e6, MaxIterations: 15}, ipm.Unfinished)
}

func TestErrors(t *testing.T) {
	var like double.Float
	for name, change := range map[string]func(*ipm.Problem[double.Float], *ipm.Options){
		"no matrix":   func(p *ipm.Problem[double.Float], _ *ipm.Options) { p.A = nil },
		"short B":     func(p *ipm.Problem[double.Float], _ *ipm.Options) { p.B = p.B[:1] },
		"bad pattern": func(p *ipm.Problem[double.Float], _ *ipm.Options) { p.A.Index[1] = 7 },
		"signed":      func(p *ipm.Problem[double.Float], _ *ipm.Options) { p.Signed = 3 },
		"damping":     func(_ *ipm.Problem[double.Float], o *ipm.Options) { o.StepDamping = 1 },
		"tolerance":   func(_ *ipm.Problem[double.Float], o *ipm.Options) { o.GapDigits = math.NaN() },
		"algorithm":   func(_ *ipm.Problem[double.Float], o *ipm.Options) { o.Algorithm = "simplex" },
	} {
		p, options := multiscale(like), new(ipm.Options)
		change(p, options)
		if _, err := ipm.Solve(t.Context(), p, like, options); !errors.Is(err, ipm.ErrInvalid) {
			t.Errorf("%s: error %v", name, err)
		}
	}
	refusal := errors.New("refused")
	open := kkt.Custom[double.Float](func(*sparse.Matrix[double.Float], double.Float) (kkt.Solver[double.Float], error) {
		return nil, refusal
	})
	if _, err := ipm.Solve(t.Context(), multiscale(like), like, &ipm.Options{KKT: open}); !errors.Is(err, refusal) {
		t.Errorf("a back end's error became %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := ipm.Solve(ctx, multiscale(like), like, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled solve gives %v", err)
	}
}

func TestAStartNearTheSolutionSavesSteps(t *testing.T) {
	ctx, like, cold, warm := t.Context(), f64.Float(0), 0, 0
	for seed := range uint64(5) {
		p := &standard.Round(standard.New(ctx, &lptest.New(lptest.Plain, seed, 20, 40).Problem, 1), vec.For(like)).Problem
		first, err := ipm.Solve(ctx, p, like, nil)
		m, failure := ipm.New(ctx, p, like, nil)
		if err = errors.Join(err, failure); err != nil {
			t.Fatal(err)
		}
		m.StartNear(first.X, first.Y)
		for m.Measure(); !m.Done() && err == nil; m.Measure() {
			err = m.Step(ctx, nil)
		}
		again := m.Result()
		if gap := math.Abs(float64(again.Objective - first.Objective)); err != nil || again.Status != ipm.LooksOptimal || gap > 1e-6*(1+math.Abs(float64(first.Objective))) {
			t.Errorf("seed %d: %+v after %+v, %v", seed, again, first, err)
		}
		cold, warm = cold+first.Progress.Iterations, warm+again.Progress.Iterations
	}
	if warm >= cold {
		t.Errorf("%d steps warm, %d cold", warm, cold)
	}
}
