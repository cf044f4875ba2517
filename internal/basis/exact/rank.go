package exact

import (
	"math/big"
	"slices"

	"github.com/xprec/xprec/internal/basis/lu"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/sparse"
)

// HasRank reports a proof that the listed columns of a have at least the given
// rank in the rows that keep accepts. A rank modulo a prime is never too high.
// The only errors are those of the meter.
func HasRank(meter work.Meter, a *sparse.Matrix[*big.Int], keep func(row int32) bool, columns []int, rank int) (bool, error) {
	// One prime divides a determinant by bad luck, but hardly two.
	for _, limit := range [...]uint64{1 << 62, 1 << 61} {
		field := primeBelow(limit)
		factors, err := lu.Eliminate(meter, field, field.submatrix(a, keep, columns), lu.Limits{})
		if err != nil || factors.Rank >= rank {
			return err == nil, err
		}
	}
	return false, nil
}

// BasisOf returns a basis with as many of the listed columns as fit, and no other.
// The only errors are those of the meter.
func BasisOf(meter work.Meter, a *sparse.Matrix[*big.Int], columns []int) ([]simplex.Status, error) {
	field := primeBelow(1 << 62)
	factor, everyRow := lu.New(field, a.Rows), func(int32) bool { return true }
	if err := factor.Factorize(meter, field.submatrix(a, everyRow, columns), lu.AllColumns(len(columns)), lu.Limits{}); err != nil {
		return nil, err
	}
	basis := slices.Repeat([]simplex.Status{simplex.AtLower}, a.Columns+a.Rows)
	for _, k := range factor.Columns {
		if k < 0 {
			basis[a.Columns+int(^k)] = simplex.Basic
		} else {
			basis[columns[k]] = simplex.Basic
		}
	}
	return basis, nil
}

// submatrix returns the residues of some columns, with zeros in the rows that are not kept.
func (f *prime) submatrix(a *sparse.Matrix[*big.Int], keep func(row int32) bool, columns []int) *sparse.Matrix[uint64] {
	residues := &sparse.Matrix[uint64]{Pattern: sparse.Pattern{Rows: a.Rows, Columns: len(columns), Start: []int32{0}}}
	for _, j := range columns {
		index, value := a.Column(j)
		for p, i := range index {
			if keep(i) {
				residues.Index, residues.Value = append(residues.Index, i), append(residues.Value, f.entryOf(value[p]))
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
