package solve

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/prove"
	"github.com/xprec/xprec/internal/solve/path"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/lp"
)

func searchOf(ctx context.Context, p *problem.Problem, effort prove.Effort) *search {
	return newSearch(ctx, p, Config{
		Request: prove.Request{Tolerance: verdict.Tolerance{Digits: 8, ObjectiveDigits: 8}, Threads: 1, Ledger: work.NewLedger(nil, nil)},
		Options: path.Options{MaxMemory: math.MaxInt64}, Effort: effort, NoPresolve: true,
	})
}

// searched returns a search that has ended without any proof.
func searched(t *testing.T, p *problem.Problem) *search {
	t.Helper()
	s := searchOf(t.Context(), p, prove.NoProof)
	if v := s.run(); v != nil || s.err != nil {
		t.Fatalf("a verdict %v, or the error %v", v, s.err)
	}
	return s
}

// A search without proofs is fooled by these, and a proof must then overturn its finding.
func TestAProofOverturnsAFalseFinding(t *testing.T) {
	overturned := 0
	for seed := range uint64(30) {
		s := searched(t, &lptest.Tricky([]lptest.Trick{lptest.Growth, lptest.Rare}[seed%2], seed).Problem)
		status, objective := s.best.Status(), s.best.Objective
		v, err := s.session.Settle(t.Context(), s.candidate(s.best, prove.AnyMeans, s.lastBudget(s.best)))
		if err != nil {
			t.Fatal(err)
		}
		if v.Status() != lp.Optimal || !v.Proved() || v.Objective.Sign() <= 0 {
			t.Fatalf("seed %d: %s at %v, proved %t; both kinds have a positive optimum", seed, v.Status(), v.Objective, v.Proved())
		}
		if status != lp.Optimal || objective.Sign() == 0 {
			overturned++
		}
	}
	if overturned == 0 {
		t.Error("no finding was false")
	}
}

func TestASpentBudgetLeavesTheVerdictUnproved(t *testing.T) {
	s := searched(t, &lptest.New(lptest.Plain, 1, 30, 40).Problem)
	_, s.objection = s.session.Settle(t.Context(), s.candidate(s.best, prove.AnyMeans, prove.Budget{Operations: 1000, Last: true}))
	s.Effort = prove.Unlimited
	if v := s.unproved(); !errors.Is(s.objection, work.ErrSpent) || v.Status() != lp.Optimal || v.Proved() || v.Bounds() != (verdict.Interval{}) || len(s.warnings) != 1 {
		t.Errorf("%s, proved %t, with the warnings %q: %v", v.Status(), v.Proved(), s.warnings, s.objection)
	}
}
