package prove_test

import (
	"errors"
	"math"
	"testing"

	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/prove"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/lp"
)

func sessionOf(p *problem.Problem) *prove.Session {
	return prove.New(p, prove.Request{Tolerance: verdict.Tolerance{Digits: 8, ObjectiveDigits: 8}, Ledger: work.NewLedger(nil, nil)})
}

func TestBudgetsFollowTheRisk(t *testing.T) {
	const small, large, spent = 1000, 1_000_000, 1e11
	usual, suspect := prove.WithinBudget.Budget(large, spent, false).Operations, prove.WithinBudget.Budget(large, spent, true).Operations
	if usual < spent || suspect < 24*spent || math.IsInf(suspect, 1) {
		t.Errorf("budgets of %g and %g after %g", usual, suspect, spent)
	}
	if !math.IsInf(min(prove.WithinBudget.Budget(small, 1, false).Operations, prove.Unlimited.Budget(large, 1, false).Operations), 1) {
		t.Error("a small problem, or an unlimited effort, has a limit")
	}
}

// leastBudget returns about the fewest operations that settle p from nothing, on the terms of b.
func leastBudget(t *testing.T, p *problem.Problem, b prove.Budget) float64 {
	t.Helper()
	for b.Operations = 100; ; b.Operations *= 1.2 {
		v, err := sessionOf(p).Settle(t.Context(), prove.Candidate{Budget: b})
		if err == nil && v.Proved() {
			return b.Operations
		}
		if !errors.Is(err, work.ErrSpent) {
			t.Fatalf("with %+v: %v", b, err)
		}
	}
}

func TestABudgetGrowsOnlyOnItsTerms(t *testing.T) {
	p := &lptest.New(lptest.Plain, 1, 20, 30).Problem
	plain := leastBudget(t, p, prove.Budget{})
	if onTrial := leastBudget(t, p, prove.Budget{AfterHeadway: plain}); onTrial >= plain || onTrial <= 100 {
		t.Errorf("%g operations suffice on trial, and %g outright", onTrial, plain)
	}
	if last := leastBudget(t, p, prove.Budget{Last: true}); last != plain {
		t.Errorf("a true claim takes %g operations in the last proof, and else %g", last, plain)
	}
}

func TestEveryStatusIsSettledFromNothing(t *testing.T) {
	for seed, kind := range lptest.Kinds() {
		planted := lptest.New(kind, uint64(seed), 9, 12)
		for _, means := range []prove.Means{prove.AnyMeans, prove.Pivots, prove.Fractions} {
			s := sessionOf(&planted.Problem)
			v, err := s.Settle(t.Context(), prove.Candidate{Start: prove.Start{Means: means}, Budget: prove.Unlimited.Budget(0, 0, false)})
			if err != nil {
				t.Fatal(err)
			}
			if v.Status() != planted.Status || !v.Proved() || (v.Exact != nil) != (means == prove.Fractions) || (v.Basis != nil) != (v.Status() == lp.Optimal) {
				t.Errorf("%s by means %d: %s, proved %t", kind, means, v.Status(), v.Proved())
			}
		}
	}
}
