package solve

import (
	"errors"
	"sync"

	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/solve/face"
	"github.com/xprec/xprec/internal/solve/rebase"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/internal/verdict"
)

// How a search and its proofs take turns. The iteration is the better way on an
// ill-conditioned problem, and the simplex method on one whose solution spans a
// wide range. Neither can tell beforehand, so each gets as much work as the other.

// iterationsOfARung is about how many a rung takes.
const iterationsOfARung = 20

func (j *job) proves() bool { return j.Effort != NoProof }

// provesOnTheWay reports whether to prove a finding while the search can still go
// on from it. A large problem's proof waits, so that it can have the search's memory.
func (s *search) provesOnTheWay(f *finding) bool {
	return s.proves() && f.Claim != verdict.Feasibility && (!s.isLarge() || s.highest > ladder.Float64Bits)
}

// proveFace encloses a face or a ray that passes, and refines it further if the
// proof asks for that. One that it cannot prove no longer ends the search.
func (s *search) proveFace(a attempt, result projected) projected {
	const mostRefinements = 2
	for refinements := 0; ; refinements++ {
		f := result.found
		theorem, err := s.prover(s.reduction.Problem).Enclose(s.budgetFor(f), f.reduced)
		if errors.Is(err, verdict.ErrOnlyRay) || s.ctx.Err() != nil || err == nil && s.judge.Certify(f.Verdict, theorem) {
			return result
		}
		if refinements == mostRefinements || !verdict.NeedsDigits(err) {
			break
		}
		rung := result.rung
		if result.digits > vec.PrecisionDigits(rung.Bits())-confirmPlaces {
			rung, _ = s.Ladder.Above(rung)
		}
		finer, _ := s.projectIn(a.further(result), rung) // which factors nothing, and so cannot fail
		if finer.outcome != face.Reached || !finer.found.complete() || !(finer.digits > result.digits+1) {
			break
		}
		result = finer
	}
	s.afterFailedProof(&result)
	return result
}

// afterFailedProof gives the simplex method its turn. If that fails too, the
// finding is kept in reserve, and the next must be right to twice the digits.
func (s *search) afterFailedProof(result *projected) {
	f := result.found
	f.triedEnclosure = true
	next, more := s.Ladder.Above(s.Ladder.AtLeast(s.highest))
	switch {
	case s.rebaseInstead(next):
		result.found = s.best
	case !more || !s.worthConfirming(next): // the search ends here, and the proof has its whole budget
	case s.pivotInstead(f, next):
		result.found = s.best
	default:
		s.deeper, f.Shortfall = s.depth()+confirmPlaces, 1
		if f.Claim == verdict.Optimum {
			s.interior = f
		}
	}
}

// pivotBeforeClimbing gives the simplex method its turn after a stall. A short run
// that rounding has stopped skips that, since double-double should soon finish it.
func (s *search) pivotBeforeClimbing(next ladder.Rung) bool {
	if !s.proves() || s.goal != verdict.Optimum || s.bestLevel == nil {
		return false
	}
	start := s.interior
	if start == nil {
		start = s.bestLevel.bestIterate()
	}
	soonFinished := next.Bits() <= ladder.DoubleBits && s.iterations < iterationsOfARung && !start.huge
	return !soonFinished && s.pivotInstead(start, next)
}

// pivotInstead hands a finding to the simplex method, for as many operations as the
// search has taken or, before big floats, as the next rung would. It reports whether that has made s.best a proved verdict.
func (s *search) pivotInstead(start *finding, next ladder.Rung) bool {
	// Few problems need big floats for their condition, and many for their range. There
	// the simplex method is slow to start, but all but sure to end once it makes headway.
	const leastBeforeBigFloats, afterHeadway = 1e9, 20
	granted := s.spent
	if next.Bits() > ladder.DoubleBits || start.huge {
		granted = max(iterationsOfARung*s.iterationCost(next), leastBeforeBigFloats)
	}
	prover := s.prover(s.reduction.Problem)
	v, err := s.proveWithin(start, prover, s.onTrial(prover, granted, afterHeadway*max(granted, leastBeforeBigFloats)))
	if err == nil {
		s.best = &finding{Verdict: v}
	}
	return err == nil
}

// onTrial returns a budget of so many operations, which gains more once the prover makes headway.
func (s *search) onTrial(prover *verdict.Prover, operations, more float64) work.Meter {
	budget := work.Limited(s.ctx, operations)
	prover.OnHeadway = sync.OnceFunc(func() { budget.Grant(more) })
	return budget
}

// worthRebasing reports whether a few tableaux of package rebase fit, and cost less than the next rung.
func (s *search) worthRebasing(next ladder.Rung) bool {
	const tableaux, blockSpeedup = 2, 8 // a block's multiply-add against one on sparse data
	cost := tableaux * rebase.Products(s.layout) * ladder.Ladder{}.AtLeast(ladder.FirstWideBits).Price() / blockSpeedup
	return cost <= iterationsOfARung*s.iterationCost(next) && rebase.Bytes(s.layout) <= float64(s.MaxMemory)
}

// rebaseInstead gives package rebase its one turn at a dense problem. It reports
// whether that has made s.best a proved verdict.
func (s *search) rebaseInstead(next ladder.Rung) bool {
	if s.rebased || !s.proves() || s.goal != verdict.Optimum || s.Ladder.Pure || !s.worthRebasing(next) {
		return false
	}
	s.rebased = true
	search := &rebase.Search{Layout: s.layout, Threads: s.Threads, Log: s.log}
	effort := 1
	for guess := range search.Guesses(s.ctx) {
		if theorem := s.proveGuess(guess, effort); theorem != nil {
			v, err := s.witness(theorem, verdict.Candidate{})
			if err == nil {
				s.best = &finding{Verdict: v}
			}
			return err == nil
		}
		effort *= 2
	}
	return false
}

// proveGuess gives the simplex method a few factorizations' worth to accept a basis
// or mend it. A greater effort multiplies both that and the bits, as its own scaling may need more.
func (s *search) proveGuess(guess rebase.Guess, effort int) *verdict.Theorem {
	const factorizations, operationsPerEntry, afterHeadway = 3, 100, 100
	prover := s.prover(s.reduction.Problem)
	prover.StartBits, prover.LostBits = effort*guess.Bits, effort*guess.LostBits
	operations := factorizations*rebase.Products(s.layout) + operationsPerEntry*float64(len(s.layout.Pattern.Index))
	granted := float64(effort) * operations * s.Ladder.Uncapped().AtLeast(prover.StartBits).Price()
	budget := s.onTrial(prover, granted, afterHeadway*granted)
	theorem, _ := prover.ProveFrom(budget, guess.Basis, verdict.Candidate{}, false) // nil with an error
	return theorem
}
