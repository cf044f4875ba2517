package ladder

import (
	"math"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/double"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/solve/face"
	"github.com/xprec/xprec/internal/solve/presolve"
	"github.com/xprec/xprec/internal/verdict/check"
	"github.com/xprec/xprec/lp"
)

// zeroPlaces is how far past the digits asked for an optimum that looks like 0 is followed.
const zeroPlaces = 16

// checker measures vectors of so many bits against the original problem.
type checker interface {
	point(x, y vec.Vector, bits int) *measured
	ray(kind face.Kind, ray vec.Vector, bits int) (digits float64)
}

// measured is a checked point.
type measured struct {
	*Answer
	// size is log₁₀|objective|, and uncertainty the digits of its absolute error.
	size, uncertainty float64
	zero              vec.Vector
}

// checkerFor returns a checker with at least so many bits, and no fewer than double-double's.
func (j *job) checkerFor(bits int) checker {
	if j.wideData || bits > doubleBits {
		return newChecker(j, bigfloat.Zero(max(bits, 128)))
	}
	return newChecker(j, double.Float{})
}

type checkerOf[T arith.Field[T]] struct {
	*check.Checker[T]
	ops vec.Ops[T]
}

func newChecker[T arith.Field[T]](j *job, like T) checker {
	c := check.New(j.original, like)
	c.Threads = j.Threads
	return checkerOf[T]{c, vec.For(like)}
}

func (c checkerOf[T]) point(x, y vec.Vector, bits int) *measured {
	r := c.Point(vec.View(c.ops, x), vec.View(c.ops, y), bits)
	return &measured{
		Answer: &Answer{
			Objective: vec.Wrap(c.ops, []T{r.Objective}), Primal: x, Dual: y, Bits: bits,
			ReducedCost: vec.Wrap(c.ops, r.ReducedCost), Activity: vec.Wrap(c.ops, r.Activity),
			Errors: lp.Errors{Primal: lp.MagnitudeOfDigits(r.Primal), Dual: lp.MagnitudeOfDigits(r.Dual), Gap: lp.MagnitudeOfDigits(r.Gap)},
		},
		size: -vec.Digits(c.ops, r.Objective), uncertainty: r.Uncertainty, zero: vec.Wrap(c.ops, make([]T, 1)),
	}
}

func (c checkerOf[T]) ray(kind face.Kind, ray vec.Vector, bits int) float64 {
	if kind == face.DualRay {
		return c.DualRay(vec.Loaded(c.ops, ray), bits)
	}
	return c.PrimalRay(vec.Loaded(c.ops, ray), bits)
}

// judgeRay postsolves and checks a ray of the reduced problem. A primal ray that
// passes has the status lp.Unbounded, though a feasible point is yet to be found.
func judgeRay[T arith.Field[T]](j *job, ops vec.Ops[T], kind face.Kind, ray []T) *Answer {
	a := &Answer{Status: lp.Infeasible, Bits: ops.Precision()}
	var restored vec.Vector
	if kind == face.DualRay {
		restored = vec.Wrap(ops, presolve.RestoreDualRay(j.reduction, ops, ray))
		a.DualRay = restored
	} else {
		restored = vec.Wrap(ops, presolve.RestorePrimalRay(j.reduction, ops, ray))
		a.Status, a.PrimalRay = lp.Unbounded, restored
	}
	digits := j.checkerFor(a.Bits).ray(kind, restored, a.Bits)
	a.Errors.Ray, a.shortfall = lp.MagnitudeOfDigits(digits), j.Digits-digits
	if !(a.shortfall <= 0) {
		a.Status = lp.Stalled
	}
	return a
}

func (a *arithmetic[T]) roundRay(j *job, kind face.Kind, ray []num.Number) *Answer {
	ops, rounded := vec.For(a.like), make([]T, len(ray))
	num.ToSlice(ops, rounded, ray)
	return judgeRay(j, ops, kind, rounded)
}

// judgePoint postsolves and checks a point of the reduced problem.
func judgePoint[T arith.Field[T]](s *search, ops vec.Ops[T], x, y []T) *Answer {
	x, y = presolve.RestorePoint(s.reduction, ops, x, y)
	bits := ops.Precision()
	m := s.checkerFor(bits).point(vec.Wrap(ops, x), vec.Wrap(ops, y), bits)
	m.shortfall = s.Digits - m.Errors.Primal.Digits()
	if !s.feasibility {
		s.judgeObjective(m)
	}
	if m.Status = lp.Stalled; m.shortfall <= 0 {
		m.Status = lp.Optimal
	}
	return m.Answer
}

// judgeObjective adds the dual side and the objective's own error to m's shortfall.
func (s *search) judgeObjective(m *measured) {
	relative := m.uncertainty + m.size
	if math.IsInf(m.uncertainty, 1) {
		relative = m.uncertainty
	}
	m.ObjectiveError = lp.MagnitudeOfDigits(relative)
	lacking, lenient := s.Digits-relative, relative >= s.ObjectiveDigits
	bound := min(m.uncertainty, -m.size) - math.Log10(2)
	if feasible := min(m.Errors.Primal.Digits(), m.Errors.Dual.Digits()); feasible < s.Digits {
		// The estimate is a first-order one, and means little this far from the constraints.
		m.ObjectiveError = lp.MagnitudeOfDigits(min(relative, feasible))
	} else if looksLikeZero := !(relative > 1) && bound >= s.Digits; looksLikeZero {
		// The bound must be small in the scaled problem's units too.
		places := bound - max(0, s.layout.ObjectiveDigits())
		lacking, lenient = s.Digits+zeroPlaces-places, places >= s.Digits && s.Top != nil
		m.ObjectiveError = lp.MagnitudeOfDigits(bound)
		if m.Objective = m.zero; m.Errors.Gap.Digits() > bound {
			m.Errors.Gap = lp.MagnitudeOfDigits(bound)
		}
	}
	m.shortfall = max(m.shortfall, s.Digits-m.Errors.Dual.Digits(), s.Digits-m.Errors.Gap.Digits())
	if m.shortfall <= 0 && lenient {
		m.fallback = lp.Optimal
	}
	m.shortfall = max(m.shortfall, lacking)
}
