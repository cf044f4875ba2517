package simplex

import (
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/sparse"
)

// FromProblem returns a solver for p rounded to the precision of like, without
// its constant. The costs of a maximization are negated, and so are its duals.
func FromProblem[T arith.Field[T]](p *problem.Problem, like T) *Solver[T] {
	ops := vec.For(like)
	a := sparse.Matrix[T]{Pattern: p.Pattern, Value: make([]T, len(p.Value))}
	num.ToSlice(ops, a.Value, p.Value)
	s := New(NewMatrix(&a, like))
	for j, cost := range p.Cost {
		if p.Maximize {
			cost = cost.Neg()
		}
		if !cost.IsZero() {
			s.SetCost(j, num.To(ops, cost))
		}
		s.SetBounds(j, IntervalOf(ops, p.Lower[j], p.Upper[j]))
	}
	for i := range p.Rows {
		s.SetBounds(p.Columns+i, IntervalOf(ops, p.RowLower[i], p.RowUpper[i]))
	}
	return s
}

// IntervalOf rounds bounds that may be infinite.
func IntervalOf[T arith.Field[T]](ops vec.Ops[T], lower, upper num.Number) Interval[T] {
	b := Interval[T]{HasLower: !lower.IsInf(), HasUpper: !upper.IsInf()}
	if b.HasLower && !lower.IsZero() {
		b.Lower = num.To(ops, lower)
	}
	if b.HasUpper && !upper.IsZero() {
		b.Upper = num.To(ops, upper)
	}
	return b
}
