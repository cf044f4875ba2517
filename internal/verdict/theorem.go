package verdict

import (
	"math/big"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/basis/vertex"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/lp"
)

// Theorem is a problem's true status, with bounds on its optimum. It holds for
// any problem with the same status and optimum, as one before presolve has.
type Theorem struct {
	claim  Claim
	bounds Interval
	// found is the basis behind it, if there is one, and exact that basis's fractions.
	found *vertex.Found
	exact *Exact
	bits  int
}

// PivotBits returns the precision in which the simplex method found the proof, or 0.
func (t *Theorem) PivotBits() int {
	if t.found == nil {
		return 0
	}
	return t.found.Rung.Bits()
}

// Bits returns the precision of the basic solution that shows the proof, or 0.
func (t *Theorem) Bits() int { return t.bits }

// Claim returns what is proved: [Optimum], [Infeasibility] or [Unboundedness].
func (t *Theorem) Claim() Claim { return t.claim }

// Bounds returns those on an optimum.
func (t *Theorem) Bounds() Interval { return t.bounds }

// Basis returns the optimal basis that the proof used, or nil.
func (t *Theorem) Basis() []simplex.Status {
	if t.found == nil || t.claim != Optimum {
		return nil
	}
	return t.found.Basis
}

// Witness returns the proof's own solution or ray, rounded to a rung. It reports
// false for a theorem that enclosed the caller's candidate, and so has no other.
func (t *Theorem) Witness(meter work.Meter, rung ladder.Rung) (Candidate, bool) {
	switch {
	case t.exact != nil:
		return t.Exactly(rung).Candidate, true
	case t.found != nil:
		return candidateAt(t.found.Point(meter, rung), rung), true
	}
	return Candidate{}, false
}

func candidateAt(p vertex.Point, rung ladder.Rung) Candidate {
	return Candidate{Primal: p.Primal, Dual: p.Dual, Bits: rung.Bits(), OnFace: true}
}

// Checked returns the witness as j judges it, with its basis if it has one. The
// judge's problem is the one that the theorem was proved for, by the simplex method.
func (t *Theorem) Checked(meter work.Meter, j *Judge, rung ladder.Rung) *Verdict {
	if t.claim == Optimum {
		return j.AtVertex(meter, t.found, rung)
	}
	return j.Check(t.Exactly(rung).Candidate)
}

// Exactly returns the verdict of a theorem that was proved in fractions, with their roundings.
func (t *Theorem) Exactly(rung ladder.Rung) *Verdict {
	round := func(v *rational.Vector) vec.Vector {
		if v == nil {
			return nil
		}
		return ladder.Dispatch(rung, v, rounded, rounded, rounded, rounded)
	}
	e := t.exact
	v := &Verdict{
		Candidate: Candidate{t.claim, round(e.Primal), round(e.Dual), round(e.PrimalRay), round(e.DualRay), rung.Bits(), true},
		Activity:  round(e.Activity), ReducedCost: round(e.ReducedCost), Basis: t.Basis(), Exact: e,
		passes: true, proved: true, bounds: t.bounds,
	}
	if t.claim == Optimum {
		v.Objective = t.bounds.Lower.Rat()
	}
	return v
}

func rounded[T arith.Field[T]](like T, v *rational.Vector) vec.Vector {
	ops := vec.For(like)
	return vec.Wrap(ops, rational.Round(ops, v))
}

// Certify makes v a proved verdict, if it passes and says what t does. It reports whether it did.
//
// An optimum's objective must have the digits of the bounds. One that is 0 is
// given as that, and one that the bounds pin down better than the point does
// takes their value. Either move counts towards the gap.
func (j *Judge) Certify(v *Verdict, t *Theorem) bool {
	if v.Claim != t.claim || !v.passes && v.Claim != Optimum {
		return false
	}
	if t.claim == Optimum {
		if v.Objective == nil {
			return false
		}
		own, objective := rational.FromRat(v.Objective), t.bounds.value()
		if own.Sign() == objective.Sign() && t.bounds.digitsOf(own, v.Bits) >= t.bounds.digitsOf(objective, v.Bits)-1 {
			objective = own
		}
		moved := objective.Sub(own).Digits()
		// The point must be near the optimum in relative terms too, unless that is 0.
		if objective.Sign() != 0 && !(moved-objective.Digits() >= j.ObjectiveDigits) {
			v.Shortfall = max(v.Shortfall, j.Digits-moved+objective.Digits())
			return false
		}
		gap := sumOfDigits(v.Errors.Gap.Digits(), moved-min(0, own.Digits()))
		if lacking := j.Digits - min(v.Errors.Primal.Digits(), v.Errors.Dual.Digits(), gap); !(lacking <= 0) {
			v.Shortfall = max(v.Shortfall, lacking)
			return false
		}
		v.Objective, v.Errors.Gap = nearest(objective, v.Bits), lp.MagnitudeOfDigits(gap)
		v.ObjectiveError = lp.MagnitudeOfDigits(t.bounds.digitsOf(objective, v.Bits))
	}
	v.passes, v.proved, v.stop, v.bounds, v.Shortfall = true, true, "", t.bounds, 0
	return true
}

// nearest returns f to well over so many bits, without reducing a long fraction.
func nearest(f rational.Fraction, bits int) *big.Rat {
	r, _ := f.Big(bits + 64).Rat(nil)
	return r
}
