package lu

import (
	"math"

	"github.com/xprec/xprec/sparse"
)

// Equilibrate returns the exponents to add to rows and columns of entries with
// the given exponents. Centring their means undoes any choice of units; then
// the largest in each row and column becomes 0.
func Equilibrate(a *sparse.Pattern, sizes []int32) (rowShift, columnShift []int) {
	centre := centreColumns(a, sizes)
	rowShift, columnShift = make([]int, a.Rows), make([]int, a.Columns, a.Columns+a.Rows)
	const none = -ZeroExponent / 2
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
				if sizes[p] != ZeroExponent {
					sum, count = sum+float64(sizes[p])+rows[a.Index[p]], count+1
				}
			}
			if shift := -sum / count; pass > 0 && count > 0 {
				change, columns[j] = max(change, math.Abs(shift-columns[j])), shift
			}
			for p := a.Start[j]; p < a.Start[j+1]; p++ {
				if sizes[p] != ZeroExponent {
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
