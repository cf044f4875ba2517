package main

import (
	"context"
	"slices"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/internal/format/claim"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/lp"
)

// checkExplanations settles each of a file's explanations by the solve of a related
// problem. The original is the model before any repair.
func (a *audit) checkExplanations(ctx context.Context, original *problem.Named) {
	if a.claim.Repair != nil {
		whole := claim.Feasibility(original, claim.EverySide, num.Number{})
		a.expect(ctx, "repair", whole, lp.Infeasible, "the model is feasible without it")
	}
	if a.claim.Conflict != nil {
		a.checkConflict(ctx, a.claim.Conflict)
	}
	if a.claim.Margin != nil {
		a.checkMargin(ctx, a.claim.Margin)
	}
	if a.claim.Ranges != nil || a.claim.Degenerate != nil {
		a.checkRanges(ctx)
	}
}

// expect refutes a key's statement, for the given reason, unless a problem has the given status.
func (a *audit) expect(ctx context.Context, key string, question *problem.Named, status lp.Status, otherwise string) {
	if s, err := a.solve(ctx, question, xprec.Options{}); err != nil {
		a.Skip(key, err.Error())
	} else if s.Status != status {
		a.Refute("%s is false: %s", key, otherwise)
	}
}

// checkConflict looks for an irreducible conflict within the file's, which has all its members if that is irreducible.
func (a *audit) checkConflict(ctx context.Context, c *claim.Conflict) {
	members := claim.Feasibility(a.model, func(k int) lp.Side { return c.Sides[k] }, num.Number{})
	switch s, err := a.solve(ctx, members, xprec.Options{Conflict: c.Irreducible}); {
	case err != nil:
		a.Skip("conflict", err.Error())
	case s.Status != lp.Infeasible:
		a.Refute("conflict is false: its constraints can all hold")
	case !c.Irreducible:
	case s.Conflict != nil && len(s.Conflict.Constraints) < len(c.Sides):
		a.Refute("conflict is not irreducible: %d of its %d constraints suffice", len(s.Conflict.Constraints), len(c.Sides))
	case s.Conflict == nil || !s.Conflict.Irreducible:
		a.Skip("conflict.irreducible", "no proof was found")
	}
}

func (a *audit) checkMargin(ctx context.Context, m *claim.Margin) {
	if m.Suffices != nil {
		widened := claim.Feasibility(a.model, claim.EverySide, *m.Suffices)
		a.expect(ctx, "margin.suffices", widened, lp.Optimal, "the model stays infeasible after that move")
	}
	if !m.Proved {
		a.Skip("margin.withstands", "it is only an estimate")
		return
	}
	sides := func(k int) lp.Side { return m.Sides[k] }
	if len(m.Sides) < m.Count {
		sides = claim.EverySide
		a.Skip("margin.constraints", "the file lists only some")
	}
	a.expect(ctx, "margin", claim.Feasibility(a.model, sides, m.Withstands), lp.Infeasible, "its constraints can all hold after that move")
}

// checkRanges finds those of the file's basis again.
func (a *audit) checkRanges(ctx context.Context) {
	c := a.claim
	if c.Basis == nil {
		a.Skip("ranges", "the file has no basis")
		return
	}
	s, err := a.solve(ctx, a.model, xprec.Options{Ranges: true, Exact: a.tolerance.Sign() == 0, Digits: a.digits(0), WarmStart: a.basisAsStart()})
	switch {
	case err != nil:
		a.Skip("ranges", err.Error())
		return
	case s.Ranges == nil || !a.isFilesBasis(s.Basis):
		a.Skip("ranges", "the file's basis was not proved optimal")
		return
	}
	for k, truth := range slices.Concat(s.Ranges.Cost, s.Ranges.Side) {
		if stated, ok := c.Ranges[k]; ok && (!a.agrees(stated.Lower, truth.Bounds.Lower) || !a.agrees(stated.Upper, truth.Bounds.Upper)) {
			a.Refute("ranges is false: that of %s is from %s to %s", claim.NameOf(a.model, k), truth.Bounds.Lower, truth.Bounds.Upper)
			return
		}
		if c.Degenerate != nil && c.Degenerate[k] != truth.Degenerate {
			a.Refute("degenerate is false for %s", claim.NameOf(a.model, k))
			return
		}
	}
}

func (a *audit) basisAsStart() *lp.WarmStart {
	start := &lp.WarmStart{ColumnBasis: map[string]lp.BasisStatus{}, RowBasis: map[string]lp.BasisStatus{}}
	for k, status := range a.claim.Basis {
		if k < a.model.Columns {
			start.ColumnBasis[a.model.NameAt(k)] = status
		} else {
			start.RowBasis[a.model.NameAt(k)] = status
		}
	}
	return start
}

// isFilesBasis does not tell the two sides of a fixed line apart.
func (a *audit) isFilesBasis(b *lp.Basis) bool {
	for k, status := range slices.Concat(b.Columns, b.Rows) {
		lower, upper := a.model.BoundsAt(k)
		if stated := a.claim.Basis[k]; stated != status && (stated == lp.Basic || status == lp.Basic || !lower.Equal(upper)) {
			return false
		}
	}
	return true
}

// agrees reports whether the end of a range is right to the tolerance, relative to itself.
func (a *audit) agrees(stated num.Number, truth lp.Number) bool {
	end := truth.Rat()
	if end == nil || stated.IsInf() || end.Sign() == 0 {
		return stated.String() == truth.String()
	}
	exact := rational.FromRat(end)
	return exact.Sub(rational.FromNumber(stated)).Abs().Quo(exact.Abs()).Cmp(a.tolerance) <= 0
}
