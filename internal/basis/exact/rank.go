package exact

import (
	"math/big"
	"slices"

	"github.com/xprec/xprec/internal/basis/lu"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/sparse"
)

// HasRank reports whether the listed columns of a have at least the given rank in
// the rows that keep accepts. The only errors are those of the meter.
func HasRank(meter work.Meter, a *sparse.Matrix[*big.Int], keep func(row int32) bool, columns []int, rank int) (bool, error) {
	rows := slices.DeleteFunc(lu.AllColumns(a.Rows), func(i int32) bool { return !keep(i) })
	for field := liftingPrime(a, len(rows)); ; field = field.next() {
		m, err := findMinor(meter, field, a, rows, columns)
		if err != nil || len(m.rows) >= rank {
			return err == nil, err
		}
		if below, err := m.provesRankBelow(meter, a, rank); below || err != nil {
			return false, err
		}
	}
}

// BasisOf returns a basis with as many of the listed columns as fit, and no other.
// The only errors are those of the meter.
func BasisOf(meter work.Meter, a *sparse.Matrix[*big.Int], columns []int) ([]simplex.Status, error) {
	for field := liftingPrime(a, a.Rows); ; field = field.next() {
		m, err := findMinor(meter, field, a, lu.AllColumns(a.Rows), columns)
		if err != nil {
			return nil, err
		}
		if largest, err := m.provesRankBelow(meter, a, len(m.rows)+1); err != nil {
			return nil, err
		} else if largest {
			return m.basis(a), nil
		}
	}
}

// minor is a largest square part of some rows and columns that is nonsingular
// modulo a prime. It is nonsingular in fractions too, but there a larger one may be.
type minor struct {
	field                   *prime
	rows, columns           []int32
	otherRows, otherColumns []int32
}

func findMinor(meter work.Meter, field *prime, a *sparse.Matrix[*big.Int], rows []int32, listed []int) (*minor, error) {
	columns := make([]int32, len(listed))
	for k, j := range listed {
		columns[k] = int32(j)
	}
	factor := lu.New(field, len(rows))
	if err := factor.Factorize(meter, field.submatrix(a, rows, columns), lu.AllColumns(len(columns)), lu.Limits{}); err != nil {
		return nil, err
	}
	return newMinor(field, factor, rows, columns), nil
}

// newMinor takes the pivots of a factorization of the given rows and columns.
func newMinor(field *prime, factor *lu.Factor[uint64], rows, columns []int32) *minor {
	rowIsOther, columnIsPivot := make([]bool, len(rows)), make([]bool, len(columns))
	for _, k := range factor.Columns {
		if k < 0 {
			rowIsOther[^k] = true
		} else {
			columnIsPivot[k] = true
		}
	}
	m := &minor{field: field}
	m.otherRows, m.rows = partition(rows, rowIsOther)
	m.columns, m.otherColumns = partition(columns, columnIsPivot)
	return m
}

func partition(all []int32, chosen []bool) (in, out []int32) {
	for k, index := range all {
		if chosen[k] {
			in = append(in, index)
		} else {
			out = append(out, index)
		}
	}
	return in, out
}

// provesRankBelow reports a proof that the rank in fractions is below a limit, which
// exceeds the minor's order. Each column that is exactly a combination of the
// minor's lowers the bound by one, and so does each such row. If one is not, the
// prime divides a larger determinant, and another prime must decide.
func (m *minor) provesRankBelow(meter work.Meter, a *sparse.Matrix[*big.Int], limit int) (bool, error) {
	needed := len(m.rows) + min(len(m.otherRows), len(m.otherColumns)) + 1 - limit
	if needed <= 0 {
		return true, nil
	}
	if len(m.otherRows) < len(m.otherColumns) {
		a, m = a.Transpose(), &minor{m.field, m.columns, m.rows, m.otherColumns, m.otherRows}
	}
	s := &system{field: m.field, rows: m.rows, height: a.Rows, width: a.Columns}
	if err := s.load(meter, a, m.columns); err != nil {
		return false, err
	}
	for _, j := range m.otherColumns[:needed] {
		if spanned, err := s.spans(meter, a, int(j), m.otherRows); !spanned {
			return false, err
		}
	}
	return true, nil
}

// spans reports whether the combination of the system's columns that gives column j in its rows does so in others too.
func (s *system) spans(meter work.Meter, a *sparse.Matrix[*big.Int], j int, others []int32) (bool, error) {
	column := rational.Vector{Numerators: slices.Repeat([]*big.Int{new(big.Int)}, a.Rows), Denominator: big.NewInt(1)}
	index, values := a.Column(j)
	for p, i := range index {
		column.Numerators[i] = values[p]
	}
	x, err := s.solve(meter, column)
	if err != nil {
		return false, err
	}
	x.Numerators[j] = new(big.Int).Sub(x.Numerators[j], x.Denominator)
	residuals := (&rational.Matrix{Matrix: *a}).MultiplyIntegers(x).Numerators
	return !slices.ContainsFunc(others, func(i int32) bool { return residuals[i].Sign() != 0 }), nil
}

// basis returns that of the minor's columns and the other rows.
func (m *minor) basis(a *sparse.Matrix[*big.Int]) []simplex.Status {
	basis := slices.Repeat([]simplex.Status{simplex.AtLower}, a.Columns+a.Rows)
	for _, j := range m.columns {
		basis[j] = simplex.Basic
	}
	for _, i := range m.otherRows {
		basis[a.Columns+int(i)] = simplex.Basic
	}
	return basis
}

// submatrix returns the residues of some rows and columns.
func (f *prime) submatrix(a *sparse.Matrix[*big.Int], rows, columns []int32) *sparse.Matrix[uint64] {
	residues := &sparse.Matrix[uint64]{Pattern: sparse.Pattern{Rows: len(rows), Columns: len(columns), Start: []int32{0}}}
	place := placesOf(rows, a.Rows)
	for _, j := range columns {
		index, value := a.Column(int(j))
		for p, i := range index {
			if place[i] >= 0 {
				residues.Index, residues.Value = append(residues.Index, place[i]), append(residues.Value, f.entryOf(value[p]))
			}
		}
		residues.Start = append(residues.Start, int32(len(residues.Index)))
	}
	return residues
}

// entryOf returns any integer as a matrix entry.
func (f *prime) entryOf(n *big.Int) uint64 {
	if n.IsInt64() {
		return f.entry(n.Int64() % int64(f.p))
	}
	return f.entry(new(big.Int).Mod(n, f.asBig).Int64())
}
