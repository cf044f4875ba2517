package verdict

import (
	"math"

	"github.com/xprec/xprec/arith/double"
)

// Enclosures in float64, for data that are within a rounding of the true ones.

const roundoff = 0x1p-53

// above returns a bound on a sum of products of magnitudes, given its computed value.
// It covers 2³⁰ roundings, and any underflow.
func above(x float64) float64 { return x*(1+0x1p-20) + 0x1p-500 }

// ball holds a number that is within radius of middle.
type ball struct{ middle, radius float64 }

func (b ball) negated() ball    { return ball{-b.middle, b.radius} }
func (b ball) isPositive() bool { return b.middle > b.radius }
func (b ball) largest() float64 { return above(math.Abs(b.middle) + b.radius) }

// balls is a vector of them. Without radii it is exact.
type balls struct{ middles, radii []float64 }

func (v balls) at(k int) ball { return ball{v.middles[k], v.radii[k]} }

// absDot returns |a|·|b|, over the length of b.
func absDot(a, b []float64) (sum float64) {
	for k, x := range b {
		sum += math.Abs(a[k] * x)
	}
	return sum
}

// residual encloses constant − data·x. Its terms are off by one rounding of the data.
// The sum is taken in double-double, whose errors add up to less than another, and rounded once.
func residual(constant float64, data []float64, x balls) ball {
	sum := double.FromFloat64(constant)
	for k, a := range data {
		if a != 0 {
			sum = sum.Sub(double.FromFloat64(a).Mul(double.FromFloat64(x.middles[k])))
		}
	}
	terms := above(math.Abs(constant) + absDot(data, x.middles)) // overflows before the sum does
	return ball{sum.Float64(), above(3*roundoff*terms + absDot(data, x.radii))}
}

// square is a matrix B that is proved to be nonsingular, with about its inverse R.
//
// The error e of a solution with the residual r is R·r + (I − R·B)·e. So if the
// rows of |I − R·B| add up to at most ½, ‖e‖∞ ≤ 2·‖R·r‖∞, and putting that back in
// bounds each entry (Rump, "Verification methods", Acta Numerica 19, section 10).
type square struct {
	rows, inverse [][]float64
	defects       []float64 // bounds on those sums
}

// newSquare returns nil unless the inverse is good enough for two corrections to settle a solution.
func newSquare(rows, inverse [][]float64) *square {
	const largestDefect = 0x1p-20
	n := len(rows)
	s := &square{rows, inverse, make([]float64, n)}
	sizes, product := make([]float64, n), make([]float64, n)
	for k, row := range rows {
		sizes[k] = above(absSum(row))
	}
	for i, factors := range inverse {
		clear(product)
		product[i] = -1
		for k, row := range rows {
			for j, entry := range row {
				product[j] += factors[k] * entry
			}
		}
		// An entry has n + 1 roundings, and the data one.
		s.defects[i] = above(absSum(product) + float64(n+2)*roundoff*(1+absDot(factors, sizes)))
		if !(s.defects[i] <= largestDefect) {
			return nil
		}
	}
	return s
}

// solve encloses the solution for a right-hand side of data.
func (s *square) solve(right []float64) balls {
	const corrections = 2
	x, r := balls{middles: make([]float64, len(right))}, make([]float64, len(right))
	for range 1 + corrections {
		for i, row := range s.rows {
			r[i] = residual(right[i], row, x).middle
		}
		for i, factors := range s.inverse {
			x.middles[i] += dot(factors, r)
		}
	}
	for i, row := range s.rows {
		r[i] = residual(right[i], row, x).largest()
	}
	radii, norm := make([]float64, len(right)), 0.0
	for i, factors := range s.inverse {
		radii[i] = above(absDot(factors, r))
		norm = max(norm, 2*radii[i])
	}
	for i, defect := range s.defects {
		radii[i] = above(radii[i] + defect*norm)
	}
	return balls{x.middles, radii}
}

func dot(a, b []float64) (sum float64) {
	for k, x := range b {
		sum += a[k] * x
	}
	return sum
}

func absSum(v []float64) (sum float64) {
	for _, x := range v {
		sum += math.Abs(x)
	}
	return sum
}

// transposed takes a square matrix.
func transposed(rows [][]float64) [][]float64 {
	n := len(rows)
	entries, columns := make([]float64, n*n), make([][]float64, n)
	for j := range columns {
		columns[j] = entries[j*n:][:n]
		for i, row := range rows {
			columns[j][i] = row[j]
		}
	}
	return columns
}
