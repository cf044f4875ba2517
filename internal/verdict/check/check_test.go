package check_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/verdict/check"
	"github.com/xprec/xprec/lp"
)

// problems returns small ones, one with several batches of rows, and one that threads share.
func problems() (all []*lptest.Planted) {
	for seed := range uint64(40) {
		all = append(all, lptest.New(lptest.Kinds()[seed%4], seed, 6, 9))
	}
	return append(all, lptest.New(lptest.Plain, 1, 2100, 9), lptest.Wide(1))
}

// On arbitrary vectors the errors are large, so each bound must be close above the exact error.
func testTightBounds[T arith.Field[T]](t *testing.T, like T) {
	ops, random := vec.For(like), rand.New(rand.NewPCG(1, 2))
	vector := func(n int) []T {
		x := make([]T, n)
		for k := range x {
			x[k] = ops.FromFloat64(random.NormFloat64() * float64(random.IntN(3)))
		}
		return x
	}
	for seed, p := range problems() {
		checker, x, y := check.New(&p.Problem, like), vector(p.Columns), vector(p.Rows)
		exact := func(s lp.Solution[T]) lp.Errors {
			errors, err := lp.Check(p.Model(), &s)
			if err != nil {
				t.Fatal(err)
			}
			return errors
		}
		r := checker.Point(x, y, like.Precision())
		checker.Threads = 3
		if again := checker.Point(x, y, like.Precision()); !reflect.DeepEqual(r, again) {
			t.Errorf("seed %d: the report depends on the threads", seed)
		}
		point := exact(lp.Solution[T]{Status: lp.Optimal, Objective: r.Objective, Primal: x, Dual: y})
		for name, c := range map[string]struct {
			bound float64
			exact lp.Magnitude
		}{
			"primal": {r.Primal, point.Primal}, "dual": {r.Dual, point.Dual}, "gap": {r.Gap, point.Gap},
			"dual ray":   {checker.DualRay(y, like.Precision()), exact(lp.Solution[T]{Status: lp.Infeasible, DualRay: y}).Ray},
			"primal ray": {checker.PrimalRay(x, like.Precision()), exact(lp.Solution[T]{Status: lp.Unbounded, Primal: x, PrimalRay: x}).Ray},
		} {
			if digits := c.exact.Digits(); c.bound > digits || c.bound < min(digits, 9)-0.01 {
				t.Errorf("seed %d: the %s error has %g digits, bounded by %g", seed, name, digits, c.bound)
			}
		}
	}
}

func TestTightBounds(t *testing.T) {
	testTightBounds(t, f64.Float(0))
	testTightBounds(t, double.Float{})
	testTightBounds(t, bigfloat.Zero(128))
}

func TestValuesThatAreNotFiniteNeverPass(t *testing.T) {
	p := lptest.New(lptest.Plain, 1, 4, 5)
	checker := check.New(&p.Problem, f64.Float(0))
	for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		x, y := make([]f64.Float, p.Columns), make([]f64.Float, p.Rows)
		x[2], y[1] = f64.Float(bad), f64.Float(bad)
		r := checker.Point(x, y, 53)
		if best := max(r.Primal, r.Dual, r.Gap, checker.DualRay(y, 53), checker.PrimalRay(x, 53)); !math.IsInf(best, -1) {
			t.Errorf("%g passes to %g digits", bad, best)
		}
	}
}
