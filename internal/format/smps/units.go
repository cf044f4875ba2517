package smps

import (
	"slices"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/vec"
)

// In returns m in other units, which are given for the extensive form of one scenario.
func (m *Model) In(u problem.Units) *Model {
	scaled, first, second := *m, *m.First, *m.Second
	scaled.First, scaled.Second, scaled.Values = &first, &second, slices.Clone(m.Values)
	first.Problem = *m.First.In(u)
	u.Row = u.Row[first.Rows:]
	second.Problem = *m.Second.In(u)

	ones := &m.NewRealization().Problem
	for _, vector := range Vectors(ones) {
		vec.Fill(vector, num.Int(1))
	}
	factors := Vectors(ones.In(u))
	scale := func(c change) {
		place := m.Random[c.place]
		scaled.Values[c.value] = m.Values[c.value].Mul(factors[place.Field][place.Index])
	}
	for k := range int32(len(m.Random)) {
		scale(change{k, k})
	}
	for _, v := range m.variables {
		for _, o := range v.outcomes {
			for _, c := range o.changes {
				scale(c)
			}
		}
	}
	return &scaled
}
