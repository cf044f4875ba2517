package verdict

import (
	"math/big"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/lp"
)

// Theorem is a problem's true status, with bounds on its optimum. It holds for
// any problem with the same status and optimum, as one before presolve has.
type Theorem struct {
	claim  Claim
	bounds Interval
	exact  *Exact
}

// Claim returns what is proved: [Optimum], [Infeasibility] or [Unboundedness].
func (t *Theorem) Claim() Claim { return t.claim }

// Bounds returns those on an optimum.
func (t *Theorem) Bounds() Interval { return t.bounds }

// Fractions returns the exact solution or ray behind t, or nil if it has none.
func (t *Theorem) Fractions() *Exact { return t.exact }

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
		Activity:  round(e.Activity), ReducedCost: round(e.ReducedCost), Exact: e,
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

// Certify makes v a proved verdict, if it passes and says what the theorem does. It reports whether it did.
//
// An optimum's objective must have the digits of the bounds. One that is 0 is
// given as that, and one that the bounds pin down better than the point does
// takes their value. Either move counts towards the gap.
func (t Tolerance) Certify(v *Verdict, theorem *Theorem) bool {
	if v.Claim != theorem.claim || !v.passes && v.Claim != Optimum {
		return false
	}
	if theorem.claim == Optimum {
		if v.Objective == nil || !theorem.bounds.agrees(t.ObjectiveDigits) {
			return false
		}
		own, objective := rational.FromRat(v.Objective), theorem.bounds.value()
		if own.Sign() == objective.Sign() && theorem.bounds.digitsOf(own, v.Bits) >= max(theorem.bounds.digitsOf(objective, v.Bits)-1, t.ObjectiveDigits) {
			objective = own
		}
		moved := objective.Sub(own).Digits()
		// The point must be near the optimum in relative terms too, unless that is 0.
		if objective.Sign() != 0 && !(moved-objective.Digits() >= t.ObjectiveDigits) {
			v.Shortfall = max(v.Shortfall, t.Digits-moved+objective.Digits())
			return false
		}
		gap := sumOfDigits(v.Errors.Gap.Digits(), moved-min(0, own.Digits()))
		if lacking := t.Digits - min(v.Errors.Primal.Digits(), v.Errors.Dual.Digits(), gap); !(lacking <= 0) {
			v.Shortfall = max(v.Shortfall, lacking)
			return false
		}
		v.Objective, v.Errors.Gap = nearest(objective, v.Bits), lp.MagnitudeOfDigits(gap)
		v.ObjectiveError = lp.MagnitudeOfDigits(theorem.bounds.digitsOf(objective, v.Bits))
	}
	v.passes, v.proved, v.stop, v.bounds, v.Shortfall = true, true, "", theorem.bounds, 0
	return true
}

// Inherit gives v, another solution, what is known of an optimum's objective, and
// reports whether the two agree. Without a proof, the objective's error is that of
// the optimum plus the distance between them.
func (t Tolerance) Inherit(v, optimum *Verdict) bool {
	if optimum.proved {
		return t.Certify(v, &Theorem{claim: Optimum, bounds: optimum.bounds})
	}
	if v.Objective == nil || min(v.Errors.Primal.Digits(), v.Errors.Dual.Digits(), v.Errors.Gap.Digits()) < t.Digits {
		return false
	}
	reference := rational.FromRat(optimum.Objective)
	distance := rational.FromRat(v.Objective).Sub(reference).Digits()
	if reference.Sign() != 0 {
		agreement := distance - reference.Digits()
		if digits := sumOfDigits(agreement, optimum.ObjectiveError.Digits()); digits >= t.ObjectiveDigits || !(agreement >= t.ObjectiveDigits) {
			v.ObjectiveError, v.passes = lp.MagnitudeOfDigits(digits), digits >= t.ObjectiveDigits
			return v.passes
		}
	}
	// The optimum's objective is given as 0, or has no digits to spare. It stays
	// the one claimed, so its distance counts towards the gap.
	gap := sumOfDigits(v.Errors.Gap.Digits(), distance-min(0, reference.Digits()))
	v.Objective, v.ObjectiveError, v.Errors.Gap, v.passes = optimum.Objective, optimum.ObjectiveError, lp.MagnitudeOfDigits(gap), gap >= t.Digits
	return v.passes
}

// nearest returns f to well over so many bits, without reducing a long fraction.
func nearest(f rational.Fraction, bits int) *big.Rat {
	r, _ := f.Big(bits + 64).Rat(nil)
	return r
}
