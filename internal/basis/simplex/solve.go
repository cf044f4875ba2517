package simplex

import (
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

	// These pass between a step, its phase and the solve.
	stepped   // go on
	doubtful  // factor anew and look again
	phaseDone // nothing is violated, with the shifts in force
)

func (r Result) String() string {
	return [...]string{"stalled", "optimal", "infeasible", "unbounded"}[r]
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
// likewise. They alternate until the given data passes.
func (s *Solver[T]) Solve(meter work.Meter) (Result, error) {
	s.steps, s.random = 0, 0
	defer s.removeShifts()
	if !s.factored {
		s.dualsCurrent = false
		if err := s.refactor(meter, s.limits.factor); err != nil {
			return Stalled, err
		}
	}
	s.placeNonbasic()
	for round := range maxRounds {
		s.removeShifts()
		s.findUnits(round)
		if !s.recompute() {
			return Stalled, nil
		}
		var result Result
		var err error
		switch {
		case !s.primalFeasible():
			result, err = s.runPhase(meter, s.startDual, s.dualStep)
		case !s.dualFeasible():
			result, err = s.runPhase(meter, s.startPrimal, s.primalStep)
		default:
			return Optimal, nil
		}
		if result != phaseDone {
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

// runPhase takes steps until one ends the phase. Start readies the phase for
// freshly computed values.
func (s *Solver[T]) runPhase(meter work.Meter, start func(), step func() Result) (Result, error) {
	s.stalls = 0
	s.resetWeights(len(s.status))
	start()
	for ; s.steps < s.MaxSteps; s.steps++ {
		if err := s.spend(meter, len(s.score)/4); err != nil {
			return Stalled, err
		}
		result := step()
		switch {
		case result == doubtful && s.factor.Updates() == 0:
			return Stalled, nil
		case result == doubtful, result == stepped && s.factor.Stale():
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

// spend counts so many operations, with those of the solves and rows since the last call.
func (s *Solver[T]) spend(meter work.Meter, operations int) error {
	operations, s.touched = operations+s.touched+s.factor.Work(), 0
	return meter.Spend(operations)
}

// refresh factors anew, and puts any variable that this ejects on a bound.
func (s *Solver[T]) refresh(meter work.Meter) error {
	s.dualsCurrent = false
	err := s.refactor(meter, s.limits.factor)
	s.placeNonbasic()
	return err
}

// recompute finds values and reduced costs, and reports whether they are finite.
func (s *Solver[T]) recompute() bool {
	s.computeValues()
	if !s.dualsCurrent {
		s.computeDuals()
	}
	return s.ops.Finite(s.ops.MaxAbs(s.value)) && s.ops.Finite(s.ops.MaxAbs(s.reducedCost))
}

// OutOfRange reports whether a value or a reduced cost has come near the end of the number type's range.
func (s *Solver[T]) OutOfRange() bool {
	size := s.ops.Log2(s.ops.MaxAbs(s.value).Add(s.ops.MaxAbs(s.reducedCost)))
	return !(size < float64(s.ops.MaxExponent())/2)
}

func (s *Solver[T]) removeShifts() {
	if s.costsShifted {
		copy(s.cost, s.givenCost)
		s.costsShifted, s.dualsCurrent = false, false
	}
	if s.boundsShifted {
		copy(s.bounds, s.givenBounds)
		s.boundsShifted = false
		s.placeNonbasic()
	}
}

// primalViolation returns how far the basic j must go to be within its bounds,
// and which way; or no way, if it is within the tolerance.
func (s *Solver[T]) primalViolation(j int32) (distance T, way direction) {
	b, x := &s.bounds[j], s.value[j]
	switch {
	case b.HasLower && x.Cmp(b.Lower) < 0:
		distance, way = b.Lower.Sub(x), rise
	case b.HasUpper && x.Cmp(b.Upper) > 0:
		distance, way = x.Sub(b.Upper), fall
	default:
		return distance, 0
	}
	if distance.Cmp(s.limits.primal) <= 0 {
		return distance, 0
	}
	return distance, way
}

// dualViolation returns the way in which j can go and improve the objective by
// more than the tolerance, if there is one.
func (s *Solver[T]) dualViolation(j int32) direction {
	switch moves := s.moves[j]; {
	case moves&rise != 0 && s.reducedCost[j].Cmp(s.limits.negativeDual) < 0:
		return rise
	case moves&fall != 0 && s.reducedCost[j].Cmp(s.limits.dual) > 0:
		return fall
	}
	return 0
}

func (s *Solver[T]) primalFeasible() bool {
	for _, j := range s.basic {
		if _, way := s.primalViolation(j); way != 0 {
			return false
		}
	}
	return true
}

func (s *Solver[T]) dualFeasible() bool {
	for j := range int32(len(s.status)) {
		if s.dualViolation(j) != 0 {
			return false
		}
	}
	return true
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
