package solve

import (
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/solve/presolve"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/lp"
)

// finding is a candidate of the reduced problem, with its verdict on the original.
type finding struct {
	*verdict.Verdict
	reduced verdict.Candidate
	// huge reports values that dwarf the scaled data.
	huge bool
	// triedEnclosure reports that one has failed on reduced.
	triedEnclosure bool
	// stop says why the search ended without a candidate that passes, or is empty.
	stop lp.Status
}

// complete reports whether f passes with all the digits that the judge would like.
func (f *finding) complete() bool { return f != nil && f.Passes() && f.Shortfall <= 0 }

// find searches the reduced problem for a candidate that passes.
func (j *job) find() (found *finding, err error) {
	if found = j.presolvedRay(); !found.complete() {
		found, err = j.search(j.reduction.Problem, verdict.Optimum)
	}
	if err != nil || found.Claim != verdict.Direction {
		return found, err
	}
	return j.completeUnbounded(found)
}

// presolvedRay rounds the exact ray that presolve found, if any, to the least precision that passes.
func (j *job) presolvedRay() (found *finding) {
	r := j.reduction
	if r.DualRay == nil && r.PrimalRay == nil {
		return nil
	}
	for rung, more := j.Ladder.AtLeast(ladder.AnswerBits(j.Digits)), true; more; rung, more = j.Ladder.Raise(rung, found.Shortfall) {
		c := verdict.Candidate{Claim: verdict.Infeasibility, Bits: rung.Bits(), OnFace: true}
		if r.DualRay != nil {
			c.DualRay = ladder.Dispatch(rung, r.DualRay, rounded, rounded, rounded, rounded)
		} else {
			c.Claim, c.PrimalRay = verdict.Direction, ladder.Dispatch(rung, r.PrimalRay, rounded, rounded, rounded, rounded)
		}
		if found = j.check(c, rung); found.complete() || j.ctx.Err() != nil {
			break
		}
	}
	return found
}

func rounded[T arith.Field[T]](like T, exact []num.Number) vec.Vector {
	ops, x := vec.For(like), make([]T, len(exact))
	num.ToSlice(ops, x, exact)
	return vec.Wrap(ops, x)
}

// completeUnbounded looks for the feasible point without which a ray shows nothing.
func (j *job) completeUnbounded(ray *finding) (*finding, error) {
	costless := *j.reduction.Problem
	costless.Cost = make([]num.Number, costless.Columns)
	found, err := j.search(&costless, verdict.Feasibility)
	if err != nil || found.Claim != verdict.Feasibility || found.stop != "" {
		return found, err
	}
	return &finding{Verdict: verdict.Unbounded(ray.Verdict, found.Verdict), reduced: verdict.Candidate{
		Claim: verdict.Unboundedness, Primal: found.reduced.Primal, PrimalRay: ray.reduced.PrimalRay, Bits: min(found.Bits, ray.Bits),
	}}, nil
}

// check postsolves a candidate of the reduced problem in a rung, and has it judged.
func (j *job) check(c verdict.Candidate, rung ladder.Rung) *finding {
	return &finding{Verdict: j.judge.Check(j.postsolve(c, rung)), reduced: c}
}

func (j *job) postsolve(c verdict.Candidate, rung ladder.Rung) verdict.Candidate {
	return ladder.Dispatch(rung, restoring{j.reduction, c}, restore, restore, restore, restore)
}

type restoring struct {
	reduction *presolve.Reduction
	candidate verdict.Candidate
}

func restore[T arith.Field[T]](like T, r restoring) verdict.Candidate {
	ops, c := vec.For(like), r.candidate
	if c.Primal != nil {
		x, y := presolve.RestorePoint(r.reduction, ops, vec.View(ops, c.Primal), vec.View(ops, c.Dual))
		if c.Primal = vec.Wrap(ops, x); c.Dual != nil {
			c.Dual = vec.Wrap(ops, y)
		}
	}
	if c.PrimalRay != nil {
		c.PrimalRay = vec.Wrap(ops, presolve.RestorePrimalRay(r.reduction, ops, vec.View(ops, c.PrimalRay)))
	}
	if c.DualRay != nil {
		c.DualRay = vec.Wrap(ops, presolve.RestoreDualRay(r.reduction, ops, vec.View(ops, c.DualRay)))
	}
	return c
}
