package newton

import (
	"context"
	"unsafe"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/vec"
	"github.com/xprec/xprec/sparse"
)

// krylov is what the iterative back ends share. They need only products with A,
// and precondition with the diagonals of the Newton matrix's two blocks once the
// other is eliminated: d, and that of A·Θ·Aᵀ + r.
type krylov[T arith.Field[T]] struct {
	*products[T]
	one     T
	squares []T // of A's entries

	// ctx is that of the last Factor. The work happens in Solve, which has none of its own.
	ctx context.Context
	d   []T
	r   []T // lifted above the rounding errors in A·Θ·Aᵀ
	// inverse is the preconditioner's inverse: Θ = 1/d, followed by the rows' part.
	inverse []T

	// tolerance is the fall in the preconditioned residual's norm that ends a solve.
	tolerance T
	steps     int // the most in one solve
}

// krylovVectors bounds the vectors of length m + n that either method keeps.
const krylovVectors = 10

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
	return (2*int64(len(a.Index)) + krylovVectors*int64(a.Rows+a.Columns)) * int64(unsafe.Sizeof(like))
}

func newKrylov[T arith.Field[T]](view *rowView, a *sparse.Matrix[T], like T, threads int) *krylov[T] {
	ops := vec.For(like)
	one := ops.FromFloat64(1)
	k := &krylov[T]{
		products: newProducts(view, a, ops, threads), one: one,
		squares: make([]T, len(a.Value)), r: make([]T, a.Rows), inverse: make([]T, a.Columns+a.Rows),
		tolerance: ops.Ldexp(one, -ops.Precision()/2),
		// Exact arithmetic would need a step a row. Rounding delays that.
		steps: 10*a.Rows + 2*ops.Precision(),
	}
	ops.Mul(k.squares, k.byRows, k.byRows)
	return k
}

func (k *krylov[T]) theta() []T      { return k.inverse[:k.a.Columns] }
func (k *krylov[T]) rowInverse() []T { return k.inverse[k.a.Columns:] }

func (k *krylov[T]) Factor(ctx context.Context, d, r []T) error {
	ops, theta, diagonal := k.ops, k.theta(), k.r
	k.ctx, k.d = ctx, d
	vec.Fill(k.inverse, k.one)
	ops.Quo(theta, theta, d)
	k.dots(diagonal, k.rowChunks, k.view.start, k.view.column, k.squares, theta)
	ops.Add(diagonal, diagonal, r)
	ops.Quo(k.rowInverse(), k.rowInverse(), diagonal)
	ops.AddScaled(k.r, r, ops.Ldexp(k.one, 3-ops.Precision()), diagonal)
	return ctx.Err()
}

func (k *krylov[T]) positive(x T) bool { return k.ops.Finite(x) && k.ops.Sign(x) > 0 }
