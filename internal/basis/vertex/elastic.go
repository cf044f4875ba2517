package vertex

import (
	"slices"

	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/vec"
)

// Elastic returns a search that turns an approximate Farkas ray into a basis, or
// nil if float64 cannot describe its start.
//
// Put each variable on the bound that the ray holds it at, and add a column t ≥ 0
// that makes up the rows' residuals at t = 1. That point and the ray are then
// optimal for minimizing t, and any optimal duals with t > 0 are a Farkas ray.
func (s *Search) Elastic(ray vec.Vector) *Search {
	p, ops := s.Problem, vec.For(f64.Float(0))
	n, y := p.Columns, vec.Loaded(ops, ray)
	entries := make([]f64.Float, len(p.Value))
	num.ToSlice(ops, entries, p.Value)

	// These run over the columns, t, and the rows.
	values, multipliers := make([]f64.Float, n+1+p.Rows), make([]f64.Float, n+1, n+1+p.Rows)
	ops.Dots(multipliers[:n], p.Start, p.Start[1:], p.Index, entries, y)
	ops.Scale(multipliers, -1, multipliers)
	multipliers = append(multipliers, y...)
	x, residual := hold(multipliers, p.Lower, p.Upper), hold(y, p.RowLower, p.RowUpper)
	num.ToSlice(ops, values, slices.Concat(x, []num.Number{num.Int(1)}, residual))
	contradiction := ops.Dot(values, multipliers)
	const noise = 0x1p-40 // a contradiction below this share of its terms is lost in rounding
	if !(contradiction > noise*ops.AbsDot(values, multipliers)) || !ops.Finite(contradiction) {
		return nil
	}
	for j, xj := range x {
		rows, column := p.Column(j)
		for k := 0; k < len(rows) && !xj.IsZero(); k++ {
			residual[rows[k]] = residual[rows[k]].Sub(column[k].Mul(xj))
		}
	}
	return &Search{
		Problem: withColumn(p, residual, num.Shortest(float64(contradiction))),
		Values:  vec.Wrap(ops, values), ReducedCosts: vec.Wrap(ops, multipliers), Ladder: s.Ladder, Ledger: s.Ledger,
	}
}

// hold returns the bound that each multiplier calls for, or else any value within bounds.
func hold(multipliers []f64.Float, lower, upper []num.Number) []num.Number {
	values := make([]num.Number, len(lower))
	for j := range values {
		if !upper[j].IsInf() && (multipliers[j] < 0 || lower[j].IsInf()) {
			values[j] = upper[j]
		} else if !lower[j].IsInf() {
			values[j] = lower[j]
		}
	}
	return values
}

// withColumn returns p with one more column, not negative, which alone has a cost.
func withColumn(p *problem.Problem, column []num.Number, cost num.Number) *problem.Problem {
	wider := &problem.Problem{
		Matrix: p.Matrix, RowLower: p.RowLower, RowUpper: p.RowUpper,
		Cost:  append(make([]num.Number, p.Columns), cost),
		Lower: append(slices.Clip(p.Lower), num.Number{}), Upper: append(slices.Clip(p.Upper), num.Inf(1)),
	}
	wider.Index, wider.Value = slices.Clip(p.Index), slices.Clip(p.Value)
	for i, v := range column {
		if !v.IsZero() {
			wider.Index, wider.Value = append(wider.Index, int32(i)), append(wider.Value, v)
		}
	}
	wider.Start, wider.Columns = append(slices.Clip(p.Start), int32(len(wider.Index))), p.Columns+1
	return wider
}
