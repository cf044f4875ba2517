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
	columns, rows   *sparse.Matrix[T] // rows is the transpose
	structuralCount int
	// exponent[j] is e such that variable j is 2^e times its scaled form.
	exponent []int
}

// NewMatrix prepares a for solves at the precision of like. It keeps no part of a.
func NewMatrix[T arith.Field[T]](a *sparse.Matrix[T], like T) *Matrix[T] {
	ops, kernels := vec.For(like), lu.KernelsFor(like)
	sizes := make([]int32, len(a.Value))
	for p, v := range a.Value {
		sizes[p] = kernels.Exponent(v)
	}
	rowShift, columnShift := lu.Equilibrate(&a.Pattern, sizes)

	n, entries := a.Columns+a.Rows, len(a.Value)+a.Rows
	full := &sparse.Matrix[T]{
		Pattern: sparse.Pattern{Rows: a.Rows, Columns: n, Start: make([]int32, 1, n+1), Index: make([]int32, 0, entries)},
		Value:   make([]T, 0, entries),
	}
	for j := range a.Columns {
		for p := a.Start[j]; p < a.Start[j+1]; p++ {
			if i := a.Index[p]; sizes[p] != lu.ZeroExponent {
				full.Index = append(full.Index, i)
				full.Value = append(full.Value, ops.Ldexp(a.Value[p], rowShift[i]+columnShift[j]))
			}
		}
		full.Start = append(full.Start, int32(len(full.Index)))
	}
	exponent, minusOne := columnShift, kernels.Unit(-1)
	for i, shift := range rowShift {
		full.Index, full.Value = append(full.Index, int32(i)), append(full.Value, minusOne)
		full.Start = append(full.Start, int32(len(full.Index)))
		exponent = append(exponent, -shift)
	}
	return &Matrix[T]{like, full, full.Transpose(), a.Columns, exponent}
}
