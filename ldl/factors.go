package ldl

import (
	"context"
	"errors"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/linalg/supernodal"
)

// Factors is L and D alone, which a [Solver] is built on. It is for callers who bound
// the pivots and refine the solutions themselves, as an interior-point method does.
// Calls must not overlap.
type Factors[T arith.Field[T]] struct {
	analysis *Analysis
	numbers  *supernodal.Factor[T]
}

// Bytes predicts the memory of [Factors] at like's precision.
func Bytes[T arith.Field[T]](a *Analysis, like T) int64 {
	return supernodal.Bytes(a.structure, like, a.threads)
}

// NewFactors allocates factors at like's precision, for an analysis from [Analyze].
func NewFactors[T arith.Field[T]](a *Analysis, like T) *Factors[T] {
	return &Factors[T]{a, supernodal.New(a.structure, like, a.threads)}
}

// Factor factors the matrix that has these values at the analysed pattern's entries,
// and returns how many pivots it replaced.
//
// floor and substitute have an element for each row, with the sign that its pivot
// should have. A pivot that is zero, has the other sign or is smaller than its floor
// becomes its substitute, which may be huge so as to drop the row. The error is ctx's
// or [ErrOverflow], or wraps [ErrInvalid].
func (f *Factors[T]) Factor(ctx context.Context, values, floor, substitute []T) (replaced int, err error) {
	lower := f.analysis.structure.Lower
	if len(values) != len(lower.Index) || len(floor) != lower.Rows || len(substitute) != lower.Rows {
		return 0, invalid("%d values, %d floors and %d substitutes for %d entries in %d rows",
			len(values), len(floor), len(substitute), len(lower.Index), lower.Rows)
	}
	replaced, err = f.numbers.Factor(ctx, values, floor, substitute)
	if errors.Is(err, supernodal.ErrNotFinite) {
		return 0, ErrOverflow
	}
	return replaced, err
}

// Solve overwrites each vector b with the solution of L·D·Lᵀ·x = b, in the matrix's own
// numbering. Two take less time together than apart. The results are arbitrary unless
// the last call of Factor succeeded.
func (f *Factors[T]) Solve(vectors ...[]T) {
	for ; len(vectors) >= 2; vectors = vectors[2:] {
		f.numbers.Solve2(vectors[0], vectors[1])
	}
	if len(vectors) == 1 {
		f.numbers.Solve(vectors[0])
	}
}
