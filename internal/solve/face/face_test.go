package face_test

import (
	"math"
	"testing"

	"github.com/xprec/xprec/arith/double"
	"github.com/xprec/xprec/internal/linalg/newton"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/solve/face"
	"github.com/xprec/xprec/ipm"
	"github.com/xprec/xprec/sparse"
)

// The problem is to minimize 3x subject to x = 1 and x = 1 + conflict.
func TestRefineMeasuresAConflictAndGoesOnOnlyIfItIsTolerable(t *testing.T) {
	var like double.Float
	ops := vec.For(like)
	one, three := ops.FromFloat64(1), ops.FromFloat64(3)
	pattern := sparse.Pattern{Rows: 2, Columns: 1, Start: []int32{0, 2}, Index: []int32{0, 1}}
	a := &sparse.Matrix[double.Float]{Pattern: pattern, Value: []double.Float{one, one}}
	plan, err := newton.NewPlan(t.Context(), &pattern, newton.Normal, 1)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		conflict, tolerable float64
		dualSolved          bool
	}{{0, math.Inf(1), true}, {1e-14, math.Inf(1), false}, {1e-14, 11, true}, {1e-9, 11, false}} {
		p := &ipm.Problem[double.Float]{A: a, B: []double.Float{one, one.Add(ops.FromFloat64(c.conflict))}, C: []double.Float{three}, Signed: 1}
		guess := face.Guess{X: vec.Wrap(ops, []double.Float{three}), Y: vec.Wrap(ops, []double.Float{one, one}), Vanishes: []bool{false}}
		f, solver := face.New(p, like, 1, guess), newton.Open(plan, a, like)
		if err := f.Factor(t.Context(), solver, ops.FromFloat64(1e-16)); err != nil {
			t.Fatal(err)
		}
		outcome := f.Refine(t.Context(), solver, 24, c.tolerable)
		// Each row is left with half the conflict, over 1 + |b| + |x| at the guess.
		if (outcome == face.Reached) != (c.conflict == 0) || c.conflict > 0 && math.Abs(f.Digits+math.Log10(c.conflict/2/5)) > 0.1 {
			t.Errorf("%+v: %v at %g digits", c, outcome, f.Digits)
		}
		if digits := vec.Digits(ops, f.Y[0].Add(f.Y[1]).Sub(three)); digits > 20 != c.dualSolved {
			t.Errorf("%+v: the reduced cost has %g digits", c, digits)
		}
	}
}
