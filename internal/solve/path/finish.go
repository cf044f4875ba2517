package path

import (
	"math"

	"github.com/xprec/xprec/internal/solve/face"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/ipm"
)

// When a run tries to finish: on a ray, on the optimal face, or at an interior point.

const (
	// retryDigits is the progress that must follow a failed try before the next:
	// about one iteration's near the end.
	retryDigits = 1.5
	// clearEnough is the most face.Ambiguity at which a face is tried, well below the ¼ of an undecided pair.
	clearEnough = 0.1
	// stableSteps is how long an interior point must hold if its face is not found.
	stableSteps = 2
)

// firstRayDigits is how good a ray must look before it is first projected. Its
// gain is a sum and its error a maximum, so in a large problem any point looks good.
func (r *run[T]) firstRayDigits() float64 {
	const least = 4
	return max(least, math.Log10(float64(len(r.level.form.B)+len(r.level.form.C)))+0.5)
}

// try projects onto a guessed face, with a factorization of its own or the iteration's latest.
func (r *run[T]) try(guess face.Guess, refactor bool) (projected, Outcome, error) {
	defer r.Ledger.Enter(r.level.rung.Name())
	a := attempt{Guess: guess, solver: r.lend(), bits: r.level.ops.Precision(), refactor: refactor}
	result, err := r.faces.finishOn(a, r.seen)
	switch f := result.found; {
	case f.Complete() && result.outcome == face.Reached:
		return result, OnFace, err
	case f.Complete(), f != nil && f.Passes() && f.Primal == nil && r.Ladder.Capped(): // under a cap, a ray that passes is as good as it will get
		return result, Settled, err
	}
	return result, Running, err
}

// tryTrend guesses the face from the latest step.
func (r *run[T]) tryTrend(kind face.Kind) (Outcome, error) {
	_, end, err := r.try(face.ByTrend(&r.level.form.Problem, r.level.ops, kind, r.m.Point, r.history.previous), true)
	return end, err
}

// likelierRay returns the kind of ray that the iterate is nearer to, and its digits.
func (r *run[T]) likelierRay() (face.Kind, float64) {
	if p := r.m.Progress; p.PrimalRay > p.DualRay {
		return face.PrimalRay, p.PrimalRay
	}
	return face.DualRay, r.m.Progress.DualRay
}

// tryRay finishes if the iterate has grown into a certificate. A ray counts only
// once it is projected: the iterates of a problem with a huge solution look like
// one to many digits, but their equations cannot be refined further.
func (r *run[T]) tryRay() (Outcome, error) {
	kind, digits := r.likelierRay()
	if r.algorithm == ipm.MPC || !(digits >= r.nextRay) || r.monitor.steps == 0 {
		return Running, nil
	}
	// A true ray is found within a few tries, so later ones come ever further apart.
	r.rayTries++
	r.nextRay = min(digits, r.monitor.precision) + retryDigits*math.Exp2(float64(max(r.rayTries-2, 0)))
	return r.tryTrend(kind)
}

// tryInterior checks the iterate itself, if it looks good enough.
func (r *run[T]) tryInterior() {
	p := r.m.Progress
	objective := r.goal == verdict.Feasibility || p.Uncertainty+max(p.ObjectiveSize, -r.ZeroPlaces) >= r.ObjectiveDigits ||
		r.Ladder.Capped() && p.Uncertainty >= r.Digits
	// The "1 +" in the judge's measures would let 1e-13·x ≥ 1e-13 hold at x = 0, so the scaled problem has a say.
	if r.seen.interior != nil || p.Digits() < r.Digits || !objective || !(face.Digits(&r.level.form.Problem, r.level.like, r.Threads, r.m.Point) >= r.Digits) {
		return
	}
	found := r.level.checkScaled(face.Optimum, r.level.form.X(r.m.Point.Primal), r.m.Point.Y)
	if found.Complete() {
		r.seen.interior, r.interiorAge = found, 0
	} else {
		r.seen.offer(found)
	}
}

// interiorHasHeld reports whether the run should end with an interior point,
// having waited a little for the face. It drops one whose gap has reopened, which
// rounding aside happens only if the optimum lies elsewhere.
func (r *run[T]) interiorHasHeld() bool {
	if gap := r.m.Progress.Gap; r.monitor.trustworthy && gap < r.Digits-1 && gap < r.monitor.gap-0.5 {
		r.seen.interior = nil
	}
	r.interiorAge++
	return r.seen.interior != nil && r.interiorAge >= stableSteps && !r.Guide.WorthConfirming(r.level.rung)
}

// tryFace finishes on the face that the affine direction points to, if that is clear.
// It reports whether the face's factorization has taken the place of the iteration's.
func (r *run[T]) tryFace(affine *ipm.Point[T]) (end Outcome, refactored bool, err error) {
	p, ops := r.m.Progress, r.level.ops
	if p.Complementarity < r.nextFace || face.Ambiguity(ops, r.m.Point, affine) > clearEnough {
		return Running, false, nil
	}
	r.nextFace = p.Complementarity + retryDigits
	guess := face.AtLimit(&r.level.form.Problem, ops, r.m.Point, affine)
	result, end, err := r.try(guess, false)
	if refactored = result.outcome == face.Stuck && result.found == nil && err == nil; refactored {
		result, end, err = r.try(guess, true)
	}
	if result.outcome == face.Inconsistent {
		r.seen.missedBy = result.digits
		// What the face lacks will not show in the iterates before they are as accurate.
		r.nextFace = max(r.nextFace, min(result.digits-3, p.Complementarity+r.monitor.precision/2))
	}
	return end, refactored, err
}

// tryLikeliest tries the face or the ray that the iterate is nearest to.
func (r *run[T]) tryLikeliest() (Outcome, error) {
	const leastDigits = 2
	kind, digits := r.likelierRay()
	if p := r.m.Progress; !(digits > p.Digits()) {
		kind, digits = face.Optimum, p.Digits()
	}
	if !(digits > leastDigits) {
		return Running, nil
	}
	return r.tryTrend(kind)
}
