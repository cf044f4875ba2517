package xprec_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/lp"
)

// wantLeastRepair checks that s answers the repaired model, that no smaller limit
// would do, and that no move is idle.
func wantLeastRepair(t *testing.T, model *lp.Model, s *lp.Solution[double.Float], limit float64) {
	t.Helper()
	if s.Repair == nil || s.Repair.Largest.Float64() > limit*(1+1e-12) {
		t.Fatalf("%s, with the repair %v", s.Status, s.Repair)
	}
	repaired := must(s.Repair.Apply(model))
	truth := solved(t, repaired, double.Float{}, xprec.Options{Exact: true})
	if truth.Status == lp.Infeasible {
		t.Fatalf("%v is no repair", s.Repair)
	}
	wantVerdict(t, repaired, s, truth.Status)
	if s.Exact == nil {
		wantProof(t, s, truth.Exact.Objective)
	}
	less := new(big.Rat).SetFloat64(s.Repair.Largest.Float64() * (1 - 1e-6))
	if trueStatus(t, widened(t, model, less)) != lp.Infeasible {
		t.Errorf("less than %v would do", s.Repair.Largest)
	}
	for k := range min(len(s.Repair.Rows), 6) {
		fewer := &lp.Repair{Rows: slices.Delete(slices.Clone(s.Repair.Rows), k, k+1), Columns: s.Repair.Columns}
		if trueStatus(t, must(fewer.Apply(model))) != lp.Infeasible {
			t.Errorf("%v need not move", s.Repair.Rows[k])
		}
	}
}

func TestRepairTakesTheLeastMove(t *testing.T) {
	repaired := 0
	for seed := range uint64(12) {
		// The last is large enough to start from an interior point.
		model := shares(t, seed, 2+int(seed%3)+40*int(seed/11))
		s := solved(t, model, double.Float{}, xprec.Options{Repair: 1e-9, Exact: seed%4 == 1, Vertex: seed%4 == 2})
		if trueStatus(t, model) == lp.Infeasible {
			wantLeastRepair(t, model, s, 1e-9)
			repaired++
		} else if s.Repair != nil {
			t.Errorf("seed %d: a feasible model has the repair %v", seed, s.Repair)
		}
	}
	if repaired < 6 {
		t.Errorf("only %d models were infeasible", repaired)
	}
	for seed := range uint64(6) {
		model := crowded(t, seed)
		wantLeastRepair(t, model, solved(t, model, double.Float{}, xprec.Options{Repair: 1}), 1)
	}
}

func TestRepairAtItsLimits(t *testing.T) {
	for _, c := range []struct {
		rest   string
		limit  float64
		status lp.Status
		moves  string
	}{
		{"r: x >= 3\nbounds\n x <= 1", 0.5, lp.Optimal, "[{r -1.5}] [{x 0.5}]"},
		{"r: x >= 3\nbounds\n x <= 1", 0.4999999999999, lp.Infeasible, ""},
		{"r: x >= 3\nbounds\n x <= 1", 0, lp.Infeasible, ""},
		{"r: x <= -1e-30", 0.9, lp.Infeasible, ""}, // a bound of 0 has no size
		{"r: x >= 0\nbounds\n 1.00000000001 <= x <= 1", 1e-9, lp.Optimal, "[] [{x -1e-11}]"},
		{"r: x >= 0\nbounds\n 1.1 <= x <= 1", 1e-9, lp.Infeasible, ""},
		{"r: x - y >= 0\n s: y >= 1.0000000001\nbounds\n 1.0000000001 <= x <= 1", 1e-10, lp.Optimal, ""},
		{"r: y >= 3\n s: x + y <= 9\nbounds\n y <= 1\n x free", 1, lp.Unbounded, "[{r -1.5}] [{y 0.5}]"},
	} {
		s := solved(t, parsed(t, "min\n x\nst\n "+c.rest), f64.Float(0), xprec.Options{Repair: c.limit})
		if s.Status != c.status || (s.Repair == nil) != (c.status == lp.Infeasible) || c.moves != "" && fmt.Sprint(s.Repair.Rows, s.Repair.Columns) != c.moves {
			t.Errorf("%q within %g: %s, with the repair %v", c.rest, c.limit, s.Status, s.Repair)
		}
	}
	for _, limit := range []float64{-1, math.NaN(), math.Inf(1)} {
		if _, err := xprec.Solve(t.Context(), lptest.New(lptest.Plain, 1, 3, 3).Model(), f64.Float(0), &xprec.Options{Repair: limit}); !errors.Is(err, xprec.ErrOptions) {
			t.Errorf("a repair of %g gives the error %v", limit, err)
		}
	}
}

func BenchmarkRepair(b *testing.B) {
	model := shares(b, 1, 300)
	for b.Loop() {
		if s := must(xprec.Solve(b.Context(), model, double.Float{}, &xprec.Options{Repair: 1e-14, Threads: 1})); s.Repair == nil {
			b.Fatal("nothing moved")
		}
	}
}
