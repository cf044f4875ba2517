package xprec

import (
	"slices"
	"time"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/format/words"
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
	s.Iterations, s.Rungs, s.Warnings = r.iterations, verdict.Rungs(r.config.Ledger), append(r.warnings, a.Warnings...)
	s.Advice = optionNames.Advice(s.Status, words.Attempt{Bits: r.config.Ladder.Top.Bits(), Digits: r.Digits, NoPresolve: r.NoPresolve})
	s.Repair, s.Margin, s.Conflict, s.Runaway, s.Ranges = a.Repair, a.Margin, a.Conflict, a.Runaway, a.Ranges
	s.Relaxed = r.model.Integers()
	if a.Crossed >= 0 {
		s.CrossedBounds = r.model.NameAt(a.Crossed)
	}
	s.Elapsed = time.Since(r.start)
	return s
}

var optionNames = words.Settings{
	MaxIterations: "Options.MaxIterations", TimeLimit: "Options.TimeLimit", Digits: "Options.Digits", Uncapped: "with the zero bigfloat.Float",
	PresolveOn: "Options.NoPresolve=false", PresolveOff: "Options.NoPresolve=true", Augmented: "Options.KKT=kkt.Augmented",
}
