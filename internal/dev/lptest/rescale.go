package lptest

import (
	"math/rand/v2"
	"slices"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
)

// Rescale returns p in other units: each row and column is multiplied by a power
// of ten up to 10^±places. The status and the optimum stay the same.
func Rescale(p *problem.Named, seed uint64, places int) *problem.Named {
	random := rand.New(rand.NewPCG(seed, uint64(places)))
	unit := func() num.Number { return num.Decimal(1, random.IntN(2*places+1)-places) }
	q := *p
	for _, numbers := range []*[]num.Number{&q.Value, &q.Cost, &q.Lower, &q.Upper, &q.RowLower, &q.RowUpper} {
		*numbers = slices.Clone(*numbers)
	}
	rowUnit := make([]num.Number, q.Rows)
	for i := range rowUnit {
		rowUnit[i] = unit()
		q.RowLower[i], q.RowUpper[i] = q.RowLower[i].Mul(rowUnit[i]), q.RowUpper[i].Mul(rowUnit[i])
	}
	for j := range q.Columns {
		u := unit()
		q.Cost[j], q.Lower[j], q.Upper[j] = q.Cost[j].Mul(u), q.Lower[j].Quo(u), q.Upper[j].Quo(u)
		rows, values := q.Column(j)
		for k, i := range rows {
			values[k] = values[k].Mul(u).Mul(rowUnit[i])
		}
	}
	return &q
}
