package measure_test

import (
	"math/big"
	"testing"

	"github.com/xprec/xprec/internal/model/measure"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/sparse"
)

func numbers(t *testing.T, texts ...string) (list []num.Number) {
	t.Helper()
	for _, text := range texts {
		x, err := num.Parse([]byte(text))
		if err != nil {
			t.Fatal(err)
		}
		list = append(list, x)
	}
	return list
}

// example optimizes 7 + x − 2y subject to x/2 + y/3 ≥ 1, x − y ≤ 0.1, x ≥ 0 and y ≤ 3.
func example(t *testing.T, maximize bool) *measure.Problem {
	return measure.New(&problem.Problem{
		Maximize: maximize, Offset: num.Int(7), Cost: numbers(t, "1", "-2"),
		Matrix: sparse.Matrix[num.Number]{
			Pattern: sparse.Pattern{Rows: 2, Columns: 2, Start: []int32{0, 2, 4}, Index: []int32{0, 1, 0, 1}},
			Value:   numbers(t, "0.5", "1", "1/3", "-1"),
		},
		Lower: numbers(t, "0", "-inf"), Upper: numbers(t, "inf", "3"),
		RowLower: numbers(t, "1", "-inf"), RowUpper: numbers(t, "inf", "0.1"),
	})
}

func vector(t *testing.T, texts ...string) rational.Vector {
	return rational.FromNumbers(numbers(t, texts...))
}

func expect(t *testing.T, what string, got []rational.Fraction, want ...string) {
	t.Helper()
	for k, x := range numbers(t, want...) {
		if got[k].Rat().Cmp(x.Rat()) != 0 {
			t.Errorf("%s %d is %v, want %v", what, k, got[k].Rat(), x)
		}
	}
}

// all lists the rows' violations, the columns', and the largest.
func all(v measure.Violations) []rational.Fraction {
	return append(append(v.Rows, v.Columns...), v.Max())
}

// The values wanted follow from the definitions.
func TestPoint(t *testing.T) {
	p, x := example(t, false), vector(t, "-2", "4")
	activity, violations := p.Primal(x)
	expect(t, "activity, objective", []rational.Fraction{activity.At(0), activity.At(1), p.Objective(x)}, "1/3", "-6", "-3")
	expect(t, "primal error", all(violations), "1/5", "0", "2/3", "1/5", "2/3")

	bound, reduced, violations := p.Dual(vector(t, "3", "1"))
	expect(t, "bound, reduced cost", []rational.Fraction{bound, reduced.At(0), reduced.At(1)}, "4", "-1.5", "-2")
	expect(t, "dual error", all(violations), "0", "1/2", "1/3", "0", "1/2")

	bound, _, violations = example(t, true).Dual(vector(t, "3", "1"))
	expect(t, "maximizing, dual error", append(all(violations), bound), "3/4", "0", "0", "2/5", "3/4", "7.1")

	expect(t, "gap", []rational.Fraction{measure.Gap(p.Objective(x), bound, rational.FromRat(big.NewRat(-20, 1)))}, "17/4")
}

func TestRays(t *testing.T) {
	p := example(t, false)
	violations, ok := p.Farkas(vector(t, "6", "-1"))
	if ok {
		t.Errorf("a contradiction of −3.1 counts, with error %v", violations.Max().Rat())
	}
	violations, ok = p.Farkas(vector(t, "6", "2"))
	expect(t, "Farkas error", all(violations), "0", "1/3", "5/6", "0", "5/6")

	violations, improves := p.Ray(vector(t, "-2", "1"))
	expect(t, "ray error", all(violations), "1/6", "0", "1/2", "1/4", "1/2")
	if _, improvesMaximum := example(t, true).Ray(vector(t, "-2", "1")); !ok || !improves || improvesMaximum {
		t.Errorf("contradicts %v, improves %v, improves the maximum %v", ok, improves, improvesMaximum)
	}
}
