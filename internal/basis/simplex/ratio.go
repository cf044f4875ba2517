package simplex

import "github.com/xprec/xprec/arith"

// blocker is a variable whose value or reduced cost stops a step of length slack/rate.
type blocker[T any] struct {
	variable int32
	// way is where a basic variable is going, or where a nonbasic one would go.
	way         direction
	slack, rate T
}

// harris is Harris's ratio test. It returns the longest step that overshoots no
// blocker by more than tolerance, and moves the blockers within that step to the
// front, count of them. The first has the largest rate: the most stable pivot.
func harris[T arith.Field[T]](blockers []blocker[T], tolerance T) (step T, count int) {
	for k := range blockers {
		b := &blockers[k]
		if room := b.slack.Add(tolerance); k == 0 || room.Cmp(step.Mul(b.rate)) < 0 {
			step = room.Quo(b.rate)
			blockers[0], *b = *b, blockers[0]
		}
	}
	var zero T
	if step.Cmp(zero) < 0 {
		step = zero
	}
	count = 1 // the one that set the step, however the product rounds
	for k := 1; k < len(blockers); k++ {
		if b := blockers[k]; b.slack.Cmp(step.Mul(b.rate)) <= 0 {
			blockers[k], blockers[count] = blockers[count], b
			if b.rate.Cmp(blockers[0].rate) > 0 {
				blockers[0], blockers[count] = b, blockers[0]
			}
			count++
		}
	}
	return step, count
}

// primalBlockers lists the basic variables that meet a bound when the variable
// whose column is at hand goes the given way.
func (s *Solver[T]) primalBlockers(way direction) []blocker[T] {
	blockers, least, negativeLeast := s.blockers[:0], s.limits.pivot, s.limits.pivot.Neg()
	for p, j := range s.columnVariables {
		b := blocker[T]{variable: j, way: way.opposite(), rate: s.column.Value[p]}
		if b.rate.Cmp(least) <= 0 {
			if b.rate.Cmp(negativeLeast) >= 0 {
				continue
			}
			b.way, b.rate = way, b.rate.Neg()
		}
		if room, limited := s.room(j, b.way); limited {
			b.slack = room
			blockers = append(blockers, b)
		}
	}
	s.blockers = blockers
	return blockers
}

// room returns how far j can go the given way, if there is a limit.
func (s *Solver[T]) room(j int32, way direction) (room T, limited bool) {
	switch b := &s.bounds[j]; {
	case way == rise && b.HasUpper:
		return b.Upper.Sub(s.value[j]), true
	case way == fall && b.HasLower:
		return s.value[j].Sub(b.Lower), true
	}
	return room, false
}

// dualBlockers lists the nonbasic variables that can move the variable whose
// row is at hand the given way. Their reduced costs limit the dual step.
func (s *Solver[T]) dualBlockers(way direction) []blocker[T] {
	var zero T
	blockers := s.blockers[:0]
	for p, j := range s.row.Index {
		b := blocker[T]{variable: j, way: way.opposite(), rate: s.row.Value[p], slack: s.reducedCost[j]}
		negative := b.rate.Cmp(zero) < 0
		if negative {
			b.way = way
		}
		if s.moves[j]&b.way == 0 {
			continue
		}
		if negative {
			b.rate = b.rate.Neg()
		}
		if b.way == fall {
			b.slack = b.slack.Neg()
		}
		if b.rate.Cmp(s.limits.pivot) > 0 {
			blockers = append(blockers, b)
		}
	}
	s.blockers = blockers
	return blockers
}

// boundAhead returns the status of a variable that has gone the given way to its bound.
func boundAhead(way direction) Status {
	if way == rise {
		return AtUpper
	}
	return AtLower
}

func signed[T arith.Field[T]](x T, way direction) T {
	if way == fall {
		return x.Neg()
	}
	return x
}
