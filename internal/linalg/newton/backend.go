package newton

import (
	"context"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/sparse"
)

// Backend is a plan at work in one number type. It implements kkt.Solver and
// kkt.Multiplier, which have the contracts.
type Backend[T any] struct {
	factor                              func(ctx context.Context, d, r []T) error
	solve, multiply, multiplyTransposed func(a, b []T)
	solvePair                           func(x1, y1, x2, y2 []T) // nil if a pair gains nothing
}

// Open returns the back end for a, which has the plan's pattern.
func Open[T arith.Field[T]](p *Plan, a *sparse.Matrix[T], like T) *Backend[T] {
	switch {
	case p.tall != nil:
		s := newTall(p.tall, a, like, p.threads)
		return &Backend[T]{s.Factor, s.Solve, s.Multiply, s.MultiplyTransposed, nil}
	case p.angular != nil:
		s := newAngular(p.angular, a, like, p.threads)
		return &Backend[T]{s.Factor, s.Solve, s.Multiply, s.MultiplyTransposed, s.SolvePair}
	case p.Method == CG:
		s := newCG(newKrylov(p.iterative, a, like, p.threads))
		return &Backend[T]{s.Factor, s.Solve, s.Multiply, s.MultiplyTransposed, nil}
	case p.Method == MINRES:
		s := newMINRES(newKrylov(p.iterative, a, like, p.threads))
		return &Backend[T]{s.Factor, s.Solve, s.Multiply, s.MultiplyTransposed, nil}
	}
	s := newDirect(p.direct, a, like, p.threads)
	return &Backend[T]{s.Factor, s.Solve, s.Multiply, s.MultiplyTransposed, s.SolvePair}
}

// Factor prepares for solves with the diagonals d and r.
func (b *Backend[T]) Factor(ctx context.Context, d, r []T) error { return b.factor(ctx, d, r) }

// Solve overwrites the right-hand side in x and y with the solution.
func (b *Backend[T]) Solve(x, y []T) { b.solve(x, y) }

// SolvePair is Solve for two right-hand sides, in one pass where that is quicker.
func (b *Backend[T]) SolvePair(x1, y1, x2, y2 []T) {
	if b.solvePair != nil {
		b.solvePair(x1, y1, x2, y2)
		return
	}
	b.solve(x1, y1)
	b.solve(x2, y2)
}

// Multiply sets y = A·x.
func (b *Backend[T]) Multiply(y, x []T) { b.multiply(y, x) }

// MultiplyTransposed sets x = Aᵀ·y.
func (b *Backend[T]) MultiplyTransposed(x, y []T) { b.multiplyTransposed(x, y) }
