package ladder

import (
	"fmt"
	"os"

	"github.com/xprec/xprec/internal/face"
	"github.com/xprec/xprec/internal/newton"
	"github.com/xprec/xprec/internal/tune"
	"github.com/xprec/xprec/internal/vec"
)

var trace = tune.F("TRACE", 0) > 0

// confirmPlaces is how far past the digits asked for a face's equations are
// refined. Small residuals alone do not show that a face is the right one.
const confirmPlaces = 16

// attempt is a try at finishing on a guessed face.
type attempt struct {
	face.Guess
	// solver belongs to the rung that guessed, and has so many bits.
	solver newton.Lender
	bits   int
	// refactor asks for a factorization of the face itself. Otherwise the
	// iteration's latest one serves.
	refactor bool
	// digits is the goal for the residuals.
	digits float64
}

// finished is the end of an attempt in one arithmetic.
type finished struct {
	outcome face.Outcome
	// answer and guess are set if the face was reached.
	answer *Answer
	guess  face.Guess
}

// tryFace finishes on a guessed face, in ever more precision while the face holds
// and only rounding stands in the way. It reports how the projection ended.
func (s *search) tryFace(a attempt, home Arithmetic) face.Outcome {
	defer s.clock.enter(home.Name())
	a.digits = s.Digits + confirmPlaces
	arithmetic := s.atLeast(max(a.bits, finishBits(s.Digits)))
	for {
		s.clock.enter(arithmetic.Name())
		result := s.level(arithmetic).finish(a)
		if trace {
			fmt.Fprintf(os.Stderr, "    finish kind %d in %s refactor %v: outcome %d", a.Kind, arithmetic.Name(), a.refactor, result.outcome)
			if result.answer != nil {
				fmt.Fprint(os.Stderr, " ", result.answer.Errors, result.answer.ObjectiveError, result.answer.shortfall)
			}
			fmt.Fprintln(os.Stderr)
		}
		if result.outcome != face.Reached {
			return result.outcome
		}
		result.answer.OnFace = true
		s.offer(result.answer)
		shortfall := result.answer.shortfall
		if result.answer.Status.IsVerdict() || s.ctx.Err() != nil {
			return face.Reached
		}
		if available := vec.PrecisionDigits(arithmetic.Bits()); a.digits >= available-1 {
			next := s.raise(arithmetic, shortfall)
			// A face that is never good enough is no better than a wrong one.
			if next == nil || next.Bits() > 8*max(a.bits, finishBits(s.Digits)) {
				return face.WrongSign
			}
			arithmetic = next
		}
		a.Guess, a.refactor, a.digits = result.guess, false, vec.PrecisionDigits(arithmetic.Bits())
	}
}

func (l *level[T]) finish(a attempt) finished {
	ops := l.ops
	projection, solver := face.New(&l.form.Problem, l.arithmetic.like, a.Guess), newton.Borrow(a.solver, ops)
	if a.refactor {
		share := tune.F("FLOORN", 1)
		if l.plan.Indefinite {
			share = tune.F("FLOORK", 0.7)
		}
		if projection.Factor(l.ctx, solver, vec.FromDigits(ops, share*vec.PrecisionDigits(a.bits))) != nil {
			return finished{outcome: face.Stuck}
		}
	}
	if outcome := projection.Refine(l.ctx, solver, a.digits); outcome != face.Reached {
		return finished{outcome: outcome}
	}
	a.X, a.Y = vec.Wrap(ops, projection.X), vec.Wrap(ops, projection.Y)
	return finished{face.Reached, l.judge(a.Kind, projection.X, projection.Y), a.Guess}
}
