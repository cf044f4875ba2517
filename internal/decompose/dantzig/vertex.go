package dantzig

import (
	"context"
	"errors"

	"github.com/xprec/xprec/internal/basis/simplex"
)

// solveAtVertex solves r by the simplex method in T, from the last master's
// support. Rounding blurs the ties among generated columns; the simplex method
// ignores that, where a ladder would climb to resolve it. It returns nil if it fails.
func (s *search[T]) solveAtVertex(ctx context.Context, r *restricted[T]) (*solved[T], error) {
	solver, basis := simplex.FromProblem(&r.Problem, s.like), make([]simplex.Status, r.Columns+r.Rows)
	if s.support != nil {
		copy(basis, s.support[:s.links.Columns])
		copy(basis[s.links.Columns+len(r.generated):], s.support[s.links.Columns:])
	}
	for k, c := range r.generated {
		if c.used {
			basis[s.links.Columns+k] = simplex.Basic
		}
	}
	solver.SetBasis(basis)
	result, err := Pivot(ctx, solver, r.Columns, s.ops.Precision())
	switch {
	case errors.Is(err, ErrStalled) || result == simplex.Infeasible:
		return nil, nil
	case err != nil:
		return nil, err
	case result == simplex.Unbounded:
		return &solved[T]{result: result}, nil
	}
	solution := &solved[T]{result: result, objective: solver.Objective().Add(r.base), primal: make([]T, r.Columns), dual: make([]T, r.Rows)}
	for j := range solution.primal {
		solution.primal[j] = solver.Value(j)
	}
	for i := range solution.dual {
		solution.dual[i] = solver.ReducedCost(r.Columns + i)
	}
	return solution, nil
}

// noteSupport records which columns a master's solution x uses. It is a
// heuristic: pivots and pricing bring back what was needed after all.
func (s *search[T]) noteSupport(r *restricted[T], x []T) {
	const negligible = 1e-6
	l := s.links
	s.support = s.support[:0]
	for j := range l.Columns {
		status := simplex.Basic
		if !l.Lower[j].IsInf() && l.abs(x[j].Sub(l.lower[j])) < negligible {
			status = simplex.AtLower
		} else if !l.Upper[j].IsInf() && l.abs(x[j].Sub(l.upper[j])) < negligible {
			status = simplex.AtUpper
		}
		s.support = append(s.support, status)
	}
	for k, c := range r.generated {
		if c.idle, c.used = c.idle+1, l.abs(x[l.Columns+k]) > negligible; c.used {
			c.idle = 0
		}
	}
	for _, slack := range x[l.Columns+len(r.generated):] {
		status := simplex.AtLower
		if l.abs(slack) > negligible {
			status = simplex.Basic
		}
		s.support = append(s.support, status)
	}
}
