package dantzig

import (
	"math"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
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

// number is [Number], and notes an x that is not finite.
func (g *generator[T]) number(x T) num.Number {
	if !g.ops.Finite(x) {
		g.overflowed = true
	}
	return Number(g.ops, x)
}

// Number returns x as a model's number, or 0 if it is not finite. As in package lp,
// a float64 is its shortest decimal; a number of more bits is exact.
func Number[T arith.Field[T]](ops vec.Ops[T], x T) num.Number {
	if !ops.Finite(x) {
		return num.Number{}
	}
	hi := ops.Float64(x)
	switch {
	case math.IsInf(hi, 0) || ops.FromFloat64(hi).Cmp(x) != 0:
		return num.FromRat(x.Rat())
	case ops.Precision() <= ladder.Float64Bits:
		return num.Shortest(hi)
	}
	return num.FromFloat64(hi)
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
