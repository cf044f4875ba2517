package path

import (
	"context"
	"math"

	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/kkt"
)

// lender offers a solver to higher arithmetics, which need not know its type.
type lender interface {
	// isFatal returns an error of factor if it must end the solve.
	isFatal(err error) error
	factor(ctx context.Context, d, r vec.Vector) error
	solve(f, g vec.Vector) (x, y vec.Vector)
}

type lenderOf[T any] struct {
	fatal      func(error) error
	solver     kkt.Solver[T]
	ops        vec.Ops[T]
	d, r, x, y []T
}

func (l *lenderOf[T]) isFatal(err error) error { return l.fatal(err) }

func (l *lenderOf[T]) factor(ctx context.Context, d, r vec.Vector) error {
	if l.d == nil {
		l.d, l.r = make([]T, len(l.x)), make([]T, len(l.y))
	}
	vec.Load(l.ops, l.d, d)
	vec.Load(l.ops, l.r, r)
	return l.solver.Factor(ctx, l.d, l.r)
}

func (l *lenderOf[T]) solve(f, g vec.Vector) (x, y vec.Vector) {
	vec.Load(l.ops, l.x, f)
	vec.Load(l.ops, l.y, g)
	l.solver.Solve(l.x, l.y)
	return vec.Wrap(l.ops, l.x), vec.Wrap(l.ops, l.y)
}

// borrow returns a solver in T that factors and solves in the lender's cheaper
// arithmetic. It starts with the factorization that the lender holds.
func borrow[T any](l lender, ops vec.Ops[T]) kkt.Solver[T] {
	return &borrowed[T]{l, ops}
}

type borrowed[T any] struct {
	lender lender
	ops    vec.Ops[T]
}

func (b *borrowed[T]) Factor(ctx context.Context, d, r []T) error {
	return b.lender.factor(ctx, vec.Wrap(b.ops, d), vec.Wrap(b.ops, r))
}

// Solve brings the right-hand side near 1 first: residuals in T may lie far
// below the range of the lender's arithmetic.
func (b *borrowed[T]) Solve(x, y []T) {
	ops := b.ops
	size := max(ops.Log2(ops.MaxAbs(x)), ops.Log2(ops.MaxAbs(y)))
	if math.IsInf(size, 0) || math.IsNaN(size) {
		return
	}
	const safeExponent = 200
	exponent := int(size) / safeExponent * safeExponent
	b.scale(x, y, -exponent)
	lowX, lowY := b.lender.solve(vec.Wrap(ops, x), vec.Wrap(ops, y))
	vec.Load(ops, x, lowX)
	vec.Load(ops, y, lowY)
	b.scale(x, y, exponent)
}

func (b *borrowed[T]) scale(x, y []T, exponent int) {
	if exponent != 0 {
		factor := b.ops.Ldexp(b.ops.FromFloat64(1), exponent)
		b.ops.Scale(x, factor, x)
		b.ops.Scale(y, factor, y)
	}
}
