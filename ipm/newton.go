package ipm

// direction solves the Newton equations: a full step along it removes the
// fraction eta of the residuals, and changes τ from 1 by tau.
type direction[T any] struct {
	*Point[T]
	tau, eta T
}

func newDirection[T any](p *Problem[T]) *direction[T] { return &direction[T]{Point: p.NewPoint()} }

// addScaled sets dst = v + a·w.
func (m *Method[T]) addScaled(dst, v *direction[T], a T, w *direction[T]) {
	m.ops.AddScaled(dst.Primal, v.Primal, a, w.Primal)
	m.ops.AddScaled(dst.Dual, v.Dual, a, w.Dual)
	m.ops.AddScaled(dst.Y, v.Y, a, w.Y)
	dst.Kappa, dst.tau, dst.eta = v.Kappa.Add(a.Mul(w.Kappa)), v.tau.Add(a.Mul(w.tau)), v.eta.Add(a.Mul(w.eta))
}

func (m *Method[T]) finite(v *direction[T]) bool {
	return m.ops.Finite(m.ops.MaxAbs(v.Primal).Add(m.ops.MaxAbs(v.Dual)).Add(m.ops.MaxAbs(v.Y)).Add(v.tau))
}

// The Newton equations, with τ held, for a share η of residuals r and a change
// in products of Primal ∘ v.Dual, where v.Dual is given:
//
//	A·dx = η·r.primal    dx + dw = η·r.upper    Aᵀdy + ds − dz = η·r.dual
//	ratio ∘ dPrimal + dDual = v.Dual
//
// condense eliminates dw, ds and dz, leaving the solver's right-hand side in v;
// expand recovers them from its solution.

func (m *Method[T]) condense(v *direction[T], eta T, r *residuals[T]) {
	ops, boxed := m.ops, len(m.p.U)
	w, f := v.Primal[:boxed], m.p.X(v.Primal)
	if ops.Sign(eta) == 0 {
		clear(v.Primal)
		clear(v.Y)
	} else {
		ops.Scale(w, eta, r.upper)
		ops.Scale(f, eta, r.dual)
		ops.Scale(v.Y, eta, r.primal)
		ops.SubMul(f[:boxed], f, m.ratio, w)
	}
	ops.Sub(f[:m.p.Signed], f, v.Dual[boxed:])
	ops.Add(f[:boxed], f, v.Dual)
}

func (m *Method[T]) expand(v *direction[T]) {
	var zero T
	m.ops.Sub(v.Primal[:len(m.p.U)], v.Primal, m.p.X(v.Primal))
	m.ops.SubMul(v.Dual, v.Dual, m.ratio, v.Primal)
	v.Kappa, v.tau = zero, zero
}

func (m *Method[T]) solveHeld(v *direction[T], eta T, r *residuals[T]) {
	m.condense(v, eta, r)
	m.solver.Solve(m.p.X(v.Primal), v.Y)
	m.expand(v)
}

// solve sets v to the direction that removes the share eta of the residuals and
// changes the products by target, and τκ by tauKappa.
func (m *Method[T]) solve(v *direction[T], eta T, target []T, tauKappa T) {
	m.ops.Quo(v.Dual, target, m.Point.Primal)
	m.solveHeld(v, eta, &m.residual)
	v.eta = eta
	if m.homogeneous {
		m.polish(v)
		m.release(v, eta.Mul(m.residual.gap), tauKappa)
	}
}

// solveAffine finds the affine-scaling direction, with τ held. The embedding's
// direction differs only in its right-hand side, so the two are solved together.
func (m *Method[T]) solveAffine() {
	m.ops.Scale(m.affine.Dual, m.one.Neg(), m.Point.Dual)
	m.affine.eta = m.one
	if !m.homogeneous {
		m.solveHeld(m.affine, m.one, &m.residual)
		return
	}
	v, w := m.affine, m.condenseUnit()
	m.condense(v, m.one, &m.residual)
	if pair, ok := m.solver.(interface{ SolvePair(x1, y1, x2, y2 []T) }); ok {
		pair.SolvePair(m.p.X(v.Primal), v.Y, m.p.X(w.Primal), w.Y)
	} else {
		m.solver.Solve(m.p.X(v.Primal), v.Y)
		m.solver.Solve(m.p.X(w.Primal), w.Y)
	}
	m.expand(v)
	m.polish(v)
	m.completeUnit()
}
