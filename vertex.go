package xprec

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"time"

	"github.com/xprec/xprec/internal/simplex"
	"github.com/xprec/xprec/internal/vec"
	"github.com/xprec/xprec/internal/vertex"
	"github.com/xprec/xprec/lp"
)

// solveVertex turns an interior verdict into a vertex or an exact answer. If it
// cannot, it returns the interior verdict with a warning.
func (r *request[T]) solveVertex(ctx context.Context, interior *lp.Solution[T]) (*lp.Solution[T], error) {
	find, wanted := r.findVertex, "a vertex"
	if r.Exact {
		find, wanted = r.findExact, "exact"
	}
	r.logPhase(ctx, "crossing over")
	solution, err := find(ctx, interior)
	if err == nil {
		return solution, nil
	}
	reason := "no basis passed the check"
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		reason = "the time limit came first"
	case errors.Is(err, context.Canceled):
		reason = "the solve was interrupted"
	case r.capped() && !r.Exact:
		reason = fmt.Sprintf("no basis passed the check in %d bits", r.like.Precision())
	}
	interior.Warnings = append(interior.Warnings, fmt.Sprintf("the answer is not %s, only verified to %v: %s", wanted, interior.Tolerance, reason))
	return interior, nil
}

func (r *request[T]) findVertex(ctx context.Context, interior *lp.Solution[T]) (*lp.Solution[T], error) {
	if interior.Status != lp.Optimal {
		return interior, nil
	}
	search := r.newSearch(interior)
	if r.capped() {
		search.Top, search.Pure = vertex.Of(r.like), r.Pure
	}
	answer, basis, err := search.Vertex(ctx, vertex.Goal{
		Digits: r.config.Digits, ObjectiveDigits: r.config.ObjectiveDigits, Bits: interior.Precision,
		Objective: interior.Objective.Rat(), ObjectiveError: interior.ObjectiveError,
	})
	if err != nil {
		return nil, err
	}
	answer.Rungs, answer.Warnings = interior.Rungs, interior.Warnings
	solution := r.solution(ctx, answer)
	solution.Basis = r.basis(basis)
	return solution, nil
}

// newSearch prepares to find a basis near an interior solution.
func (r *request[T]) newSearch(interior *lp.Solution[T]) *vertex.Search {
	search := &vertex.Search{Problem: &r.model.Problem, Log: r.logPhase}
	if interior.Status == lp.Infeasible {
		return search
	}
	ops := vec.For(r.resultLike(interior.Precision))
	reducedCosts := make([]T, r.model.Columns+r.model.Rows)
	if interior.Status == lp.Optimal {
		reducedCosts = slices.Concat(interior.ReducedCost, interior.Dual)
	}
	if r.model.Maximize {
		ops.Scale(reducedCosts, ops.FromFloat64(-1), reducedCosts)
	}
	search.Values, search.ReducedCosts = vec.Wrap(ops, slices.Concat(interior.Primal, interior.Activity)), vec.Wrap(ops, reducedCosts)
	return search
}

func (r *request[T]) logPhase(ctx context.Context, phase string, attrs ...slog.Attr) {
	if r.Logger != nil {
		r.Logger.LogAttrs(ctx, slog.LevelInfo, phase, append(attrs, slog.Duration("elapsed", time.Since(r.start)))...)
	}
}

func (r *request[T]) basis(statuses []simplex.Status) *lp.Basis {
	words := [...]lp.BasisStatus{simplex.AtLower: lp.AtLower, simplex.AtUpper: lp.AtUpper, simplex.Between: lp.AtZero, simplex.Basic: lp.Basic}
	all := make([]lp.BasisStatus, len(statuses))
	for j, status := range statuses {
		all[j] = words[status]
	}
	n := r.model.Columns
	return &lp.Basis{Columns: all[:n:n], Rows: all[n:]}
}
