package xprec

import (
	"fmt"
	"slices"
	"time"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/solve/explain"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/lp"
)

// solutionOf gives an answer in the type of like, and without a cap in the precision that it was found in.
func solutionOf[T arith.Field[T]](r *request, a *explain.Answer, like T) *lp.Solution[T] {
	if !r.config.Ladder.Capped() {
		like = arith.Field[bigfloat.Float](bigfloat.Zero(max(a.Bits, ladder.Float64Bits))).(T)
	}
	s := verdict.Solution(a.Verdict, a.Problem, like, r.Digits)
	s.ColumnNames, s.RowNames = slices.Clone(r.model.ColumnNames), slices.Clone(r.model.RowNames)
	s.Iterations, s.Rungs, s.Warnings, s.Advice = r.iterations, a.Rungs, append(r.warnings, a.Warnings...), r.advice(s.Status)
	s.Repair, s.Margin, s.Conflict, s.Runaway, s.Ranges = a.Repair, a.Margin, a.Conflict, a.Runaway, a.Ranges
	s.Relaxed = r.model.Integers()
	if a.Crossed >= 0 {
		s.CrossedBounds = r.model.NameAt(a.Crossed)
	}
	s.Elapsed = time.Since(r.start)
	return s
}

func (r *request) advice(status lp.Status) string {
	switch {
	case status == lp.IterationLimit:
		return "raise Options.MaxIterations"
	case status == lp.TimeLimit:
		return "raise Options.TimeLimit, or ask for fewer Options.Digits"
	case status == lp.Interrupted:
		return "solve again, and let it finish"
	case status != lp.Stalled:
		return ""
	case r.config.Ladder.Capped():
		return fmt.Sprintf("%d bits do not settle this model; try Options.Digits=%d with the zero bigfloat.Float, which climbs as far as it takes", r.config.Ladder.Top.Bits(), r.Digits)
	case r.NoPresolve:
		return "try Options.NoPresolve=false, or Options.KKT=kkt.Augmented"
	}
	return "try Options.NoPresolve=true, or Options.KKT=kkt.Augmented"
}
