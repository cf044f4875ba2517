package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/internal/format/claim"
	"github.com/xprec/xprec/internal/model/measure"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/solve"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/lp"
)

// The part of verify that tests a file against a proof.

// mostDigits is the most that xprec.Options takes.
const mostDigits = 4900

// audit proves the truth about a claim that meets the tolerance, and returns why that rejects it, if it does.
func (v *verification) audit(ctx context.Context, p *problem.Problem, c *claim.Claim, report *claim.Report, tolerance rational.Fraction, prove xprec.Proof) (objection string) {
	claimed, effort := c.Status, solve.EffortOf(string(prove), false)
	if !claimed.IsVerdict() && c.Primal != nil && c.Dual != nil {
		claimed = lp.Optimal
	}
	if !claimed.IsVerdict() || effort == solve.NoProof {
		return ""
	}
	const fewest = 8
	digits := math.Ceil(min(max(tolerance.Digits(), fewest), mostDigits))
	suspect := claimed != lp.Optimal || report.Objective == nil || report.Objective.Digits() > tolerance.Digits()
	status, bounds, err := proveFromClaim(ctx, p, claimed, c, digits, effort.Budget(p, 0, suspect))
	switch {
	case errors.Is(err, work.ErrSpent):
		v.Notes = append(v.Notes, "a proof takes more than the budget; --prove=on goes on to the end")
		return ""
	case err != nil && effort == solve.Unlimited:
		return "no proof was found: " + err.Error()
	case err != nil:
		v.Notes = append(v.Notes, "no proof was found: "+err.Error())
		return ""
	}
	v.ProvedStatus = status
	if b := bounds.Rounded(int(digits) + 3); b != nil {
		v.ObjectiveBounds = []string{b.Lower.String(), b.Upper.String()}
	}
	switch {
	case status == lp.Optimal && claimed != status:
		return "the model has an optimum"
	case claimed != status:
		return "the model is " + string(status)
	case report.Objective != nil && isFar(*report.Objective, bounds, tolerance):
		return "the optimum is over ten times the tolerance away"
	}
	return ""
}

func proveFromClaim(ctx context.Context, p *problem.Problem, claimed lp.Status, c *claim.Claim, digits float64, operations float64) (lp.Status, verdict.Interval, error) {
	budget := work.Limited(ctx, operations)
	prover := &verdict.Prover{
		Judge:     &verdict.Judge{Problem: p, Digits: digits, Wide: verdict.HasWideData(p), Threads: runtime.GOMAXPROCS(0)},
		OnRefuted: func() { budget.Grant(math.Inf(1)) },
	}
	kind := map[lp.Status]verdict.Claim{lp.Optimal: verdict.Optimum, lp.Infeasible: verdict.Infeasibility, lp.Unbounded: verdict.Unboundedness}[claimed]
	vectors := verdict.Exact{Primal: c.Primal, Dual: c.Dual, PrimalRay: c.PrimalRay, DualRay: c.DualRay}
	const printedExtra = 3 // digits that a number is given beyond its precision, so that it reads back
	return prover.Audit(budget, kind, vectors, ladder.BitsOf(max(digits, float64(c.Digits-printedExtra))))
}

// isFar reports whether all of the bounds are over ten times the tolerance from an
// objective, as a gap is measured. Errors within the tolerance can add up to a few times it.
func isFar(objective rational.Fraction, bounds verdict.Interval, tolerance rational.Fraction) bool {
	nearest := objective
	if objective.Cmp(*bounds.Lower) < 0 {
		nearest = *bounds.Lower
	} else if objective.Cmp(*bounds.Upper) > 0 {
		nearest = *bounds.Upper
	}
	return measure.Gap(nearest, objective).Digits() < tolerance.Digits()-1
}

// describeProof says what the file proves, and what xprec has proved beside it.
func (v *verification) describeProof() string {
	subject := "the file only meets the tolerance"
	if len(v.Unchecked) > 0 {
		subject = "the file is no proof by itself"
	}
	switch b := v.ObjectiveBounds; {
	case v.Proved:
		return "the file proves its status: it has no error at all"
	case b != nil && b[0] == b[1]:
		return fmt.Sprintf("%s; xprec proves that the optimum is exactly %s", subject, b[0])
	case b != nil:
		return fmt.Sprintf("%s; xprec proves that the optimum is between %s and %s", subject, b[0], b[1])
	case v.ProvedStatus != "":
		return fmt.Sprintf("%s; xprec proves that the model is %s", subject, v.ProvedStatus)
	case v.Accepted:
		return "none: " + subject
	}
	return ""
}
