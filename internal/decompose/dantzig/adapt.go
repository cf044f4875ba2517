package dantzig

// adapt sets the penalties and the accuracy by how much of the master's promise came true.
func (s *search[T]) adapt(m *master[T], feasible bool, added int, gain, promised magnitude) Outcome {
	faithful := !gain.isZero() && gain >= promised.over(2)
	if s.futile++; !gain.isZero() || s.links.magnitude(m.objective.Sub(s.previous)) > s.resolution(m) {
		s.futile, s.previous = 0, m.objective
	}
	switch {
	case s.futile > maxFutile+s.links.Rows:
		s.futile = 0
		return s.escape(m, feasible)
	case faithful:
		binding := s.violatedBy(m.mix)
		if feasible && added == 0 {
			// Only the trust region holds the duals back. No violation shows where: a slack
			// can also bridge the distance to the side that a row's dual presses on.
			binding = func(i int) bool { return s.links.abs(m.step[i]) > s.penalty[i]/2 }
		}
		s.raisePenalties(4, binding)
		s.centring /= 10
	case added > 0:
		s.centring = centring
	case s.accuracy == rough && s.centring > leastCentring:
		s.centring = 0
	default:
		return s.escape(m, feasible)
	}
	if !gain.isZero() {
		s.dropStale()
	}
	return running
}

// escape changes something when the master has no more to offer as it stands.
func (s *search[T]) escape(m *master[T], feasible bool) Outcome {
	const noise = 1e3 // violations below so many tolerances may be the master's inaccuracy
	if feasible || s.bound == nil && s.accuracy < finest || m.mix.violation() < s.leeway().times(noise) && s.accuracy == rough {
		return s.sharpen()
	}
	if s.costless && s.accuracy < finest {
		return s.sharpen()
	}
	s.raisePenalties(10, s.violatedBy(m.mix))
	return running
}

// violatedBy chooses the rows whose slacks mix needs.
func (s *search[T]) violatedBy(mix *Mix[T]) func(row int) bool {
	return func(i int) bool { return mix.outside[i] > s.leeway() }
}

func (s *search[T]) raisePenalties(factor float64, chosen func(row int) bool) {
	raised := false
	for i := range s.penalty {
		if chosen(i) {
			s.penalty[i] *= factor
			raised = true
		}
	}
	if raised {
		s.growth *= factor
	}
}

// resolution is the least change in the objective that matters at the present accuracy.
func (s *search[T]) resolution(m *master[T]) magnitude {
	noise := s.noise
	if s.accuracy == rough {
		noise = max(noise, roughTolerance.over(1024))
	}
	return max(s.leeway().of(s.links.magnitude(m.objective)), noise.times(s.size))
}

// leeway is the violation that bounds and solutions may have at the present accuracy.
func (s *search[T]) leeway() magnitude {
	if s.accuracy == rough {
		return max(s.tolerance, roughTolerance)
	}
	return s.tolerance
}

// sharpen raises the accuracy, or gives the final outcome if it is at its highest.
func (s *search[T]) sharpen() Outcome {
	if s.accuracy == finest {
		if s.closed(1) {
			return Converged // near 0, where no digits are significant
		}
		return Stalled
	}
	s.accuracy++
	if s.bound != nil && s.bound.violation > s.leeway() {
		s.bound = nil
	}
	return running
}
