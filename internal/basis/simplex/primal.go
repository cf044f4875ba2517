package simplex

// startPrimal shifts bounds until the basis is primal feasible, and scores the nonbasic variables.
func (s *Solver[T]) startPrimal() {
	if !s.primalFeasible() {
		for _, j := range s.basic {
			if _, way := primalViolation(&s.state, j); way != 0 {
				s.shiftBound(j, way.opposite(), s.shift(s.limits.primal))
			}
		}
	}
	s.dualFeasible()
}

// shiftBound moves the bound that j meets going the given way, to leave it so much room.
func (s *Solver[T]) shiftBound(j int32, way direction, room T) {
	if way == rise {
		s.bounds[j].Upper = s.value[j].Add(room)
	} else {
		s.bounds[j].Lower = s.value[j].Sub(room)
	}
	s.boundsShifted = true
}

func (s *Solver[T]) scoreCost(j int32) { s.scans.ScoreCosts(&s.state, s.variables[j:j+1]) }

// primalStep moves a nonbasic variable that improves the objective as far as it can go.
func (s *Solver[T]) primalStep() Result {
	entering := s.best()
	if entering < 0 {
		return phaseDone
	}
	way := dualViolation(&s.state, entering)
	s.computeColumn(entering)
	chosen, blocked := s.firstBlocker(entering, way)
	switch {
	case !blocked:
		return s.judgeColumn(entering, way)
	case chosen.variable == entering:
		s.advance(entering, way, chosen)
		s.scoreCost(entering)
		return stepped
	}
	leaving := chosen.variable
	s.computeRow(leaving)
	if !s.pivotAgrees(entering, leaving) {
		return doubtful
	}

	pivot := entry(&s.row, entering)
	s.moveDuals(leaving, s.reducedCost[entering].Quo(pivot))
	s.updateDevex(s.edgeWeight, s.row, pivot, entering, leaving)
	s.inheritRowWeight(entering, leaving, pivot)
	s.advance(entering, way, chosen)
	s.scans.ScoreCosts(&s.state, s.row.Index)
	s.scoreCost(leaving)
	if s.stalling(chosen.slack, s.limits.primal) {
		s.breakPrimalTies()
	}
	return stepped
}

// firstBlocker finds what stops j, whose column is at hand, going the given way:
// a basic variable, or j's own bound.
func (s *Solver[T]) firstBlocker(j int32, way direction) (chosen blocker[T], blocked bool) {
	room, limited := roomOf(&s.state, j, way)
	if blockers := s.primalBlockers(way); len(blockers) > 0 {
		if step, _ := harris(blockers, s.limits.primal); !limited || step.Cmp(room) < 0 {
			return blockers[0], true
		}
	}
	return blocker[T]{j, way, room, s.kernels.Unit(1)}, limited
}

// advance moves j, whose column is at hand, until chosen is on its bound, and
// exchanges the two if they differ.
func (s *Solver[T]) advance(j int32, way direction, chosen blocker[T]) {
	var zero T
	if chosen.slack.Cmp(zero) >= 0 {
		s.move(j, signed(chosen.slack.Quo(chosen.rate), way))
	} else if !s.isHarmless(chosen.slack, s.limits.primalExponent) {
		s.shiftBound(chosen.variable, chosen.way, zero)
	}
	if chosen.variable != j {
		s.exchange(j, chosen.variable, boundAhead(chosen.way))
	}
	s.place(chosen.variable, boundAhead(chosen.way))
}

func (s *Solver[T]) breakPrimalTies() {
	for _, j := range s.basic {
		for _, way := range [...]direction{rise, fall} {
			if room, limited := roomOf(&s.state, j, way); limited && room.Cmp(s.limits.primal) <= 0 {
				s.shiftBound(j, way, s.shift(s.limits.primal))
			}
		}
	}
}

// judgeColumn decides on an improving variable that nothing blocks. That proves
// unboundedness, once the point is feasible for the given bounds.
func (s *Solver[T]) judgeColumn(j int32, way direction) Result {
	if s.factor.Updates() > 0 {
		return doubtful
	}
	// The reduced cost may be rounding error alone: the column gives it afresh.
	gain, largest := s.cost[j], s.kernels.Exponent(s.cost[j])
	for p, k := range s.columnVariables {
		term := s.cost[k].Mul(s.column.Value[p])
		gain, largest = gain.Sub(term), max(largest, s.kernels.Exponent(term))
	}
	if s.ops.Sign(gain) != -way.sign() || s.kernels.Exponent(gain) <= largest+s.kernels.Exponent(s.limits.negligible) {
		s.limits.dualNoise = s.ops.Ldexp(signed(s.reducedCost[j], way.opposite()), 1)
		s.setTolerances()
		s.startPrimal()
		return stepped
	}
	s.removeShifts()
	if s.computeValues(); !s.primalFeasible() {
		return phaseDone
	}
	s.certificate = Certificate{int(j), way.sign()}
	return Unbounded
}
