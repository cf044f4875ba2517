package simplex

import (
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/basis/lu"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/sparse"
)

// Matrix is [A −I], scaled by powers of two. It is immutable, so any number of
// solvers may share one.
type Matrix[T arith.Field[T]] struct {
	like            T
	columns         *sparse.Matrix[T]
	structuralCount int
	// exponent[j] is e such that variable j is 2^e times its scaled form.
	exponent []int
}

// NewMatrix prepares a for solves at the precision of like. It keeps no part of a.
func NewMatrix[T arith.Field[T]](a *sparse.Matrix[T], like T) *Matrix[T] {
	sizes := exponents(a.Value, like)
	rowShift, exponent := lu.Equilibrate(&a.Pattern, sizes)
	for _, shift := range rowShift {
		exponent = append(exponent, -shift)
	}
	return scaled(a, sizes, exponent, like)
}

// edited is NewMatrix for an edit of m, whose variables keep their scaling. See
// [Solver.Follow] for origin.
func (m *Matrix[T]) edited(a *sparse.Matrix[T], origin []int32) *Matrix[T] {
	sizes := exponents(a.Value, m.like)
	return scaled(a, sizes, extendScaling(&a.Pattern, sizes, m.exponent, origin), m.like)
}

// extendScaling returns the exponents of an edit's variables. The new rows, on the
// old columns, and then the new columns get largest entries near 1.
func extendScaling(a *sparse.Pattern, sizes []int32, old []int, origin []int32) []int {
	const none = lu.ZeroExponent / 2
	exponent := make([]int, len(origin))
	for k, j := range origin {
		if exponent[k] = none; j >= 0 {
			exponent[k] = old[j]
		}
	}
	rows, rowOrigin := exponent[a.Columns:], origin[a.Columns:]
	for j := range a.Columns {
		for p := a.Start[j]; p < a.Start[j+1] && origin[j] >= 0; p++ {
			if i := a.Index[p]; rowOrigin[i] < 0 {
				rows[i] = max(rows[i], int(sizes[p])+exponent[j])
			}
		}
	}
	for i := range rows {
		rows[i] %= none
	}
	for j := range a.Columns {
		if origin[j] < 0 {
			largest := none
			for p := a.Start[j]; p < a.Start[j+1]; p++ {
				largest = max(largest, int(sizes[p])-rows[a.Index[p]])
			}
			exponent[j] = -(largest % none)
		}
	}
	return exponent
}

func exponents[T arith.Field[T]](values []T, like T) []int32 {
	kernels, sizes := lu.KernelsFor(like), make([]int32, len(values))
	for p, v := range values {
		sizes[p] = kernels.Exponent(v)
	}
	return sizes
}

// scaled builds the matrix whose variables have the given exponents, from a and the
// exponents of its entries.
func scaled[T arith.Field[T]](a *sparse.Matrix[T], sizes []int32, exponent []int, like T) *Matrix[T] {
	ops, n, entries := vec.For(like), a.Columns+a.Rows, len(a.Value)+a.Rows
	start, index, value := make([]int32, 1, n+1), make([]int32, 0, entries), make([]T, 0, entries)
	for j := range a.Columns {
		for p := a.Start[j]; p < a.Start[j+1]; p++ {
			if i := a.Index[p]; sizes[p] != lu.ZeroExponent {
				index, value = append(index, i), append(value, ops.Ldexp(a.Value[p], exponent[j]-exponent[a.Columns+int(i)]))
			}
		}
		start = append(start, int32(len(index)))
	}
	minusOne := ops.FromFloat64(-1)
	for i := range int32(a.Rows) {
		index, value = append(index, i), append(value, minusOne)
		start = append(start, int32(len(index)))
	}
	full := &sparse.Matrix[T]{Pattern: sparse.Pattern{Rows: a.Rows, Columns: n, Start: start, Index: index}, Value: value}
	return &Matrix[T]{like, full, a.Columns, exponent}
}
