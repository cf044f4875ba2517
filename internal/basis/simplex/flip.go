package simplex

import (
	"math"
	"slices"
)

// The dual step may pass a blocker that can flip to its other bound, and gains by
// that for as long as the flips leave some of the violation. Which blockers it
// passes affects only its progress, so that is chosen in float64.

// breakpoint is a blocker as the choice of flips sees it.
type breakpoint struct {
	// at is the dual step that reaches it, and cover how much of the violation its flip removes.
	at, rate, cover float64
	blocker         int32
}

// longStep is the bound-flipping ratio test, for a violation of the given size. It
// returns the blocker that enters, and leaves those to flip in s.flips.
func (s *Solver[T]) longStep(blockers []blocker[T], distance float64) blocker[T] {
	s.flips = s.flips[:0]
	if !slices.ContainsFunc(blockers, func(b blocker[T]) bool { return s.width[b.variable] <= math.MaxFloat64 }) {
		harris(blockers, s.limits.dual)
		return blockers[0]
	}
	points := s.breakpoints[:0]
	for k, b := range blockers {
		rate := s.ops.Float64(b.rate)
		at := s.ops.Float64(b.slack) / rate
		if !(at > 0) {
			at = 0
		}
		points = append(points, breakpoint{at, rate, rate * s.width[b.variable], int32(k)})
	}
	s.breakpoints = points
	passed := passable(points, distance)
	s.nearest = s.nearest[:0]
	for _, p := range nearest(points[passed:], s.ops.Float64(s.limits.dual)) {
		s.nearest = append(s.nearest, blockers[p.blocker])
	}
	harris(s.nearest, s.limits.dual)
	chosen, stop := s.nearest[0], math.Inf(1)
	if p, found := stabler(points[:passed], s.ops.Float64(chosen.rate)); found {
		chosen, stop = blockers[p.blocker], p.at
	}
	for _, p := range points[:passed] {
		if p.at < stop {
			s.flips = append(s.flips, blockers[p.blocker].variable)
		}
	}
	return chosen
}

// passable moves to the front the first breakpoints, as many as cover less than
// the distance, and counts them. It takes all of a tie or none, and never the last.
func passable(points []breakpoint, distance float64) int {
	for from, to := 0, len(points); ; {
		middle := points[(from+to)/2].at
		below, above := from, to
		var coverBelow, coverAt float64
		for k := from; k < above; {
			switch p := points[k]; {
			case p.at < middle:
				points[k], points[below] = points[below], p
				below, k, coverBelow = below+1, k+1, coverBelow+p.cover
			case p.at > middle:
				above--
				points[k], points[above] = points[above], p
			default:
				k, coverAt = k+1, coverAt+p.cover
			}
		}
		switch {
		case below > from && !(coverBelow < distance):
			to = below
		case above < to && coverBelow+coverAt < distance:
			from, distance = above, distance-coverBelow-coverAt
		default:
			return below
		}
	}
}

// nearest keeps at least those breakpoints that Harris's test could choose.
func nearest(points []breakpoint, tolerance float64) []breakpoint {
	const margin = 1 + 0x1p-40 // for the rounding to float64
	reach := math.Inf(1)
	for _, p := range points {
		if step := p.at + tolerance/p.rate; step < reach {
			reach = step
		}
	}
	return slices.DeleteFunc(points, func(p breakpoint) bool { return p.at > reach*margin })
}

// stabler returns the last of the passed breakpoints that makes a good pivot, if one
// of the given size does not.
func stabler(passed []breakpoint, pivot float64) (last breakpoint, found bool) {
	largest := 0.0
	for _, p := range passed {
		largest = max(largest, p.rate)
	}
	const share = 0.1 // of the largest, which a pivot below 1 must have
	good := min(1, share*largest)
	for _, p := range passed {
		if pivot < good && p.rate >= good && (!found || p.at > last.at) {
			last, found = p, true
		}
	}
	return last, found
}

// flip moves the variables of s.flips to their other bounds, and the basic values with them.
func (s *Solver[T]) flip() {
	if len(s.flips) == 0 {
		return
	}
	for _, j := range s.flips {
		before := s.value[j]
		s.place(j, boundAhead(s.moves[j]))
		s.spreadColumn(j, s.value[j].Sub(before))
	}
	s.absorb()
	s.scans.ScoreValues(&s.state, s.packed.Index)
}
