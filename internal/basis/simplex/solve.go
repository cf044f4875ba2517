package simplex

import (
	"math"

	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/work"
)

// Result says how a solve ended.
type Result uint8

const (
	// Stalled means that the precision or MaxSteps did not suffice, or that the context ended.
	Stalled Result = iota
	Optimal
	Infeasible
	Unbounded
	// CutOff means that the reduced costs prove the objective to exceed the limit of [Solver.SetCutoff].
	CutOff

	// These pass between a step, its phase and the solve.
	stepped   // go on
	doubtful  // factor anew and look again
	phaseDone // nothing is violated, with the shifts in force
)

func (r Result) String() string {
	return [...]string{"stalled", "optimal", "infeasible", "unbounded", "cut off"}[r]
}

const (
	// maxRounds limits how often the shifts are removed and the result mended.
	maxRounds = 16
	// maxStalls is the run of degenerate pivots after which ties are broken by shifts.
	maxStalls = 30
)

// Solve pivots from the current basis to a verdict. Its only errors are those of the meter.
//
// The dual simplex method removes primal violations, with costs shifted to suit
// it; the primal method then removes dual violations, with bounds shifted
// likewise. They alternate until the given data passes. The basis of all activities
// first gets perturbed costs and a phase that makes it dual feasible.
func (s *Solver[T]) Solve(meter work.Meter) (Result, error) {
	s.steps, s.operations, s.weighing, s.cutoff.due, s.random = 0, 0, 0, 0, 0
	defer s.finish()
	if !s.factored || s.factor.Full() {
		if err := s.refresh(meter); err != nil {
			return Stalled, err
		}
	}
	for round := range maxRounds {
		s.followEdits()
		s.findTolerances(round)
		finite := s.recompute()
		s.sinceFresh -= len(s.status) // the scans of a round bring no rounding errors
		if err := s.spend(meter, len(s.status)); err != nil || !finite {
			return Stalled, err
		}
		if result, err := s.runRound(meter, round); result != phaseDone {
			return result, err
		}
		if round > 0 && s.factor.Updates() > 0 {
			if err := s.refresh(meter); err != nil {
				return Stalled, err
			}
		}
	}
	return Stalled, nil
}

// finish leaves no shifts, and no estimates of Devex, to the next solve.
func (s *Solver[T]) finish() {
	s.removeShifts()
	if !s.isSteepest() {
		vec.Fill(s.rowWeight, 1)
	}
	s.crossed = false
}

// runRound runs the method that the violations call for, if there are any.
func (s *Solver[T]) runRound(meter work.Meter, round int) (Result, error) {
	feasible := s.primalFeasible()
	if feasible && s.dualFeasible() {
		return Optimal, nil
	}
	if round == 0 && s.isCold() {
		if err := s.startCold(meter); err != nil {
			return Stalled, err
		}
	} else if feasible {
		vec.Fill(s.edgeWeight, 1)
		return s.runPhase(meter, s.startPrimal, s.primalStep)
	}
	return s.runPhase(meter, s.startDual, s.dualStep)
}

// runPhase takes steps until one ends the phase. Start readies the phase for
// freshly computed values.
func (s *Solver[T]) runPhase(meter work.Meter, start func(), step func() Result) (Result, error) {
	s.stalls = 0
	start()
	for s.steps < s.MaxSteps {
		if err := s.spend(meter, len(s.ceiling)); err != nil {
			return Stalled, err
		}
		result := step()
		if result == stepped {
			s.steps++
		}
		switch {
		case result == doubtful && s.factor.Updates() == 0:
			return Stalled, nil
		case result == doubtful, result == stepped && s.isStale():
			if err := s.refresh(meter); err != nil || !s.recompute() {
				return Stalled, err
			}
			start()
		case result != stepped:
			return result, nil
		}
	}
	return Stalled, nil
}

// isStale reports whether it is time to factor anew, and to compute the solution from that.
func (s *Solver[T]) isStale() bool {
	return s.factor.Stale(len(s.rows.Index) + 4*len(s.status))
}

// spend counts so many operations, with those of the solves and rows since the last call.
func (s *Solver[T]) spend(meter work.Meter, operations int) error {
	operations, s.touched = operations+s.touched+s.factor.Work(), 0
	s.operations, s.sinceFresh = s.operations+operations, s.sinceFresh+operations
	return meter.Spend(operations)
}

// refresh factors anew, and puts any variable that this ejects on a bound.
func (s *Solver[T]) refresh(meter work.Meter) error {
	s.values, s.duals = stale, stale
	err := s.refactor(meter, s.limits.factor)
	if err == nil && s.misplaced {
		s.placeNonbasic()
	}
	return err
}

// OutOfRange reports whether a value or a reduced cost has come near the end of the
// number type's range.
func (s *Solver[T]) OutOfRange() bool {
	size := s.ops.Log2(s.ops.MaxAbs(s.value).Add(s.ops.MaxAbs(s.reducedCost)))
	return !(size < float64(s.ops.MaxExponent())/2)
}

func (s *Solver[T]) removeShifts() {
	if s.costsShifted {
		copy(s.cost, s.givenCost)
		s.costsShifted, s.duals = false, stale
	}
	if s.boundsShifted {
		s.restoreBounds()
	}
}

func (s *Solver[T]) restoreBounds() {
	for j, b := range s.givenBounds {
		s.useBounds(int32(j), b)
	}
	s.boundsShifted = false
	s.placeNonbasic()
}

// primalFeasible scores the basic variables, and reports whether none is violated.
func (s *Solver[T]) primalFeasible() bool {
	s.resetScores(len(s.short.Value), s.heaviestCounted())
	s.scans.ScoreValues(&s.state, s.basic)
	return s.best() < 0
}

// dualFeasible is primalFeasible for the reduced costs.
func (s *Solver[T]) dualFeasible() bool {
	s.resetScores(len(s.status), math.Inf(1))
	s.scans.ScoreCosts(&s.state, s.variables)
	return s.best() < 0
}

// stalling counts a pivot with the given slack, and reports when too many in a
// row have made no progress.
func (s *Solver[T]) stalling(slack, tolerance T) bool {
	if slack.Cmp(tolerance) > 0 {
		s.stalls = 0
		return false
	}
	s.stalls++
	return s.stalls%maxStalls == 0
}
