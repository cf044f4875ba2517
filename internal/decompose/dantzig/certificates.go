package dantzig

import (
	"context"

	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
)

// establishFeasibility searches without costs. It returns no outcome once it has
// found a feasible solution.
func (s *search[T]) establishFeasibility(ctx context.Context) (Outcome, error) {
	costless := s.newSearch(true)
	outcome, err := costless.run(ctx)
	if outcome != Converged {
		return outcome, err
	}
	s.primal, s.feasible = costless.primal, true
	return running, nil
}

// examineUnbounded tells a master whose penalties are too low from one that is
// unbounded without any slack.
func (s *search[T]) examineUnbounded(ctx context.Context) (Outcome, error) {
	if centreFeasible := s.size > 0 || s.bound != nil || s.costless; centreFeasible && !s.relaxed {
		s.relaxed = true
		return running, nil
	}
	if s.bound != nil || s.costless {
		return s.sharpen(), nil
	}
	ray, err := s.improvingRay(ctx)
	if err != nil {
		return running, err
	}
	if ray == nil {
		s.raisePenalties(10, func(int) bool { return true })
		return running, nil
	}
	s.result.Ray = s.newMix(ray, s.rays, ray[s.links.Columns:])
	if s.primal == nil || s.primal.violation() > s.tolerance {
		if outcome, err := s.establishFeasibility(ctx); outcome != running || err != nil {
			return outcome, err
		}
	}
	return Diverged, nil
}

// improvingRay returns a ray of the master that needs no slack, or nil.
func (s *search[T]) improvingRay(ctx context.Context) ([]T, error) {
	p := s.recession()
	solver := simplex.FromProblem(p, s.like)
	result, err := Pivot(ctx, solver, p.Columns, s.ops.Precision())
	if result != simplex.Unbounded {
		return nil, err
	}
	ray := make([]T, p.Columns)
	solver.PrimalRay(ray)
	return ray, nil
}

// recession returns the problem of the master's directions, without slacks.
func (s *search[T]) recession() *problem.Problem {
	b := newBuilder(s.links.Rows)
	for j := range s.links.Columns {
		rows, values := s.links.Column(j)
		b.add(s.links.Cost[j], Cone(s.links.Lower[j]), Cone(s.links.Upper[j]), rows, values)
	}
	for _, c := range s.rays {
		e := s.exactly(c)
		b.add(s.number(c.cost), num.Number{}, num.Inf(1), e.rows, e.values)
	}
	return &b.Problem
}

// Cone returns what a bound becomes for directions: 0 if it is finite.
func Cone(bound num.Number) num.Number {
	if bound.IsInf() {
		return bound
	}
	return num.Number{}
}
