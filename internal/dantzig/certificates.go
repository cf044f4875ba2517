package dantzig

import (
	"context"

	"github.com/xprec/xprec/internal/num"
	"github.com/xprec/xprec/internal/problem"
	"github.com/xprec/xprec/lp"
)

// establishFeasibility searches without costs. It returns no status once it has
// found a feasible solution.
func (s *search[T]) establishFeasibility(ctx context.Context) (lp.Status, error) {
	costless := s.newSearch(true)
	status, err := costless.run(ctx)
	if status != lp.Optimal {
		return status, err
	}
	s.primal = costless.primal
	return "", nil
}

// examineUnbounded tells a master whose penalties are too low from one that is
// unbounded without any slack.
func (s *search[T]) examineUnbounded(ctx context.Context) (lp.Status, error) {
	if centreFeasible := s.size > 0 || s.bound != nil || s.costless; centreFeasible && !s.relaxed {
		s.relaxed = true
		return "", nil
	}
	if s.bound != nil || s.costless {
		return s.sharpen(), nil
	}
	solution, err := s.solveAccurately(ctx, s.recession(), s.digitsAt(finest))
	if err != nil {
		return "", err
	}
	if solution.Status != lp.Unbounded {
		s.raisePenalties(nil, 10)
		return "", nil
	}
	s.result.Ray = s.newMix(solution.PrimalRay, s.rays, solution.PrimalRay[s.links.Columns:])
	if s.primal == nil || s.primal.violation() > s.tolerance {
		if status, err := s.establishFeasibility(ctx); status != "" || err != nil {
			return status, err
		}
	}
	return lp.Unbounded, nil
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
