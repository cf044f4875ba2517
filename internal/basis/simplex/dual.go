package simplex

import "github.com/xprec/xprec/internal/basis/lu"

// maxFlipGroups limits the breakpoints passed in one step, each of which costs a scan.
const maxFlipGroups = 32

// startDual shifts costs until the basis is dual feasible, and scores the basic variables.
func (s *Solver[T]) startDual() {
	for j := range int32(len(s.status)) {
		if s.dualViolation(j) != 0 {
			s.perturbCost(j)
		}
	}
	s.resetScores(len(s.basic))
	s.scoreValues(s.basic)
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

func (s *Solver[T]) scoreValues(variables []int32) {
	for _, j := range variables {
		score := 0.0
		if distance, way := s.primalViolation(j); way != 0 {
			score = s.scoreOf(j, distance)
		}
		s.score[s.position[j]] = score
	}
}

// dualStep takes a violated basic variable to its bound.
func (s *Solver[T]) dualStep() Result {
	k := s.best()
	if k < 0 {
		return phaseDone
	}
	leaving := s.basic[k]
	distance, way := s.primalViolation(leaving)
	s.computeRow(leaving)
	blockers := s.dualBlockers(way)
	if len(blockers) == 0 {
		return s.judgeRow(leaving, distance, way)
	}
	flips, chosen := s.longStep(blockers, distance)
	entering := chosen.variable
	s.computeColumn(entering)
	if !s.pivotAgrees(entering, leaving) {
		return doubtful
	}

	var zero T
	if chosen.slack.Cmp(zero) < 0 {
		s.shiftCost(entering, zero)
	}
	pivot := entry(&s.column, k)
	s.moveDuals(leaving, s.reducedCost[entering].Quo(entry(&s.row, entering)))
	s.flip(flips)
	status := boundAhead(way.opposite())
	shortfall, _ := s.room(leaving, way.opposite())
	s.move(entering, signed(shortfall, way).Quo(pivot))
	s.updateWeights(&s.column, s.columnVariables, pivot, leaving, entering)
	s.scoreValues(s.columnVariables)
	s.exchange(entering, leaving, status)
	s.place(leaving, status)
	s.scoreValues(s.basic[k : k+1])
	if s.stalling(chosen.slack, s.limits.dual) {
		s.breakDualTies()
	}
	return stepped
}

// longStep is the bound-flipping ratio test: it passes blockers that can go to
// their other bounds while that leaves some of the distance to cover.
func (s *Solver[T]) longStep(blockers []blocker[T], distance T) (flips []blocker[T], chosen blocker[T]) {
	const weakerPivot = 6 // bits that a longer step may cost in the pivot
	for passed, group := 0, 0; passed < len(blockers) && group < maxFlipGroups; group++ {
		rest := blockers[passed:]
		_, count := harris(rest, s.limits.dual)
		if group == 0 || s.kernels.Exponent(rest[0].rate) >= s.kernels.Exponent(chosen.rate)-weakerPivot {
			flips, chosen = blockers[:passed], rest[0]
		}
		for _, b := range rest[:count] {
			room, limited := s.room(b.variable, b.way)
			if distance = distance.Sub(room.Mul(b.rate)); !limited || distance.Cmp(s.limits.primal) <= 0 {
				return flips, chosen
			}
		}
		passed += count
	}
	return flips, chosen
}

// flip moves nonbasic variables to their other bounds.
func (s *Solver[T]) flip(flips []blocker[T]) {
	if len(flips) == 0 {
		return
	}
	for _, b := range flips {
		before := s.value[b.variable]
		s.place(b.variable, boundAhead(b.way))
		s.spreadColumn(b.variable, s.value[b.variable].Sub(before))
	}
	s.absorb()
	s.scoreValues(s.packed.Index)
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
		index, value := s.matrix.rows.Column(int(i))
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
	s.scoreValues(s.basic)
	return stepped
}
