package rational

import (
	"math/big"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/sparse"
)

// Matrix is a sparse matrix of fractions, held as integers with a denominator
// for each row.
type Matrix struct {
	sparse.Matrix[*big.Int]

	rowDenominators []*big.Int
	denominator     *big.Int   // common to all rows
	cofactors       []*big.Int // denominator / rowDenominators[i]
}

// NewMatrix returns a, whose pattern it shares.
func NewMatrix(a *sparse.Matrix[num.Number]) *Matrix {
	rows := make([]common, a.Rows)
	for p, i := range a.Index {
		rows[i].include(a.Value[p])
	}
	var all common
	for _, c := range rows {
		all.merge(c)
	}
	var s scaler
	m := &Matrix{
		Matrix:          sparse.Matrix[*big.Int]{Pattern: a.Pattern, Value: Zeros(len(a.Value), 1)},
		rowDenominators: make([]*big.Int, a.Rows),
		denominator:     s.quotient(all, common{}),
		cofactors:       make([]*big.Int, a.Rows),
	}
	for i, c := range rows {
		m.rowDenominators[i], m.cofactors[i] = s.quotient(c, common{}), s.quotient(all, c)
	}
	for p, i := range a.Index {
		s.scale(m.Value[p], a.Value[p], rows[i])
	}
	return m
}

// Abs returns the matrix of absolute values.
func (m *Matrix) Abs() *Matrix {
	abs := *m
	abs.Value = Vector{Numerators: m.Value}.Abs().Numerators
	return &abs
}

// MultiplyIntegers returns the product of m's integers, without their row
// denominators, and x.
func (m *Matrix) MultiplyIntegers(x Vector) Vector {
	sums := Zeros(m.Rows, x.Denominator.BitLen()+256)
	var term big.Int
	for j, xj := range x.Numerators {
		if xj.Sign() == 0 {
			continue
		}
		rows, values := m.Column(j)
		for k, i := range rows {
			sums[i].Add(sums[i], term.Mul(values[k], xj))
		}
	}
	return Vector{sums, x.Denominator}
}

// ScaleByRow returns each entry of v times its row's denominator.
func (m *Matrix) ScaleByRow(v Vector) Vector {
	return Vector{multiplyEach(v, m.rowDenominators), v.Denominator}
}

func multiplyEach(v Vector, factors []*big.Int) []*big.Int {
	products, room := Zeros(len(factors), 0), slab{bitLen: v.Denominator.BitLen() + 128}
	for i, z := range products {
		if n := v.Numerators[i]; n.Sign() != 0 {
			room.lend(z).Mul(n, factors[i])
		}
	}
	return products
}

// Multiply returns m·x.
func (m *Matrix) Multiply(x Vector) Vector {
	sums := m.MultiplyIntegers(x).Numerators
	for i, sum := range sums {
		sum.Mul(sum, m.cofactors[i])
	}
	return Vector{sums, product(m.denominator, x.Denominator)}
}

// MultiplyTransposed returns mᵀ·y.
func (m *Matrix) MultiplyTransposed(y Vector) Vector {
	denominator := product(m.denominator, y.Denominator)
	scaled := multiplyEach(y, m.cofactors)
	sums, room := Zeros(m.Columns, 0), slab{bitLen: denominator.BitLen() + 64}
	var term big.Int
	for j, sum := range sums {
		rows, values := m.Column(j)
		for k, i := range rows {
			if scaled[i].Sign() != 0 {
				room.lend(sum).Add(sum, term.Mul(values[k], scaled[i]))
			}
		}
	}
	return Vector{sums, denominator}
}
