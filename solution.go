package xprec

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/solve/ladder"
	"github.com/xprec/xprec/lp"
)

// solution converts the ladder's answer to T.
func (r *request[T]) solution(ctx context.Context, a *ladder.Answer) *lp.Solution[T] {
	ops := vec.For(r.resultLike(a.Bits))
	s := &lp.Solution[T]{
		Status: a.Status, ObjectiveError: a.ObjectiveError, Errors: a.Errors,
		Primal: vec.Loaded(ops, a.Primal), ReducedCost: vec.Loaded(ops, a.ReducedCost),
		Dual: vec.Loaded(ops, a.Dual), Activity: vec.Loaded(ops, a.Activity),
		PrimalRay: vec.Loaded(ops, a.PrimalRay), DualRay: vec.Loaded(ops, a.DualRay),
		Tolerance: lp.MagnitudeOfDigits(float64(r.Digits)), Precision: ops.Precision(),
		Iterations: r.iterations, Rungs: a.Rungs, Warnings: a.Warnings,
		ColumnNames: slices.Clone(r.model.ColumnNames), RowNames: slices.Clone(r.model.RowNames),
	}
	if a.Objective != nil {
		s.Objective = vec.Loaded(ops, a.Objective)[0]
	}
	if s.Status == lp.Interrupted && errors.Is(ctx.Err(), context.DeadlineExceeded) {
		s.Status = lp.TimeLimit
	}
	s.Advice = r.advice(s.Status)
	return s
}

// resultLike returns a number of the answer's precision: the cap, or else the bits that were used.
func (r *request[T]) resultLike(bits int) T {
	const float64Bits = 53
	if r.capped() {
		return r.like
	}
	return arith.Field[bigfloat.Float](bigfloat.Zero(max(bits, float64Bits))).(T)
}

func (r *request[T]) advice(status lp.Status) string {
	switch {
	case status == lp.IterationLimit:
		return "raise --max-iterations"
	case status == lp.TimeLimit:
		return "raise --time-limit, or ask for fewer --digits"
	case status == lp.Interrupted:
		return "solve again, and let it finish"
	case status != lp.Stalled:
		return ""
	case r.capped():
		return fmt.Sprintf("%d bits do not settle this model; try --digits=%d without --prec, which climbs as far as it takes", r.like.Precision(), r.Digits)
	case r.NoPresolve:
		return "try --presolve=on, or --kkt=augmented"
	}
	return "try --presolve=off, or --kkt=augmented"
}
