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
	s := New(NewMatrix(rounded(vec.For(like), p), like))
	s.loadAll(p)
	return s
}

func rounded[T arith.Field[T]](ops vec.Ops[T], p *problem.Problem) *sparse.Matrix[T] {
	a := &sparse.Matrix[T]{Pattern: p.Pattern, Value: make([]T, len(p.Value))}
	num.ToSlice(ops, a.Value, p.Value)
	return a
}

// Load rounds the cost and the bounds of variable j again from p, as [FromProblem] does.
func (s *Solver[T]) Load(p *problem.Problem, j int) {
	if j < p.Columns {
		var cost T
		if given := p.Cost[j]; !given.IsZero() {
			if p.Maximize {
				given = given.Neg()
			}
			cost = num.To(s.ops, given)
		}
		s.SetCost(j, cost)
	}
	lower, upper := p.BoundsAt(j)
	s.SetBounds(j, IntervalOf(s.ops, lower, upper))
}

func (s *Solver[T]) loadAll(p *problem.Problem) {
	for j := range s.status {
		s.Load(p, j)
	}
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
