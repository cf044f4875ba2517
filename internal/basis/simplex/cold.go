package simplex

import (
	"slices"

	"github.com/xprec/xprec/internal/sys/work"
)

// isCold reports whether the basis is that of all activities, which says nothing of the optimum.
func (s *Solver[T]) isCold() bool {
	return !s.magnified && !slices.Contains(s.status[:s.matrix.structuralCount], Basic)
}

// startCold readies such a basis for a long run of the dual method.
func (s *Solver[T]) startCold(meter work.Meter) error {
	s.perturbCosts()
	s.computeDuals()
	return s.seekDualFeasibility(meter)
}

// perturbCosts moves each column's cost a little, in the direction that holds it
// on its bound, so that ties in the dual ratio test are rare.
func (s *Solver[T]) perturbCosts() {
	unit := powerOfTwo(s.ops, s.limits.costUnit.exponent)
	// This is far enough above the tolerance to break ties, and leaves little to mend.
	share := powerOfTwo(s.ops, -s.limits.bits*3/4)
	for j, way := range s.moves[:s.matrix.structuralCount] {
		if way != rise && way != fall {
			continue
		}
		size := s.cost[j]
		if s.ops.Sign(size) < 0 {
			size = size.Neg()
		}
		if s.canFlip(int32(j)) && dualViolation(&s.state, int32(j)) != 0 {
			way = way.opposite()
		}
		s.cost[j] = s.cost[j].Add(signed(s.jitter(size.Add(unit).Mul(share)), way))
	}
	s.costsShifted = true
}

// seekDualFeasibility is the dual method's first phase. With every bound moved to 0,
// and every missing one to ±1, any basis is dual feasible and its objective is minus
// the sum of its true dual violations, so the dual method itself minimizes that sum.
// What is left of it, for whatever reason, is for shifts to hide.
func (s *Solver[T]) seekDualFeasibility(meter work.Meter) error {
	needed := false
	for j := range int32(len(s.status)) {
		needed = needed || dualViolation(&s.state, j) != 0 && !s.canFlip(j)
	}
	if !needed {
		return nil
	}
	for j, b := range s.givenBounds {
		s.useBounds(int32(j), s.auxiliaryBounds(b))
	}
	s.boundsShifted = true
	s.placeNonbasic()
	s.computeValues()
	_, err := s.runPhase(meter, s.startDual, s.dualStep)
	s.restoreBounds()
	if err == nil {
		s.computeValues()
		s.computeDuals()
	}
	return err
}

// auxiliaryBounds returns those of the first phase. A free variable's are wider, so
// that it enters early.
func (s *Solver[T]) auxiliaryBounds(b Interval[T]) Interval[T] {
	const freeBits = 10
	exponent := s.limits.boundUnit.exponent
	if !b.HasLower && !b.HasUpper {
		exponent += freeBits
	}
	box, far := Interval[T]{HasLower: true, HasUpper: true}, powerOfTwo(s.ops, exponent)
	if !b.HasLower {
		box.Lower = far.Neg()
	}
	if !b.HasUpper {
		box.Upper = far
	}
	return box
}
