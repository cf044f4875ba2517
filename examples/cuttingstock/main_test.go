package main

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith/double"
	"github.com/xprec/xprec/lp"
)

func TestAgreesWithAllPatterns(t *testing.T) {
	const rollWidth = 50
	orders := []order{{23, 31}, {17, 12}, {11, 47}, {7, 20}}
	var model lp.Model
	var list func(i, left int, terms []lp.Term)
	list = func(i, left int, terms []lp.Term) {
		if i == len(orders) {
			must(t, model.AddColumn(fmt.Sprint("pattern", model.Columns()), lp.Num(1), lp.AtLeast(0), terms...))
			return
		}
		for n := range left/orders[i].width + 1 {
			list(i+1, left-n*orders[i].width, append(slices.Clip(terms), lp.Times(n, fmt.Sprint(i))))
		}
	}
	for i, o := range orders {
		must(t, model.AddRow(fmt.Sprint(i), lp.AtLeast(o.pieces)))
	}
	list(0, rollWidth, nil)
	want, err := xprec.Solve(t.Context(), &model, double.Float{}, nil)
	must(t, err)
	got, err := cut(t.Context(), rollWidth, orders)
	must(t, err)
	if math.Abs(got.Objective.Sub(want.Objective).Float64()) > 1e-19 {
		t.Errorf("got %v rolls, want %v", got.Objective, want.Objective)
	}
}

func TestPieceWiderThanTheRoll(t *testing.T) {
	if s, err := cut(t.Context(), 10, []order{{4, 1}, {11, 1}}); err == nil || s.Status != lp.Infeasible {
		t.Errorf("got %+v, %v", s, err)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
