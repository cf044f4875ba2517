package simplex

import (
	"math"

	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/basis/lu"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/sys/work"
)

// A solver in a hardware type can remove violations far below its tolerances. Move
// the origin to the basic solution, found in big floats, and magnify the bounds or
// the reduced costs until the worst violation is 1. That problem has the same bases
// and rays (Gleixner, Steffy and Wolter, "Iterative refinement for linear
// programming", 2016). Only one side is magnified at a time, since a pivot that
// mends a tiny violation on one side may move the other by a whole unit.

// Sight is what a closer look at a basis shows.
type Sight uint8

const (
	// Blurred means that the solver's factors are too inaccurate to refine the solution.
	Blurred Sight = iota
	// Clean shows no violation.
	Clean
	// PrimalViolation and DualViolation have given the solver a magnified problem, to go on with.
	PrimalViolation
	DualViolation
)

// Zoom refines the solution of a solver made by [FromProblem] to so many bits, and
// magnifies its violations. It also returns the exponent of the worst.
func Zoom(meter work.Meter, f Factored, p *problem.Problem, bits int) (sight Sight, worst int) {
	r := newRefiner(f, p, bigfloat.Zero(bits))
	gaps, costs := r.gaps(r.values(meter)), r.reducedCosts(meter)
	if r.primal.isBlurred(bits) || r.dual.isBlurred(bits) {
		return Blurred, 0
	}
	for j, cost := range costs {
		if costs[j] = r.ops.Ldexp(cost, r.exponent[j]); p.Maximize {
			costs[j] = costs[j].Neg()
		}
	}
	boundUnit, costUnit := f.units()
	switch primal, dual := r.worstGap(gaps), r.worstCost(costs, gaps); {
	case primal != lu.ZeroExponent:
		sight, worst, boundUnit = PrimalViolation, primal, primal
	case dual != lu.ZeroExponent:
		sight, worst, costUnit = DualViolation, dual, dual
	default:
		return Clean, 0
	}
	inUnits := func(x bigfloat.Float, unit int) float64 {
		const distant = 0x1p200 // as good as infinite, and yet its products are finite
		return math.Max(-distant, math.Min(distant, r.ops.Float64(r.ops.Ldexp(x, -unit))))
	}
	for j, g := range gaps {
		f.magnify(j, Interval[float64]{inUnits(g.Lower, boundUnit), inUnits(g.Upper, boundUnit), g.HasLower, g.HasUpper}, inUnits(costs[j], costUnit))
	}
	return sight, worst
}

// worstGap and worstCost return the exponent of the greatest violation.

func (r *refiner[W]) worstGap(gaps []Interval[W]) int {
	worst := int32(lu.ZeroExponent)
	for _, g := range gaps {
		if g.HasLower && r.ops.Sign(g.Lower) > 0 {
			worst = max(worst, r.kernels.Exponent(g.Lower))
		}
		if g.HasUpper && r.ops.Sign(g.Upper) < 0 {
			worst = max(worst, r.kernels.Exponent(g.Upper))
		}
	}
	return int(worst)
}

func (r *refiner[W]) worstCost(costs []W, gaps []Interval[W]) int {
	worst := int32(lu.ZeroExponent)
	for j, status := range r.f.Basis() {
		g, sign := &gaps[j], r.ops.Sign(costs[j])
		if fixed := g.HasLower && g.HasUpper && g.Lower.Cmp(g.Upper) == 0; !fixed && (sign < 0 && status != AtUpper || sign > 0 && status != AtLower) {
			worst = max(worst, r.kernels.Exponent(costs[j]))
		}
	}
	return int(worst)
}

// gaps returns each variable's bounds less its value, in the solver's scaling.
func (r *refiner[W]) gaps(values []W) []Interval[W] {
	gaps := make([]Interval[W], len(values))
	for j, x := range values {
		lower, upper := r.p.BoundsAt(j)
		g := &gaps[j]
		if g.HasLower = !lower.IsInf(); g.HasLower {
			g.Lower = r.ops.Ldexp(r.bound(j, AtLower).Sub(x), -r.exponent[j])
		}
		if g.HasUpper = !upper.IsInf(); g.HasUpper {
			g.Upper = r.ops.Ldexp(r.bound(j, AtUpper).Sub(x), -r.exponent[j])
		}
	}
	return gaps
}

// magnify gives variable j scaled bounds and a scaled cost, in units of the violations.
func (s *Solver[T]) magnify(j int, bounds Interval[float64], cost float64) {
	s.givenBounds[j] = Interval[T]{s.ops.FromFloat64(bounds.Lower), s.ops.FromFloat64(bounds.Upper), bounds.HasLower, bounds.HasUpper}
	s.useBounds(int32(j), s.givenBounds[j])
	s.givenCost[j] = s.ops.FromFloat64(cost)
	s.costsShifted, s.misplaced, s.magnified = true, true, true
}

func (s *Solver[T]) units() (bound, cost int) {
	return s.limits.boundUnit.exponent, s.limits.costUnit.exponent
}
