package newton

import "github.com/xprec/xprec/arith"

// cg solves the normal equations (A·Θ·Aᵀ + r)·y = g + A·Θ·f by preconditioned
// conjugate gradients.
type cg[T arith.Field[T]] struct {
	*krylov[T]
	residual, direction, work []T
	byColumn                  []T
}

func newCG[T arith.Field[T]](k *krylov[T]) *cg[T] {
	m := k.a.Rows
	return &cg[T]{k, make([]T, m), make([]T, m), make([]T, m), make([]T, k.a.Columns)}
}

func (s *cg[T]) Solve(x, y []T) {
	ops := s.ops
	ops.Mul(s.byColumn, s.theta, x)
	s.Multiply(s.residual, s.byColumn)
	ops.Add(s.residual, s.residual, y)
	s.iterate(y)
	s.MultiplyTransposed(s.byColumn, y)
	ops.Sub(x, s.byColumn, x)
	ops.Mul(x, x, s.theta)
}

// iterate sets y to the solution for the right-hand side in s.residual.
func (s *cg[T]) iterate(y []T) {
	ops := s.ops
	clear(y)
	s.normal.solve(s.direction, s.residual)
	size := ops.Dot(s.residual, s.direction)
	goal := size.Mul(s.tolerance).Mul(s.tolerance)
	for step := 0; step < s.steps && size.Cmp(goal) > 0 && s.ctx.Err() == nil; step++ {
		s.applyNormal(s.work, s.direction)
		curvature := ops.Dot(s.direction, s.work)
		if !s.positive(curvature) {
			return
		}
		length := size.Quo(curvature)
		ops.AddScaled(y, y, length, s.direction)
		ops.AddScaled(s.residual, s.residual, length.Neg(), s.work)

		s.normal.solve(s.work, s.residual)
		next := ops.Dot(s.residual, s.work)
		ops.AddScaled(s.direction, s.work, next.Quo(size), s.direction)
		size = next
	}
}

// applyNormal sets dst = (A·Θ·Aᵀ + r)·y.
func (s *cg[T]) applyNormal(dst, y []T) {
	s.MultiplyTransposed(s.byColumn, y)
	s.ops.Mul(s.byColumn, s.byColumn, s.theta)
	s.Multiply(dst, s.byColumn)
	s.ops.AddMul(dst, dst, s.r, y)
}
