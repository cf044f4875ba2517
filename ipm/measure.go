package ipm

import (
	"math"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/number/vec"
)

// Progress describes an iterate. Errors are in digits, −log₁₀, so that they
// stay in range at any precision; more is better.
type Progress struct {
	Objective, DualObjective float64
	// Primal and Dual are the largest residuals, relative to the data.
	Primal, Dual float64
	// Gap is relative to 1 + |Objective|.
	Gap float64
	// Complementarity is the mean product of a variable and its multiplier (μ).
	Complementarity float64
	// RelativeComplementarity is their sum, relative to the objective's terms.
	RelativeComplementarity float64
	// Uncertainty estimates the absolute error of Objective: the gap, and each
	// residual weighted by its multiplier.
	Uncertainty float64
	// ObjectiveSize is log₁₀|Objective|.
	ObjectiveSize float64
	// DualRay and PrimalRay are the errors of y and of x if taken for rays,
	// with b and c scaled to 1 or less.
	DualRay, PrimalRay float64

	// Iterations counts the steps since the start.
	Iterations int
	// Step is the fraction of its direction that the last step took.
	Step float64
	// Margin is the digits by which that direction's error was too small to matter.
	// Near 0 or below, rounding has ruined the step.
	Margin float64
}

// Digits returns the digits to which the iterate is optimal.
func (p Progress) Digits() float64 { return min(p.Primal, p.Dual, p.Gap) }

// residuals are what a point lacks to satisfy the linear equations.
type residuals[T any] struct {
	primal []T // b − Ax
	upper  []T // u − x − w
	dual   []T // c − Aᵀy − s + z
	gap    T   // cᵀx − bᵀy + uᵀz + κ
}

func newResiduals[T any](p *Problem[T]) residuals[T] {
	return residuals[T]{primal: make([]T, len(p.B)), upper: make([]T, len(p.U)), dual: make([]T, len(p.C))}
}

// norms holds the sizes that residuals are measured against.
type norms[T any] struct {
	b, c  float64 // digits of 1 + ‖b‖ and of 1 + ‖c‖
	upper []T     // 1 + u
}

func newNorms[T arith.Field[T]](p *Problem[T], ops vec.Ops[T]) norms[T] {
	one := ops.FromFloat64(1)
	n := norms[T]{vec.Digits(ops, one.Add(ops.MaxAbs(p.B))), vec.Digits(ops, one.Add(ops.MaxAbs(p.C))), make([]T, len(p.U))}
	ops.Shift(n.upper, one, p.U)
	return n
}

// apply sets r to the left-hand sides of the linear equations at v.
func (m *Method[T]) apply(r *residuals[T], v *Point[T]) {
	ops, boxed, x := m.ops, len(m.p.U), m.p.X(v.Primal)
	m.matrix.Multiply(r.primal, x)
	ops.Add(r.upper, x, v.Primal)
	m.matrix.MultiplyTransposed(r.dual, v.Y)
	ops.Add(r.dual[:m.p.Signed], r.dual, v.Dual[boxed:])
	ops.Sub(r.dual[:boxed], r.dual, v.Dual)
}

// objectives returns cᵀx and bᵀy − uᵀz.
func (m *Method[T]) objectives(v *Point[T]) (primal, dual T) {
	return m.ops.Dot(m.p.C, m.p.X(v.Primal)), m.ops.Dot(m.p.B, v.Y).Sub(m.ops.Dot(m.p.U, v.Dual))
}

// Measure brings the residuals, μ and Progress up to date with the iterate.
func (m *Method[T]) Measure() {
	ops, point, r, p := m.ops, m.Point, &m.residual, &m.Progress
	primal, dual := m.objectives(point)
	m.apply(r, point)
	p.PrimalRay = m.rayDigits(primal.Neg(), r.primal, r.upper) + m.norms.c
	p.DualRay = m.rayDigits(dual, r.dual, nil) + m.norms.b
	ops.Sub(r.primal, m.p.B, r.primal)
	ops.Sub(r.upper, m.p.U, r.upper)
	ops.Sub(r.dual, m.p.C, r.dual)
	r.gap = primal.Sub(dual).Add(point.Kappa)

	total := ops.Dot(point.Dual, point.Primal)
	m.mu = m.mean(total, point.Kappa)

	objective := primal.Add(m.p.Offset)
	p.Objective, p.DualObjective = ops.Float64(objective), ops.Float64(dual.Add(m.p.Offset))
	p.ObjectiveSize = -m.digits(objective)
	p.Complementarity = m.digits(m.mu)
	p.RelativeComplementarity = m.digits(total) - m.digits(m.one.Add(ops.AbsDot(m.p.C, m.p.X(point.Primal))).Add(ops.AbsDot(m.p.B, point.Y)))
	p.Primal, p.Dual = m.residualDigits(r)
	p.Gap = min(m.digits(primal.Sub(dual)), m.digits(total)) + math.Log10(1+math.Pow(10, min(p.ObjectiveSize, 300)))
	p.Uncertainty = m.digits(total.Add(m.weighted(r)))
}

// mean averages the pairs' total product, and the embedding's if there is one.
func (m *Method[T]) mean(total, tauKappa T) T {
	if m.homogeneous {
		return total.Add(tauKappa).Quo(m.constant(float64(m.pairs + 1)))
	}
	return total.Quo(m.constant(float64(max(m.pairs, 1))))
}

func (m *Method[T]) residualDigits(r *residuals[T]) (primal, dual float64) {
	upper := m.scratch[:len(m.p.U)]
	m.ops.Quo(upper, r.upper, m.norms.upper)
	return min(m.normDigits(r.primal)-m.norms.b, m.normDigits(upper)), m.normDigits(r.dual) - m.norms.c
}

// weighted returns how far residuals r can move the objective, to first order.
func (m *Method[T]) weighted(r *residuals[T]) T {
	ops, point := m.ops, m.Point
	return ops.AbsDot(r.primal, point.Y).Add(ops.AbsDot(r.upper, point.Dual)).Add(ops.AbsDot(r.dual, m.p.X(point.Primal)))
}

func (m *Method[T]) rayDigits(gain T, violation, more []T) float64 {
	if m.ops.Sign(gain) <= 0 {
		return math.Inf(-1)
	}
	return min(m.normDigits(violation), m.normDigits(more)) - m.digits(gain)
}

func (m *Method[T]) digits(x T) float64       { return vec.Digits(m.ops, x) }
func (m *Method[T]) normDigits(x []T) float64 { return m.digits(m.ops.MaxAbs(x)) }
