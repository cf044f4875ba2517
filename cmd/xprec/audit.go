package main

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/format/claim"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/lp"
)

// mostDigits is the most that xprec.Options takes.
const mostDigits = 4900

// audit is the part of verify that tests a file against the solver's proofs.
type audit struct {
	*claim.Findings
	prove xprec.Proof
	// model is the one that the claim is about, after any repair.
	model     *problem.Named
	checker   *claim.Checker
	claim     *claim.Claim
	tolerance rational.Fraction
}

type provedSolution = lp.Solution[bigfloat.Float]

var (
	errProofOff    = errors.New("--prove=off rules out the proof")
	errProofBudget = errors.New("a proof takes more than the budget; --prove=on goes on to the end")
)

// solve returns a proved verdict, or why there is none. It does not start from
// the file's values, which may be what misleads.
func (a *audit) solve(ctx context.Context, model *problem.Named, options xprec.Options) (*provedSolution, error) {
	if options.Prove = a.prove; a.prove == xprec.ProveOff {
		return nil, errProofOff
	}
	s, err := xprec.Solve(ctx, (*lp.Model)(problem.NewStore(model)), bigfloat.Float{}, &options)
	switch {
	case err != nil:
		return nil, err
	case s.Proved:
		return s, nil
	case s.Status.IsVerdict() && a.prove != xprec.ProveOn:
		return nil, errProofBudget
	}
	return nil, errors.New("no proof was found: the solve ended as " + string(s.Status))
}

// digits returns those to solve for: the tolerance's, or more that are given.
func (a *audit) digits(more float64) int {
	const fewest = 8
	wanted := a.tolerance.Digits()
	if a.tolerance.Sign() == 0 {
		wanted = 0
	}
	return int(math.Ceil(min(max(wanted, more, fewest), mostDigits)))
}

// checkStatus settles the status and what the file says of the optimum. It returns
// the solution that it took for that, or nil if it needed none or found none.
func (a *audit) checkStatus(ctx context.Context, report *claim.Report) *provedSolution {
	c, claimed := a.claim, a.claim.Status
	if !claimed.IsVerdict() && c.Primal != nil && c.Dual != nil {
		claimed = lp.Optimal
	}
	switch {
	case report.Proves() && report.Objective != nil:
		c.CheckOptimum(a.Findings, &claim.Optimum{Lower: *report.Objective, Upper: *report.Objective}, "")
		return nil
	case report.Proves() || !claimed.IsVerdict() && c.Bounds == nil:
		c.CheckOptimum(a.Findings, nil, "the file claims no optimum")
		return nil
	}
	truth, err := a.solveClosely(ctx)
	if err != nil {
		a.lackProof(err)
		return nil
	}
	optimum := optimumOf(truth)
	switch {
	case !claimed.IsVerdict():
	case truth.Status == lp.Optimal && claimed != lp.Optimal:
		a.Refute("the model has an optimum")
	case truth.Status != claimed:
		a.Refute("the model is %s", truth.Status)
	case optimum != nil:
		a.checker.CheckObjective(a.Findings, c, *optimum, a.tolerance)
	}
	c.CheckOptimum(a.Findings, optimum, "no bounds on an optimum were proved")
	return truth
}

// solveClosely encloses the optimum as tightly as it takes to settle what the file
// says of it. A few more digits than the tolerance's refute nearly any boast of
// thousands, and only a bound that is the optimum itself needs fractions.
func (a *audit) solveClosely(ctx context.Context) (*provedSolution, error) {
	const spare, cheap = 4, 32
	vouched := a.digits(a.claim.OptimumDigits() + spare)
	attempts := []xprec.Options{{Digits: min(vouched, a.digits(0)+cheap)}, {Digits: vouched}, {Exact: true}}
	var truth *provedSolution
	for _, options := range slices.CompactFunc(attempts, func(a, b xprec.Options) bool { return a.Digits == b.Digits }) {
		closer, err := a.solve(ctx, a.model, options)
		if err != nil && truth == nil {
			return nil, err
		}
		truth = cmp.Or(closer, truth)
		if optimum := optimumOf(closer); optimum == nil || a.claim.Settles(*optimum) {
			break
		}
	}
	return truth, nil
}

func (a *audit) lackProof(err error) {
	if a.prove == xprec.ProveOn {
		a.Refute("%v", err)
	} else if a.prove != xprec.ProveOff {
		a.Notes = append(a.Notes, err.Error())
	}
	if a.claim.Proved {
		a.Skip("proved", err.Error())
	}
	a.claim.CheckOptimum(a.Findings, nil, err.Error())
}

// optimumOf returns nil unless s, which may be nil, has two bounds on an optimum.
func optimumOf(s *provedSolution) *claim.Optimum {
	if s == nil || s.Status != lp.Optimal || s.ObjectiveBounds == nil {
		return nil
	}
	lower, upper := s.ObjectiveBounds.Lower.Rat(), s.ObjectiveBounds.Upper.Rat()
	if lower == nil || upper == nil {
		return nil
	}
	return &claim.Optimum{Lower: rational.FromRat(lower), Upper: rational.FromRat(upper)}
}
