package solve

import (
	"cmp"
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
	// mostNeighbours is how many faces next to a guessed one are tried, each with a factorization.
	mostNeighbours = 3
)

// firstRayDigits is how good a ray must look before it is first projected. Its
// gain is a sum and its error a maximum, so in a large problem any point looks good.
func (r *run[T]) firstRayDigits() float64 {
	const least = 4
	return max(least, math.Log10(float64(len(r.form.B)+len(r.form.C)))+0.5)
}

// try projects onto a guessed face, with a factorization of its own or the iteration's latest.
func (r *run[T]) try(guess face.Guess, refactor bool) (projected, outcome, error) {
	defer r.clock.enter(r.rung.Name())
	a := attempt{Guess: guess, solver: r.lend(), bits: r.ops.Precision(), refactor: refactor}
	if refactor {
		a.neighbours = mostNeighbours
	}
	result, err := r.finishOn(a)
	// Under a cap, a ray that passes is as good as it will get.
	if f := result.found; f.complete() || f != nil && f.Passes() && f.Primal == nil && r.Ladder.Capped() && !f.triedEnclosure {
		return result, settled, err
	}
	return result, running, err
}

// tryTrend guesses the face from the latest step.
func (r *run[T]) tryTrend(kind face.Kind) (outcome, error) {
	_, end, err := r.try(face.ByTrend(&r.form.Problem, r.ops, kind, r.m.Point, r.history.previous), true)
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
func (r *run[T]) tryRay() (outcome, error) {
	kind, digits := r.likelierRay()
	if r.algorithm == ipm.MPC || !(digits >= r.nextRay) || r.monitor.steps == 0 {
		return running, nil
	}
	// A true ray is found within a few tries, so later ones come ever further apart.
	r.rayTries++
	r.nextRay = min(digits, r.monitor.precision) + retryDigits*math.Exp2(float64(max(r.rayTries-2, 0)))
	return r.tryTrend(kind)
}

// tryInterior checks the iterate itself, if it looks good enough.
func (r *run[T]) tryInterior() {
	p := r.m.Progress
	objective := r.goal == verdict.Feasibility || p.Uncertainty+max(p.ObjectiveSize, -r.judge.ZeroPlaces) >= r.ObjectiveDigits ||
		r.Ladder.Capped() && p.Uncertainty >= r.Digits
	// The "1 +" in the judge's measures would let 1e-13·x ≥ 1e-13 hold at x = 0, so the scaled problem has a say.
	if r.interior != nil || p.Digits() < r.Digits || !objective || !(face.Digits(&r.form.Problem, r.like, r.Threads, r.m.Point) >= r.Digits) {
		return
	}
	found := r.checkScaled(face.Optimum, r.form.X(r.m.Point.Primal), r.m.Point.Y)
	if found.complete() {
		r.interior, r.interiorAge = found, 0
	} else {
		r.offer(found)
	}
}

// interiorHasHeld reports whether the run should end with an interior point,
// having waited a little for the face. It drops one whose gap has reopened, which
// rounding aside happens only if the optimum lies elsewhere.
func (r *run[T]) interiorHasHeld() bool {
	if gap := r.m.Progress.Gap; r.monitor.trustworthy && gap < r.Digits-1 && gap < r.monitor.gap-0.5 {
		r.interior = nil
	}
	r.interiorAge++
	return r.interior != nil && r.interiorAge >= stableSteps && !r.worthConfirming(r.rung)
}

// predictAndTryFace begins an iteration, and finishes on the face that the affine
// direction points to if that is clear.
func (r *run[T]) predictAndTryFace() (outcome, error) {
	if r.MaxIterations > 0 && r.iterations >= r.MaxIterations {
		return exhausted, nil
	}
	affine, end, err := r.predict()
	p := r.m.Progress
	if end != running || p.Complementarity < r.nextFace || face.Ambiguity(r.ops, r.m.Point, affine) > clearEnough {
		return end, err
	}
	r.nextFace = p.Complementarity + retryDigits
	guess := face.AtLimit(&r.form.Problem, r.ops, r.m.Point, affine)
	result, end, err := r.try(guess, false)
	refactor := result.outcome == face.Stuck && result.found == nil && err == nil
	if refactor {
		result, end, err = r.try(guess, true)
	}
	if result.outcome == face.Inconsistent {
		r.missedBy = result.digits
		// What the face lacks will not show in the iterates before they are as accurate.
		r.nextFace = max(r.nextFace, min(result.digits-3, p.Complementarity+r.monitor.precision/2))
	}
	if refactor && end == running && err == nil {
		_, end, err = r.predict() // the face's factorization took the iteration's place
	}
	return end, err
}

// tryLikeliestFaces is the last that a stalled run does on its rung: it tries the
// face of the latest iterate, and then that of the trusted one.
func (r *run[T]) tryLikeliestFaces() (outcome, error) {
	end, err := r.tryLikeliest()
	if end == running && err == nil && !r.monitor.trustworthy {
		r.m.StartAt(r.history.trusted)
		r.m.Measure()
		r.history.previous = r.history.beforeTrusted
		end, err = r.tryLikeliest()
	}
	return end, cmp.Or(err, r.ctx.Err())
}

func (r *run[T]) tryLikeliest() (outcome, error) {
	const leastDigits = 2
	kind, digits := r.likelierRay()
	if p := r.m.Progress; !(digits > p.Digits()) {
		kind, digits = face.Optimum, p.Digits()
	}
	if !(digits > leastDigits) {
		return running, nil
	}
	return r.tryTrend(kind)
}
