package ipm

// embedding is what the homogeneous self-dual method adds to the Newton
// equations: the unknowns dτ and dκ, and
//
//	bᵀdy − uᵀdz − cᵀdx − dκ = η·gap    κ·dτ + dκ = the change in τκ
//
// A direction is one with τ held, plus dτ times unit. The paper solves for unit
// with b, c and u on the right. Here it is the iterate itself plus a Newton
// direction for the residuals and −2 times the products, which is the same
// vector, but without cancellation near the optimum.
type embedding[T any] struct {
	unit  *direction[T]
	pivot T // the coefficient of dτ once dκ is eliminated
	spare *direction[T]
}

// open returns unit, which is allocated on first use.
func (e *embedding[T]) open(p *Problem[T]) *direction[T] {
	if e.unit == nil {
		e.unit, e.spare = newDirection(p), newDirection(p)
	}
	return e.unit
}

// completeEmbedding turns the Newton direction in unit into unit itself.
func (m *Method[T]) completeEmbedding() {
	var zero T
	e, kappa := &m.embedding, m.Point.Kappa
	primal, dual := m.objectives(e.unit.Point)
	e.pivot = dual.Sub(primal).Sub(m.residual.gap).Add(kappa).Add(kappa)
	m.addScaled(e.unit, e.unit, m.one, &direction[T]{Point: m.Point})
	e.unit.tau, e.unit.Kappa, e.unit.eta = m.one, kappa.Neg(), zero
}

// release adds to v, a direction with τ held, the change in τ that satisfies
// the embedding's equations with the right-hand sides gap and tauKappa.
func (m *Method[T]) release(v *direction[T], gap, tauKappa T) {
	primal, dual := m.objectives(v.Point)
	tau := gap.Add(tauKappa).Add(primal).Sub(dual).Quo(m.embedding.pivot)
	v.Kappa = tauKappa
	m.addScaled(v, v, tau, m.embedding.unit)
}
