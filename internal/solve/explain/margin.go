package explain

import (
	"cmp"
	"math"
	"slices"

	"github.com/xprec/xprec/arith/double"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/prove"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/lp"
)

// marginDigits is how many digits a margin is given to.
const marginDigits = 2

// roundingMove returns the move up to which infeasibility looks like rounding in
// the data. It is about what the tolerances of float64 solvers forgive.
func roundingMove() num.Number { return num.Decimal(1, -9) }

// measure returns the conflict to report, which may be nil, and its margin. That is
// f, unless a move that was tried would mend f and another conflict stood in its way.
func (q *inquiry) measure(f *found, mender *mender) (*found, *lp.Margin) {
	m := q.margin(f)
	// A pure solve is an experiment on the iteration, and does no exact work unasked.
	if m.Withstands.Float64() < roundingMove().Float64() && (q.config.Effort != prove.NoProof || !q.config.Ladder.Pure) {
		const effort = 20_000 // a few solves' worth: without this answer the verdict looks like a fault
		if moves, _ := mender.least(q.briefly(effort), roundingMove()); moves != nil {
			suffices := public(moves.largest(q.Problem).Round(marginDigits, rational.Outward))
			m.Suffices = &suffices
			return f, m
		}
	}
	tried := max(roundingMove().Float64(), q.questions.Repair.Float64())
	if obstacle := mender.obstacle; obstacle != nil && m.Withstands.Float64() < tried && obstacle.Margin.Cmp(f.floor()) > 0 {
		return obstacle, q.margin(obstacle)
	}
	return f, m
}

// margin describes f or, for nil, the answer's own ray.
func (q *inquiry) margin(f *found) *lp.Margin {
	var sides []verdict.Side
	var size rational.Fraction
	m := &lp.Margin{Proved: f != nil || q.Crossed >= 0}
	switch {
	case q.Crossed >= 0:
		lower, upper := q.Problem.BoundsAt(q.Crossed)
		size = rational.FromNumber(lower.Sub(upper).Quo(lower.Abs().Add(upper.Abs())))
		m.Constraints = []lp.Constraint{q.constraint(q.Crossed, lp.BothSides)}
	case f != nil:
		sides, size = f.sides(), f.Margin
	default:
		sides, size = q.weighRay()
	}
	if sides != nil {
		// Of equal weights, as those of sides that are 0, a row says more than a bound.
		isRow := func(s verdict.Side) int { return min(1, max(0, s.Variable+1-q.Problem.Columns)) }
		slices.SortStableFunc(sides, func(a, b verdict.Side) int { return cmp.Or(cmp.Compare(b.Weight, a.Weight), isRow(b)-isRow(a)) })
		m.Constraints = q.constraints(sides)
	}
	m.Withstands = public(below(size))
	return m
}

// below returns a short decimal that is less than a positive f, and else 0.
func below(f rational.Fraction) num.Number {
	if f.Sign() <= 0 {
		return num.Number{}
	}
	const hair = 1_000_000
	return f.Quo(rational.FromNumber(num.Decimal(hair+1, 0).Quo(num.Int(hair)))).Round(marginDigits, rational.Inward)
}

// weighRay returns the sides and the margin of the answer's ray, in double-double.
func (q *inquiry) weighRay() (sides []verdict.Side, margin rational.Fraction) {
	p, ops := q.Problem, vec.For(double.Float{})
	y, entries := vec.View(ops, q.DualRay), make([]double.Float, len(p.Value))
	num.ToSlice(ops, entries, p.Value)
	multipliers := make([]double.Float, p.Columns, p.Columns+p.Rows)
	ops.Dots(multipliers, p.Start, p.Start[1:], p.Index, entries, y)
	ops.Scale(multipliers, ops.FromFloat64(-1), multipliers)
	multipliers = append(multipliers, y...)

	values := make([]double.Float, len(multipliers))
	for k, multiplier := range multipliers {
		side, upper := p.BoundsAt(k)
		isUpper := ops.Sign(multiplier) < 0
		if isUpper {
			side = upper
		}
		if ops.Sign(multiplier) != 0 && !side.IsInf() {
			values[k] = num.To(ops, side)
			sides = append(sides, verdict.Side{Variable: k, Upper: isUpper, Weight: ops.Log2(multiplier.Mul(values[k])) * math.Log10(2)})
		}
	}
	if share := ops.Dot(multipliers, values).Quo(ops.AbsDot(multipliers, values)).Rat(); share != nil {
		margin = rational.FromRat(share)
	}
	return sides, margin
}
