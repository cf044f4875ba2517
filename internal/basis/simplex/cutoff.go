package simplex

// cutoff is a limit on the objective, with the state of the watch on it.
type cutoff[T any] struct {
	limit T
	set   bool
	// The next look is due once Solver.operations reaches due.
	due int
}

// SetCutoff lets a solve end with [CutOff] once it has shown that the objective
// exceeds limit. It may still end [Optimal] above that, or [Infeasible].
func (s *Solver[T]) SetCutoff(limit T) { s.cutoff = cutoff[T]{limit: limit, set: true} }

// ClearCutoff undoes [Solver.SetCutoff].
func (s *Solver[T]) ClearCutoff() { s.cutoff = cutoff[T]{} }

// isCutOff reports, in the dual method, whether the duals for the given costs
// prove that the objective exceeds the cutoff. It then leaves them in place.
func (s *Solver[T]) isCutOff() bool {
	// The next look waits for so many operations a variable, so that looks take a small share of the time.
	const afterGlance, afterProof = 1, 50
	c := &s.cutoff
	if !c.set || s.boundsShifted || s.operations < c.due {
		return false
	}
	if c.due = s.operations + afterGlance*len(s.status); s.Objective().Cmp(c.limit) <= 0 {
		return false
	}
	c.due = s.operations + afterProof*len(s.status)
	s.cost, s.givenCost = s.givenCost, s.cost
	s.computeDuals()
	s.cost, s.givenCost = s.givenCost, s.cost
	if bound, finite := s.dualBound(); finite && bound.Cmp(c.limit) > 0 {
		return true
	}
	s.computeDuals()
	return false
}

// dualBound returns the objective less all that the dual violations could gain.
func (s *Solver[T]) dualBound() (bound T, finite bool) {
	bound = s.Objective()
	for j := range int32(len(s.status)) {
		if way := dualViolation(&s.state, j); way != 0 {
			room, limited := roomOf(&s.state, j, way)
			if !limited {
				return bound, false
			}
			bound = bound.Add(signed(room, way).Mul(s.reducedCost[j]))
		}
	}
	return bound, s.ops.Finite(bound)
}
