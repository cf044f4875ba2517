// Package verdict is the one judge. Every path hands it a candidate and the
// model, and no other package can make an optimal, infeasible or unbounded.
//
// It works in two steps. A [Judge] bounds a candidate's errors on the model as
// written, and gives a verdict if they meet the tolerance. It also makes a
// [Theorem] of what it is shown, which no threshold enters, and
// [Tolerance.Certify] joins the two. It never searches, and trusts no caller.
package verdict

import (
	"math"
	"math/big"

	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/lp"
)

// Claim is what a candidate would show.
type Claim uint8

const (
	// Optimum is shown by Primal and Dual.
	Optimum Claim = iota
	// Infeasibility is shown by DualRay.
	Infeasibility
	// Unboundedness is shown by PrimalRay and Primal.
	Unboundedness
	// Direction and Feasibility are its halves: PrimalRay alone, and Primal with
	// any Dual. They can pass, but are no verdicts.
	Direction
	Feasibility
)

func (c Claim) status() lp.Status {
	return [...]lp.Status{lp.Optimal, lp.Infeasible, lp.Unbounded, lp.Stalled, lp.Stalled}[c]
}

// Candidate is what a search has found. Nothing in it is trusted.
type Candidate struct {
	Claim                            Claim
	Primal, Dual, PrimalRay, DualRay vec.Vector
	// Bits is the precision that the vectors keep on their way to the user.
	Bits int
	// OnFace says that complementarity holds to nearly all those bits, as on a
	// refined face or at a vertex. It only chooses the way to a proof.
	OnFace bool
}

// Verdict is a candidate as judged.
type Verdict struct {
	Candidate
	Activity, ReducedCost vec.Vector
	// Objective is nil if there is none, or if it is not finite.
	Objective      *big.Rat
	Errors         lp.Errors
	ObjectiveError lp.Magnitude
	// Shortfall is how many digits the candidate lacks. One that passes may still
	// lack some: those that a judge would like, but that a cap may not allow.
	Shortfall float64
	// Basis is set for a vertex, and Exact for an answer in fractions.
	Basis []simplex.Status
	Exact *Exact

	passes, proved bool
	stop           lp.Status
	bounds         Interval
}

// Passes reports whether the candidate meets the tolerance.
func (v *Verdict) Passes() bool { return v.passes }

// Proved reports whether the status is a theorem.
func (v *Verdict) Proved() bool { return v.proved }

// Bounds returns what is proved of the optimum.
func (v *Verdict) Bounds() Interval { return v.bounds }

// Status returns the verdict, or else why there is none.
func (v *Verdict) Status() lp.Status {
	switch {
	case v.stop != "":
		return v.stop
	case v.passes:
		return v.Claim.status()
	}
	return lp.Stalled
}

// Stop withholds the verdict, for a reason that is a status but no verdict. The
// objective then has only the digits that the bounds prove.
func (v *Verdict) Stop(reason lp.Status, bounds Interval) {
	if reason.IsVerdict() {
		panic("verdict: only the judge gives " + string(reason))
	}
	v.stop, v.passes, v.proved, v.bounds = reason, false, false, bounds
	v.ObjectiveError = lp.MagnitudeOfDigits(math.Inf(-1))
	if v.Objective != nil {
		v.ObjectiveError = lp.MagnitudeOfDigits(bounds.digitsOf(rational.FromRat(v.Objective), v.Bits))
	}
}

// Crossed returns the verdict on a problem with a row or a column whose bounds
// cross, and the place that problem.Crossed gives it; or nil if there is none.
func Crossed(p *problem.Problem) (v *Verdict, place int) {
	if place = p.Crossed(); place < 0 {
		return nil, place
	}
	return &Verdict{Candidate: Candidate{Claim: Infeasibility}, passes: true, proved: true}, place
}

// Unbounded joins the verdicts on a [Direction] and on a [Feasibility].
func Unbounded(direction, point *Verdict) *Verdict {
	return &Verdict{
		Candidate: Candidate{Claim: Unboundedness, Primal: point.Primal, PrimalRay: direction.PrimalRay, Bits: max(point.Bits, direction.Bits)},
		Activity:  point.Activity, Errors: lp.Errors{Primal: point.Errors.Primal, Ray: direction.Errors.Ray},
		passes: direction.passes && direction.Claim == Direction && point.passes && point.Claim == Feasibility,
	}
}

// sumOfDigits returns the digits of the sum of two errors.
func sumOfDigits(a, b float64) float64 {
	least := min(a, b)
	if math.IsInf(least, 0) {
		return least
	}
	return least - math.Log10(1+math.Pow(10, least-max(a, b)))
}
