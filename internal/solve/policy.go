package solve

import (
	"math"

	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/prove"
	"github.com/xprec/xprec/internal/solve/path"
	"github.com/xprec/xprec/internal/solve/rebase"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/kkt"
)

// How the ways take turns. The iteration is the better way on an ill-conditioned
// problem, and the simplex method on one whose solution spans a wide range. Neither
// can tell beforehand, so each gets as much work as the other.

// policy holds the thresholds, in operations as package work counts them. None can change a verdict.
type policy struct {
	// iterationsOfARung is about how many a rung takes, and so prices the next one.
	iterationsOfARung float64
	// quickIteration is about a tenth of a second. Dearer ones are not worth taking only to confirm a point.
	quickIteration float64
	// suspectIteration is about a second, which a problem that float64 could not settle is worth.
	suspectIteration float64
	// mostRefinements is how often a face gets more digits for its enclosure: the rest of its precision, then the next.
	mostRefinements float64
	// hopelessBits is the multiple of an answer's bits at which a rung that gains nothing ends the climb.
	hopelessBits float64
	// Few problems need big floats for their condition, and many for their range. There the simplex method is
	// slow to start, so it gets leastTrial. It is all but sure to end once it makes headway, so it then gets afterHeadway times more.
	leastTrial, afterHeadway float64
	// rebasePrice is what rebasing costs for each of a tableau's products: two tableaux, in block kernels eight times as quick as sparse ones.
	rebasePrice float64
	// A guessed basis gets so many factorizations to be accepted or mended, and guessHeadway times more after headway.
	guessFactorizations, guessHeadway float64
	// A warm start gets warmPasses over the problem, which is about a cold solve, and leastWarm more for a tiny one.
	warmPasses, leastWarm float64
}

// calibrated holds the thresholds in use. BenchmarkPolicy times each at a quarter of this and at four times.
var calibrated = policy{
	iterationsOfARung: 20, quickIteration: 5e7, suspectIteration: 1e9, mostRefinements: 2, hopelessBits: 8,
	leastTrial: 1e9, afterHeadway: 20, rebasePrice: 0.25, guessFactorizations: 3, guessHeadway: 100, warmPasses: 1000, leastWarm: 1e7,
}

// IsLarge reports whether even double-double's iterations are not quick.
func (s *search) IsLarge() bool {
	return s.path.IterationCost(ladder.Ladder{}.AtLeast(ladder.DoubleBits)) >= s.quickIteration
}

// WorthConfirming is that of [path.Guide]. The face settles what the error estimate
// can miss, and is the cheapest way to a proof, so only a large problem does without it.
func (s *search) WorthConfirming(rung ladder.Rung) bool {
	if s.proves() && s.highest > ladder.Float64Bits && rung.Bits() > ladder.DoubleBits {
		return s.path.IterationCost(rung) < s.suspectIteration
	}
	return s.path.IterationCost(rung) < s.quickIteration && rung.Bits() <= max(ladder.FirstWideBits, 2*ladder.AnswerBits(s.path.Depth()))
}

// provesOnTheWay reports whether to prove a finding while the path can still go
// on from it. A large problem's proof waits, so that it can have the path's memory.
func (s *search) provesOnTheWay(f *path.Finding) bool {
	return s.proves() && f.Claim != verdict.Feasibility && (!s.IsLarge() || s.highest > ladder.Float64Bits)
}

func (s *search) nextRung() (ladder.Rung, bool) { return s.Ladder.Above(s.path.Rung) }

// pathGoesOn reports whether the path has more to give after its pause.
func (s *search) pathGoesOn() bool {
	next, more := s.nextRung()
	switch s.pause {
	case path.Running:
		return true
	case path.OnFace:
		return more && s.WorthConfirming(next)
	case path.Stalled:
		ample := s.hopelessBits * float64(ladder.AnswerBits(s.Digits+s.path.Layout().Spread))
		hopeless := !s.Ladder.Capped() && float64(s.path.Rung.Bits()) > ample && !(s.path.Gain > 1)
		return more && !hopeless && (s.path.Reserve() == nil || s.WorthConfirming(next))
	}
	return false
}

// worthRebasing reports whether a few tableaux fit, and cost less than the rung that the path would take next.
func (s *search) worthRebasing() bool {
	// Without presolve, a custom back end may rely on the model's rows, which a tableau lacks.
	_, custom := s.Backend.(kkt.Custom[f64.Float])
	if s.rebased || !s.proves() || s.ray != nil || s.Ladder.Pure || custom && s.NoPresolve {
		return false
	}
	layout, next := s.path.Layout(), s.path.Rung
	switch s.pause {
	case path.Stalled:
		next, _ = s.Ladder.Uncapped().Above(next)
	case path.OnFace:
		next, _ = s.nextRung()
	}
	cost := s.rebasePrice * rebase.Products(layout) * ladder.Ladder{}.AtLeast(ladder.FirstWideBits).Price()
	return cost <= s.iterationsOfARung*s.path.IterationCost(next) && rebase.Bytes(layout) <= float64(s.MaxMemory)
}

// trialStart returns the finding that the simplex method may try before the path goes on, or nil.
func (s *search) trialStart() *path.Finding {
	if s.pause == path.OnFace {
		return s.path.Face()
	}
	if s.pause != path.Stalled || !s.proves() || s.ray != nil || s.path.Iterations == 0 {
		return nil
	}
	f := s.path.Reserve()
	if f == nil {
		f = s.path.Iterate()
	}
	// Double-double should soon finish a short run that rounding has stopped.
	if next, _ := s.nextRung(); next.Bits() <= ladder.DoubleBits && float64(s.path.Iterations) < s.iterationsOfARung && !f.Huge {
		return nil
	}
	return f
}

// trialBudget is as many operations as the path has taken or, before big floats, as the next rung would.
func (s *search) trialBudget(f *path.Finding) prove.Budget {
	granted := s.searched()
	if next, _ := s.nextRung(); next.Bits() > ladder.DoubleBits || f.Huge {
		granted = max(s.iterationsOfARung*s.path.IterationCost(next), s.leastTrial)
	}
	return prove.Budget{Operations: granted, AfterHeadway: s.afterHeadway * max(granted, s.leastTrial)}
}

// guessBudget is that of a basis from package rebase, whose proof starts in so many bits.
func (s *search) guessBudget(effort, bits int) prove.Budget {
	const operationsPerEntry = 100 // to round the data, and for the checks
	layout := s.path.Layout()
	operations := s.guessFactorizations*rebase.Products(layout) + operationsPerEntry*float64(len(layout.Pattern.Index))
	granted := float64(effort) * operations * s.Ladder.Uncapped().AtLeast(bits).Price()
	return prove.Budget{Operations: granted, AfterHeadway: s.guessHeadway * granted}
}

// warmBudget ends the pivots from a basis, which needs a rung, once they cost more than a cold solve is likely to.
func (s *search) warmBudget(rung ladder.Rung) prove.Budget {
	size := s.session.Judge.Problem().Size()
	b := prove.Budget{Operations: rung.Price() * s.warmOperations(), AfterHeadway: rung.Price() * s.Effort.Budget(size, 0, false).Operations}
	if s.Memory != nil {
		b.Operations = max(b.Operations, s.Memory.coldCost)
	}
	if s.Simplex {
		b.Operations = math.Inf(1)
	}
	if s.Exact {
		b.AfterHeadway = math.Inf(1)
	}
	return b
}

// warmOperations is what a warm start may take in float64, and a vertex that passes to become exactly optimal.
func (s *search) warmOperations() float64 {
	return s.leastWarm + s.warmPasses*float64(s.session.Judge.Problem().Size())
}

func (s *search) lastBudget(f *path.Finding) prove.Budget {
	strained := f.Stopped != "" || f.Huge || s.highest > ladder.Float64Bits
	return s.Effort.Budget(s.reduction.Problem.Size(), s.searched(), prove.IsSuspect(f.Verdict, strained))
}

// searched estimates the operations of all paths so far.
func (s *search) searched() float64 {
	if s.path == nil {
		return s.spent
	}
	return s.spent + s.path.Spent
}
