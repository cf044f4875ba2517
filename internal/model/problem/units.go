package problem

import (
	"slices"

	"github.com/xprec/xprec/internal/model/num"
)

// Units holds the powers of ten by which to multiply each row, each column and the objective.
type Units struct {
	Row, Column []int
	Objective   int
}

// In returns p in other units. Its variables are p's over their columns' powers.
func (p *Problem) In(u Units) *Problem {
	times := func(x num.Number, power int) num.Number { return x.Mul(num.Decimal(1, power)) }
	q := *p
	for _, vector := range []*[]num.Number{&q.Value, &q.Cost, &q.Lower, &q.Upper, &q.RowLower, &q.RowUpper} {
		*vector = slices.Clone(*vector)
	}
	q.Offset = times(p.Offset, u.Objective)
	for i := range p.Rows {
		q.RowLower[i], q.RowUpper[i] = times(p.RowLower[i], u.Row[i]), times(p.RowUpper[i], u.Row[i])
	}
	for j := range p.Columns {
		power := u.Column[j]
		q.Cost[j], q.Lower[j], q.Upper[j] = times(p.Cost[j], power+u.Objective), times(p.Lower[j], -power), times(p.Upper[j], -power)
		for k := p.Start[j]; k < p.Start[j+1]; k++ {
			q.Value[k] = times(p.Value[k], power+u.Row[p.Index[k]])
		}
	}
	return &q
}
