package dantzig

import (
	"iter"
	"slices"

	"github.com/xprec/xprec/internal/number/vec"
)

// column is a column of the master: the sum of a point from each block of a
// group, or one block's ray.
type column[T any] struct {
	group  int
	ray    bool
	cost   T
	usage  []T
	first  int // the block of points[0]
	points [][]T

	used  bool // by the last master
	idle  int  // rounds since the master last used it
	exact *exactColumn
}

// Mix is a solution of the master, or a ray of it.
type Mix[T any] struct {
	// Own holds the values of the master's own columns.
	Own       []T
	Objective T

	ops       vec.Ops[T]
	groupSize int
	terms     [][]term[T] // by group
	// outside is each linking row's violation, relative to 1 plus its terms.
	outside []magnitude
}

type term[T any] struct {
	weight T
	*column[T]
}

// Term is a proposal's share in a [Mix]. The weights of a block's points add up to 1.
type Term[T any] struct {
	Weight T
	Point  []T
	Ray    bool
}

// Terms yields a block's proposals that have a positive weight.
func (m *Mix[T]) Terms(block int) iter.Seq[Term[T]] {
	return func(yield func(Term[T]) bool) {
		for _, t := range m.terms[block/m.groupSize] {
			if k := block - t.first; 0 <= k && k < len(t.points) && !yield(Term[T]{t.weight, t.points[k], t.ray}) {
				return
			}
		}
	}
}

// Recover overwrites x with the weighted sum of a block's proposals.
func (m *Mix[T]) Recover(x []T, block int) {
	clear(x)
	for t := range m.Terms(block) {
		m.ops.AddScaled(x, x, t.Weight, t.Point)
	}
}

func (m *Mix[T]) violation() magnitude { return slices.Max(append(m.outside, nothing())) }

// newMix gathers values of the own columns and weights of columns.
func (g *generator[T]) newMix(own []T, columns []*column[T], weights []T) *Mix[T] {
	m := &Mix[T]{Own: slices.Clone(own[:g.links.own]), ops: g.ops, groupSize: g.GroupSize, terms: make([][]term[T], g.groups)}
	for k, c := range columns {
		if g.ops.Sign(weights[k]) > 0 {
			m.terms[c.group] = append(m.terms[c.group], term[T]{weights[k], c})
		}
	}
	return m
}

// settle makes m satisfy all but the linking rows to rounding, and measures those.
// It reports false if a group has no point.
func (g *generator[T]) settle(m *Mix[T]) bool {
	l, ops := g.links, g.ops
	activity, size, scratch := make([]T, l.Rows), make([]T, l.Rows), make([]T, l.Rows)
	m.Objective = l.offset
	for _, terms := range m.terms {
		var sum T
		for _, t := range terms {
			if !t.ray {
				sum = sum.Add(t.weight)
			}
		}
		if ops.Sign(sum) == 0 {
			return false
		}
		clear(scratch)
		for k, t := range terms {
			if !t.ray {
				terms[k].weight = t.weight.Quo(sum)
			}
			ops.AddScaled(scratch, scratch, terms[k].weight, t.usage)
			m.Objective = m.Objective.Add(terms[k].weight.Mul(t.cost))
		}
		ops.Add(activity, activity, scratch)
		ops.Abs(scratch, scratch)
		ops.Add(size, size, scratch)
	}
	m.outside = make([]magnitude, l.Rows)
	for j := range m.Own {
		m.Own[j] = l.clamp(j, m.Own[j])
		m.Objective = m.Objective.Add(l.cost[j].Mul(m.Own[j]))
		for p := l.Start[j]; p < l.Start[j+1]; p++ {
			i, term := l.Index[p], l.value[p].Mul(m.Own[j])
			activity[i], size[i] = activity[i].Add(term), size[i].Add(ops.FromFloat64(l.abs(term)))
		}
	}
	for i, a := range activity {
		m.outside[i] = l.magnitude(a.Sub(l.clamp(l.own+i, a))).over(1 + l.abs(size[i]))
	}
	return true
}
