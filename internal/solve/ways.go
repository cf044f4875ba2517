package solve

import (
	"errors"
	"iter"
	"math"

	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/prove"
	"github.com/xprec/xprec/internal/solve/path"
	"github.com/xprec/xprec/internal/solve/rebase"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/lp"
)

// fromBasis lets the simplex method finish from a warm start or from the last solve, before anything else is tried.
func fromBasis(s *search) iter.Seq[prove.Candidate] {
	return func(yield func(prove.Candidate) bool) {
		if s.reduction != nil || s.Ladder.Pure {
			return
		}
		c := s.pivots()
		// A caller who chose the iteration, and gave no basis, wants that iteration.
		if s.Warm.Basis == nil && s.Warm.Primal != nil && s.Backend == nil && s.Algorithm == "" {
			c.Near = verdict.Candidate{Primal: fromFloats(s.Warm.Primal), Dual: fromFloats(s.Warm.Dual), Bits: ladder.Float64Bits}
			c.Budget = s.warmBudget(s.Ladder.Uncapped().AtLeast(0))
		} else if rung, ok := s.resume(); ok {
			c.Budget = s.warmBudget(rung)
		} else {
			return
		}
		yield(c)
	}
}

// resume readies the session to go on from the caller's basis or else its own, and returns the precision for that.
func (s *search) resume() (_ ladder.Rung, ok bool) {
	basis := s.Warm.Basis
	if basis == nil {
		own, rung := s.session.Resumable()
		if own == nil || s.Warm.Primal != nil {
			return rung, false
		}
		if !s.Memory.mayComeDown(rung, s.Ladder) {
			return rung, true
		}
		basis = own
	}
	err := s.session.Adopt(work.Limited(s.ctx, s.warmBudget(ladder.Ladder{}.AtLeast(ladder.DoubleBits)).Operations), basis)
	_, rung := s.session.Resumable()
	return rung, err == nil
}

// fromNothing runs the simplex method on the presolved problem, for a caller who has chosen that.
func fromNothing(s *search) iter.Seq[prove.Candidate] {
	return func(yield func(prove.Candidate) bool) {
		if !s.Simplex || s.reduction != nil {
			return
		}
		if s.presolve(); s.best == nil {
			c := s.pivots()
			c.Budget.Operations = math.Inf(1)
			yield(c)
		}
	}
}

// pivots returns a candidate for which the simplex method is the search too.
func (s *search) pivots() prove.Candidate {
	if s.Exact && s.reduction == nil {
		return prove.Candidate{Start: prove.Start{Means: prove.Fractions}}
	}
	return prove.Candidate{Start: prove.Start{Means: prove.Pivots}, Unproved: !s.proves()}
}

func fromFloats(x []float64) vec.Vector {
	ops, converted := vec.For(f64.Float(0)), make([]f64.Float, len(x))
	ops.FromPairs(converted, x, nil)
	return vec.Wrap(ops, converted)
}

// alongPath follows the central path until it pauses. It yields the face that it may
// have found there, and the same with more digits for as long as the proof asks for those.
func alongPath(s *search) iter.Seq[prove.Candidate] {
	return func(yield func(prove.Candidate) bool) {
		if !s.resumePath() {
			return
		}
		s.highest = max(s.highest, s.path.Rung.Bits())
		if s.pause, s.err = s.path.Follow(); s.err != nil {
			s.abandonPath()
		}
		for refinements := 1.0; s.pause == path.OnFace; refinements++ {
			f := s.path.Face()
			if !s.provesOnTheWay(f) {
				s.pause = path.Settled
			} else if !yield(s.candidate(f, prove.Enclosure, s.lastBudget(f))) {
				return
			} else if s.enclosed = f; errors.Is(s.objection, verdict.ErrOnlyRay) || s.ctx.Err() != nil {
				s.pause = path.Settled
			} else if refinements > s.mostRefinements || !verdict.NeedsDigits(s.objection) || !s.path.Refine() {
				return
			}
		}
	}
}

// resumePath begins a path, or readies it to go on from its pause. It reports whether it is the path's turn.
func (s *search) resumePath() bool {
	if s.reduction == nil {
		s.presolve()
	}
	switch {
	case s.best != nil:
		return false
	case s.path == nil && s.ray == nil:
		// If the first rung is a big float already, rebasing goes first.
		return s.beginPath(s.reduction.Problem, verdict.Optimum) && (!s.Ladder.Wide || !s.worthRebasing())
	case s.path == nil:
		costless := *s.reduction.Problem
		costless.Cost = make([]num.Number, costless.Columns)
		return s.beginPath(&costless, verdict.Feasibility)
	case s.pause == path.OnFace:
		s.path.Reject()
	case s.pause == path.Stalled:
		s.path.Rung, _ = s.nextRung()
	}
	return true
}

func (s *search) beginPath(p *problem.Problem, goal verdict.Claim) bool {
	config := path.Config{Options: s.Options, Tolerance: s.Tolerance, Ladder: s.Ladder, Proved: s.proves(), Guide: s, Threads: s.Threads, Ledger: s.Ledger}
	s.pause = path.Running
	s.path, s.err = path.New(s.ctx, p, goal, config)
	// An optimum that looks like 0 must be small in the scaled problem's units too.
	if s.session.Judge.ZeroDigits = s.Digits + max(0, s.path.Layout().ObjectiveDigits()); s.err != nil {
		s.abandonPath()
	}
	return s.path != nil
}

// Check is that of [path.Guide].
func (s *search) Check(c verdict.Candidate, rung ladder.Rung) *verdict.Verdict {
	return s.session.Check(c, rung)
}

// abandonPath ends the path after an error, which is no failure if it is the end of the context.
func (s *search) abandonPath() {
	if s.ctx.Err() != nil {
		s.err = nil
		s.endPath(lp.Interrupted)
	}
	s.path, s.pause = nil, path.Settled
}

// endPath frees the path's memory for the proof, and keeps what it has to show.
func (s *search) endPath(reason lp.Status) {
	s.keep(s.path.Best(reason))
	s.spent, s.path = s.spent+s.path.Spent, nil
}

// keep makes a finding the search's best, but for an improving ray: that shows nothing without a feasible point.
func (s *search) keep(f *path.Finding) {
	switch {
	case f.Claim == verdict.Direction:
		s.ray = f
	case f.Claim == verdict.Feasibility && f.Stopped == "":
		s.best = &path.Finding{Verdict: verdict.Unbounded(s.ray.Verdict, f.Verdict), Reduced: verdict.Candidate{
			Claim: verdict.Unboundedness, Primal: f.Reduced.Primal, PrimalRay: s.ray.Reduced.PrimalRay, Bits: min(f.Bits, s.ray.Bits),
		}}
	default:
		s.best = f
	}
}

// byRebasing gives package rebase its one turn at a dense problem that the path has not settled.
func byRebasing(s *search) iter.Seq[prove.Candidate] {
	return func(yield func(prove.Candidate) bool) {
		if s.path == nil || s.pause == path.Settled || s.pause == path.Exhausted || !s.worthRebasing() {
			return
		}
		s.rebased = true
		search := &rebase.Search{Layout: s.path.Layout(), Threads: s.Threads, Backend: s.Backend, Ledger: s.Ledger, MaxIterations: s.MaxIterations, OnIteration: s.OnIteration}
		effort := 1 // which multiplies the bits too, as the simplex method's own scaling may need more
		for guess := range search.Guesses(s.ctx) {
			start := prove.Start{Basis: guess.Basis, Bits: effort * guess.Bits, LostBits: effort * guess.LostBits, Means: prove.Pivots}
			if !yield(prove.Candidate{Start: start, Budget: s.guessBudget(effort, start.Bits)}) {
				return
			}
			effort *= 2
		}
		if search.IsExhausted() {
			// Even a face that passes is no answer now, as its proof has failed.
			if s.endPath(lp.IterationLimit); s.best != nil {
				s.best.Stopped = lp.IterationLimit
			}
		}
	}
}

// byPivoting hands the path's best to the simplex method: on trial if the path is to go on, and else for the last proof.
func byPivoting(s *search) iter.Seq[prove.Candidate] {
	return func(yield func(prove.Candidate) bool) {
		switch {
		case s.path != nil && s.pathGoesOn():
			if f := s.trialStart(); f != nil {
				yield(s.candidate(f, s.meansFor(f), s.trialBudget(f)))
			}
			return
		case s.path != nil && s.pause == path.Exhausted:
			s.endPath(lp.IterationLimit)
		case s.path != nil:
			s.endPath(lp.Stalled)
		}
		// An exact answer is its own proof.
		if s.objection = nil; s.best != nil && s.proves() && !s.Exact && isStart(s.best) {
			yield(s.candidate(s.best, s.meansFor(s.best), s.lastBudget(s.best)))
		}
	}
}

func (s *search) meansFor(f *path.Finding) prove.Means {
	if f == s.enclosed {
		return prove.Pivots
	}
	return prove.AnyMeans
}

func (s *search) candidate(f *path.Finding, means prove.Means, budget prove.Budget) prove.Candidate {
	return prove.Candidate{Start: prove.Start{Near: f.Reduced, Bits: s.highest, Means: means}, Checked: f.Verdict, Budget: budget}
}
