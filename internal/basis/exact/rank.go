package exact

import (
	"context"
	"math/big"

	"github.com/xprec/xprec/internal/basis/lu"
	"github.com/xprec/xprec/sparse"
)

// HasRank reports a proof that the listed columns of a have at least the given
// rank in the rows that keep accepts. A rank modulo a prime is never too high.
// The only errors are those of work.Spend.
func HasRank(ctx context.Context, a *sparse.Matrix[*big.Int], keep func(row int32) bool, columns []int, rank int) (bool, error) {
	// One prime divides a determinant by bad luck, but hardly two.
	for _, limit := range [...]uint64{1 << 62, 1 << 61} {
		field := primeBelow(limit)
		residues := &sparse.Matrix[uint64]{Pattern: sparse.Pattern{Rows: a.Rows, Columns: len(columns), Start: []int32{0}}}
		for _, j := range columns {
			index, value := a.Column(j)
			for p, i := range index {
				if keep(i) {
					residues.Index, residues.Value = append(residues.Index, i), append(residues.Value, field.entryOf(value[p]))
				}
			}
			residues.Start = append(residues.Start, int32(len(residues.Index)))
		}
		factors, err := lu.Eliminate(ctx, field, residues, lu.Limits{})
		if err != nil || factors.Rank >= rank {
			return err == nil, err
		}
	}
	return false, nil
}

// entryOf returns any integer as a matrix entry.
func (f *prime) entryOf(n *big.Int) uint64 {
	if n.IsInt64() {
		return f.entry(n.Int64() % int64(f.p))
	}
	return f.entry(new(big.Int).Mod(n, f.asBig).Int64())
}
