package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/xprec/xprec/internal/format/claim"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/format/words"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/lp"
)

// verifySolution measures the solution that s is about to read and, if it meets the tolerance, tests all that it says.
func verifySolution(ctx context.Context, model *lp.Model, s *textfile.Scanner, flags *verifyFlags) (*verification, error) {
	const listed = 5
	c, err := claim.Decode(dataOf(model), s)
	if err != nil {
		return nil, err
	}
	subject, tolerance := c.Subject(dataOf(model)), cmp.Or(flags.tolerance, defaultTolerance(c))
	a := &audit{
		Findings: new(claim.Findings), prove: flags.prove, claim: c,
		model: subject, checker: claim.NewChecker(subject, listed), tolerance: rational.FromNumber(*tolerance),
	}
	report, v := a.checker.Check(c), newVerification(model, c.Solver)
	failed := v.addMeasures(c, report, *tolerance)
	if flags.tolerance == nil && tolerance.Cmp(usualTolerance) > 0 {
		v.Notes = []string{"the tolerance is the file's own, and loose; --tolerance sets another"}
	}
	v.Notes = append(v.Notes, explainFailures(subject, c, report, failed)...)
	if v.Accepted {
		if err := v.addAudit(ctx, a, dataOf(model), report); err != nil {
			return nil, err
		}
	}
	v.proof, v.Result = v.describeProof(report), v.describeResult(failed)
	if v.Accepted && v.Repaired > 0 { // the exit code answers for the model that was given
		v.Accepted, v.Proved, v.Result = false, false, "rejected: the file is about another model; "+v.describeAccepted()
	}
	return v, ctx.Err()
}

// addMeasures returns the errors that are above the tolerance.
func (v *verification) addMeasures(c *claim.Claim, report *claim.Report, tolerance num.Number) (failed []claim.Error) {
	v.Status, v.Tolerance, v.Absent, v.Repaired = c.Status, tolerance.String(), c.Absent, len(c.Repair)
	v.Unchecked, v.errors, v.RayShows = slices.Clone(report.Unchecked), report.Errors, describeReach(c.Status, report.Reach)
	if report.Objective != nil {
		v.Objective = claim.Text(*report.Objective, objectiveDigits(c))
	}
	for _, e := range report.Errors {
		v.Errors[e.Name] = e.Magnitude()
		for _, w := range e.Worst {
			v.Worst[e.Name] = append(v.Worst[e.Name], violation{w.Kind, w.Name, claim.Magnitude(w.Size)})
		}
		if e.Exceeds(rational.FromNumber(tolerance)) {
			failed = append(failed, e)
		}
	}
	v.Accepted = len(failed) == 0 && len(report.Errors) > 0
	return failed
}

// addAudit tests a file's statements, the cheapest first. It starts no solve for an explanation once one is false.
func (v *verification) addAudit(ctx context.Context, a *audit, original *problem.Named, report *claim.Report) (err error) {
	// A tighter tolerance asks more of the solution, but not of the figures that were rounded to the file's own.
	rounding := rational.FromNumber(*defaultTolerance(a.claim))
	if rounding.Cmp(a.tolerance) < 0 {
		rounding = a.tolerance
	}
	if *a.Findings, err = a.checker.Review(work.Until(ctx), a.claim, report, rounding); err != nil {
		return err
	}
	if truth := a.checkStatus(ctx, report); truth != nil {
		v.ProvedStatus, v.ObjectiveBounds = truth.Status, describeBounds(truth)
	}
	if a.tolerance = rounding; a.False == nil {
		a.checkExplanations(ctx, original)
	}
	v.False, v.Unchecked, v.Notes = a.False, append(v.Unchecked, a.Unchecked...), append(v.Notes, a.Notes...)
	v.Accepted = v.False == nil
	v.Proved = v.Accepted && report.Proves()
	return nil
}

// describeBounds returns nil unless s has an optimum.
func describeBounds(s *provedSolution) []*string {
	if optimumOf(s) == nil {
		return nil
	}
	return []*string{new(s.ObjectiveBounds.Lower.String()), new(s.ObjectiveBounds.Upper.String())}
}

// describeProof says what the file proves, and what xprec has proved beside it.
func (v *verification) describeProof(report *claim.Report) string {
	file := "the file only meets the tolerance"
	if len(report.Unchecked) > 0 {
		file = "the file is no proof by itself"
	}
	switch b := v.ObjectiveBounds; {
	case v.Proved:
		return "the file proves its status: it has no error at all"
	case b != nil && *b[0] == *b[1]:
		return fmt.Sprintf("%s; xprec proves that the optimum is exactly %s", file, *b[0])
	case b != nil:
		return fmt.Sprintf("%s; xprec proves that the optimum is between %s and %s", file, *b[0], *b[1])
	case v.ProvedStatus != "":
		return fmt.Sprintf("%s; xprec proves that %s is %s", file, v.subject(), v.ProvedStatus)
	case v.Accepted:
		return "none: " + file
	}
	return ""
}

func describeReach(status lp.Status, reach *int) string {
	switch {
	case reach == nil:
		return ""
	case status == lp.Infeasible:
		return fmt.Sprintf("no solution is smaller than 1e%d", *reach)
	}
	return fmt.Sprintf("no dual solution is smaller than 1e%d", *reach)
}

// usualTolerance is the loosest default of the solvers whose files are read.
var usualTolerance = num.Decimal(1, -6)

func defaultTolerance(c *claim.Claim) *num.Number {
	switch {
	case c.Tolerance != nil:
		return c.Tolerance
	case c.Solver == claim.Xprec:
		return new(num.Decimal(1, -8))
	}
	return &usualTolerance
}

func objectiveDigits(c *claim.Claim) int {
	const fewest, most = 8, 40
	if c.Digits == 0 {
		return most
	}
	return min(max(c.Digits, fewest), most)
}

func (v *verification) describeResult(failed []claim.Error) string {
	switch {
	case len(v.errors) == 0:
		return "rejected: the file has nothing that backs its status"
	case len(failed) > 0 && failed[0].Infinite:
		return "rejected: the certificate proves nothing"
	case len(failed) > 0:
		return "rejected: above the tolerance: " + words.List(failed, func(e claim.Error) string { return e.Name })
	case len(v.False) > 0:
		return "rejected: " + v.False[0]
	}
	return "accepted: " + v.describeAccepted()
}

func (v *verification) describeAccepted() string {
	_, hasPrimal := v.Errors[claim.Primal]
	_, hasDual := v.Errors[claim.Dual]
	scope := ""
	if v.Relaxed > 0 || v.Repaired > 0 {
		scope = " for " + v.subject()
	}
	switch {
	case v.RayShows != "" && v.ProvedStatus == "":
		return "the ray meets the tolerance" + scope
	case v.Status == lp.Infeasible:
		return v.subject() + " is infeasible"
	case v.Status == lp.Unbounded && (hasPrimal || v.ProvedStatus != ""):
		return v.subject() + " is unbounded"
	case v.Status == lp.Unbounded:
		return v.subject() + " is unbounded if it is feasible"
	case hasPrimal && hasDual && !v.Proved && v.ProvedStatus == "":
		return "the solution is optimal to the tolerance" + scope
	case hasPrimal && hasDual:
		return "the solution is optimal" + scope
	case hasPrimal:
		return "the solution is feasible" + scope
	}
	return "the duals are feasible" + scope
}

// explainFailures names the causes that lie in the file and not in the solver.
func explainFailures(model *problem.Named, c *claim.Claim, report *claim.Report, failed []claim.Error) (notes []string) {
	// A file of round numbers says nothing about how many digits its format has.
	const fewestPrinted = 5
	worst := math.Inf(1)
	for _, e := range failed {
		worst = min(worst, e.Magnitude().Digits())
	}
	if len(failed) > 0 && c.Digits >= fewestPrinted && worst > float64(c.Digits-2) {
		notes = append(notes, fmt.Sprintf("the file's values have at most %d digits, which alone can cause such errors", c.Digits))
	}
	if !model.Offset.IsZero() && slices.ContainsFunc(failed, func(e claim.Error) bool { return e.Name == claim.Objective }) {
		offset := rational.FromNumber(model.Offset)
		without := report.Objective.Sub(offset)
		for _, other := range []rational.Fraction{without, without.Sub(offset)} {
			if other.Sub(*c.Objective).Digits() > offset.Digits()+fewestPrinted {
				notes = append(notes, "the solver left out the objective's constant, or read it with the opposite sign")
			}
		}
	}
	return notes
}
