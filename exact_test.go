package xprec_test

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/decimal"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/lp"
	"github.com/xprec/xprec/lpfile"
)

// solveExactly fails unless the answer is in fractions, has no error, and has the status wanted.
func solveExactly[T arith.Field[T]](t *testing.T, model *lp.Model, like T, want lp.Status) *lp.Solution[T] {
	t.Helper()
	s, err := xprec.Solve(t.Context(), model, like, &xprec.Options{Exact: true})
	if err != nil {
		t.Fatal(err)
	}
	measured, err := lp.Check(model, s)
	if err != nil || s.Status != want || s.Exact == nil || measured != (lp.Errors{}) || s.Errors != measured || s.Tolerance != (lp.Magnitude{}) {
		t.Fatalf("%s with errors %v and warnings %q, want exactly %s: %v", s.Status, measured, s.Warnings, want, err)
	}
	return s
}

func eachPlanted(t *testing.T, seeds uint64, test func(*testing.T, *lptest.Planted)) {
	for _, kind := range lptest.Kinds() {
		for seed := range seeds {
			t.Run(fmt.Sprint(kind, seed), func(t *testing.T) { test(t, lptest.New(kind, seed, 4+int(seed*5%17), 5+int(seed*7%23))) })
		}
	}
}

func testExact[T arith.Field[T]](t *testing.T, like T, seeds uint64) {
	eachPlanted(t, seeds, func(t *testing.T, p *lptest.Planted) {
		s := solveExactly(t, p.Model(), like, p.Status)
		if p.Status == lp.Optimal && s.Exact.Objective.Cmp(p.Optimum.Rat()) != 0 {
			t.Errorf("optimum %v, want %v", s.Exact.Objective, p.Optimum)
		}
	})
}

func TestExactOnPlanted(t *testing.T) {
	t.Run("uncapped", func(t *testing.T) { testExact(t, bigfloat.Float{}, 25) })
	t.Run("float64", func(t *testing.T) { testExact(t, f64.Float(0), 5) })
	t.Run("double", func(t *testing.T) { testExact(t, double.Float{}, 5) })
	t.Run("decimal", func(t *testing.T) { testExact(t, decimal.Zero(40), 2) })
}

func testVertex[T arith.Field[T]](t *testing.T, like T, options xprec.Options, seeds uint64) {
	options.Vertex = true
	eachPlanted(t, seeds, func(t *testing.T, p *lptest.Planted) {
		s, err := xprec.Solve(t.Context(), p.Model(), like, &options)
		switch {
		case err != nil:
			t.Fatal(err)
		case s.Status != p.Status || (s.Basis != nil) != (p.Status == lp.Optimal):
			t.Fatalf("%s with basis %v and warnings %q", s.Status, s.Basis, s.Warnings)
		case s.Basis == nil:
			return
		}
		e, err := lp.Check(p.Model(), s)
		if err != nil || min(e.Primal.Digits(), e.Dual.Digits(), e.Gap.Digits()) < s.Tolerance.Digits() {
			t.Errorf("errors %v: %v", e, err)
		}
		basic := checkPlaces(t, s.Basis.Columns, s.Primal, s.ReducedCost, p.Lower, p.Upper) +
			checkPlaces(t, s.Basis.Rows, s.Activity, s.Dual, p.RowLower, p.RowUpper)
		if basic != p.Rows {
			t.Errorf("%d basic for %d rows", basic, p.Rows)
		}
	})
}

// checkPlaces requires true zeros and true bounds where the statuses say so, and counts the basic.
func checkPlaces[T arith.Field[T]](t *testing.T, statuses []lp.BasisStatus, values, multipliers []T, lower, upper []num.Number) (basic int) {
	t.Helper()
	for j, status := range statuses {
		got, want := values[j], num.Number{}
		switch status {
		case lp.Basic:
			got, basic = multipliers[j], basic+1
		case lp.AtLower:
			want = lower[j]
		case lp.AtUpper:
			want = upper[j]
		}
		if want.IsInf() || got.Cmp(got.FromRat(want.Rat())) != 0 {
			t.Errorf("%d is %s, with %v in place of %v", j, status, got, want)
		}
	}
	return basic
}

func TestVertexOnPlanted(t *testing.T) {
	t.Run("uncapped", func(t *testing.T) { testVertex(t, bigfloat.Float{}, xprec.Options{}, 20) })
	t.Run("60 digits", func(t *testing.T) { testVertex(t, bigfloat.Float{}, xprec.Options{Digits: 60}, 4) })
	t.Run("float64", func(t *testing.T) { testVertex(t, f64.Float(0), xprec.Options{}, 8) })
	t.Run("double", func(t *testing.T) { testVertex(t, double.Float{}, xprec.Options{NoPresolve: true}, 8) })
	t.Run("pure bigfloat", func(t *testing.T) { testVertex(t, bigfloat.Zero(128), xprec.Options{Pure: true}, 2) })
	t.Run("pure decimal", func(t *testing.T) { testVertex(t, decimal.Zero(34), xprec.Options{Pure: true}, 1) })
}

func modelOfLP(t *testing.T, text string) *lp.Model {
	t.Helper()
	model, _, err := lpfile.Decode(strings.NewReader(text+"\nend\n"), "model.lp")
	if err != nil {
		t.Fatal(err)
	}
	return model
}

// Each model turns on a difference far below any tolerance.
func TestExactSeesTinyDifferences(t *testing.T) {
	for _, places := range []int{20, 70, 400} {
		above := "1." + strings.Repeat("0", places) + "1"
		for _, c := range []struct {
			text string
			want lp.Status
		}{
			{"min\n x\nst\n x + y + z >= @\n x + y + 2 z <= 1\n x - y <= 5", lp.Infeasible},
			{"max\n @ x - y\nst\n x - y + z <= 1\n x - y - z <= 2", lp.Unbounded},
			{"max\n x + @ y + z\nst\n x + y + z <= 1\n x - y + 2 z <= 3", lp.Optimal},
			{"min\n x + y\nst\n @ x - y >= 2\n x - y <= 1", lp.Optimal},
			{"max\n x + y\nst\n @ x - y <= 2\n x - y >= 1", lp.Optimal},
		} {
			t.Run(fmt.Sprint(c.want, places), func(t *testing.T) {
				solveExactly(t, modelOfLP(t, strings.ReplaceAll(c.text, "@", above)), bigfloat.Float{}, c.want)
			})
		}
	}
}

func TestExactOnTrivialModels(t *testing.T) {
	solveExactly(t, new(lp.Model), bigfloat.Float{}, lp.Optimal)
	for text, want := range map[string]lp.Status{
		"min\n x - y\nst\nbounds\n y <= 1/3":                lp.Optimal,
		"min\n x - y\nst":                                   lp.Unbounded,
		"min\n x\nst\n 0 x >= 1":                            lp.Infeasible,
		"min\n x\nst\nbounds\n 2 <= x <= 1":                 lp.Infeasible,
		"min\n x\nst\n 1e-500 x + 1e500 y >= 3\n y - x = 0": lp.Optimal,
	} {
		solveExactly(t, modelOfLP(t, text), bigfloat.Float{}, want)
	}
}

// phaseHandler calls a function when a phase is logged.
type phaseHandler struct {
	slog.Handler
	phase string
	call  func()
}

func (phaseHandler) Enabled(context.Context, slog.Level) bool { return true }

func (h phaseHandler) Handle(_ context.Context, r slog.Record) error {
	if r.Message == h.phase {
		h.call()
	}
	return nil
}

func TestInterruptionKeepsTheVerifiedAnswer(t *testing.T) {
	model := lptest.New(lptest.Plain, 1, 10, 15).Model()
	for _, phase := range []string{"crossing over", "simplex"} {
		for _, options := range []xprec.Options{{Exact: true}, {Vertex: true}} {
			ctx, cancel := context.WithCancel(t.Context())
			options.Logger = slog.New(phaseHandler{slog.DiscardHandler, phase, cancel})
			s, err := xprec.Solve(ctx, model, bigfloat.Float{}, &options)
			if cancel(); err != nil {
				t.Fatal(err)
			}
			e, err := lp.Check(model, s)
			marked := slices.ContainsFunc(s.Warnings, func(w string) bool { return strings.Contains(w, "interrupted") })
			if err != nil || s.Status != lp.Optimal || s.Exact != nil || s.Basis != nil || !marked || s.Tolerance.Digits() != 8 || e.Gap.Digits() < 8 {
				t.Errorf("at %q: %s to %v with warnings %q: %v", phase, s.Status, s.Tolerance, s.Warnings, err)
			}
		}
	}
}

func TestCheckRejectsWhatIsWrong(t *testing.T) {
	model := lptest.New(lptest.Plain, 1, 6, 8).Model()
	s := solveExactly(t, model, double.Float{}, lp.Optimal)
	s.Exact.Objective.Add(s.Exact.Objective, big.NewRat(1, 1e18))
	if e, err := lp.Check(model, s); err != nil || e.Gap == (lp.Magnitude{}) {
		t.Errorf("a wrong objective has errors %v: %v", e, err)
	}
	s.Exact, s.Status, s.DualRay = nil, lp.Infeasible, s.Dual
	if e, err := lp.Check(model, s); err != nil || e.Ray.Digits() > 3 {
		t.Errorf("duals pass for a ray, with errors %v: %v", e, err)
	}
	s.Status = lp.Unbounded
	if _, err := lp.Check(model, s); !errors.Is(err, lp.ErrMismatch) {
		t.Errorf("a missing ray gives %v", err)
	}
}
