package decompose

import (
	"context"
	"errors"
	"math"

	"github.com/xprec/xprec/internal/prove"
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
	return math.IsInf(prove.WithinBudget.Budget(c.method.size(), 0, false).Operations, 1)
}

// tryProof returns the true verdict, or nil if the effort does not reach.
func (c *climb) tryProof(ctx context.Context, v *verdict.Verdict) *verdict.Verdict {
	if c.Effort == prove.NoProof || c.proof != untried {
		return nil
	}
	c.proof = unfinished
	proved, err := c.prove(ctx, v, c.Effort.Budget(c.method.size(), c.spent, prove.IsSuspect(v, c.strained)))
	if errors.Is(err, prove.ErrContradicted) || proved != nil && proved != v {
		c.proof = refuted
	}
	if err != nil && c.Effort == prove.Unlimited {
		c.warnings = append(c.warnings, "the verdict is not proved: "+prove.Reason(err))
	}
	return proved
}

// prove settles v on the whole problem.
func (c *climb) prove(ctx context.Context, v *verdict.Verdict, budget prove.Budget) (*verdict.Verdict, error) {
	if !c.openSession(budget.Operations) {
		return nil, errTooLarge
	}
	start := prove.Start{Near: v.Candidate, Bits: v.Bits}
	if v.Claim == verdict.Optimum && v.Objective == nil {
		start.Near.Primal, start.Near.Dual = nil, nil // they are not finite
	}
	proved, err := c.session.Settle(ctx, prove.Candidate{Start: start, Checked: v, Budget: budget})
	switch {
	case err != nil:
		return nil, err
	case proved.Exact != nil: // which a decomposition's answer has no place for
		return nil, errors.Join(prove.ErrContradicted, prove.ErrNoBasis)
	}
	proved.Basis = nil
	return proved, nil
}

// openSession reports false if the problem is not known, or is too large for so many operations or for the memory.
func (c *climb) openSession(operations float64) bool {
	if !c.method.known() || operations < proofOperations*float64(c.method.size()) {
		return false
	}
	if c.session == nil {
		if p := c.method.whole(c.MaxMemory); p != nil {
			c.session = prove.New(p, prove.Request{Tolerance: c.tolerance, Threads: c.Threads, Ledger: c.ledger})
		}
	}
	return c.session != nil
}

// bound returns what a stopped search proves of the optimum.
func (c *climb) bound(ctx context.Context, v *verdict.Verdict) verdict.Interval {
	if c.Effort == prove.NoProof || v.Objective == nil || !c.openSession(prove.BoundOperations) {
		return verdict.Interval{}
	}
	return c.session.Bound(ctx, v.Candidate)
}
