package path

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

// faces finishes on guessed faces, in whichever levels that takes.
type faces struct {
	*setting
	levels map[ladder.Rung]level
	// deeper is how many more digits a face must have, since one with fewer was rejected.
	deeper float64
	// latest is the last attempt, and result its end.
	latest attempt
	result projected
}

func (f *faces) level(rung ladder.Rung) level {
	if f.levels[rung] == nil {
		f.levels[rung] = ladder.Dispatch(rung, opening{f.setting, rung}, openLevel, openLevel, openLevel, openLevel)
	}
	return f.levels[rung]
}

// depth returns the digits that a face must be right to. Without a proof to
// say so, numbers beyond float64's range mean that the smallest entries matter.
func (f *faces) depth() float64 {
	if f.Ladder.Wide && !f.Proved {
		return f.Digits + f.layout.Spread
	}
	return f.Digits + f.deeper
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
	// digits is the goal for the residuals, and depth what [faces.depth] gives.
	digits, depth float64
}

// projected is the end of an attempt in one arithmetic.
type projected struct {
	outcome face.Outcome
	// digits is how far the residuals fell.
	digits float64
	// found and guess are set if the face was reached; found also if a near miss passes.
	found *Finding
	guess face.Guess
	rung  ladder.Rung
}

// finishOn projects onto a guessed face, and offers a record what that gives.
func (f *faces) finishOn(a attempt, seen *record) (_ projected, err error) {
	if a.depth, a.digits = f.depth(), f.depth()+confirmPlaces; a.Kind != face.Optimum {
		a.digits = math.Inf(1)
	}
	f.latest = a
	f.result, err = f.projectUntilItPasses(a, f.Ladder.AtLeast(max(a.bits, ladder.AnswerBits(a.depth))), seen)
	if f.result.found != nil {
		seen.offer(f.result.found)
	}
	return f.result, err
}

// refine takes the latest face to the end of its precision, or of the next. It reports whether that gained.
func (f *faces) refine() bool {
	rung := f.result.rung
	if f.result.digits > vec.PrecisionDigits(rung.Bits())-confirmPlaces {
		rung, _ = f.Ladder.Above(rung)
	}
	finer, _ := f.projectIn(f.latest.further(f.result), rung) // which factors nothing, and so cannot fail
	gained := finer.outcome == face.Reached && finer.found.Complete() && finer.digits > f.result.digits+1
	if gained {
		f.result = finer
	}
	return gained
}

// projectUntilItPasses raises the precision while the face holds and only rounding stands in the way.
func (f *faces) projectUntilItPasses(a attempt, rung ladder.Rung, seen *record) (projected, error) {
	const allowanceDigits = 5 // about what the check's allowance takes of a precision
	for earlier := math.Inf(1); ; {
		result, err := f.projectIn(a, rung)
		if result.outcome != face.Reached || result.found.Complete() || f.ctx.Err() != nil {
			return result, err
		}
		seen.offer(result.found)
		shortfall, available := result.found.Shortfall, vec.PrecisionDigits(rung.Bits())
		higher, more := f.Ladder.Raise(rung, shortfall)
		needsBits := more && result.digits+shortfall > available-allowanceDigits
		// A ray that lacks all its digits is the trace of a huge solution, or else the simplex method will find it.
		hopeless := f.Proved && a.Kind != face.Optimum && shortfall > available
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
	a.Guess, a.refactor, a.digits = result.guess, false, math.Inf(1)
	return a
}

func (f *faces) projectIn(a attempt, rung ladder.Rung) (projected, error) {
	f.Ledger.Enter(rung.Name())
	result, err := f.level(rung).project(a)
	result.rung = rung
	f.Ledger.Log("projected", slog.String("arithmetic", rung.Name()), slog.Bool("ray", a.Kind != face.Optimum),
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
	if result.outcome == face.Reached {
		a.X, a.Y = vec.Wrap(ops, projection.X), vec.Wrap(ops, projection.Y)
		result.found, result.guess = l.checkOnFace(a, projection), a.Guess
	} else if projection.Digits >= tolerable {
		if found := l.checkScaled(a.Kind, projection.X, projection.Y); found.Complete() {
			result.found = found
		}
	}
	return result, nil
}

func (l *levelOf[T]) checkOnFace(a attempt, projection *face.Projection[T]) *Finding {
	found := l.checkScaled(a.Kind, projection.X, projection.Y)
	if a.Kind != face.Optimum {
		l.requireDepth(found, projection.RayDigits(), a.depth)
	}
	if found.Passes() && l.Proved {
		x, y := projection.Denoised()
		found.Reduced = l.candidate(a.Kind, x, y)
		found.Reduced.OnFace = true
	}
	return found
}

// tolerableMiss returns the digits to which a point near a face may stand in for
// one on it. That is for problems so large that an interior point would do too.
func (s *setting) tolerableMiss(kind face.Kind) float64 {
	const margin = 3
	if kind != face.Optimum || !s.Guide.IsLarge() {
		return math.Inf(1)
	}
	return s.Digits + margin
}

// requireDepth holds a ray back until it has enough digits on the scaled problem.
// One of d digits only shows that no solution is smaller than 10ᵈ, so the search
// goes as far as double-double can and, if no proof follows, past the solutions
// that the smallest entries could make.
func (s *setting) requireDepth(ray *Finding, scaledDigits, depth float64) {
	const leastDigits, margin = 24, 8
	if !(scaledDigits >= s.Digits) {
		ray.Stop(lp.Stalled, verdict.Interval{})
	}
	wanted := max(depth, leastDigits)
	if !s.Proved {
		wanted = max(wanted, 2*s.layout.Spread+margin)
	}
	ray.Shortfall = max(ray.Shortfall, wanted-scaledDigits)
}
