package presolve

import (
	"math/rand/v2"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
)

// generator makes small, degenerate problems with work for every rule.
type generator struct{ *rand.Rand }

func (g generator) small() num.Number { return num.Int(int64(g.IntN(7) - 3)) }

func (g generator) coefficient() num.Number {
	choices := [...]num.Number{num.Int(1), num.Int(1), num.Int(2), num.Int(3), num.Decimal(1, -1), num.Decimal(7, -1)}
	return choices[g.IntN(len(choices))].Mul(num.Int(int64(2*g.IntN(2) - 1)))
}

// around returns an interval that holds v, and a multiplier that is optimal
// there when minimizing.
func (g generator) around(v num.Number) (bounds interval, multiplier num.Number) {
	for _, d := range sides {
		switch g.IntN(5) {
		case 0, 1:
			bounds[d] = v
			if g.IntN(3) > 0 {
				multiplier = g.coefficient().Abs().Mul(num.Int(int64(-d.sign())))
			}
		case 2:
			bounds[d] = v.Add(num.Int(int64(d.sign() * (1 + g.IntN(4)))))
		default:
			bounds[d] = num.Inf(d.sign())
		}
	}
	return bounds, multiplier
}

// matrix returns dense columns, with some rows and columns combinations of others.
func (g generator) matrix(rows, columns int) [][]num.Number {
	a, perColumn := make([][]num.Number, columns), 1+g.IntN(3)
	for j := range a {
		a[j] = make([]num.Number, rows)
		for range g.IntN(2) + perColumn {
			a[j][g.IntN(rows)] = g.coefficient()
		}
	}
	for range g.IntN(3) {
		from, to, ratio := g.IntN(rows), g.IntN(rows), g.coefficient()
		for j := range a {
			a[j][to] = a[j][from].Mul(ratio)
		}
	}
	for range g.IntN(2) {
		first, second, to, ratio := g.IntN(rows), g.IntN(rows), g.IntN(rows), g.coefficient()
		for j := range a {
			a[j][to] = a[j][first].Add(a[j][second].Mul(ratio))
		}
	}
	for range g.IntN(3) {
		from, to, ratio := g.IntN(columns), g.IntN(columns), g.coefficient()
		for i := range rows {
			a[to][i] = a[from][i].Mul(ratio)
		}
	}
	return a
}

// planted returns a problem that is built around an optimal point, and that point.
func (g generator) planted() (p *problem.Problem, x, y []num.Number) {
	rows := 1 + g.IntN(8)
	p = fromColumns(rows, g.matrix(rows, 1+g.IntN(12)))
	p.Offset = g.small()
	activity := make([]num.Number, rows)
	for j := range p.Columns {
		x = append(x, g.small())
		bounds, reducedCost := g.around(x[j])
		p.Lower[j], p.Upper[j], p.Cost[j] = bounds[lower], bounds[upper], reducedCost
		index, values := p.Column(j)
		for k, i := range index {
			activity[i] = activity[i].Add(values[k].Mul(x[j]))
		}
	}
	for i, v := range activity {
		bounds, multiplier := g.around(v)
		if g.IntN(3) == 0 {
			bounds = interval{v, v}
		}
		p.RowLower[i], p.RowUpper[i], y = bounds[lower], bounds[upper], append(y, multiplier)
	}
	for j := range p.Columns {
		index, values := p.Column(j)
		for k, i := range index {
			p.Cost[j] = p.Cost[j].Add(values[k].Mul(y[i]))
		}
	}
	if p.Maximize = g.IntN(2) == 0; p.Maximize {
		negate(p.Cost)
		negate(y)
	}
	return p, x, y
}

// spoil moves some sides and costs, by much or by less than a float64 can tell.
// That often makes the problem infeasible or unbounded.
func (g generator) spoil(p *problem.Problem) {
	scale := num.Decimal(1, -25*g.IntN(2))
	for range g.IntN(3) {
		i, shift := g.IntN(p.Rows), g.small().Mul(scale)
		p.RowLower[i], p.RowUpper[i] = p.RowLower[i].Add(shift), p.RowUpper[i].Add(shift)
	}
	for range g.IntN(3) {
		j := g.IntN(p.Columns)
		p.Cost[j] = p.Cost[j].Add(g.small().Mul(scale))
	}
}

func negate(v []num.Number) {
	for i, x := range v {
		v[i] = x.Neg()
	}
}

// fromColumns returns a problem with the given dense columns and zeros elsewhere.
func fromColumns(rows int, a [][]num.Number) *problem.Problem {
	zeros := func(n int) []num.Number { return make([]num.Number, n) }
	p := &problem.Problem{
		Cost: zeros(len(a)), Lower: zeros(len(a)), Upper: zeros(len(a)),
		RowLower: zeros(rows), RowUpper: zeros(rows),
	}
	p.Rows, p.Columns, p.Start = rows, len(a), []int32{0}
	for _, column := range a {
		for i, v := range column {
			if !v.IsZero() {
				p.Index, p.Value = append(p.Index, int32(i)), append(p.Value, v)
			}
		}
		p.Start = append(p.Start, int32(len(p.Index)))
	}
	return p
}
