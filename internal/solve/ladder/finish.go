package ladder

import (
	"log/slog"
	"math"

	"github.com/xprec/xprec/internal/linalg/newton"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/solve/face"
	"github.com/xprec/xprec/lp"
)

// confirmPlaces is how far past the digits asked for a face's equations are
// refined. Small residuals alone do not show that a face is the right one.
const confirmPlaces = 16

// depth returns the digits that a face must be right to. In a problem with
// numbers beyond float64's range, the smallest entries are there to be seen.
func (s *search) depth() float64 {
	if s.wideData {
		return s.Digits + s.layout.Spread
	}
	return s.Digits
}

// attempt is a try at finishing on a guessed face.
type attempt struct {
	face.Guess
	// solver belongs to the rung that guessed, and has so many bits.
	solver newton.Lender
	bits   int
	// refactor asks for a factorization of the face itself. Otherwise the
	// iteration's latest one serves.
	refactor bool
	// mends is how many neighbouring faces to try as well, each with a factorization.
	mends int
	// digits is the goal for the residuals.
	digits float64
}

// finished is the end of an attempt in one arithmetic.
type finished struct {
	outcome face.Outcome
	// digits is how far the residuals fell.
	digits float64
	// answer and guess are set if the face was reached; answer also if a near miss is a verdict.
	answer *Answer
	guess  face.Guess
}

// tryFace finishes on a guessed face, in ever more precision while the face holds
// and only rounding stands in the way.
func (s *search) tryFace(a attempt, home Arithmetic) finished {
	defer s.clock.enter(home.Name())
	arithmetic := s.atLeast(max(a.bits, finishBits(s.depth())))
	if a.digits = s.depth() + confirmPlaces; a.Kind != face.Optimum {
		a.digits = math.Inf(1)
	}
	for earlier := math.Inf(1); ; {
		s.clock.enter(arithmetic.Name())
		result := s.level(arithmetic).finish(a)
		s.log("projected", slog.String("arithmetic", arithmetic.Name()), slog.Bool("ray", a.Kind != face.Optimum),
			slog.String("outcome", result.outcome.String()), slog.Float64("digits", result.digits))
		if result.answer != nil {
			s.offer(result.answer)
		}
		if result.outcome != face.Reached {
			return result
		}
		shortfall := result.answer.shortfall
		if result.answer.Status.IsVerdict() || s.ctx.Err() != nil {
			return result
		}
		if result.digits+shortfall > vec.PrecisionDigits(arithmetic.Bits())-roundingDigits && s.raise(arithmetic, shortfall) != nil {
			arithmetic = s.raise(arithmetic, shortfall)
		} else if math.IsInf(a.digits, 1) {
			return result
		}
		if !(shortfall < earlier-1) {
			return result
		}
		earlier, a.Guess, a.refactor, a.mends, a.digits = shortfall, result.guess, false, 0, math.Inf(1)
	}
}

// roundingDigits is about what the check's allowance takes of a precision.
const roundingDigits = 5

func (l *level[T]) finish(a attempt) finished {
	ops := l.ops
	projection, solver := face.New(&l.form.Problem, l.arithmetic.like, a.Guess), newton.Borrow(a.solver, ops)
	if a.refactor {
		share := 1.0 // of the precision, for the weight of outer variables
		if l.plan.Indefinite {
			share = 0.7
		}
		if projection.Factor(l.ctx, solver, vec.FromDigits(ops, share*vec.PrecisionDigits(a.bits))) != nil {
			return finished{outcome: face.Stuck}
		}
	}
	tolerable := l.tolerableMiss(a.Kind)
	if outcome := projection.Refine(l.ctx, solver, a.digits, tolerable); outcome != face.Reached {
		if projection.Digits >= tolerable {
			if answer := l.judge(a.Kind, projection.X, projection.Y); answer.Status.IsVerdict() {
				return finished{outcome: outcome, digits: projection.Digits, answer: answer}
			}
		}
		if outcome == face.WrongSign && a.mends > 0 {
			a.Vanishes, a.mends = projection.Mend(a.Vanishes), a.mends-1
			a.X, a.Y = vec.Wrap(ops, projection.X), vec.Wrap(ops, projection.Y)
			return l.finish(a)
		}
		return finished{outcome: outcome, digits: projection.Digits}
	}
	answer := l.judge(a.Kind, projection.X, projection.Y)
	answer.OnFace = true
	if a.Kind != face.Optimum {
		l.confirmRay(answer, projection.RayDigits())
	}
	a.X, a.Y = vec.Wrap(ops, projection.X), vec.Wrap(ops, projection.Y)
	return finished{face.Reached, projection.Digits, answer, a.Guess}
}

// tolerableMiss returns the digits to which a point near a face may stand in for
// one on it. That is for problems so large that an interior point would do too.
func (s *search) tolerableMiss(kind face.Kind) float64 {
	const margin = 3
	if kind != face.Optimum || s.affordable(doubleBits) {
		return math.Inf(1)
	}
	return s.depth() + margin
}

// confirmRay withholds a ray's verdict until it has enough digits on the scaled
// problem. A ray of d digits only shows that no solution is smaller than 10ᵈ, so
// the ladder goes well past a loose tolerance if it can, and past the solutions
// that the smallest entries could make.
func (s *search) confirmRay(a *Answer, scaledDigits float64) {
	const leastDigits, margin = 24, 8
	if lacking := max(s.Digits, leastDigits, 2*s.layout.Spread+margin) - scaledDigits; lacking > 0 {
		if a.Status.IsVerdict() && scaledDigits >= s.Digits && s.Top != nil {
			a.fallback = a.Status
		}
		a.Status, a.shortfall = lp.Stalled, max(a.shortfall, lacking)
	}
}
