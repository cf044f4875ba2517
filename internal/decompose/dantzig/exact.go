package dantzig

import (
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
)

// exactColumn is a column's entries in the master's matrix. It leaves out rounding
// errors, which would spoil the scaling; bounds and violations still count them.
type exactColumn struct {
	rows   []int32
	values []num.Number
}

func (g *generator[T]) exactly(c *column[T]) *exactColumn {
	if c.exact == nil {
		e, size := new(exactColumn), g.links.abs(g.ops.MaxAbs(c.usage))
		for i, u := range c.usage {
			if g.ops.Sign(g.denoised(u, size)) != 0 {
				e.rows, e.values = append(e.rows, int32(i)), append(e.values, g.number(u))
			}
		}
		if !c.ray {
			e.rows, e.values = append(e.rows, int32(g.links.Rows+c.group)), append(e.values, num.Int(1))
		}
		c.exact = e
	}
	return c.exact
}

// number returns x as a model's number, to within half a unit in its last place.
func (g *generator[T]) number(x T) num.Number {
	if !g.ops.Finite(x) {
		g.overflowed = true
		return num.Number{}
	}
	if hi, lo := g.ops.Pair(x); g.ops.Precision() <= float64Bits && lo == 0 && g.ops.FromFloat64(hi).Cmp(x) == 0 {
		return num.Shortest(hi)
	}
	return num.FromRat(x.Rat())
}

// builder makes a problem whose rows are equations, column by column.
type builder struct{ problem.Problem }

func newBuilder(rows int) *builder {
	b := new(builder)
	b.Rows, b.Start, b.RowLower = rows, []int32{0}, make([]num.Number, rows)
	b.RowUpper = b.RowLower
	return b
}

func (b *builder) add(cost, lower, upper num.Number, rows []int32, values []num.Number) {
	b.Cost, b.Lower, b.Upper = append(b.Cost, cost), append(b.Lower, lower), append(b.Upper, upper)
	b.Index, b.Value = append(b.Index, rows...), append(b.Value, values...)
	b.Start = append(b.Start, int32(len(b.Index)))
	b.Columns++
}
