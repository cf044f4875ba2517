// Package modelinfo describes a model: its sizes, and the spread of its numbers.
package modelinfo

import (
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
)

// Info is the description of a model.
type Info struct {
	Rows, Columns Kinds
	// Each spread is over the finite numbers other than 0.
	Coefficients, Costs, Bounds, RightHandSides Spread
}

// Kinds counts rows or columns by which of their sides are finite.
type Kinds struct {
	Fixed int `json:"fixed"` // both, and equal
	Both  int `json:"both"`
	Lower int `json:"lower"`
	Upper int `json:"upper"`
	Free  int `json:"free"`
}

// Spread has the first numbers of the least and the greatest size.
type Spread struct {
	Count             int
	Smallest, Largest Extreme
}

// Extreme is a number and its place. A row or column of -1 is no part of the place.
type Extreme struct {
	Value       num.Number
	Row, Column int
}

// Describe returns the Info of p.
func Describe(p *problem.Problem) *Info {
	info := new(Info)
	for i, lower := range p.RowLower {
		info.Rows.add(lower, p.RowUpper[i])
		info.RightHandSides.add(lower, i, -1)
		info.RightHandSides.add(p.RowUpper[i], i, -1)
	}
	for j, lower := range p.Lower {
		info.Columns.add(lower, p.Upper[j])
		info.Bounds.add(lower, -1, j)
		info.Bounds.add(p.Upper[j], -1, j)
		info.Costs.add(p.Cost[j], -1, j)
		rows, values := p.Column(j)
		for k, value := range values {
			info.Coefficients.add(value, int(rows[k]), j)
		}
	}
	return info
}

func (k *Kinds) add(lower, upper num.Number) {
	switch {
	case lower.IsInf() && upper.IsInf():
		k.Free++
	case lower.IsInf():
		k.Upper++
	case upper.IsInf():
		k.Lower++
	case lower.Equal(upper):
		k.Fixed++
	default:
		k.Both++
	}
}

func (s *Spread) add(x num.Number, row, column int) {
	if x.IsZero() || x.IsInf() {
		return
	}
	s.Count++
	if s.Count == 1 || x.Abs().Cmp(s.Smallest.Value.Abs()) < 0 {
		s.Smallest = Extreme{x, row, column}
	}
	if x.Abs().Cmp(s.Largest.Value.Abs()) > 0 {
		s.Largest = Extreme{x, row, column}
	}
}
