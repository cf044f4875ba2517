package simplex

import (
	"math"

	"github.com/xprec/xprec/internal/basis/lu"
)

// startDual makes the basis dual feasible, by flips and by shifts of costs, and scores
// the basic variables.
func (s *Solver[T]) startDual() {
	if !s.dualFeasible() {
		s.hideDualViolations()
	}
	if s.values == stale {
		s.computeValues()
	}
	s.primalFeasible()
}

// hideDualViolations removes those that have a score. A flip would undo much for the
// sake of a slight one.
func (s *Solver[T]) hideDualViolations() {
	slight := s.kernels.Exponent(s.limits.dual) + int32(s.limits.perturbation)
	for j := range int32(len(s.status)) {
		switch {
		case s.score[j] == 0:
		case s.canFlip(j) && s.kernels.Exponent(s.reducedCost[j]) >= slight:
			s.place(j, boundAhead(s.moves[j]))
			s.values = stale
		default:
			s.perturbCost(j)
		}
	}
}

// canFlip reports whether j has two bounds, near enough for a flip not to drown the
// values in rounding errors.
func (s *Solver[T]) canFlip(j int32) bool {
	const widestBits = 30 // above a typical bound
	return !s.magnified && s.width[j] < math.Ldexp(1, s.limits.boundUnit.exponent+widestBits)
}

// perturbCost shifts the cost of the nonbasic j so that its reduced cost is small and right.
func (s *Solver[T]) perturbCost(j int32) {
	var target T
	if way := s.moves[j]; way != rise|fall {
		target = signed(s.shift(s.limits.dual), way)
	}
	s.shiftCost(j, target)
}

func (s *Solver[T]) shiftCost(j int32, reducedCost T) {
	s.cost[j] = s.cost[j].Add(reducedCost.Sub(s.reducedCost[j]))
	s.reducedCost[j], s.costsShifted = reducedCost, true
}

// chooseLeaving returns the basic variable of the best score, with its multipliers
// at hand, or -1 if none is violated. One that proves much heavier than its weight
// said is scored again, and may lose its turn.
func (s *Solver[T]) chooseLeaving() int32 {
	// Each try costs a solve, so only a gross error earns another.
	const mostTries, grossError = 3, 4
	for tries := 1; ; tries++ {
		k := s.best()
		if k < 0 {
			return -1
		}
		j := s.variableAt[k]
		estimate := s.rowWeight[j]
		if s.computeMultipliers(j); !s.isSteepest() {
			return j
		}
		if s.weighRow(j); grossError*estimate >= s.rowWeight[j] || tries == mostTries {
			return j
		}
		if s.scans.ScoreValues(&s.state, s.variableAt[k:k+1]); s.best() == k {
			return j
		}
	}
}

// dualStep takes a violated basic variable to its bound.
func (s *Solver[T]) dualStep() Result {
	if s.isCutOff() {
		return CutOff
	}
	leaving := s.chooseLeaving()
	if leaving < 0 {
		return phaseDone
	}
	distance, way := primalViolation(&s.state, leaving)
	s.price()
	// Flips must leave a violation that is more than rounding error.
	coverable := s.ops.Float64(distance.Sub(s.limits.primal))
	blockers := s.dualBlockers(way, coverable)
	if len(blockers) == 0 {
		return s.judgeRow(leaving, distance, way)
	}
	chosen := s.longStep(blockers, coverable)
	s.computeColumn(chosen.variable)
	if !s.pivotAgrees(chosen.variable, leaving) {
		return doubtful
	}
	s.dualPivot(leaving, way, chosen)
	if s.stalling(chosen.slack, s.limits.dual) {
		s.breakDualTies()
	}
	return stepped
}

// dualPivot exchanges leaving, which goes the given way to its bound, for chosen.
// Their row and column are at hand.
func (s *Solver[T]) dualPivot(leaving int32, way direction, chosen blocker[T]) {
	var zero T
	entering, k := chosen.variable, s.position[leaving]
	if s.ops.Sign(chosen.slack) < 0 {
		if !s.isHarmless(chosen.slack, s.limits.dualExponent) {
			s.shiftCost(entering, zero)
		}
		s.reducedCost[entering] = zero
	}
	pivot := entry(&s.column, k)
	s.moveDuals(leaving, s.reducedCost[entering].Quo(entry(&s.row, entering)))
	s.updateRowWeights(entering, leaving, pivot)
	s.flip()
	status := boundAhead(way.opposite())
	shortfall, _ := roomOf(&s.state, leaving, way.opposite())
	s.move(entering, signed(shortfall, way).Quo(pivot))
	s.exchange(entering, leaving, status)
	s.place(leaving, status)
	s.scans.ScoreValues(&s.state, s.columnVariables)
	s.scans.ScoreValues(&s.state, s.variables[entering:entering+1])
}

func (s *Solver[T]) breakDualTies() {
	for j, way := range s.moves {
		if way != 0 && signed(s.reducedCost[j], way).Cmp(s.limits.dual) <= 0 {
			s.perturbCost(int32(j))
		}
	}
}

// judgeRow decides on a violated basic variable that nothing can move. That
// proves infeasibility, unless the violation is within the row's rounding errors.
func (s *Solver[T]) judgeRow(j int32, distance T, way direction) Result {
	if s.factor.Updates() > 0 {
		return doubtful
	}
	largest := int32(lu.ZeroExponent)
	for p, i := range s.multipliers.Index {
		index, value := s.rows.whole(i)
		for q, k := range index {
			largest = max(largest, s.kernels.Exponent(s.multipliers.Value[p].Mul(value[q]).Mul(s.value[k])))
		}
	}
	if s.kernels.Exponent(distance) > largest+s.kernels.Exponent(s.limits.negligible) {
		s.certificate = Certificate{int(j), way.sign()}
		return Infeasible
	}
	s.limits.primalNoise = distance.Add(distance)
	s.setTolerances()
	s.primalFeasible()
	return stepped
}
