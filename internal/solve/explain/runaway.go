package explain

import (
	"math/big"
	"slices"

	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/prove"
	"github.com/xprec/xprec/lp"
)

// runaway returns the columns of an extreme ray or, if that takes too long, of the answer's own.
func (q *inquiry) runaway() []lp.Runaway {
	const bits, digits = 128, 8
	ray, _ := rational.FromField(vec.View(vec.For(bigfloat.Zero(bits)), q.PrimalRay)) // it passed, so it is finite
	var columns []int
	for j, n := range ray.Numerators {
		if n.Sign() != 0 {
			columns = append(columns, j)
		}
	}
	if extreme := q.extremeRay(columns); extreme != nil {
		for k, j := range columns {
			ray.Numerators[j] = extreme.Numerators[k]
		}
	}
	rates := ray.Numerators
	columns = slices.DeleteFunc(columns, func(j int) bool { return rates[j].Sign() == 0 })
	slices.SortStableFunc(columns, func(j, k int) int { return rates[k].CmpAbs(rates[j]) })
	runaway := make([]lp.Runaway, len(columns))
	for k, j := range columns {
		rate := rational.Over(rates[j], new(big.Int).Abs(rates[columns[0]]))
		runaway[k] = lp.Runaway{Name: q.model.ColumnNames[j], Rate: public(rate.Round(digits, rational.Nearest))}
	}
	return runaway
}

// extremeRay returns an improving edge of the cone of feasible directions in the given columns, or nil.
func (q *inquiry) extremeRay(columns []int) *rational.Vector {
	if !q.seeksProofs() {
		return nil
	}
	home := func(side num.Number) num.Number {
		if side.IsInf() {
			return side
		}
		return num.Number{}
	}
	cone := q.Problem.Part(everyRow(q.Problem), columns).WithBounds(func(_ int, lower, upper num.Number) (num.Number, num.Number) {
		return home(lower), home(upper)
	})
	t, err := q.session(cone).Prove(q.proving(), prove.Start{Means: prove.Fractions})
	if err != nil {
		return nil
	}
	return t.Fractions().PrimalRay
}
