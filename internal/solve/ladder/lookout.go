package ladder

import (
	"math"

	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/solve/face"
)

// The ways in which a run looks out for its end.

const (
	// retryDigits is the progress that must follow a failed try before the next.
	retryDigits = 1.5
	// clearDoubt is the most doubt at which a face is tried.
	clearDoubt = 0.1
	// stableSteps is how long an interior point must hold if its face is not found.
	stableSteps = 2
	// mostMends is how many neighbours of a face are tried.
	mostMends = 3
)

// firstRayDigits is how good a ray must look before it is first projected. Its
// gain is a sum and its error a maximum, so in a large problem any point looks good.
func (r *run[T]) firstRayDigits() float64 {
	const least = 4
	return max(least, math.Log10(float64(len(r.form.B)+len(r.form.C)))+0.5)
}

func (r *run[T]) settled() bool { return r.answer != nil && r.answer.Status.IsVerdict() }

func (r *run[T]) tryGuess(kind face.Kind, x, y []T, vanishes []bool, refactor bool) finished {
	guess := face.Guess{Kind: kind, X: vec.Wrap(r.ops, x), Y: vec.Wrap(r.ops, y), Vanishes: vanishes}
	a := attempt{Guess: guess, solver: r.lend(r.inUse), bits: r.ops.Precision(), refactor: refactor}
	if refactor {
		a.mends = mostMends
	}
	return r.tryFace(a, r.arithmetic)
}

// ends reports whether a try gave a verdict, or else the best that the cap allows.
func (r *run[T]) ends(try finished) bool {
	return try.answer != nil && (try.answer.Status.IsVerdict() || try.answer.fallback != "" && try.answer.Primal == nil)
}

// tryTrend guesses the face from the latest step.
func (r *run[T]) tryTrend(kind face.Kind) bool {
	point := r.m.Point
	return r.ends(r.tryGuess(kind, r.form.X(point.Primal), point.Y, r.m.Trend(r.previous), true))
}

// likelierRay returns the kind of ray that the iterate is nearer to, and its digits.
func (r *run[T]) likelierRay() (face.Kind, float64) {
	if p := r.m.Progress; p.PrimalRay > p.DualRay {
		return face.PrimalRay, p.PrimalRay
	}
	return face.DualRay, r.m.Progress.DualRay
}

// tryRay reports whether the iterate has grown into a certificate. A ray counts
// only once it is projected: the iterates of a problem with a huge solution look
// like one to many digits, but their equations cannot be refined further.
func (r *run[T]) tryRay() bool {
	kind, digits := r.likelierRay()
	if !r.homogeneous || !(digits >= r.nextRay) || r.watch.steps == 0 {
		return false
	}
	r.nextRay = min(digits, r.watch.precision) + retryDigits
	return r.tryTrend(kind)
}

// hasWaited reports whether the run should end with an interior point that has
// passed, having waited a little for the face.
func (r *run[T]) hasWaited() bool {
	p := r.m.Progress
	// Rounding aside, the gap reopens only if the optimum lies elsewhere.
	if r.settled() && r.watch.trustworthy && p.Gap < r.Digits-1 && p.Gap < r.watch.gap-0.5 {
		r.answer = nil
	}
	r.patience--
	return r.settled() && r.patience <= 0 && !r.worthConfirming(r.arithmetic)
}

// tryInterior checks the iterate itself, if it looks good enough.
func (r *run[T]) tryInterior() {
	p := r.m.Progress
	promising := !r.settled() && p.Digits() >= r.Digits && (r.feasibility || p.Uncertainty+max(p.ObjectiveSize, -zeroPlaces) >= r.ObjectiveDigits || r.Top != nil && p.Uncertainty >= r.Digits)
	if promising && face.Digits(&r.form.Problem, r.arithmetic.like, r.m.Point) >= r.Digits {
		r.offer(r.judge(face.Optimum, r.form.X(r.m.Point.Primal), r.m.Point.Y))
		r.patience = stableSteps
	}
}

// tryLimit finishes on the face that the affine direction points to, if that is
// clear. Its error is errSettled if that gave a verdict.
func (r *run[T]) tryLimit() error {
	p := r.m.Progress
	if p.Complementarity < r.nextFace || r.m.Doubt() > clearDoubt {
		return nil
	}
	r.nextFace = p.Complementarity + retryDigits
	limit, vanishes := r.m.Limit()
	x := r.form.X(limit.Primal)
	try := r.tryGuess(face.Optimum, x, limit.Y, vanishes, false)
	refactor := try.outcome == face.Stuck && try.answer == nil
	if refactor {
		try = r.tryGuess(face.Optimum, x, limit.Y, vanishes, true)
	}
	if try.outcome == face.Inconsistent {
		r.missedBy = try.digits
		// What the face lacks will not show in the iterates before they are as accurate.
		r.nextFace = max(r.nextFace, min(try.digits-3, p.Complementarity+r.watch.precision/2))
	}
	if r.ends(try) {
		return errSettled
	}
	if refactor {
		return r.numerical(r.m.Predict(r.ctx))
	}
	return nil
}

// lastResort tries the likeliest face before a stalled run gives up its rung:
// that of the latest iterate, and then that of the trusted one.
func (r *run[T]) lastResort() error {
	if r.tryLikeliest() {
		return errSettled
	}
	if !r.watch.trustworthy {
		r.m.StartAt(r.trusted.Carry(r.ops))
		if r.previous = r.beforeTrusted; r.tryLikeliest() {
			return errSettled
		}
	}
	return r.ctx.Err()
}

func (r *run[T]) tryLikeliest() bool {
	const leastDigits = 2
	kind, digits := r.likelierRay()
	if p := r.m.Progress; !(digits > p.Digits()) {
		kind, digits = face.Optimum, p.Digits()
	}
	return digits > leastDigits && r.tryTrend(kind)
}
