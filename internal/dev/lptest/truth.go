package lptest

import (
	"slices"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/lp"
)

// Truth returns the status and the optimum of a problem of a few columns. It uses
// Fourier–Motzkin elimination in fractions, and so shares no method with the solver.
func Truth(p *problem.Problem) (lp.Status, num.Number) {
	sense := num.Int(1)
	if p.Maximize {
		sense = num.Int(-1)
	}
	all := constraintsOf(p, sense)
	for j := range p.Columns {
		all = eliminate(all, j)
	}
	least := num.Inf(-1)
	for _, c := range all {
		factor, constant := c.terms[p.Columns], c.terms[p.Columns+1]
		if factor.IsZero() && (constant.Sign() < 0 || c.isEquation && constant.Sign() > 0) {
			return lp.Infeasible, num.Number{}
		} else if !factor.IsZero() && constant.Quo(factor).Neg().Cmp(least) > 0 {
			least = constant.Quo(factor).Neg()
		}
	}
	if least.IsInf() {
		return lp.Unbounded, num.Number{}
	}
	return lp.Optimal, least.Mul(sense).Add(p.Offset)
}

// constraint is terms·(x, t, 1) ≥ 0, or = 0, where t bounds the objective from above.
type constraint struct {
	terms      []num.Number
	isEquation bool
}

func constraintsOf(p *problem.Problem, sense num.Number) (all []constraint) {
	n := p.Columns
	lines := make([][]num.Number, n+p.Rows+1)
	for k := range lines {
		lines[k] = make([]num.Number, n+2)
	}
	objective := lines[n+p.Rows]
	objective[n] = num.Int(1)
	for j := range n {
		lines[j][j], objective[j] = num.Int(1), p.Cost[j].Mul(sense).Neg()
		rows, values := p.Column(j)
		for k, i := range rows {
			lines[n+int(i)][j] = values[k]
		}
	}
	for k, line := range lines[:n+p.Rows] {
		lower, upper := p.BoundsAt(k)
		if line[n+1] = lower.Neg(); !lower.IsInf() {
			all = append(all, constraint{slices.Clone(line), lower.Equal(upper)})
		}
		if line[n+1] = upper.Neg(); !upper.IsInf() && !lower.Equal(upper) {
			all = append(all, constraint{terms: make([]num.Number, n+2)}.plus(num.Int(-1), line))
		}
	}
	return append(all, constraint{terms: objective})
}

func (c constraint) plus(factor num.Number, terms []num.Number) constraint {
	c.terms = slices.Clone(c.terms)
	for k, term := range terms {
		c.terms[k] = c.terms[k].Add(factor.Mul(term))
	}
	return c
}

// eliminate returns the constraints that the others put on the variables besides j.
func eliminate(all []constraint, j int) (rest []constraint) {
	equation := slices.IndexFunc(all, func(c constraint) bool { return c.isEquation && !c.terms[j].IsZero() })
	for _, c := range all {
		if c.terms[j].IsZero() {
			rest = append(rest, c)
			continue
		}
		for k, other := range all {
			if k == equation || equation < 0 && c.terms[j].Sign() > 0 && other.terms[j].Sign() < 0 {
				rest = append(rest, c.plus(c.terms[j].Quo(other.terms[j]).Neg(), other.terms))
			}
		}
	}
	return rest
}
