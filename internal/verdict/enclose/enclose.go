// Package enclose proves that exactly feasible points lie next to approximate
// ones, without computing them.
//
// Take a point near a polyhedron, and put the variables that are on a bound
// exactly there. The rows that are on a side are then equations in the other
// variables, and everything else has room to spare. So it is enough to show that
//
//  1. independent equations have an exact solution within a radius of the point,
//     which a verified bound on the inverse of a square submatrix gives (Jansson,
//     "Rigorous lower and upper bounds in linear programming", 2004);
//  2. the other equations follow from those, which is checked exactly, on the few
//     rows that take part in a dependency; and
//  3. every other row and variable has more room than that radius can use up.
//
// The dual feasible points are a polyhedron too, and so are the rays, so one
// routine serves all. Which lines count as on a side, and which pivots are taken,
// is guesswork: a wrong guess makes a proof fail, and cannot make a false one.
package enclose

import (
	"cmp"
	"errors"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/parallel"
	"github.com/xprec/xprec/internal/sys/work"
)

var (
	// ErrFailed is wrapped by the errors of an attempt that shows nothing.
	ErrFailed = errors.New("no enclosure")
	// ErrViolated is such an error for a point that is clearly outside its polyhedron.
	ErrViolated = failure("the point violates a constraint")
	// ErrRough is one for a point that might do if it had more digits.
	ErrRough = failure("a line has no room for the radius")
	// ErrImprecise is one that a factorization may not have with more bits, which it takes from the point.
	ErrImprecise = failure("the bound on the inverse is too weak")
)

type failure string

func (f failure) Error() string { return "no enclosure: " + string(f) }
func (failure) Unwrap() error   { return ErrFailed }

// Attempt holds what the proofs about one problem share. The errors of its
// methods wrap [ErrFailed], or are those of [work.Meter]. No bound rests on the
// caller's word for any field but Problem.
type Attempt struct {
	Problem *problem.Problem
	// Ladder, without its cap, has the arithmetics of the factorizations.
	Ladder ladder.Ladder
	// Bits is about how many bits of the vectors are right. Factorizations start
	// with FactorBits, and climb if that does not bound an inverse.
	Bits, FactorBits int
	// Rough says that the vectors are an iterate, and not on a face.
	Rough   bool
	Threads int
	// Memory, if set, serves a sequence of attempts.
	Memory *Memory
}

// Optimum returns bounds on the optimum from x and y. Each is nil unless the
// polyhedron behind it is proved not to be empty; the error says why.
//
// If tight, the reduced costs of columns between two bounds are made exactly 0.
// Otherwise those bounds absorb them, which is cheaper and loses some digits.
func (a *Attempt) Optimum(meter work.Meter, x, y vec.Vector, tight bool) (lower, upper *rational.Fraction, err error) {
	p := a.Problem
	var primal, dual *polyhedron
	parallel.For(a.threads(), 2, func(_, k int) {
		if k == 0 {
			primal = a.primalOf(x, false)
		} else {
			dual = a.dualOf(y, false)
		}
	})
	if !a.Rough {
		makeComplementary(primal, dual, tight)
	}
	err = meter.Share(a.threads(), primal.prove, dual.prove)
	if !primal.evaluated || !dual.evaluated {
		return nil, nil, err
	}
	if optimum, known := evidentOptimum(primal, dual); known {
		exact := rational.FromNumber(optimum.Add(p.Offset))
		return &exact, &exact, nil
	}
	value, slop := primal.values.dot(p.Cost)
	value = value.Add(rational.FromNumber(p.Offset))
	// The primal bound is on the worse side of the optimum, and the dual one on the better.
	worse, primalBound, dualBound := 1, &upper, &lower
	if p.Maximize {
		worse, primalBound, dualBound = -1, &lower, &upper
	}
	if primal.proved {
		*primalBound = slop.plus(primalShift(primal, dual)).addTo(value, worse)
	}
	if dual.proved {
		*dualBound = slop.plus(dualShortfall(primal, dual)).addTo(value, -worse)
	}
	if lower == nil || upper == nil {
		err = cmp.Or(err, error(ErrRough))
	}
	return lower, upper, err
}

// threads spares a small problem the cost of waking one.
func (a *Attempt) threads() int {
	const fewEntries = 1000
	if len(a.Problem.Index) < fewEntries {
		return 1
	}
	return a.Threads
}

// Both bounds follow from one identity. Call a row or a column a line, with a value
// (an activity, or xⱼ) and a multiplier (yᵢ, or a reduced cost). For any x and y,
//
//	c·x = Σ multiplier·value, over all lines.
//
// Each term below is the product of two numbers of which one is tiny by
// complementarity, so the bounds lose next to nothing to the inverse's norm.

// evidentOptimum returns c·x if the lines that are held settle it, which is how an
// optimum of 0 is proved without fractions. If each multiplier that is not held at
// 0 presses on a side that its line is held on, both feasible points are optimal.
// The sum is then 0 if all those sides are, and known if all columns with a cost are held.
func evidentOptimum(primal, dual *polyhedron) (optimum num.Number, known bool) {
	if !primal.proved || !dual.proved {
		return optimum, false
	}
	p, allZero := primal.Problem, true
	for k := range primal.lines {
		if dual.counterpart(k).held != free {
			continue
		}
		if primal.lines[k].held == free {
			return optimum, false
		}
		value := primal.exactValue(k)
		for e, side := range intervalOf(p, k) {
			if dual.mayPress(k, end(e)) && !side.Equal(value) {
				return optimum, false
			}
		}
		allZero = allZero && value.IsZero()
	}
	for j := 0; j < p.Columns && !allZero; j++ {
		if cost := p.Cost[j]; !cost.IsZero() && primal.lines[j].held == free {
			return optimum, false
		} else if !cost.IsZero() {
			optimum = optimum.Add(cost.Mul(primal.exactValue(j)))
		}
	}
	return optimum, true
}

// primalShift bounds how far the objective moves from x to the feasible point near it.
func primalShift(primal, dual *polyhedron) (shift size) {
	for k := range primal.lines {
		multiplier := dual.counterpart(k)
		shift = shift.plus(multiplier.magnitude.plus(multiplier.slop).times(primal.lines[k].radius))
	}
	return shift
}

// dualShortfall bounds how far the dual objective of the feasible point near y is
// from c·x. That objective is the sum above, with each value replaced by the side
// that its multiplier presses on.
func dualShortfall(primal, dual *polyhedron) (shortfall size) {
	for k := range primal.lines {
		multiplier, line := dual.counterpart(k), &primal.lines[k]
		if multiplier.held != free {
			continue
		}
		var distance size
		for _, end := range ends {
			if line.has[end] && dual.mayPress(k, end) {
				distance = distance.max(line.miss(end))
			}
		}
		shortfall = shortfall.plus(multiplier.largest().times(distance))
	}
	return shortfall
}

// Feasible proves that the problem has a point.
func (a *Attempt) Feasible(meter work.Meter, x vec.Vector) error {
	return a.primalOf(x, false).prove(meter)
}

// PrimalRay proves that the problem has an improving direction.
func (a *Attempt) PrimalRay(meter work.Meter, d vec.Vector) error {
	p, cone := a.Problem, a.primalOf(d, true)
	if err := cone.prove(meter); err != nil {
		return err
	}
	gain, slop := cone.values.dot(p.Cost)
	if !p.Maximize {
		gain = gain.Neg()
	}
	for j, cost := range p.Cost {
		slop = slop.plus(sizeOf(cost).times(cone.lines[j].radius))
	}
	return requireGain(gain, slop)
}

// DualRay proves that the problem has a Farkas ray, and so no point.
func (a *Attempt) DualRay(meter work.Meter, y vec.Vector) error {
	cone := a.dualOf(y, true)
	if err := cone.prove(meter); err != nil {
		return err
	}
	return requireGain(contradiction(cone))
}

// contradiction returns the sum of each multiplier times the side that it presses on, and its error.
func contradiction(cone *polyhedron) (rational.Fraction, size) {
	sides, doubt := make([]num.Number, len(cone.lines)), size{}
	for k := range sides {
		multiplier, interval := cone.counterpart(k), intervalOf(cone.Problem, k)
		presses := [2]bool{cone.mayPress(k, lowerEnd), cone.mayPress(k, upperEnd)}
		for _, end := range ends {
			switch side := interval[end]; {
			case multiplier.held != free || !presses[end]:
			case presses[1-end]:
				doubt = doubt.plus(multiplier.largest().times(sizeOf(side)))
			default:
				doubt = doubt.plus(multiplier.slop.plus(multiplier.radius).times(sizeOf(side)))
				sides[cone.placeOf(k)] = cone.oriented(k, side)
			}
		}
	}
	gain, slop := cone.values.dot(sides)
	return gain, slop.plus(doubt)
}

func requireGain(gain rational.Fraction, slop size) error {
	if least := slop.addTo(gain, -1); least == nil || least.Sign() <= 0 {
		return failure("the ray's gain is within its error")
	}
	return nil
}
