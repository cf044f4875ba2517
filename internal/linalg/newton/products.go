package newton

import (
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/sparse"
)

// products multiplies by a sparse matrix that it holds by rows as well, so that both
// products are dot products, which are the faster kind and which any threads can share.
type products[T any] struct {
	ops           vec.Ops[T]
	a, transposed *sparse.Matrix[T]
	threads       int

	byColumns, byRows *sparse.Operator[T]
}

func newProducts[T arith.Field[T]](view *rowView, a *sparse.Matrix[T], like T, threads int) *products[T] {
	ops := vec.For(like)
	transposed := &sparse.Matrix[T]{
		Pattern: sparse.Pattern{Rows: a.Columns, Columns: a.Rows, Start: view.start, Index: view.column},
		Value:   make([]T, len(a.Value)),
	}
	ops.Gather(transposed.Value, a.Value, view.position)
	return &products[T]{ops, a, transposed, threads, sparse.NewOperator(a, like, threads), sparse.NewOperator(transposed, like, threads)}
}

func (p *products[T]) Multiply(y, x []T)           { p.byRows.MultiplyTransposed(y, x) }
func (p *products[T]) MultiplyTransposed(x, y []T) { p.byColumns.MultiplyTransposed(x, y) }
