package solve

import (
	"context"
	"errors"
	"math"

	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/lp"
)

// isSuspect reports a finding of a kind that tolerances get wrong: a ray, an
// optimum that looks like 0, a solution that dwarfs the data, or one that float64 could not find.
func (j *job) isSuspect(f *finding) bool {
	return f.Claim != verdict.Optimum || f.stop != "" || f.huge || f.Objective.Sign() == 0 || j.highest > ladder.Float64Bits
}

func (j *job) budgetFor(f *finding) work.Meter {
	return work.Limited(j.ctx, j.Effort.Budget(j.reduction.Problem, j.spent, j.isSuspect(f)))
}

// prove returns the true verdict if the effort allows, and else the finding's own.
func (j *job) prove(f *finding) *verdict.Verdict {
	if f.Proved() {
		return f.Verdict
	}
	if !j.proves() || f.stop != "" && f.stop != lp.Stalled {
		return j.unproved(f, nil)
	}
	// Only an attempt that neither proves nor refutes may run out of its budget.
	budget, prover, refuted := j.budgetFor(f), j.prover(j.reduction.Problem), false
	prover.OnRefuted = func() { budget.Grant(math.Inf(1)); refuted = true }
	v, err := j.proveWithin(f, prover, budget)
	if err == nil {
		return v
	}
	if refuted && f.stop == "" {
		f.stop = lp.Stalled
	}
	if f.stop != "" && j.ctx.Err() != nil {
		f.stop = lp.Interrupted
	}
	return j.unproved(f, err)
}

// unproved returns a finding's verdict as it stands, after a proof that failed with err or was not tried.
func (j *job) unproved(f *finding, err error) *verdict.Verdict {
	if f.stop != "" {
		f.Stop(f.stop, j.bound(f))
		return f.Verdict
	}
	if j.Effort == Unlimited && err != nil {
		j.warnings = append(j.warnings, "the verdict is not proved: "+reasonOf(err))
	}
	if j.unlessProved != "" {
		j.warnings = append(j.warnings, j.unlessProved)
	}
	return f.Verdict
}

// bound returns what an iterate proves of the optimum. It is brief, as a limit may have passed already.
func (j *job) bound(f *finding) verdict.Interval {
	const operations = 1e8
	if !j.proves() || j.iterations == 0 || f.reduced.Dual == nil {
		return verdict.Interval{}
	}
	return j.prover(j.reduction.Problem).Bound(work.Limited(context.WithoutCancel(j.ctx), operations), f.reduced)
}

func reasonOf(err error) string {
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return "the time limit came first"
	case errors.Is(err, context.Canceled):
		return "the solve was interrupted"
	}
	return err.Error()
}

func (j *job) prover(p *problem.Problem) *verdict.Prover {
	judge := *j.judge
	judge.Problem = p
	return &verdict.Prover{Judge: &judge, StartBits: j.highest, Log: j.log}
}

// proveWithin proves the reduced problem's status from a finding, and returns an
// answer that goes with it: the finding's if that agrees, and else the proof's own.
func (j *job) proveWithin(f *finding, prover *verdict.Prover, budget work.Meter) (*verdict.Verdict, error) {
	prove := prover.Prove
	if f.triedEnclosure {
		prove = prover.Pivot
	}
	theorem, err := prove(budget, f.reduced)
	switch {
	case err != nil:
		return nil, err
	case f.stop == "" && j.judge.Certify(f.Verdict, theorem):
		return f.Verdict, nil
	case prover.OnRefuted != nil:
		prover.OnRefuted()
	}
	return j.witness(theorem, f.Candidate)
}

// witness postsolves a theorem's own solution, in as much precision as it takes
// to pass. If the cap's numbers cannot hold one that does, it answers in fractions,
// which it seeks near the given candidate for want of a better one.
func (j *job) witness(theorem *verdict.Theorem, near verdict.Candidate) (*verdict.Verdict, error) {
	j.basis, j.highest = theorem.Basis(), max(j.highest, theorem.PivotBits())
	tries, free := 6, j.Ladder.Uncapped()
	if j.Ladder.Capped() {
		tries = 2 // beyond the cap, more bits only mend the postsolve's own rounding
	}
	for rung, more := free.AtLeast(max(ladder.AnswerBits(j.Digits), theorem.Bits())), true; more && tries > 0; tries-- {
		c, ok := theorem.Witness(work.Until(j.ctx), rung)
		if !ok || j.ctx.Err() != nil {
			break
		}
		near = j.postsolve(c, rung)
		v := j.judge.Check(j.underCap(near))
		if j.judge.Certify(v, theorem) {
			return v, nil
		}
		rung, more = free.Raise(rung, v.Shortfall)
	}
	return j.inFractions(near)
}

func (j *job) underCap(c verdict.Candidate) verdict.Candidate {
	if top := j.Ladder.Top; j.Ladder.Capped() && top.Bits() <= c.Bits {
		c.Primal, c.Dual, c.PrimalRay, c.DualRay, c.Bits = top.Round(c.Primal), top.Round(c.Dual), top.Round(c.PrimalRay), top.Round(c.DualRay), top.Bits()
	}
	return c
}
