package ipm

import (
	"context"
	"math"

	"github.com/xprec/xprec/internal/tune"
	"github.com/xprec/xprec/internal/vec"
)

var (
	tCorr    = int(tune.F("CORR", 1))
	tCorrMax = int(tune.F("CORRMAX", 5))
	tEta     = tune.F("ETA", 1)
	tSigPow  = tune.F("SIGPOW", 3)
	tSigMax  = tune.F("SIGMAX", 0.5)
	tBox     = tune.F("BOX", 10)
	tEnough  = tune.F("ENOUGH", 0.9)
	tAim1    = tune.F("AIM1", 1.5)
	tAim2    = tune.F("AIM2", 0.2)
	tWeigh   = tune.F("WEIGH", 1)
	tSafe    = tune.F("SAFE", 0.1)
)

// predictor makes the affine direction the current one, and returns its longest step.
func (m *Method[T]) predictor() step[T] {
	v := m.direction
	v.Set(m.affine.Point)
	v.tau, v.eta = m.affine.tau, m.affine.eta
	if m.Homogeneous {
		m.release(v, m.residual.gap, m.Point.Kappa.Neg())
	}
	return m.longestStep(v, m.one)
}

// productsAfter sets m.target to the products after a step along v, and returns τκ then.
func (m *Method[T]) productsAfter(v *direction[T], s step[T]) T {
	dual := m.scratchOf(m.pairs)
	m.ops.AddScaled(m.target, m.Point.Primal, s.primal, v.Primal)
	m.ops.AddScaled(dual, m.Point.Dual, s.dual, v.Dual)
	m.ops.Mul(m.target, m.target, dual)
	return m.one.Add(s.primal.Mul(v.tau)).Mul(m.Point.Kappa.Add(s.dual.Mul(v.Kappa)))
}

// centring returns Mehrotra's σ in digits: the share of μ to keep is the cube of
// the share that the predictor would leave.
func (m *Method[T]) centring(predicted step[T]) float64 {
	v, primal, dual := m.direction, m.target, m.scratchOf(m.pairs)
	m.ops.AddScaled(primal, m.Point.Primal, predicted.primal, v.Primal)
	m.ops.AddScaled(dual, m.Point.Dual, predicted.dual, v.Dual)
	tauKappa := m.one.Add(predicted.primal.Mul(v.tau)).Mul(m.Point.Kappa.Add(predicted.dual.Mul(v.Kappa)))
	gain := m.digits(m.mean(m.ops.Dot(primal, dual), tauKappa)) - m.Progress.Complementarity
	if math.IsNaN(gain) {
		gain = math.Inf(1)
	}
	// Past the linear phase the next iterate is only second-order accurate, so a
	// smaller σ would just cost centrality.
	return min(max(min(tSigPow*gain, 2*gain+1), -math.Log10(tSigMax)), vec.PrecisionDigits(m.ops.Precision()))
}

// correctMehrotra adds centring and the second-order term to the predictor.
func (m *Method[T]) correctMehrotra(predicted step[T], sigma float64) step[T] {
	ops, v := m.ops, m.direction
	share := vec.FromDigits(ops, sigma)
	centre := share.Mul(m.mu)
	ops.Mul(m.target, v.Primal, v.Dual)
	// After a short predictor the full second-order term is far too large.
	weight := m.constant(-min(1, m.shorter(predicted)/tSafe))
	ops.Scale(m.target, weight, m.target)
	ops.Shift(m.target, centre, m.target)
	var eta T
	if m.Homogeneous {
		eta = share.Neg().Mul(m.constant(tEta))
	}
	m.solve(m.trial, eta, m.target, centre.Add(weight.Mul(v.tau).Mul(v.Kappa)))
	step, _ := m.addCorrection(0, tLeast)
	return step
}

var tLeast = tune.F("LEAST", 1)

// addCorrection adds to the direction the multiple of m.trial that allows the
// longest step, if that reaches further than least. It tries the whole of it
// first, then less, but no less than smallest.
func (m *Method[T]) addCorrection(least, smallest float64) (best step[T], ok bool) {
	weight, last := 0.0, 0.0
	for w := 1.0; w >= smallest; w *= tShrink {
		m.ops.AddScaled(m.blend.Primal[:m.pairs], m.direction.Primal, m.constant(w), m.trial.Primal)
		m.ops.AddScaled(m.blend.Dual, m.direction.Dual, m.constant(w), m.trial.Dual)
		m.blend.tau = m.direction.tau.Add(m.constant(w).Mul(m.trial.tau))
		m.blend.Kappa = m.direction.Kappa.Add(m.constant(w).Mul(m.trial.Kappa))
		s := m.longestStep(m.blend, m.one)
		reach := m.reach(s)
		if reach > least {
			best, weight, least = s, w, reach*tWeigh
		}
		if reach <= last || m.shorter(s) >= tEnough {
			break
		}
		last = reach
	}
	if weight > 0 {
		m.addScaled(m.direction, m.direction, m.constant(weight), m.trial)
	}
	return best, weight > 0
}

var tShrink = tune.F("SHRINK", 0.6)
var tLeastG = tune.F("LEASTG", 0.3)

// correctGondzio lengthens the step by centrality corrections, while they pay.
// Each pulls the products of a longer, infeasible step back into a box around σμ.
func (m *Method[T]) correctGondzio(ctx context.Context, current step[T], sigma float64) step[T] {
	var zero T
	ops := m.ops
	centre := vec.FromDigits(ops, sigma).Mul(m.mu)
	low, high := centre.Quo(m.constant(tBox)), centre.Mul(m.constant(tBox))
	for range min(tCorr+int(math.Log2(1+m.FactorCost/4)), tCorrMax) {
		if m.shorter(current) >= tEnough || ctx.Err() != nil {
			break
		}
		aim := func(length T) T { return m.constant(min(1, tAim1*ops.Float64(length)+tAim2)) }
		tauKappa := []T{m.productsAfter(m.direction, step[T]{aim(current.primal), aim(current.dual)})}
		m.pullIntoBox(m.target, low, high)
		m.pullIntoBox(tauKappa, low, high)
		m.solve(m.trial, zero, m.target, tauKappa[0])
		next, ok := m.addCorrection(m.reach(current), tLeastG)
		if !ok {
			break
		}
		gain := m.reach(next) / m.reach(current)
		current = next
		if gain < tune.F("GAIN", 1.03) {
			break
		}
	}
	return current
}

// pullIntoBox replaces each product by its way into [low, high], but never by less than −high.
func (m *Method[T]) pullIntoBox(products []T, low, high T) {
	ops, inside := m.ops, m.scratchOf(len(products))
	ops.Clamp(inside, products, low, high)
	ops.Sub(products, inside, products)
	ops.Clamp(products, products, high.Neg(), ops.MaxAbs(products).Add(high))
}
