package lptest

import (
	"math/rand/v2"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/lp"
)

// Tie is a tiny problem with many ties, and exact vectors for a claim about it.
// The least move of a number may decide whether the claim is true.
type Tie struct {
	problem.Problem
	// X and Y are optimal, or X is a primal ray, or Y a dual one. A ray may gain nothing.
	X, Y   []num.Number
	random *rand.Rand
}

// NewTie returns one for a claim.
func NewTie(claim lp.Status, random *rand.Rand) *Tie {
	t := &Tie{random: random}
	t.Rows, t.Columns, t.Maximize, t.Offset, t.Start = 1+random.IntN(3), 1+random.IntN(3), random.IntN(2) == 0, t.small(), []int32{0}
	activity := make([]num.Number, t.Rows)
	for range t.Rows {
		t.Y = append(t.Y, t.small().Quo(num.Int(3)))
	}
	for j := range t.Columns {
		t.X = append(t.X, t.small().Quo(num.Int(7)))
		price := t.addEntries(t.X[j], activity)
		reduced := t.small()
		if claim == lp.Infeasible {
			reduced = price.Neg()
		}
		lower, upper := t.interval(claim, t.X[j], reduced)
		t.Cost, t.Lower, t.Upper = append(t.Cost, price.Add(reduced)), append(t.Lower, lower), append(t.Upper, upper)
	}
	for i, value := range activity {
		lower, upper := t.interval(claim, value, t.Y[i])
		t.RowLower, t.RowUpper = append(t.RowLower, lower), append(t.RowUpper, upper)
	}
	if t.Maximize && claim != lp.Infeasible {
		scale(num.Int(-1), t.Cost, t.Y)
	}
	return t
}

func (t *Tie) small() num.Number { return num.Int(t.random.Int64N(5) - 2) }

// addEntries adds a column with the value x, and returns its product with Y.
func (t *Tie) addEntries(x num.Number, activity []num.Number) (price num.Number) {
	for i := range activity {
		if entry := t.small(); !entry.IsZero() {
			t.Index, t.Value = append(t.Index, int32(i)), append(t.Value, entry)
			activity[i], price = activity[i].Add(entry.Mul(x)), price.Add(entry.Mul(t.Y[i]))
		}
	}
	t.Start = append(t.Start, int32(len(t.Index)))
	return price
}

// interval returns one that suits a line's value and multiplier, or for a primal ray its direction.
func (t *Tie) interval(claim lp.Status, value, multiplier num.Number) (lower, upper num.Number) {
	end := func(sign int) num.Number {
		switch kind := t.random.IntN(4); {
		case claim == lp.Unbounded && value.Sign() == sign:
			return num.Inf(sign)
		case claim != lp.Unbounded && multiplier.Sign() == -sign || kind == 0:
			return value
		case kind == 1:
			return value.Add(num.Int(int64(sign)))
		}
		return num.Inf(sign)
	}
	return end(-1), end(1)
}

// Nudge moves a side, both sides of a line, a cost or an entry by 10^−places. No bounds cross.
func (t *Tie) Nudge(places int) {
	move, j, i := num.Decimal(2*t.random.Int64N(2)-1, -places), t.random.IntN(t.Columns), t.random.IntN(t.Rows)
	lower, upper := &t.Lower[j], &t.Upper[j]
	if t.random.IntN(2) == 0 {
		lower, upper = &t.RowLower[i], &t.RowUpper[i]
	}
	switch kind := t.random.IntN(6); {
	case kind == 0:
		t.Cost[j] = t.Cost[j].Add(move)
	case kind == 1 && len(t.Value) > 0:
		k := t.random.IntN(len(t.Value))
		t.Value[k] = t.Value[k].Add(move.Quo(num.Int(3)))
	case kind == 2 && move.Sign() < 0:
		*lower = lower.Add(move)
	case kind == 2:
		*upper = upper.Add(move)
	default:
		*lower, *upper = lower.Add(move), upper.Add(move)
	}
}

// Blur moves some entries of the vectors by about 10^−places.
func (t *Tie) Blur(places int) {
	for _, v := range [][]num.Number{t.X, t.Y} {
		for k := range v {
			v[k] = v[k].Add(t.small().Mul(num.Decimal(t.random.Int64N(2), -places)))
		}
	}
}

// ChangeUnits multiplies the rows, the columns, the objective and a ray by powers
// of ten up to 10^±places. The status stays, and the optimum grows by the factor returned.
func (t *Tie) ChangeUnits(claim lp.Status, places int) num.Number {
	unit := func() num.Number { return num.Decimal(1, (t.random.IntN(5)-2)*places/2) }
	rowUnits, costUnit := make([]num.Number, t.Rows), unit()
	for i := range rowUnits {
		rowUnits[i] = unit()
		scale(rowUnits[i], t.RowLower[i:i+1], t.RowUpper[i:i+1])
		t.Y[i] = t.Y[i].Quo(rowUnits[i])
	}
	for j := range t.Columns {
		u := unit()
		scale(num.Int(1).Quo(u), t.Lower[j:j+1], t.Upper[j:j+1], t.X[j:j+1])
		rows, values := t.Column(j)
		scale(u, t.Cost[j:j+1], values)
		for k, i := range rows {
			values[k] = values[k].Mul(rowUnits[i])
		}
	}
	scale(costUnit, t.Cost, t.Y)
	if t.Offset = t.Offset.Mul(costUnit); claim != lp.Optimal {
		scale(unit(), t.X, t.Y)
	}
	return costUnit
}

func scale(factor num.Number, vectors ...[]num.Number) {
	for _, v := range vectors {
		for k := range v {
			v[k] = v[k].Mul(factor)
		}
	}
}

// Rounded returns x in the type of like, where it may underflow or overflow.
func Rounded[T arith.Field[T]](like T, x []num.Number) []T {
	ops, rounded := vec.For(like), make([]T, len(x))
	for k, exact := range x {
		rounded[k] = ops.FromBig(exact.Big(ops.Precision()))
	}
	return rounded
}
