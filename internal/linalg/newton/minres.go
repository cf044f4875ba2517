package newton

import "github.com/xprec/xprec/arith"

// minres solves the Newton system K itself by Paige and Saunders's MINRES: the
// Lanczos process, whose tridiagonal matrix plane rotations make triangular.
// Its vectors hold the part for the columns, preconditioned with d, then that
// for the rows, preconditioned as the normal equations are.
type minres[T arith.Field[T]] struct {
	*krylov[T]
	solution []T
	// The last two Lanczos vectors and room for the next, and the current one preconditioned.
	previous, current, next, preconditioned []T
	// The last two search directions.
	older, newer []T
}

func newMINRES[T arith.Field[T]](k *krylov[T]) *minres[T] {
	vector := func() []T { return make([]T, k.a.Columns+k.a.Rows) }
	return &minres[T]{k, vector(), vector(), vector(), vector(), vector(), vector(), vector()}
}

// rotation is a plane rotation.
type rotation[T arith.Field[T]] struct{ cos, sin T }

func (g rotation[T]) apply(a, b T) (T, T) {
	return g.cos.Mul(a).Add(g.sin.Mul(b)), g.cos.Mul(b).Sub(g.sin.Mul(a))
}

func (s *minres[T]) Solve(x, y []T) {
	copy(s.next, x)
	copy(s.next[len(x):], y)
	for _, v := range [][]T{s.solution, s.current, s.older, s.newer} {
		clear(v)
	}
	s.iterate()
	copy(x, s.solution)
	copy(y, s.solution[len(x):])
}

// iterate solves for the right-hand side in s.next.
func (s *minres[T]) iterate() {
	var zero T
	ops := s.ops
	residual := s.nextNorm() // signed; its magnitude is the preconditioned residual's norm
	goal, norm := residual.Mul(s.tolerance), residual
	before, last := rotation[T]{s.one, zero}, rotation[T]{s.one, zero}
	// The spectrum has two sides, so a step gains half of what one of CG does.
	for step := 0; step < 2*s.steps && s.positive(norm) && s.ctx.Err() == nil; step++ {
		diagonal := s.lanczosStep(norm)
		// The tridiagonal matrix's new column is (norm, diagonal, below).
		far, near := before.apply(zero, norm)
		near, diagonal = last.apply(near, diagonal)
		ops.AddScaled(s.older, s.preconditioned, far.Neg(), s.older)
		ops.AddScaled(s.older, s.older, near.Neg(), s.newer)

		below := s.nextNorm()
		pivot := diagonal.Mul(diagonal).Add(below.Mul(below)).Sqrt()
		if !s.positive(pivot) {
			return
		}
		ops.Scale(s.older, s.one.Quo(pivot), s.older)
		s.older, s.newer = s.newer, s.older
		before, last, norm = last, rotation[T]{diagonal.Quo(pivot), below.Quo(pivot)}, below

		var length T
		length, residual = last.apply(residual, zero)
		ops.AddScaled(s.solution, s.solution, length, s.newer)
		if residual.Cmp(goal) <= 0 && residual.Neg().Cmp(goal) <= 0 {
			return
		}
	}
}

// nextNorm preconditions s.next, and returns its norm in the preconditioner's inverse.
func (s *minres[T]) nextNorm() T {
	n := s.a.Columns
	s.ops.Mul(s.preconditioned[:n], s.theta, s.next)
	s.normal.solve(s.preconditioned[n:], s.next[n:])
	return s.ops.Dot(s.preconditioned, s.next).Sqrt()
}

// lanczosStep makes s.next, which has this norm, the current vector. It computes
// the one after it, and returns the tridiagonal matrix's new diagonal entry.
func (s *minres[T]) lanczosStep(norm T) T {
	ops, n, scale := s.ops, s.a.Columns, s.one.Quo(norm)
	s.previous, s.current, s.next = s.current, s.next, s.previous
	ops.Scale(s.current, scale, s.current)
	ops.Scale(s.preconditioned, scale, s.preconditioned)

	x, y, f, g := s.preconditioned[:n], s.preconditioned[n:], s.next[:n], s.next[n:]
	s.MultiplyTransposed(f, y)
	ops.SubMul(f, f, s.d, x)
	s.Multiply(g, x)
	ops.AddMul(g, g, s.r, y)

	ops.AddScaled(s.next, s.next, norm.Neg(), s.previous)
	diagonal := ops.Dot(s.preconditioned, s.next)
	ops.AddScaled(s.next, s.next, diagonal.Neg(), s.current)
	return diagonal
}
