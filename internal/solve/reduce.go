package solve

import (
	"log/slog"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/basis/vertex"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/prove"
	"github.com/xprec/xprec/internal/solve/path"
	"github.com/xprec/xprec/internal/solve/presolve"
	"github.com/xprec/xprec/internal/verdict"
)

// presolve reduces the session's problem, and keeps the ray that this may find.
func (s *search) presolve() {
	p := s.session.Judge.Problem()
	if s.NoPresolve {
		s.reduction = presolve.Identity(p)
	} else {
		s.reduction = presolve.Reduce(s.ctx, p)
	}
	reduced := s.reduction.Problem
	s.Ledger.Log("presolved", slog.Int("rows", reduced.Rows), slog.Int("columns", reduced.Columns), slog.Int("nonzeros", len(reduced.Value)))
	s.session.Reduce(prove.Reduction{Problem: reduced, Restore: s.postsolve, Extend: s.extend})
	s.Ladder = s.session.Ladder
	if ray := s.presolvedRay(); ray.Complete() {
		s.keep(ray)
	}
}

// presolvedRay rounds the exact ray that presolve found, if any, to the least precision that passes.
func (s *search) presolvedRay() (found *path.Finding) {
	r := s.reduction
	if r.DualRay == nil && r.PrimalRay == nil {
		return nil
	}
	for rung, more := s.Ladder.AtLeast(ladder.AnswerBits(s.Digits)), true; more; rung, more = s.Ladder.Raise(rung, found.Shortfall) {
		c := verdict.Candidate{Claim: verdict.Infeasibility, Bits: rung.Bits(), OnFace: true}
		if r.DualRay != nil {
			c.DualRay = ladder.Dispatch(rung, r.DualRay, rounded, rounded, rounded, rounded)
		} else {
			c.Claim, c.PrimalRay = verdict.Direction, ladder.Dispatch(rung, r.PrimalRay, rounded, rounded, rounded, rounded)
		}
		if found = (&path.Finding{Verdict: s.Check(c, rung), Reduced: c}); found.Complete() || s.ctx.Err() != nil {
			break
		}
	}
	return found
}

func rounded[T arith.Field[T]](like T, exact []num.Number) vec.Vector {
	ops, x := vec.For(like), make([]T, len(exact))
	num.ToSlice(ops, x, exact)
	return vec.Wrap(ops, x)
}

// extend adds to a basis the rows that presolve removed. Each reduction may cost
// a pivot, so after many it returns nil.
func (s *search) extend(reduced []simplex.Status) []simplex.Status {
	const fewOneIn = 20
	p, r := s.session.Judge.Problem(), s.reduction
	if lines := p.Columns + p.Rows; fewOneIn*(lines-len(reduced)) > lines {
		return nil
	}
	basis := vertex.SlackBasis(p)
	for k, column := range r.Columns {
		basis[column] = reduced[k]
	}
	for k, row := range r.Rows {
		basis[p.Columns+int(row)] = reduced[len(r.Columns)+k]
	}
	return basis
}

func (s *search) postsolve(c verdict.Candidate, rung ladder.Rung) verdict.Candidate {
	return ladder.Dispatch(rung, restoring{s.reduction, c}, restore, restore, restore, restore)
}

type restoring struct {
	reduction *presolve.Reduction
	candidate verdict.Candidate
}

func restore[T arith.Field[T]](like T, r restoring) verdict.Candidate {
	ops, c := vec.For(like), r.candidate
	if c.Primal != nil {
		x, y := presolve.RestorePoint(r.reduction, ops, vec.View(ops, c.Primal), vec.View(ops, c.Dual))
		if c.Primal = vec.Wrap(ops, x); c.Dual != nil {
			c.Dual = vec.Wrap(ops, y)
		}
	}
	if c.PrimalRay != nil {
		c.PrimalRay = vec.Wrap(ops, presolve.RestorePrimalRay(r.reduction, ops, vec.View(ops, c.PrimalRay)))
	}
	if c.DualRay != nil {
		c.DualRay = vec.Wrap(ops, presolve.RestoreDualRay(r.reduction, ops, vec.View(ops, c.DualRay)))
	}
	return c
}
