package xprec

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"time"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/double"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/basis/vertex"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/lp"
)

// solveVertex turns an interior verdict into a vertex or an exact answer. If it
// cannot, it returns the interior verdict with a warning. An exact answer does
// not rest on the interior one, so a stalled iterate will do as its start.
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
	if !interior.Status.IsVerdict() {
		return interior, nil
	}
	reason := "no basis passed the check"
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		reason = "the time limit came first"
	case errors.Is(err, context.Canceled):
		reason = "the solve was interrupted"
	case errors.Is(err, vertex.ErrNoOptimum):
		reason = "in exact arithmetic the model has no optimum, as --exact shows"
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
	ops := vec.For(r.resultLike(answer.Bits))
	roundBounds(ops, solution.Primal, solution.Basis.Columns, r.model.Lower, r.model.Upper)
	roundBounds(ops, solution.Activity, solution.Basis.Rows, r.model.RowLower, r.model.RowUpper)
	return solution, nil
}

// roundBounds rounds the nonbasic values straight from the model, so that they
// print as written although they came through another number type.
func roundBounds[T arith.Field[T]](ops vec.Ops[T], values []T, statuses []lp.BasisStatus, lower, upper []num.Number) {
	for j, status := range statuses {
		if status == lp.AtLower && !lower[j].IsZero() {
			values[j] = simplex.Nearest(ops, lower[j])
		} else if status == lp.AtUpper {
			values[j] = simplex.Nearest(ops, upper[j])
		}
	}
}

// newSearch prepares to find a basis near an interior solution.
func (r *request[T]) newSearch(interior *lp.Solution[T]) *vertex.Search {
	search := &vertex.Search{Problem: &r.model.Problem, Log: r.logPhase}
	ops := vec.For(r.resultLike(interior.Precision))
	if interior.Status == lp.Infeasible {
		search.DualRay = vec.Wrap(ops, interior.DualRay)
		return search
	}
	reducedCosts := make([]T, r.model.Columns+r.model.Rows)
	if interior.Dual != nil {
		reducedCosts = slices.Concat(interior.ReducedCost, interior.Dual)
	}
	if r.model.Maximize {
		ops.Scale(reducedCosts, ops.FromFloat64(-1), reducedCosts)
	}
	search.StartBits = iterationBits(interior)
	search.Values, search.ReducedCosts = vec.Wrap(ops, slices.Concat(interior.Primal, interior.Activity)), vec.Wrap(ops, reducedCosts)
	return search
}

// iterationBits returns about the highest precision in which the solve iterated.
func iterationBits[T arith.Field[T]](s *lp.Solution[T]) (bits int) {
	for _, rung := range s.Rungs {
		switch {
		case rung.Iterations == 0 || rung.Arithmetic == "float64":
		case rung.Arithmetic == "double":
			bits = max(bits, double.Float{}.Precision())
		default:
			bits = s.Precision
		}
	}
	return bits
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
