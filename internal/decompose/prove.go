package decompose

import (
	"context"
	"errors"
	"math"

	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/solve"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/internal/verdict"
)

// proofOperations is the least that a proof takes for each row, column and entry,
// with the writing out. A budget below that is not worth starting on.
const proofOperations = 300

// proofState says what has come of the one try at a proof.
type proofState uint8

const (
	untried proofState = iota
	unfinished
	// refuted means that the try contradicted the search before it was cut short.
	refuted
)

var errTooLarge = errors.New("the whole problem needs more than the memory allowed")

// settle returns the verdict that a candidate leads to, or nil if the climb is to
// go on. Even one that does not pass is a start for the prover, if it is the last.
func (c *climb) settle(ctx context.Context, v *verdict.Verdict, passes, last bool) *verdict.Verdict {
	if !passes && !last {
		return nil
	}
	if proved := c.tryProof(ctx, v); proved != nil {
		return proved
	}
	// An optimum that looks like 0 is followed further, unless a cap is in the way.
	complete := v.Shortfall <= 0 || last && c.Ladder.Capped()
	if passes && complete && c.proof != refuted && c.holdsEquilibrated(ctx, v.Candidate) {
		return v
	}
	return nil
}

// isSmall reports whether the usual budget covers any proof of the problem.
func (c *climb) isSmall() bool {
	return math.IsInf(solve.WithinBudget.BudgetOfSize(c.method.size(), 0, false), 1)
}

// tryProof returns the true verdict, or nil if the effort does not reach.
func (c *climb) tryProof(ctx context.Context, v *verdict.Verdict) *verdict.Verdict {
	if c.Effort == solve.NoProof || c.proof != untried {
		return nil
	}
	suspect := v.Claim != verdict.Optimum || !v.Passes() || v.Objective.Sign() == 0
	budget := work.Limited(ctx, c.Effort.BudgetOfSize(c.method.size(), c.spent, suspect))
	c.proof = unfinished
	proved, err := c.prove(ctx, v, budget)
	if err != nil && c.Effort == solve.Unlimited {
		if ctx.Err() != nil {
			err = errors.New("the solve was stopped first")
		}
		c.warnings = append(c.warnings, "the verdict is not proved: "+err.Error())
	}
	return proved
}

// prove runs the prover on the whole problem, from v.
func (c *climb) prove(ctx context.Context, v *verdict.Verdict, budget work.Meter) (*verdict.Verdict, error) {
	prover := c.prover(budget)
	if prover == nil {
		return nil, errTooLarge
	}
	// Only an attempt that neither proves nor refutes may run out of its budget.
	prover.StartBits, prover.OnRefuted = v.Bits, func() { budget.Grant(math.Inf(1)); c.proof = refuted }
	start := v.Candidate
	if start.Claim == verdict.Optimum && v.Objective == nil {
		start.Primal, start.Dual = nil, nil // they are not finite
	}
	theorem, err := prover.Prove(budget, start)
	switch {
	case err != nil:
		return nil, err
	case prover.Certify(v, theorem):
		return v, nil
	}
	c.proof = refuted
	return prover.Answer(work.Until(ctx), theorem, start)
}

// prover returns nil if the problem is not known, or is too large for the budget or the memory.
func (c *climb) prover(budget work.Meter) *verdict.Prover {
	if !c.method.known() || budget.Left() < proofOperations*float64(c.method.size()) {
		return nil
	}
	if c.judge.Problem == nil {
		c.judge.Problem = c.method.whole(c.MaxMemory)
	}
	if c.judge.Problem == nil {
		return nil
	}
	return &verdict.Prover{Judge: &c.judge, StartBits: ladder.Float64Bits}
}

// bound returns what a stopped search proves of the optimum. It is brief, as a limit may have passed already.
func (c *climb) bound(ctx context.Context, v *verdict.Verdict) verdict.Interval {
	budget := work.Limited(context.WithoutCancel(ctx), 1e8)
	if c.Effort == solve.NoProof || v.Objective == nil {
		return verdict.Interval{}
	}
	prover := c.prover(budget)
	if prover == nil {
		return verdict.Interval{}
	}
	return prover.Bound(budget, v.Candidate)
}
