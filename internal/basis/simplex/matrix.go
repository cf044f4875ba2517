package simplex

import (
	"math"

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
	rowShift, columnShift := equilibrate(&a.Pattern, sizes)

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

// equilibrate returns the exponents to add to rows and columns of entries with
// the given exponents. Centring their means undoes any choice of units; then
// the largest in each row and column becomes 0.
func equilibrate(a *sparse.Pattern, sizes []int32) (rowShift, columnShift []int) {
	centre := centreColumns(a, sizes)
	rowShift, columnShift = make([]int, a.Rows), make([]int, a.Columns, a.Columns+a.Rows)
	const none = -lu.ZeroExponent / 2
	for i := range rowShift {
		rowShift[i] = none
	}
	for j := range a.Columns {
		shift := int(math.Round(centre[j]))
		for p := a.Start[j]; p < a.Start[j+1]; p++ {
			rowShift[a.Index[p]] = min(rowShift[a.Index[p]], -int(sizes[p])-shift)
		}
	}
	for i := range rowShift {
		rowShift[i] %= none
	}
	for j := range a.Columns {
		shift := none
		for p := a.Start[j]; p < a.Start[j+1]; p++ {
			shift = min(shift, -int(sizes[p])-rowShift[a.Index[p]])
		}
		columnShift[j] = shift % none
	}
	return rowShift, columnShift
}

// centreColumns alternately centres the mean exponent of rows and of columns
// until that settles, and returns the columns' shifts.
func centreColumns(a *sparse.Pattern, sizes []int32) []float64 {
	const passes, settled = 30, 0.5
	rows, columns := make([]float64, a.Rows), make([]float64, a.Columns)
	sums, counts := make([]float64, a.Rows), make([]float64, a.Rows)
	for pass := range passes {
		change := 0.0
		for j := range columns {
			sum, count := 0.0, 0.0
			for p := a.Start[j]; p < a.Start[j+1]; p++ {
				if sizes[p] != lu.ZeroExponent {
					sum, count = sum+float64(sizes[p])+rows[a.Index[p]], count+1
				}
			}
			if shift := -sum / count; pass > 0 && count > 0 {
				change, columns[j] = max(change, math.Abs(shift-columns[j])), shift
			}
			for p := a.Start[j]; p < a.Start[j+1]; p++ {
				if sizes[p] != lu.ZeroExponent {
					sums[a.Index[p]] += float64(sizes[p]) + columns[j]
					counts[a.Index[p]]++
				}
			}
		}
		if pass > 0 && change < settled {
			break
		}
		for i := range rows {
			rows[i], sums[i], counts[i] = -sums[i]/max(counts[i], 1), 0, 0
		}
	}
	return columns
}
