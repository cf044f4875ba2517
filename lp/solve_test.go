package lp_test

import (
	"errors"
	"math"
	"sync"
	"testing"

	"github.com/xprec/xprec"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/lp"
)

// Each solve must see the model between two edits, and so find a whole optimum.
func TestSolvesAndEditsMayOverlap(t *testing.T) {
	var model lp.Model
	if err := errors.Join(
		model.AddColumn("x", lp.Num(1), lp.AtLeast(0)),
		model.AddColumn("y", lp.Num(1), lp.AtLeast(0)),
		model.AddRow("a", lp.AtLeast(3), lp.Times(2, "x"), lp.Times(1, "y")),
		model.AddRow("b", lp.AtLeast(3), lp.Times(1, "x"), lp.Times(2, "y")),
	); err != nil {
		t.Fatal(err)
	}
	var group sync.WaitGroup
	for k := range 16 {
		group.Go(func() {
			if err := model.SetOffset(lp.Num(10 * k)); err != nil {
				t.Error(err)
			}
			solution, err := xprec.Solve(t.Context(), &model, f64.Float(0), nil)
			if err != nil || math.Abs(math.Mod(float64(solution.Objective), 10)-2) > 1e-5 {
				t.Errorf("got %+v, %v", solution, err)
			}
		})
	}
	group.Wait()
}
