package prove

import (
	"context"
	"errors"
	"math"

	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/basis/vertex"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/internal/verdict"
)

// The answers that come from a basis.

// Answer returns a proved verdict with the proof's own solution or ray. If the cap's numbers cannot
// hold one that passes, it is in fractions. For want of a better one, it seeks those from a start on the original problem.
func (s *Session) Answer(ctx context.Context, proof *Proof, start Start) (*verdict.Verdict, error) {
	if v := s.witness(ctx, proof); v != nil {
		if start.Near = v.Candidate; v.Proved() {
			return v, nil
		}
	}
	proof, err := s.proveExactly(ctx, start)
	if err != nil {
		return nil, err
	}
	if v := s.witness(ctx, proof); v.Proved() {
		return v, nil
	}
	return exactly(proof, s.answerRung(start.Near.Bits)), nil
}

// witness returns the proof's own solution or ray in the least precision that passes, or
// else the last that was tried. It returns nil for an enclosure, which has none but its candidate.
func (s *Session) witness(ctx context.Context, proof *Proof) (v *verdict.Verdict) {
	if proof.found == nil && proof.Fractions() == nil {
		return nil
	}
	tries := 6 // each with up to three times the bits, which reaches the widest rung
	if s.Ladder.Capped() {
		tries = 2 // beyond the cap, more bits only mend the postsolve's own rounding
	}
	free := s.Ladder.Uncapped()
	for rung, more := s.prover().pointRung(proof.bits), true; more && tries > 0; tries-- {
		if v = s.checkWitness(work.Until(ctx), proof, rung); s.Judge.Certify(v, proof.Theorem) || ctx.Err() != nil {
			break
		}
		rung, more = free.Raise(rung, v.Shortfall)
	}
	return v
}

func (s *Session) checkWitness(meter work.Meter, proof *Proof, rung ladder.Rung) *verdict.Verdict {
	if proof.Fractions() == nil {
		return s.atVertex(meter, s.prover(), proof.found, rung)
	}
	exact := exactly(proof, rung)
	v := s.Judge.Check(s.underCap(s.restore(exact.Candidate, rung)))
	if s.inner == nil {
		v.Activity, v.ReducedCost, v.Basis = exact.Activity, exact.ReducedCost, exact.Basis
	}
	return v
}

// atVertex checks a basic solution of the owner's problem. If that is the original, the
// answer has the basis, and its activities and reduced costs have true zeros and true bounds.
func (s *Session) atVertex(meter work.Meter, owner *Session, found *vertex.Found, rung ladder.Rung) *verdict.Verdict {
	c := pointOf(meter, found, rung)
	if owner != s {
		return s.Judge.Check(s.underCap(s.restore(c, rung)))
	}
	v, point := s.Judge.Check(s.underCap(c)), found.Point(meter, rung)
	v.Activity, v.ReducedCost, v.Basis = point.Activity, point.ReducedCost, found.Basis
	return v
}

func (s *Session) underCap(c verdict.Candidate) verdict.Candidate {
	if top := s.Ladder.Top; s.Ladder.Capped() && top.Bits() <= c.Bits {
		c.Primal, c.Dual, c.PrimalRay, c.DualRay, c.Bits = top.Round(c.Primal), top.Round(c.Dual), top.Round(c.PrimalRay), top.Round(c.DualRay), top.Bits()
	}
	return c
}

// answerRung returns the cap, or else a rung that suits the digits and has at least so many bits.
func (s *Session) answerRung(bits int) ladder.Rung {
	if s.Ladder.Capped() {
		return s.Ladder.Top
	}
	return s.Ladder.AtLeast(max(bits, ladder.AnswerBits(s.Digits)))
}

// pointRung returns the rung, of at least so many bits, in which a basic solution serves both the proof and the answer.
func (s *Session) pointRung(bits int) ladder.Rung {
	return s.Ladder.Uncapped().AtLeast(max(bits, ladder.AnswerBits(s.Digits), s.Ladder.Top.Bits()))
}

func exactly(proof *Proof, rung ladder.Rung) *verdict.Verdict {
	v := proof.Exactly(rung)
	if v.Claim == verdict.Optimum {
		v.Basis = proof.Basis()
	}
	return v
}

// atHand returns a start on the original problem, with the optimal basis of an earlier proof if there is one.
func (s *Session) atHand(start Start) Start {
	last := s.prover().last
	if last == nil || start.Basis != nil {
		return start
	}
	start.Bits = max(start.Bits, last.Rung.Bits())
	switch {
	case s.inner == nil:
		start.Near = verdict.Candidate{}
	case last.Result == simplex.Optimal:
		start.Basis = s.reduction.Extend(last.Basis)
	}
	return start
}

// Exactly answers the original problem in fractions, which may contradict the start.
func (s *Session) Exactly(ctx context.Context, start Start) (*verdict.Verdict, error) {
	proof, err := s.proveExactly(ctx, start)
	if err != nil {
		return nil, err
	}
	return exactly(proof, s.answerRung(start.Near.Bits)), nil
}

// proveExactly ends the reduction if it succeeds, as the proof is the original problem's own.
func (s *Session) proveExactly(ctx context.Context, start Start) (*Proof, error) {
	if start = s.atHand(start); start.Basis != nil {
		start.Near = verdict.Candidate{}
	}
	start.Means = Fractions
	proof, err := s.Prove(work.Until(ctx), start)
	if err == nil {
		s.inner = nil
	}
	return proof, err
}

// ErrNoOptimum says that a problem is optimal only to a tolerance: exactly, it is infeasible or unbounded.
var ErrNoOptimum = errors.New("in exact arithmetic the model has no optimum")

// Vertex returns a basic solution that passes the same check as an optimum, whose search needed so many bits,
// and agrees with it in the objective. Unlike a proof, it keeps to the request's ladder. For a proved optimum,
// it goes on for so many operations after the first that passes, to a basis that shows no violation at all.
func (s *Session) Vertex(ctx context.Context, optimum *verdict.Verdict, bits int, polish float64) (best *verdict.Verdict, _ error) {
	a := &attempt{session: s, meter: work.Limited(ctx, math.Inf(1))}
	for found, err := range s.search(s.atHand(Start{Near: optimum.Candidate, Bits: bits}), s.Ladder).Bases(a.meter) {
		switch {
		case err != nil && best != nil:
		case err != nil:
			return nil, err
		case found.Result == simplex.Optimal:
			rung := s.answerRung(max(optimum.Bits, found.Bits-ladder.Float64Bits))
			v := s.atVertex(a.meter, s, found, rung)
			if !s.Judge.Inherit(v, optimum) {
				continue
			}
			if best, s.last, s.wasExact = v, found, false; !optimum.Proved() || !found.Point(a.meter, rung).Violated {
				return v, nil
			}
			a.meter.Cap(polish)
		case found.Result != simplex.Stalled && !optimum.Proved():
			if _, err := a.solveExactly(found); err == nil {
				return nil, ErrNoOptimum
			}
		}
	}
	if best == nil {
		return nil, ErrNoBasis
	}
	return best, nil
}

// firstVertex returns the first basic solution of an attempt that meets the tolerance, on the request's
// ladder. It returns nil at a ray, which only fractions can tell from rounding, and leaves the attempt to go on from there.
func (s *Session) firstVertex(a *attempt) (*verdict.Verdict, error) {
	for found, err := range a.session.search(a.Start, s.Ladder).Bases(a.meter) {
		if err != nil {
			return nil, err
		}
		a.reviewBudget(found)
		a.session.last, a.session.wasExact, a.Start = found, false, Start{Means: Pivots}
		switch found.Result {
		case simplex.Infeasible, simplex.Unbounded:
			return nil, nil
		case simplex.Optimal:
			if v := s.atVertex(a.meter, a.session, found, s.answerRung(found.Rung.Bits())); v.Passes() && (v.Shortfall <= 0 || s.Ladder.Capped()) {
				return v, nil
			}
		}
	}
	return nil, ErrNoBasis
}
