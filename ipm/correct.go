package ipm

import (
	"context"
	"math"

	"github.com/xprec/xprec/internal/number/vec"
)

// longEnough is a step that no correction is tried on: it could gain a tenth at most, for a solve.
const longEnough = 0.9

// predictor makes the affine direction the current one, and returns its longest step.
func (m *Method[T]) predictor() step[T] {
	v := m.direction
	v.Set(m.affine.Point)
	v.tau, v.eta = m.affine.tau, m.affine.eta
	if m.homogeneous {
		m.release(v, m.residual.gap, m.Point.Kappa.Neg())
	}
	return m.longestStep(v, m.one)
}

// pairsAfter returns the complementary pairs after a step along m.direction, in
// m.target and scratch, and the product τκ then.
func (m *Method[T]) pairsAfter(s step[T]) (primal, dual []T, tauKappa T) {
	v := m.direction
	primal, dual = m.target, m.scratchOf(m.pairs)
	m.ops.AddScaled(primal, m.Point.Primal, s.primal, v.Primal)
	m.ops.AddScaled(dual, m.Point.Dual, s.dual, v.Dual)
	return primal, dual, m.one.Add(s.primal.Mul(v.tau)).Mul(m.Point.Kappa.Add(s.dual.Mul(v.Kappa)))
}

// centring returns Mehrotra's σ in digits: the share of μ to keep is the cube of
// the share that the predictor would leave. Near the end it is nearer the square,
// since the corrected direction is no more accurate than that.
func (m *Method[T]) centring(predicted step[T]) float64 {
	const leastDigits = 0.5
	primal, dual, tauKappa := m.pairsAfter(predicted)
	gain := m.digits(m.mean(m.ops.Dot(primal, dual), tauKappa)) - m.Progress.Complementarity
	if math.IsNaN(gain) {
		return m.precision()
	}
	return min(max(min(3*gain, 2*gain+1), leastDigits), m.precision())
}

// correctMehrotra adds centring and the second-order term to the predictor. That
// term is damped after a short predictor, which leaves it far too large.
func (m *Method[T]) correctMehrotra(predicted step[T], sigma float64) {
	const short = 0.25
	ops, v := m.ops, m.direction
	share := vec.FromDigits(ops, sigma)
	centre, weight := share.Mul(m.mu), m.constant(-min(1, m.shorter(predicted)/short))
	ops.Mul(m.target, v.Primal, v.Dual)
	ops.Scale(m.target, weight, m.target)
	ops.Shift(m.target, centre, m.target)
	var eta T
	if m.homogeneous { // the embedding keeps the residuals in step with μ
		eta = share.Neg()
	}
	m.solve(m.trial, eta, m.target, centre.Add(weight.Mul(v.tau).Mul(v.Kappa)))
	m.addScaled(v, v, m.one, m.trial)
}

// correctGondzio lengthens the step by centrality corrections, while they pay.
// Each pulls the products after a longer, infeasible step back into a box around σμ.
func (m *Method[T]) correctGondzio(ctx context.Context, sigma float64) {
	const box, leastGain = 10, 1.03 // Gondzio's box of [0.1, 10]·σμ, and a gain that repays a solve
	var zero T
	ops := m.ops
	centre := vec.FromDigits(ops, sigma).Mul(m.mu)
	low, high := centre.Quo(m.constant(box)), centre.Mul(m.constant(box))
	further := func(length T) T { return m.constant(min(1, 1.5*ops.Float64(length)+0.25)) }
	current := m.longestStep(m.direction, m.one)
	for left := m.options.Corrections; left > 0 && m.shorter(current) < longEnough && ctx.Err() == nil; left-- {
		primal, dual, product := m.pairsAfter(step[T]{further(current.primal), further(current.dual)})
		ops.Mul(m.target, primal, dual)
		tauKappa := []T{product}
		m.pullIntoBox(m.target, low, high)
		m.pullIntoBox(tauKappa, low, high)
		m.solve(m.trial, zero, m.target, tauKappa[0])
		before := m.reach(current)
		if current = m.addCorrection(current); !(m.reach(current) > leastGain*before) {
			break
		}
	}
}

// pullIntoBox replaces each product by its way into [low, high], but never by less than −high.
func (m *Method[T]) pullIntoBox(products []T, low, high T) {
	ops, inside := m.ops, m.scratchOf(len(products))
	ops.Clamp(inside, products, low, high)
	ops.Sub(products, inside, products)
	ops.Clamp(products, products, high.Neg(), ops.MaxAbs(products).Add(high))
}

// addCorrection adds to the direction the multiple of m.trial that allows the
// longest step, as Colombo and Gondzio do, and returns that step.
func (m *Method[T]) addCorrection(current step[T]) step[T] {
	v, blend := m.direction, m.blend
	chosen, last := 0.0, 0.0
	for _, weight := range []float64{1, 0.6, 0.36} {
		w := m.constant(weight)
		m.ops.AddScaled(blend.Primal[:m.pairs], v.Primal, w, m.trial.Primal)
		m.ops.AddScaled(blend.Dual, v.Dual, w, m.trial.Dual)
		blend.tau, blend.Kappa = v.tau.Add(w.Mul(m.trial.tau)), v.Kappa.Add(w.Mul(m.trial.Kappa))
		s := m.longestStep(blend, m.one)
		if m.reach(s) > m.reach(current) {
			current, chosen = s, weight
		}
		if m.reach(s) <= last || m.shorter(s) >= longEnough {
			break
		}
		last = m.reach(s)
	}
	if chosen > 0 {
		m.addScaled(v, v, m.constant(chosen), m.trial)
	}
	return current
}
