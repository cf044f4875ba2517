package block

import (
	"context"
	"errors"
)

// ErrNotFinite reports a pivot that overflowed or is not a number.
var ErrNotFinite = errors.New("a pivot is not finite")

// Pivots holds a value for each column of a factorization.
type Pivots[T any] struct {
	// Floor and Substitute are input, and have the pivot's expected sign. A pivot
	// that is zero, has the other sign or is smaller than its floor is replaced by
	// its substitute. The floor may be zero.
	Floor, Substitute []T
	// D and Inverse are output: the pivots and their reciprocals.
	D, Inverse []T
}

// From returns the pivots of the columns from j on.
func (p Pivots[T]) From(j int) Pivots[T] {
	return Pivots[T]{p.Floor[j:], p.Substitute[j:], p.D[j:], p.Inverse[j:]}
}

// Factor overwrites a, the first columns of a symmetric matrix's lower triangle,
// with those of L in L·D·Lᵀ. The diagonal and what lies above become unspecified.
// It returns how many pivots it replaced. The error is ctx's or [ErrNotFinite].
func (k *Kernels[T]) Factor(ctx context.Context, a Matrix[T], p Pivots[T]) (replaced int, err error) {
	replaced, ok := k.factor(ctx, a, p)
	return replaced, failure(ctx, ok)
}

// failure returns the error of a factorization, which says whether it got to its end.
func failure(ctx context.Context, ok bool) error {
	if err := ctx.Err(); err != nil || ok {
		return err
	}
	return ErrNotFinite
}

const (
	leafWidth   = 8   // the most columns that are factored one by one
	shortColumn = 256 // the most rows of a leaf that is quick in any arithmetic
)

// factor halves the columns, so that nearly all the work is in products.
func (k *Kernels[T]) factor(ctx context.Context, a Matrix[T], p Pivots[T]) (replaced int, ok bool) {
	if a.Columns <= leafWidth {
		return k.factorLeaf(ctx, a, p)
	}
	half := (a.Columns + leafWidth - 1) / leafWidth / 2 * leafWidth
	if replaced, ok = k.factor(ctx, a.View(0, 0, a.Rows, half), p); !ok {
		return replaced, false
	}
	left := a.View(half, 0, a.Rows-half, half)
	right := a.View(half, half, a.Rows-half, a.Columns-half)
	k.SubProduct(ctx, right, left, left.View(0, 0, right.Columns, half), p.D, true)
	if ctx.Err() != nil {
		return replaced, false
	}
	more, ok := k.factor(ctx, right, p.From(half))
	return replaced + more, ok
}

func (k *Kernels[T]) factorLeaf(ctx context.Context, a Matrix[T], p Pivots[T]) (replaced int, ok bool) {
	for j := range a.Columns {
		column := a.Column(j)[j:]
		if j > 0 {
			k.primitives.SubTimes(column, a.Data[j:], a.Stride, k.unscaled[j][:j])
		}
		for i := j + 1; i < a.Columns; i++ {
			k.unscaled[i][j] = column[i-j]
		}
		var verdict verdict
		p.D[j], p.Inverse[j], verdict = k.primitives.Divide(column[1:], column[0], p.Floor[j], p.Substitute[j])
		if verdict == notFinite || a.Rows > shortColumn && ctx.Err() != nil {
			return replaced, false
		}
		replaced += int(verdict)
	}
	return replaced, true
}

// verdict is what became of a pivot.
type verdict int

const (
	kept verdict = iota
	substituted
	notFinite
)
