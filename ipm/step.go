package ipm

import (
	"math"

	"github.com/xprec/xprec/internal/number/vec"
)

// step holds the fractions of a direction that the primal and the dual variables take.
type step[T any] struct{ primal, dual T }

func (m *Method[T]) shorter(s step[T]) float64 {
	return min(m.ops.Float64(s.primal), m.ops.Float64(s.dual))
}

// reach is the merit of a step.
func (m *Method[T]) reach(s step[T]) float64 {
	return math.Sqrt(m.ops.Float64(s.primal) * m.ops.Float64(s.dual))
}

// longestStep returns the share of the way to the boundary along v, but at most a full step.
func (m *Method[T]) longestStep(v *direction[T], share T) step[T] {
	ops := m.ops
	primal, dual := ops.MinRatio(v.Primal[:m.pairs], m.Point.Primal), ops.MinRatio(v.Dual, m.Point.Dual)
	if m.homogeneous {
		scalars := m.least(v.tau, v.Kappa.Quo(m.Point.Kappa))
		primal, dual = m.least(primal, scalars), m.least(dual, scalars)
	}
	length := func(ratio T) T {
		if ratio.Neg().Cmp(share) <= 0 {
			return m.one
		}
		return share.Quo(ratio.Neg())
	}
	return step[T]{length(primal), length(dual)}
}

func (m *Method[T]) least(a, b T) T {
	if b.Cmp(a) < 0 {
		return b
	}
	return a
}

// dampedStep stops short of the boundary: well short after a short step, which
// is a sign of poor centrality, and ever closer as σ vanishes, so that the end
// converges superlinearly.
func (m *Method[T]) dampedStep(v *direction[T], sigma float64) step[T] {
	if damping := m.options.StepDamping; damping > 0 {
		return m.longestStep(v, m.constant(damping))
	}
	longest := m.shorter(m.longestStep(v, m.one))
	const afterFullStep, afterNoStep = 0.001, 0.1
	margin := afterFullStep + (afterNoStep-afterFullStep)*(1-longest)*(1-longest)
	digits := max(-math.Log10(margin), min(sigma, m.precision())/2)
	return m.longestStep(v, m.one.Sub(vec.FromDigits(m.ops, digits)))
}

// move takes the step, and rescales each side to τ = 1.
func (m *Method[T]) move(v *direction[T], s step[T]) {
	ops, point := m.ops, m.Point
	ops.AddScaled(point.Primal, point.Primal, s.primal, v.Primal)
	ops.AddScaled(point.Dual, point.Dual, s.dual, v.Dual)
	ops.AddScaled(point.Y, point.Y, s.dual, v.Y)
	if !m.homogeneous {
		return
	}
	primal, dual := m.one.Quo(m.one.Add(s.primal.Mul(v.tau))), m.one.Quo(m.one.Add(s.dual.Mul(v.tau)))
	ops.Scale(point.Primal, primal, point.Primal)
	ops.Scale(point.Dual, dual, point.Dual)
	ops.Scale(point.Y, dual, point.Y)
	point.Kappa = point.Kappa.Add(s.dual.Mul(v.Kappa)).Mul(dual)
}
