package ipm

import "context"

// harmless is the margin, in digits, above which a direction needs no refinement.
const harmless = 2.5

// refine improves m.direction iteratively while its defect matters, and returns its margin.
func (m *Method[T]) refine(ctx context.Context) (margin float64) {
	const mostRounds, leastGain = 3, 0.3
	margin = m.measureDefect(m.direction)
	m.careful = m.homogeneous && margin < harmless
	for round, gain := 0, harmless; round < mostRounds && margin < harmless && gain > leastGain && ctx.Err() == nil; round++ {
		m.solveDefect(m.trial)
		m.addScaled(m.trial, m.direction, m.one, m.trial)
		if gain = m.measureDefect(m.trial) - margin; gain > 0 {
			m.direction, m.trial, margin = m.trial, m.direction, margin+gain
		}
	}
	return margin
}

// polish refines v once, if the last iteration's solves were inaccurate. The
// embedding needs that: it divides by a small difference of two objectives.
func (m *Method[T]) polish(v *direction[T]) {
	if m.careful {
		m.measureDefect(v)
		m.solveDefect(m.blend)
		m.addScaled(v, v, m.one, m.blend)
	}
}

// measureDefect sets m.defect to what v lacks to satisfy the linear Newton equations,
// without their regularization. It returns the margin: the digits by which that is
// smaller than the iterate's own errors.
func (m *Method[T]) measureDefect(v *direction[T]) float64 {
	ops, e, r := m.ops, &m.defect, &m.residual
	m.apply(e, v.Point)
	lack := func(applied, residual, data []T) {
		ops.Scale(applied, m.one.Neg(), applied)
		ops.AddScaled(applied, applied, v.eta, residual)
		if ops.Sign(v.tau) != 0 {
			ops.AddScaled(applied, applied, v.tau, data)
		}
	}
	lack(e.primal, r.primal, m.p.B)
	lack(e.upper, r.upper, m.p.U)
	lack(e.dual, r.dual, m.p.C)
	primal, dual := m.residualDigits(e)
	return min(min(primal, dual)-m.Progress.Digits(), m.digits(m.weighted(e))-m.Progress.Uncertainty)
}

// solveDefect sets v to the correction for m.defect, with τ held.
func (m *Method[T]) solveDefect(v *direction[T]) {
	var zero T
	clear(v.Dual)
	m.solveHeld(v, m.one, &m.defect)
	v.eta = zero
}
