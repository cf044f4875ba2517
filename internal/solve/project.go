package solve

import (
	"log/slog"
	"math"

	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/solve/face"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/lp"
)

// confirmPlaces is how far past the digits asked for a face's equations are
// refined. Small residuals alone do not show that a face is the right one, and a
// proof multiplies them by the norm of an inverse, which may be up to 1e16.
const confirmPlaces = 16

// depth returns the digits that a face must be right to. Without a proof to
// say so, numbers beyond float64's range mean that the smallest entries matter.
func (s *search) depth() float64 {
	if s.Ladder.Wide && !s.proves() {
		return s.Digits + s.layout.Spread
	}
	return s.Digits + s.deeper
}

// attempt is a try at finishing on a guessed face.
type attempt struct {
	face.Guess
	// solver belongs to the rung that guessed, and has so many bits.
	solver lender
	bits   int
	// refactor asks for a factorization of the face itself. Otherwise the
	// iteration's latest one serves.
	refactor bool
	// neighbours is how many other faces may be tried.
	neighbours int
	// digits is the goal for the residuals.
	digits float64
}

// projected is the end of an attempt in one arithmetic.
type projected struct {
	outcome face.Outcome
	// digits is how far the residuals fell.
	digits float64
	// found and guess are set if the face was reached; found also if a near miss passes.
	found *finding
	guess face.Guess
	rung  ladder.Rung
}

// finishOn projects onto a guessed face, and offers the search what that gives.
func (s *search) finishOn(a attempt) (projected, error) {
	if a.digits = s.depth() + confirmPlaces; a.Kind != face.Optimum {
		a.digits = math.Inf(1)
	}
	result, err := s.projectUntilItPasses(a, s.Ladder.AtLeast(max(a.bits, ladder.AnswerBits(s.depth()))))
	if result.outcome == face.Reached && result.found.complete() && s.provesOnTheWay(result.found) {
		result = s.proveFace(a, result)
	}
	if result.found != nil {
		s.offer(result.found)
	}
	return result, err
}

// projectUntilItPasses raises the precision while the face holds and only rounding stands in the way.
func (s *search) projectUntilItPasses(a attempt, rung ladder.Rung) (projected, error) {
	const allowanceDigits = 5 // about what the check's allowance takes of a precision
	for earlier := math.Inf(1); ; {
		result, err := s.projectIn(a, rung)
		if result.outcome != face.Reached || result.found.complete() || s.ctx.Err() != nil {
			return result, err
		}
		s.offer(result.found)
		shortfall, available := result.found.Shortfall, vec.PrecisionDigits(rung.Bits())
		higher, more := s.Ladder.Raise(rung, shortfall)
		needsBits := more && result.digits+shortfall > available-allowanceDigits
		// A ray that lacks all its digits is the trace of a huge solution, or else the simplex method will find it.
		hopeless := s.proves() && a.Kind != face.Optimum && shortfall > available
		if !(shortfall < earlier-1) || !needsBits && math.IsInf(a.digits, 1) || hopeless {
			return result, nil
		}
		if needsBits {
			rung = higher
		}
		earlier, a = shortfall, a.further(result)
	}
}

// further returns the attempt that refines a result to the end of the precision.
func (a attempt) further(result projected) attempt {
	a.Guess, a.refactor, a.neighbours, a.digits = result.guess, false, 0, math.Inf(1)
	return a
}

func (s *search) projectIn(a attempt, rung ladder.Rung) (projected, error) {
	s.clock.enter(rung.Name())
	result, err := s.level(rung).project(a)
	result.rung = rung
	s.log("projected", slog.String("arithmetic", rung.Name()), slog.Bool("ray", a.Kind != face.Optimum),
		slog.String("outcome", result.outcome.String()), slog.Float64("digits", result.digits))
	return result, err
}

func (l *levelOf[T]) project(a attempt) (projected, error) {
	ops := l.ops
	projection, solver := face.New(&l.form.Problem, l.like, l.Threads, a.Guess), borrow(a.solver, ops)
	if a.refactor {
		share := 1.0 // of the precision, for the weight of outer variables
		if l.plan.Indefinite {
			share = 0.7
		}
		if err := projection.Factor(l.ctx, solver, vec.FromDigits(ops, share*vec.PrecisionDigits(a.bits))); err != nil {
			return projected{outcome: face.Stuck}, a.solver.isFatal(err)
		}
	}
	tolerable := l.tolerableMiss(a.Kind)
	result := projected{outcome: projection.Refine(l.ctx, solver, a.digits, tolerable), digits: projection.Digits}
	a.X, a.Y = vec.Wrap(ops, projection.X), vec.Wrap(ops, projection.Y)
	if result.outcome == face.Reached {
		result.found, result.guess = l.checkOnFace(a.Kind, projection), a.Guess
		return result, nil
	}
	if projection.Digits >= tolerable {
		if found := l.checkScaled(a.Kind, projection.X, projection.Y); found.complete() {
			result.found = found
			return result, nil
		}
	}
	if result.outcome == face.WrongSign && a.neighbours > 0 {
		a.Vanishes, a.neighbours = projection.Neighbour(a.Vanishes), a.neighbours-1
		return l.project(a)
	}
	return result, nil
}

func (l *levelOf[T]) checkOnFace(kind face.Kind, projection *face.Projection[T]) *finding {
	found := l.checkScaled(kind, projection.X, projection.Y)
	if kind != face.Optimum {
		l.requireDepth(found, projection.RayDigits())
	}
	if found.Passes() && l.proves() {
		x, y := projection.Denoised()
		found.reduced = l.candidate(kind, x, y)
		found.reduced.OnFace = true
	}
	return found
}

// tolerableMiss returns the digits to which a point near a face may stand in for
// one on it. That is for problems so large that an interior point would do too.
func (s *search) tolerableMiss(kind face.Kind) float64 {
	const margin = 3
	if kind != face.Optimum || !s.isLarge() {
		return math.Inf(1)
	}
	return s.Digits + margin
}

// requireDepth holds a ray back until it has enough digits on the scaled problem.
// One of d digits only shows that no solution is smaller than 10ᵈ, so the search
// goes as far as double-double can and, if no proof follows, past the solutions
// that the smallest entries could make.
func (s *search) requireDepth(ray *finding, scaledDigits float64) {
	const leastDigits, margin = 24, 8
	if !(scaledDigits >= s.Digits) {
		ray.Stop(lp.Stalled, verdict.Interval{})
	}
	wanted := max(s.depth(), leastDigits)
	if !s.proves() {
		wanted = max(wanted, 2*s.layout.Spread+margin)
	}
	ray.Shortfall = max(ray.Shortfall, wanted-scaledDigits)
}
