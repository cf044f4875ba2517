package newton

import (
	"context"
	"unsafe"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/sparse"
)

// krylov is what the iterative back ends share.
type krylov[T arith.Field[T]] struct {
	*products[T]
	one    T
	normal *preconditioner[T]

	// ctx is that of the last Factor. The work happens in Solve, which has none of its own.
	ctx      context.Context
	d, theta []T
	r        []T // lifted above the rounding errors in A·Θ·Aᵀ

	// tolerance is the fall in the preconditioned residual's norm that ends a solve.
	tolerance T
	steps     int // the most in one solve
}

// krylovVectors bounds the vectors of length m + n that either method keeps.
const krylovVectors = 14

func planKrylov(a *sparse.Pattern, method string, threads int) *Plan {
	const typicalSteps = 100
	return &Plan{
		Method:      method,
		FactorFlops: 2 * float64(len(a.Index)),
		SolveFlops:  typicalSteps * 4 * float64(len(a.Index)),
		threads:     threads,
		iterative:   newRowView(a),
	}
}

func krylovBytes[T any](a *sparse.Pattern, like T) int64 {
	// A by rows, its squares, and the preconditioner's matrix and factor.
	numbers := 3*int64(len(a.Index)) + factorBudget(a) + krylovVectors*int64(a.Rows+a.Columns)
	return numbers * int64(unsafe.Sizeof(like))
}

func newKrylov[T arith.Field[T]](view *rowView, a *sparse.Matrix[T], like T, threads int) *krylov[T] {
	ops := vec.For(like)
	one, products := ops.FromFloat64(1), newProducts(view, a, like, threads)
	return &krylov[T]{
		products: products, one: one, normal: newPreconditioner(products, like),
		theta: make([]T, a.Columns), r: make([]T, a.Rows),
		tolerance: ops.Ldexp(one, -ops.Precision()/2),
		// Exact arithmetic would need a step a row. Rounding delays that.
		steps: 2*a.Rows + 2*ops.Precision(),
	}
}

func (k *krylov[T]) Factor(ctx context.Context, d, r []T) error {
	ops := k.ops
	k.ctx, k.d = ctx, d
	vec.Fill(k.theta, k.one)
	ops.Quo(k.theta, k.theta, d)
	k.normal.normalDiagonal(k.r, k.theta, r)
	ops.AddScaled(k.r, r, ops.Ldexp(k.one, 3-ops.Precision()), k.r)
	if err := k.normal.factor(ctx, d, k.theta, k.r); err != nil {
		return err
	}
	return ctx.Err()
}

func (k *krylov[T]) positive(x T) bool { return k.ops.Finite(x) && k.ops.Sign(x) > 0 }
