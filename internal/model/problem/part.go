package problem

import (
	"math/big"
	"slices"

	"github.com/xprec/xprec/internal/model/num"
)

// Part returns the problem on some of p's rows, which ascend, and some of its
// columns, without the offset. Its cost does not grow with what is left out.
func (p *Problem) Part(rows, columns []int) *Problem {
	part := &Problem{
		Maximize: p.Maximize,
		Cost:     Pick(p.Cost, columns), Lower: Pick(p.Lower, columns), Upper: Pick(p.Upper, columns),
		RowLower: Pick(p.RowLower, rows), RowUpper: Pick(p.RowUpper, rows),
	}
	part.Rows, part.Columns = len(rows), len(columns)
	part.Start = make([]int32, 1, len(columns)+1)
	for _, j := range columns {
		for q := p.Start[j]; q < p.Start[j+1]; q++ {
			if i, ok := slices.BinarySearch(rows, int(p.Index[q])); ok {
				part.Index, part.Value = append(part.Index, int32(i)), append(part.Value, p.Value[q])
			}
		}
		part.Start = append(part.Start, int32(len(part.Index)))
	}
	return part
}

// Pick returns the entries of x at the given indices.
func Pick[E any](x []E, indices []int) []E {
	picked := make([]E, len(indices))
	for k, index := range indices {
		picked[k] = x[index]
	}
	return picked
}

// Face holds each column and row at the side that its multiplier, of which only the sign
// matters, presses on. By complementary slackness, optimal multipliers leave just the optimal points. Unlike
// a row for the objective, that adds no long fraction and leaves no sliver for rounding to miss.
func (p *Problem) Face(reducedCosts, duals []*big.Int) *Problem {
	multipliers := slices.Concat(reducedCosts, duals)
	return p.WithBounds(func(k int, lower, upper num.Number) (num.Number, num.Number) {
		switch sign := multipliers[k].Sign(); {
		case sign == 0:
			return lower, upper
		case sign > 0 != p.Maximize:
			return lower, lower
		}
		return upper, upper
	})
}

// WithBounds returns p with each column's and then each row's bounds changed.
func (p *Problem) WithBounds(change func(k int, lower, upper num.Number) (num.Number, num.Number)) *Problem {
	lower, upper := slices.Concat(p.Lower, p.RowLower), slices.Concat(p.Upper, p.RowUpper)
	for k := range lower {
		lower[k], upper[k] = change(k, lower[k], upper[k])
	}
	changed, n := *p, p.Columns
	changed.Lower, changed.RowLower, changed.Upper, changed.RowUpper = lower[:n:n], lower[n:], upper[:n:n], upper[n:]
	return &changed
}
