package standard_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/solve/standard"
	"github.com/xprec/xprec/sparse"
)

func round(t *testing.T, p *problem.Problem, threads int) *standard.Form[f64.Float] {
	return standard.Round(standard.New(t.Context(), p, threads), vec.For(f64.Float(0)))
}

func near(got, want float64) bool { return math.Abs(got-want) <= 1e-9*(1+math.Abs(want)) }

// A point of the source meets the form's equations, has the same objective, keeps its
// side of each bound, and comes back.
func TestAPointSurvivesTheStandardForm(t *testing.T) {
	ops := vec.For(f64.Float(0))
	for seed := range uint64(200) {
		p, rng := &lptest.New(lptest.Plain, seed, 6, 9).Problem, rand.New(rand.NewPCG(seed, 1))
		primal, dual, activity := make([]float64, p.Columns), make([]float64, p.Rows), make([]float64, p.Rows)
		objective := p.Offset.Float64()
		for j := range primal {
			primal[j] = min(max(9*rng.NormFloat64(), p.Lower[j].Float64()), p.Upper[j].Float64())
			objective += p.Cost[j].Float64() * primal[j]
			rows, values := p.Column(j)
			for k, i := range rows {
				activity[i] += values[k].Float64() * primal[j]
			}
		}
		for i := range dual {
			dual[i] = rng.NormFloat64()
			p.RowLower[i], p.RowUpper[i] = around(activity[i], i)
		}
		layout := standard.New(t.Context(), p, 1)
		form := standard.Round(layout, ops)
		x, y := form.Enter(primal, activity, dual)
		product, err := sparse.Mul(form.A, x, 0)
		if err != nil {
			t.Fatal(err)
		}
		same := func(got f64.Float, want float64) bool { return near(float64(got), want) }
		if !slices.EqualFunc(product, form.B, func(got, want f64.Float) bool { return same(got, float64(want)) }) {
			t.Fatalf("seed %d: A·x is %v, not %v", seed, product, form.B)
		}
		for j, value := range x[:form.Signed] {
			if value < -1e-9 || j < len(form.U) && value > form.U[j]+1e-9 {
				t.Fatalf("seed %d: variable %d is %v, outside its bounds", seed, j, value)
			}
		}
		if got := layout.Objective(float64(ops.Dot(form.C, x) + form.Offset)); !near(got, objective) {
			t.Fatalf("seed %d: the objective is %v, want %v", seed, got, objective)
		}
		if !slices.EqualFunc(form.Primal(x), primal, same) || !slices.EqualFunc(form.Dual(y), dual, same) {
			t.Fatalf("seed %d: the point did not come back", seed)
		}
	}
}

// around returns sides that hold v, of each kind in turn.
func around(v float64, kind int) (lower, upper num.Number) {
	below := [...]float64{0, 1, math.Inf(1), 2, 40, math.Inf(1)}[kind%6]
	above := [...]float64{0, math.Inf(1), 3, 5, 0.5, math.Inf(1)}[kind%6]
	return num.FromFloat64(v - below), num.FromFloat64(v + above)
}

func TestScalingUndoesUnits(t *testing.T) {
	for seed := range uint64(50) {
		p := lptest.Rescale(lptest.New(lptest.Plain, seed, 12, 20).Named, seed, 30)
		for _, entry := range round(t, &p.Problem, 1).A.Value {
			if size := math.Abs(float64(entry)); size < 0x1p-10 || size > 4 {
				t.Fatalf("seed %d: a scaled entry is %v", seed, entry)
			}
		}
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	p := &lptest.Wide(1).Problem
	var seen *sparse.Pattern
	layout := standard.NewWhile(t.Context(), p, 3, func(a *sparse.Pattern) { seen = a })
	alone, shared := round(t, p, 1), standard.Round(layout, vec.For(f64.Float(0)))
	if seen != &layout.Pattern || !slices.Equal(alone.A.Value, shared.A.Value) || !slices.Equal(alone.C, shared.C) {
		t.Error("three threads give another form, or the pattern was not analysed")
	}
}
