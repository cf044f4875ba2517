package ipm_test

import (
	"testing"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/linalg/newton"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/solve/standard"
	"github.com/xprec/xprec/ipm"
)

// iterate runs the method on a planted problem until done, with a solver that open makes.
func iterate[T arith.Field[T]](t *testing.T, kind lptest.Kind, seed uint64, like T, config ipm.Config,
	open func(*standard.Layout, *newton.Plan) newton.Solver[T], done func(ipm.Progress) bool,
) {
	t.Helper()
	layout := standard.New(t.Context(), &lptest.New(kind, seed, 20, 40).Problem, 1)
	plan, err := newton.NewPlan(t.Context(), &layout.Pattern, newton.Normal, 1)
	if err != nil {
		t.Fatal(err)
	}
	m := ipm.New(&standard.Round(layout, vec.For(like)).Problem, like, open(layout, plan), config)
	err = m.Start(t.Context())
	for steps := 0; err == nil && !done(m.Progress); steps++ {
		if steps == 25 {
			t.Fatalf("%s, seed %d, %d bits, %+v: no end at %+v", kind, seed, like.Precision(), config, m.Progress)
		}
		if err = m.Predict(t.Context()); err == nil {
			err = m.Step(t.Context())
		}
	}
	if err != nil {
		t.Fatal(err)
	}
}

func own[T arith.Field[T]](like T) func(*standard.Layout, *newton.Plan) newton.Solver[T] {
	return func(l *standard.Layout, plan *newton.Plan) newton.Solver[T] {
		return newton.Open(plan, standard.Round(l, vec.For(like)).A, like)
	}
}

// With no finish to help, half the precision takes few steps only if the end is superlinear.
func testConvergence[T arith.Field[T]](t *testing.T, like T) {
	half := vec.PrecisionDigits(like.Precision()) / 2
	for seed := range uint64(5) {
		for _, homogeneous := range []bool{false, true} {
			for _, kind := range []lptest.Kind{lptest.Plain, lptest.RankDeficient} {
				iterate(t, kind, seed, like, ipm.Config{Homogeneous: homogeneous}, own(like), func(p ipm.Progress) bool { return p.Digits() > half })
			}
		}
		// A ray need only show: package face takes it from there.
		iterate(t, lptest.Infeasible, seed, like, ipm.Config{Homogeneous: true}, own(like), func(p ipm.Progress) bool { return p.DualRay > half/3 })
		iterate(t, lptest.Unbounded, seed, like, ipm.Config{Homogeneous: true}, own(like), func(p ipm.Progress) bool { return p.PrimalRay > half/3 })
	}
}

func TestConvergence(t *testing.T) {
	testConvergence(t, f64.Float(0))
	testConvergence(t, double.Float{})
	testConvergence(t, bigfloat.Zero(400))
}

func TestBorrowedFactorizationPassesItsOwnPrecision(t *testing.T) {
	like, cheap := bigfloat.Zero(256), double.Float{}
	borrow := func(l *standard.Layout, plan *newton.Plan) newton.Solver[bigfloat.Float] {
		return newton.Borrow(newton.Lend(own(cheap)(l, plan), vec.For(cheap), l.Pattern.Rows, l.Pattern.Columns), vec.For(like))
	}
	for seed := range uint64(3) {
		iterate(t, lptest.Plain, seed, like, ipm.Config{}, borrow, func(p ipm.Progress) bool { return p.Primal > 34 })
	}
}
