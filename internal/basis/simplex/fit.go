package simplex

import (
	"cmp"
	"slices"

	"github.com/xprec/xprec/internal/basis/lu"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/sys/work"
)

// Fit says whether a solver's precision suffices for its basis.
type Fit uint8

const (
	// Fits means that any violation which the solver sees is a true one.
	Fits Fit = iota
	// Noisy means that rounding errors would pass for violations, and be pivoted on.
	Noisy
	// Singular means that the factorization has put a variable out of the basis.
	Singular
)

// Fit factors the basis of [Solver.SetBasis], and tests it. Statuses that are too
// few or too many for a basis fit, since no precision would spare them the repair.
// If it is noisy, lostBits is how many of any precision it takes, or 0 if that may be more than this one has.
func (s *Solver[T]) Fit(meter work.Meter) (_ Fit, lostBits int, _ error) {
	const margin, leastLeft = 4, 12 // bits by which the true errors may be larger, and that a measure needs
	given := slices.DeleteFunc(slices.Clone(s.variables), func(j int32) bool { return s.status[j] != Basic })
	if err := s.refresh(meter); err != nil || len(given) != len(s.basic) {
		return Fits, 0, err
	}
	if slices.ContainsFunc(given, func(j int32) bool { return s.status[j] != Basic }) {
		return Singular, 0, nil
	}
	s.followEdits()
	if s.findTolerances(0); !s.recompute() {
		return Noisy, 0, nil
	}
	switch excess := max(s.noiseOfValues(), s.noiseOfDuals()) + margin; {
	case excess < 0:
		return Fits, 0, nil
	case excess > s.ToleranceBits-leastLeft:
		return Noisy, 0, nil
	default:
		return Noisy, s.ops.Precision() - s.ToleranceBits + excess, nil
	}
}

// A residual in the solver's own precision is all rounding error, so the correction that it
// calls for is about as large as the solution's errors. These return its bits above the tolerance.

func (s *Solver[T]) noiseOfValues() int {
	s.spreadValues()
	return s.correctionAbove(s.factor.Solve, s.limits.primal)
}

func (s *Solver[T]) noiseOfDuals() int {
	y := s.reducedCost[s.matrix.structuralCount:]
	for _, j := range s.basic {
		s.short.Set(s.position[j], s.reducedCostAt(y, j))
	}
	return s.correctionAbove(s.factor.SolveTransposed, s.limits.dual)
}

// correctionAbove solves for the residual in s.short.
func (s *Solver[T]) correctionAbove(solve func(*lu.Vector[T]), tolerance T) int {
	s.solveUndropped(solve)
	return int(s.kernels.Exponent(s.ops.MaxAbs(s.packed.Value))) - int(s.kernels.Exponent(tolerance))
}

// Unzoom gives a solver that [Zoom] has magnified its problem back, and keeps the factors.
func (s *Solver[T]) Unzoom(p *problem.Problem) {
	if !s.magnified {
		return
	}
	clear(s.givenCost)
	s.magnified, s.costsShifted, s.misplaced = false, true, true
	s.loadAll(p)
}

// Limit sets MaxSteps, and lowers ToleranceBits by what a basis's condition is known to take. Zeros give the usual values.
func (s *Solver[T]) Limit(steps, lostBits int) {
	const margin = 24 // between the tolerance and the rounding errors
	s.MaxSteps, s.ToleranceBits = cmp.Or(steps, usualMaxSteps(len(s.status))), s.limits.bits
	if lostBits > 0 {
		s.ToleranceBits = min(s.ToleranceBits, max(s.ops.Precision()-lostBits-margin, margin))
	}
}
