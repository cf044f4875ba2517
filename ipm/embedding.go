package ipm

// embedding is what the homogeneous self-dual method adds to the Newton
// equations: the unknowns dτ and dκ, and
//
//	bᵀdy − uᵀdz − cᵀdx − dκ = η·gap    κ·dτ + dκ = the change in τκ
//
// A direction is one with τ held, plus dτ times unit, which solves the Newton
// equations with b, u and c on the right.
type embedding[T any] struct {
	unit  *direction[T]
	pivot T // the coefficient of dτ once dκ is eliminated
}

// condenseUnit sets up the Newton equations for unit, and returns it.
func (m *Method[T]) condenseUnit() *direction[T] {
	if m.embedding.unit == nil {
		m.embedding.unit = newDirection(m.p)
	}
	unit := m.embedding.unit
	clear(unit.Dual)
	m.condense(unit, m.one, &residuals[T]{primal: m.p.B, upper: m.p.U, dual: m.p.C})
	return unit
}

// completeUnit turns the solution of those equations into unit.
func (m *Method[T]) completeUnit() {
	unit := m.embedding.unit
	m.expand(unit)
	unit.tau, unit.Kappa = m.one, m.Point.Kappa.Neg()
	m.polish(unit)
	primal, dual := m.objectives(unit.Point)
	m.embedding.pivot = dual.Sub(primal).Add(m.Point.Kappa)
}

// release adds to v, a direction with τ held, the change in τ that satisfies
// the embedding's equations with the right-hand sides gap and tauKappa.
func (m *Method[T]) release(v *direction[T], gap, tauKappa T) {
	primal, dual := m.objectives(v.Point)
	tau := gap.Add(tauKappa).Add(primal).Sub(dual).Quo(m.embedding.pivot)
	v.Kappa = tauKappa
	m.addScaled(v, v, tau, m.embedding.unit)
}
