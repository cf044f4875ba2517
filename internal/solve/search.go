package solve

import (
	"errors"
	"fmt"
	"log/slog"
	"math"

	"github.com/xprec/xprec/internal/linalg/newton"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/solve/standard"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/ipm"
	"github.com/xprec/xprec/kkt"
	"github.com/xprec/xprec/lp"
	"github.com/xprec/xprec/sparse"
)

// search is one climb of the ladder, and the state that its rungs share.
type search struct {
	*job
	// goal is what a point is to show: an optimum, or feasibility alone.
	goal      verdict.Claim
	layout    *standard.Layout
	plan      *newton.Plan
	algorithm ipm.Algorithm
	levels    map[ladder.Rung]level

	// best is the best candidate so far from a face or a ray.
	best *finding
	// interior is an iterate that passes, or a face that could not be proved. It
	// is the answer only if the search finds nothing better.
	interior *finding
	// deeper is how many more digits a face must have, since a proof has failed on one with fewer.
	deeper float64
	// missedBy is the digits by which the latest face guessed had no point, or 0.
	missedBy float64
	// rebased reports that package rebase has had its turn.
	rebased bool
	// bestLevel holds the iterate with the most digits.
	bestLevel  level
	bestDigits float64
}

// outcome is the state of a run on one rung.
type outcome uint8

const (
	running outcome = iota
	// settled has a candidate to end the search with.
	settled
	// stalled can gain nothing more in this arithmetic.
	stalled
	// diverged shows no sign of an optimum, without the embedding.
	diverged
	// exhausted has used up the iterations allowed.
	exhausted
)

// search climbs the ladder on p, the reduced problem or a costless copy of it.
func (j *job) search(p *problem.Problem, goal verdict.Claim) (*finding, error) {
	s, err := j.newSearch(p, goal)
	end := stalled
	if err == nil {
		s.log("analysed", slog.String("kkt", s.plan.Method), slog.Float64("flops", s.plan.FactorFlops))
		end, err = s.climb()
	}
	if err != nil && j.ctx.Err() == nil {
		return nil, err
	}
	return s.conclude(end, err != nil), nil
}

// newSearch lays out and analyses p. With an error, the search has a layout and no plan.
func (j *job) newSearch(p *problem.Problem, goal verdict.Claim) (s *search, err error) {
	s = &search{job: j, goal: goal, algorithm: j.Algorithm, levels: map[ladder.Rung]level{}, bestDigits: math.Inf(-1)}
	s.layout = standard.NewWhile(j.ctx, p, j.Threads, func(a *sparse.Pattern) { err = s.analyse(a) })
	// An optimum that looks like 0 must be small in the scaled problem's units too.
	j.judge.ZeroDigits = j.Digits + max(0, s.layout.ObjectiveDigits())
	return s, err
}

func (s *search) analyse(a *sparse.Pattern) (err error) {
	method, builtIn := s.Backend.(kkt.Method)
	if !builtIn {
		method = kkt.Auto
	}
	s.plan, err = newton.NewPlanWithin(s.ctx, a, string(method), s.Threads, s.MaxMemory)
	if large, ok := errors.AsType[*newton.TooLargeError](err); ok && large.Needed > s.MaxMemory {
		return &kkt.MemoryError{Needed: large.Needed, Allowed: s.MaxMemory}
	}
	return err
}

// climb iterates on one rung after another.
func (s *search) climb() (outcome, error) {
	var from handover
	rung := s.Ladder.AtLeast(0)
	if s.Ladder.Wide && s.rebaseInstead(rung) { // the first rung is a big float already
		return settled, nil
	}
	for {
		s.clock.enter(rung.Name())
		to, end, err := s.level(rung).iterate(from)
		if end != stalled || err != nil {
			return end, err
		}
		next, more := s.Ladder.Above(rung)
		unbound, _ := s.Ladder.Uncapped().Above(rung)
		switch {
		case s.rebaseInstead(unbound):
			return settled, nil
		case !more || s.isHopeless(rung, to.reached-from.reached):
			return stalled, nil
		case s.interior != nil && !s.worthConfirming(next):
			return settled, nil
		case s.pivotBeforeClimbing(next):
			return settled, nil
		}
		rung, from = next, to
	}
}

// isHopeless reports a run that gained nothing from far more bits than it should need, and so will not from yet more.
func (s *search) isHopeless(rung ladder.Rung, gain float64) bool {
	return !s.Ladder.Capped() && rung.Bits() > 8*ladder.AnswerBits(s.Digits+s.layout.Spread) && !(gain > 1)
}

// iterationCost estimates an iteration's operations, as package work counts them.
// The factorization's are a fraction of its flops, as they run in block kernels.
func (s *search) iterationCost(rung ladder.Rung) float64 {
	const flopsPerOperation, solves, vectorPasses = 30, 3, 20
	lines := float64(s.layout.Pattern.Rows + s.layout.Pattern.Columns)
	return rung.Price() * (s.plan.FactorFlops/flopsPerOperation + solves*s.plan.SolveFlops + vectorPasses*lines)
}

// worthConfirming reports whether to go on for the optimal face in a rung, although
// an interior point has passed. The face settles what the error estimate can miss,
// and is the cheapest way to a proof, so only a large problem does without it.
func (s *search) worthConfirming(rung ladder.Rung) bool {
	if s.proves() && s.highest > ladder.Float64Bits && rung.Bits() > ladder.DoubleBits {
		// A problem that float64 could not settle is suspect, and is worth a second an iteration.
		return s.iterationCost(rung) < 20*quickIteration
	}
	return s.affordable(rung) && rung.Bits() <= max(ladder.FirstWideBits, 2*ladder.AnswerBits(s.depth()))
}

// quickIteration is the operations of about a tenth of a second.
const quickIteration = 5e7

func (s *search) affordable(rung ladder.Rung) bool { return s.iterationCost(rung) < quickIteration }

// isLarge reports whether even double-double's iterations are not quick.
func (s *search) isLarge() bool { return !s.affordable(ladder.Ladder{}.AtLeast(ladder.DoubleBits)) }

func (s *search) level(rung ladder.Rung) level {
	if s.levels[rung] == nil {
		s.levels[rung] = ladder.Dispatch(rung, opening{s, rung}, openLevel, openLevel, openLevel, openLevel)
	}
	return s.levels[rung]
}

// offer keeps a candidate if it is complete, or the nearest to that so far.
func (s *search) offer(f *finding) {
	if s.best == nil || f.complete() || f.rank() > s.best.rank() || f.rank() == s.best.rank() && f.Shortfall < s.best.Shortfall {
		s.best = f
	}
}

func (f *finding) rank() int {
	switch {
	case f.complete():
		return 3
	case f.Passes():
		return 2
	case f.Primal != nil:
		return 1
	}
	return 0
}

// conclude returns the best that the search has. A candidate that passes but
// lacks digits will do only once the ladder has no more to offer.
func (s *search) conclude(end outcome, interrupted bool) *finding {
	stop := lp.Stalled
	switch {
	case s.best.complete():
		return s.best
	case interrupted && s.proves() && s.interior != nil && s.interior.Objective.Sign() == 0:
		stop = lp.Interrupted // the search was still following that 0
	case s.interior != nil:
		s.warnOfNearMiss()
		return s.interior
	case interrupted:
		stop = lp.Interrupted
	case end == exhausted:
		stop = lp.IterationLimit
	case s.best != nil && s.best.Passes():
		return s.best
	}
	if s.bestLevel == nil {
		s.bestLevel = s.level(s.Ladder.AtLeast(0))
	}
	found := s.bestLevel.bestIterate()
	if s.best != nil && s.best.Primal != nil && s.best.Shortfall < found.Shortfall {
		found = s.best
	}
	found.stop = stop
	return found
}

// warnOfNearMiss notes that an optimum within the tolerance may have no exact
// counterpart. A proof settles that, and takes the note away.
func (s *search) warnOfNearMiss() {
	if s.missedBy > s.Digits {
		s.unlessProved = fmt.Sprintf("the constraints that look active conflict by about %v, below the tolerance, so the model may be barely infeasible",
			lp.MagnitudeOfDigits(math.Round(s.missedBy)))
	}
}
