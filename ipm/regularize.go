package ipm

import "github.com/xprec/xprec/internal/number/vec"

// The weights of the regularization are these powers of the rounding unit. The
// primal one is the larger, since it alone keeps a free variable's Θ finite.
const primalRegularization, dualRegularization = 0.2, 0.5

// setDiagonals computes the Newton matrix's diagonals, which make it quasi-definite.
//
// An unknown v with no barrier term, a free variable or a row's multiplier, gets
// the proximal term ρ = c·μ/(typical+|v|)², as from a very distant barrier. Unlike
// a fixed ρ, that is indifferent to the iterate's scale and vanishes with μ, so it
// does not limit the digits that can be reached.
func (m *Method[T]) setDiagonals() {
	ops, boxed, point := m.ops, len(m.p.U), m.Point
	signed, x := m.d[:m.p.Signed], m.p.X(point.Primal)
	ops.Quo(m.ratio, point.Dual, point.Primal)
	copy(signed, m.ratio[boxed:])
	ops.Add(signed[:boxed], signed, m.ratio)

	mu := m.mu
	if ops.Sign(mu) == 0 { // there are only equations
		mu = vec.FromDigits(ops, min(max(m.Progress.Digits(), 0), m.precision()))
	}
	// Along a ray μ grows, and a primal term that grew with it would bend the ray.
	if ops.Sign(m.leastMu) == 0 || mu.Cmp(m.leastMu) < 0 {
		m.leastMu = mu
	}
	if rho := m.options.PrimalRegularization; rho > 0 {
		clear(m.d[m.p.Signed:])
		ops.Shift(m.d, m.constant(rho), m.d)
	} else {
		m.proximal(m.d[m.p.Signed:], x[m.p.Signed:], x[:m.p.Signed], m.leastMu, primalRegularization)
	}
	if rho := m.options.DualRegularization; rho > 0 {
		vec.Fill(m.r, m.constant(rho))
	} else {
		m.proximal(m.r, point.Y, point.Dual, mu, dualRegularization)
	}
}

// proximal sets dst to the terms for v. Their typical size is 1 plus the mean of peers.
func (m *Method[T]) proximal(dst, v, peers []T, mu T, power float64) {
	if len(dst) == 0 {
		return
	}
	ops := m.ops
	vec.Fill(m.scratchOf(len(peers)), m.one)
	mean := ops.AbsDot(peers, m.scratch).Quo(m.constant(float64(max(len(peers), 1))))
	ops.Abs(dst, v)
	ops.Shift(dst, m.one.Add(mean), dst)
	ops.Mul(dst, dst, dst)
	vec.Fill(m.scratchOf(len(dst)), mu.Mul(vec.FromDigits(ops, power*m.precision())))
	ops.Quo(dst, m.scratch, dst)
}
