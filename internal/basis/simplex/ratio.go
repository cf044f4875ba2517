package simplex

import (
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/basis/lu"
)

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

// primalBlockers lists those of the variable whose column is at hand. See [scans].
func (s *Solver[T]) primalBlockers(way direction) []blocker[T] {
	s.blockers = s.scans.PrimalBlockers(s.blockers[:0], &s.state, lu.Packed[T]{Index: s.columnVariables, Value: s.column.Value}, way)
	return s.blockers
}

// dualBlockers lists those of the variable whose row is at hand. See [scans].
func (s *Solver[T]) dualBlockers(way direction, distance float64) []blocker[T] {
	s.blockers = s.scans.DualBlockers(s.blockers[:0], &s.state, s.row, way, distance)
	return s.blockers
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
