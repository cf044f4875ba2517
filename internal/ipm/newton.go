package ipm

import (
	"context"

	"github.com/xprec/xprec/internal/newton"
	"github.com/xprec/xprec/internal/tune"
	"github.com/xprec/xprec/internal/vec"
)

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

var (
	tFree   = tune.F("FREE", 0.2)
	tPReg   = tune.F("PREG", 0.6)
	tDReg   = tune.F("DREG", 0.5)
	tAllow  = tune.F("ALLOW", 2.5)
	tRounds = int(tune.F("ROUNDS", 3))
)

// setDiagonals computes the Newton matrix's diagonals, with their regularization.
//
// Each unknown v, primal or dual, gets a proximal term ρ = c·μ/(1+|v|)²: what a
// barrier at the distance (1+|v|)/√c would give it. That vanishes with μ, so it
// neither limits the digits that can be reached nor worsens the conditioning.
func (m *Method[T]) setDiagonals() {
	ops, boxed, point := m.ops, len(m.U), m.Point
	ops.Quo(m.ratio, point.Dual, point.Primal)
	if ops.Sign(m.leastMu) == 0 || m.mu.Cmp(m.leastMu) < 0 {
		m.leastMu = m.mu
	}
	mu := m.leastMu
	if m.pairs == 0 && !m.Homogeneous {
		mu = vec.FromDigits(ops, min(max(m.Progress.Digits(), 0), vec.PrecisionDigits(ops.Precision())))
	}
	weight := func(share float64) T { return mu.Mul(vec.FromDigits(ops, share*vec.PrecisionDigits(ops.Precision()))) }
	signed, x := m.d[:m.Signed], m.X(point.Primal)
	typicalPrimal, typicalDual := m.typical(x[:m.Signed]), m.typical(point.Dual)
	m.proximal(m.d[m.Signed:], x[m.Signed:], typicalPrimal, weight(tFree))
	m.proximal(m.r, point.Y, typicalDual, weight(tDReg).Mul(m.mu.Add(mu)).Quo(mu))
	if tPReg < 2 {
		m.proximal(signed, x, typicalPrimal, weight(tPReg))
	} else {
		clear(signed)
	}
	ops.Add(signed, signed, m.ratio[boxed:])
	ops.Add(signed[:boxed], signed, m.ratio)
}

// typical returns 1 plus the mean of x, which is positive.
func (m *Method[T]) typical(x []T) T {
	ones := m.scratchOf(len(x))
	vec.Fill(ones, m.one)
	return m.one.Add(m.ops.AbsDot(x, ones).Quo(m.constant(float64(max(len(x), 1)))))
}

// proximal sets dst = weight/(typical+|v|)².
func (m *Method[T]) proximal(dst, v []T, typical, weight T) {
	ops, numerator := m.ops, m.scratchOf(len(dst))
	ops.Abs(dst, v)
	ops.Shift(dst, typical, dst)
	ops.Mul(dst, dst, dst)
	vec.Fill(numerator, weight)
	ops.Quo(dst, numerator, dst)
}

func (m *Method[T]) scratchOf(n int) []T {
	if len(m.scratch) < n {
		m.scratch = make([]T, n)
	}
	return m.scratch[:n]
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
	ops, boxed := m.ops, len(m.U)
	w, f := v.Primal[:boxed], m.X(v.Primal)
	if ops.Sign(eta) == 0 {
		clear(v.Primal)
		clear(v.Y)
	} else {
		ops.Scale(w, eta, r.upper)
		ops.Scale(f, eta, r.dual)
		ops.Scale(v.Y, eta, r.primal)
		ops.SubMul(f[:boxed], f, m.ratio, w)
	}
	ops.Sub(f[:m.Signed], f, v.Dual[boxed:])
	ops.Add(f[:boxed], f, v.Dual)
}

func (m *Method[T]) expand(v *direction[T]) {
	var zero T
	m.ops.Sub(v.Primal[:len(m.U)], v.Primal, m.X(v.Primal))
	m.ops.SubMul(v.Dual, v.Dual, m.ratio, v.Primal)
	v.Kappa, v.tau = zero, zero
}

func (m *Method[T]) solveHeld(v *direction[T], eta T, r *residuals[T]) {
	tune.Solves++
	m.condense(v, eta, r)
	m.solver.Solve(m.X(v.Primal), v.Y)
	m.expand(v)
}

// solve sets v to the direction that removes the share eta of the residuals and
// changes the products by target, and τκ by tauKappa.
func (m *Method[T]) solve(v *direction[T], eta T, target []T, tauKappa T) {
	m.ops.Quo(v.Dual, target, m.Point.Primal)
	m.solveHeld(v, eta, &m.residual)
	v.eta = eta
	if m.Homogeneous {
		m.polish(v)
		m.release(v, eta.Mul(m.residual.gap), tauKappa)
	}
}

// solveAffine finds the affine-scaling direction, with τ held. The embedding's
// direction differs only in its right-hand side, so the two are solved together.
func (m *Method[T]) solveAffine() {
	m.ops.Scale(m.affine.Dual, m.one.Neg(), m.Point.Dual)
	m.affine.eta = m.one
	if !m.Homogeneous {
		m.solveHeld(m.affine, m.one, &m.residual)
		return
	}
	v, w := m.affine, m.condenseUnit()
	m.condense(v, m.one, &m.residual)
	if pair, ok := m.solver.(newton.PairSolver[T]); ok {
		pair.SolvePair(m.X(v.Primal), v.Y, m.X(w.Primal), w.Y)
	} else {
		m.solver.Solve(m.X(v.Primal), v.Y)
		m.solver.Solve(m.X(w.Primal), w.Y)
	}
	m.expand(v)
	m.polish(v)
	m.completeUnit()
}

// polish refines a direction with τ held once, if solves have been inaccurate.
// The embedding needs that: it divides by a small difference of two objectives.
func (m *Method[T]) polish(v *direction[T]) {
	if m.careful {
		m.measureDefect(v)
		m.solveDefect(m.blend)
		m.addScaled(v, v, m.one, m.blend)
	}
}

// measureDefect sets m.defect to what v lacks to satisfy the linear Newton
// equations, and returns by how many digits that is less than harmful.
func (m *Method[T]) measureDefect(v *direction[T]) float64 {
	ops, e, r := m.ops, &m.defect, &m.residual
	m.apply(e, v.Point)
	lack := func(applied, residual, data []T) {
		ops.AddScaled(applied, applied, v.eta.Neg(), residual)
		if ops.Sign(v.tau) != 0 {
			ops.AddScaled(applied, applied, v.tau.Neg(), data)
		}
		ops.Scale(applied, m.one.Neg(), applied)
	}
	lack(e.primal, r.primal, m.B)
	lack(e.upper, r.upper, m.U)
	lack(e.dual, r.dual, m.C)
	primal, dual := m.residualDigits(e)
	p := &m.Progress
	return min(min(primal, dual)-p.Digits(), m.digits(m.weighted(e))-p.Uncertainty)
}

// solveDefect sets v to the correction for m.defect, with τ held.
func (m *Method[T]) solveDefect(v *direction[T]) {
	var zero T
	clear(v.Dual)
	m.solveHeld(v, m.one, &m.defect)
	v.eta = zero
}

// refine improves m.direction iteratively until its defect is harmless, and
// reports whether it came near that.
func (m *Method[T]) refine(ctx context.Context, v *direction[T]) bool {
	margin := m.measureDefect(v)
	m.careful = m.Homogeneous && margin < tAllow
	for round := 0; round < tRounds && margin < tAllow && ctx.Err() == nil; round++ {
		m.solveDefect(m.trial)
		m.addScaled(m.trial, v, m.one, m.trial)
		better := m.measureDefect(m.trial)
		if !(better > margin) {
			break
		}
		*v, *m.trial = *m.trial, *v
		gain := better - margin
		if margin = better; gain < 0.3 {
			break
		}
	}
	m.Progress.Margin = margin
	return margin >= tune.F("ACC", 0.5)
}
