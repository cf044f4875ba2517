package dantzig

import (
	"math"
	"slices"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/vec"
)

// links is the part of the master that no block supplies, with a column added
// for each row's activity so that every row reads "= 0".
type links[T arith.Field[T]] struct {
	problem.Problem
	own                       int // the columns before the added ones
	ops                       vec.Ops[T]
	offset                    T
	value, cost, lower, upper []T
}

func newLinks[T arith.Field[T]](p *problem.Problem, ops vec.Ops[T]) *links[T] {
	l := &links[T]{Problem: *p, own: p.Columns, ops: ops, offset: num.To(ops, p.Offset)}
	l.Start, l.Index, l.Value = slices.Clone(p.Start), slices.Clone(p.Index), slices.Clone(p.Value)
	for i := range p.Rows {
		l.Index, l.Value = append(l.Index, int32(i)), append(l.Value, num.Int(-1))
		l.Start = append(l.Start, int32(len(l.Index)))
	}
	l.Columns += p.Rows
	l.Cost = slices.Concat(p.Cost, make([]num.Number, p.Rows))
	l.Lower, l.Upper = slices.Concat(p.Lower, p.RowLower), slices.Concat(p.Upper, p.RowUpper)
	l.value, l.cost = Round(ops, l.Value), Round(ops, l.Cost)
	l.lower, l.upper = Round(ops, l.Lower), Round(ops, l.Upper)
	return l
}

// Round returns x in T, with 0 for what is infinite.
func Round[T arith.Field[T]](ops vec.Ops[T], x []num.Number) []T {
	rounded := make([]T, len(x))
	num.ToSlice(ops, rounded, x)
	return rounded
}

// reducedCost returns column j's, and the sum of its terms' sizes.
func (l *links[T]) reducedCost(j int, prices Prices[T]) (reduced T, size float64) {
	if !prices.Costless {
		reduced, size = l.cost[j], l.abs(l.cost[j])
	}
	for p := l.Start[j]; p < l.Start[j+1]; p++ {
		term := l.value[p].Mul(prices.Dual[l.Index[p]])
		reduced, size = reduced.Sub(term), size+l.abs(term)
	}
	return reduced, size
}

// Bound is the Lagrangian function at some duals: a lower bound on the minimum.
type Bound[T any] struct {
	Dual  []T
	Value T
	// wrongSign is the largest reduced cost that points at an absent bound, and
	// violation the largest relative to 1 plus its terms. They are not in Value.
	wrongSign, violation magnitude
	size                 float64 // of Value's terms

	groupSize int
	minima    []*column[T] // by group
}

// Minimizer returns the point that a block gave at Dual.
func (b *Bound[T]) Minimizer(block int) []T {
	return b.minima[block/b.groupSize].points[block%b.groupSize]
}

// lagrangian returns the links' share of the bound at prices.
func (l *links[T]) lagrangian(prices Prices[T]) *Bound[T] {
	b := &Bound[T]{Dual: prices.Dual, wrongSign: nothing(), violation: nothing()}
	if !prices.Costless {
		b.Value = l.offset
	}
	for j := range l.Columns {
		reduced, size := l.reducedCost(j, prices)
		side, absent := l.lower[j], l.Lower[j].IsInf()
		if l.ops.Sign(reduced) < 0 {
			side, absent = l.upper[j], l.Upper[j].IsInf()
		}
		if absent {
			b.wrongSign, b.violation = max(b.wrongSign, l.magnitude(reduced)), max(b.violation, l.magnitude(reduced).over(1+size))
		} else {
			b.Value, b.size = b.Value.Add(reduced.Mul(side)), b.size+size*l.abs(side)
		}
	}
	return b
}

// confine moves each dual within the bounds that columns with one entry put on it.
func (l *links[T]) confine(dual []T, costless bool) {
	for j := range l.Columns {
		p := l.Start[j]
		if l.Start[j+1] != p+1 {
			continue
		}
		var limit T
		if !costless {
			limit = l.cost[j].Quo(l.value[p])
		}
		i := l.Index[p]
		if reduced := limit.Cmp(dual[i]) * l.ops.Sign(l.value[p]); reduced < 0 && l.Upper[j].IsInf() || reduced > 0 && l.Lower[j].IsInf() {
			dual[i] = limit
		}
	}
}

// clamp returns the value nearest to x within column j's bounds.
func (l *links[T]) clamp(j int, x T) T {
	switch {
	case !l.Lower[j].IsInf() && x.Cmp(l.lower[j]) < 0:
		return l.lower[j]
	case !l.Upper[j].IsInf() && x.Cmp(l.upper[j]) > 0:
		return l.upper[j]
	}
	return x
}

func (l *links[T]) abs(x T) float64 { return math.Abs(l.ops.Float64(x)) }

// Minimized returns p, or p with its objective negated if it is to be maximized.
func Minimized(p *problem.Problem) *problem.Problem {
	if !p.Maximize {
		return p
	}
	q := *p
	q.Maximize, q.Offset, q.Cost = false, p.Offset.Neg(), Negated(p.Cost)
	return &q
}

// Negated returns −x.
func Negated(x []num.Number) []num.Number {
	negated := make([]num.Number, len(x))
	for k := range x {
		negated[k] = x[k].Neg()
	}
	return negated
}
