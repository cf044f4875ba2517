package solve

import (
	"errors"
	"math"
	"testing"

	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/double"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/ipm"
	"github.com/xprec/xprec/lp"
)

func startedJob(t *testing.T, p *problem.Problem, effort Effort) *job {
	j := newJob(t.Context(), p, Config{Digits: 8, ObjectiveDigits: 8, Effort: effort, NoPresolve: true, MaxMemory: math.MaxInt64, Threads: 1})
	j.presolve()
	return j
}

// A search without proofs is fooled by these, and a proof must then overturn its finding.
func TestAProofOverturnsAFalseFinding(t *testing.T) {
	overturned := 0
	for seed := range uint64(30) {
		p := &lptest.Tricky([]lptest.Trick{lptest.Growth, lptest.Rare}[seed%2], seed).Problem
		j := startedJob(t, p, NoProof)
		found, err := j.find()
		if err != nil {
			t.Fatal(err)
		}
		status, objective := found.Status(), found.Objective
		j.Effort = WithinBudget
		v := j.prove(found)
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
	j := startedJob(t, &lptest.New(lptest.Plain, 1, 30, 40).Problem, NoProof)
	found, err := j.find()
	if err != nil {
		t.Fatal(err)
	}
	_, err = j.proveWithin(found, j.prover(j.reduction.Problem), work.Limited(t.Context(), 1000))
	j.Effort = Unlimited
	if v := j.unproved(found, err); err == nil || v.Status() != lp.Optimal || v.Proved() || v.Bounds() != (verdict.Interval{}) || len(j.warnings) != 1 {
		t.Errorf("%s, proved %t, with the warnings %q: %v", v.Status(), v.Proved(), j.warnings, err)
	}
}

func TestBudgetsFollowTheRisk(t *testing.T) {
	small, large := &lptest.New(lptest.Plain, 1, 30, 40).Problem, &lptest.Wide(1).Problem
	const spent = 1e11
	usual, suspect := WithinBudget.Budget(large, spent, false), WithinBudget.Budget(large, spent, true)
	if usual < spent || suspect < 24*spent || math.IsInf(suspect, 1) {
		t.Errorf("budgets of %g and %g after %g", usual, suspect, spent)
	}
	if !math.IsInf(min(WithinBudget.Budget(small, 1, false), Unlimited.Budget(large, 1, false)), 1) {
		t.Error("a small problem, or an unlimited effort, has a limit")
	}
}

func TestABorrowedFactorizationPassesItsOwnPrecision(t *testing.T) {
	for seed := range uint64(3) {
		j := startedJob(t, &lptest.New(lptest.Plain, seed, 20, 40).Problem, NoProof)
		s, err := j.newSearch(j.reduction.Problem, verdict.Optimum)
		if err != nil {
			t.Fatal(err)
		}
		cheap := &run[double.Float]{levelOf: s.level(ladder.Of(double.Float{})).(*levelOf[double.Float])}
		r := &run[bigfloat.Float]{levelOf: s.level(ladder.Of(bigfloat.Zero(256))).(*levelOf[bigfloat.Float])}
		s.algorithm = ipm.MPC
		err = errors.Join(cheap.use(nil), r.use(cheap.lend()), r.m.Start(t.Context()))
		for r.m.Measure(); err == nil && r.m.Progress.Primal < vec.PrecisionDigits(ladder.DoubleBits)+2; r.m.Measure() {
			if _, _, err = r.predict(); r.m.Progress.Iterations == 25 {
				t.Fatalf("seed %d: no end at %+v", seed, r.m.Progress)
			}
			r.m.Correct(t.Context())
			err = errors.Join(err, r.m.Advance(t.Context()))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
}

func TestTheMonitorTellsAStallFromSlowProgress(t *testing.T) {
	steps := func(gain, margin float64) int {
		m := newMonitor(ipm.Progress{}, 16)
		for !m.stalled(false) && m.steps < 40 {
			digits := gain * float64(m.steps+1)
			m.observe(ipm.Progress{Primal: digits, Dual: digits, Uncertainty: digits, Margin: margin})
		}
		return m.steps
	}
	if slow, idle, noisy := steps(0.1, 5), steps(0, 5), steps(0, 0); slow != 40 || idle >= slow || noisy >= idle/4 {
		t.Errorf("a slow run ends after %d steps, an idle one after %d, and one that rounding rules after %d", slow, idle, noisy)
	}
}
