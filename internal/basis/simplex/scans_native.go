package simplex

import (
	"math"

	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/basis/lu"
)

// nativeScans is fieldScans in plain float64 loops. Its tests are ordered so that
// the first nearly always fails, which the processor then predicts.
type nativeScans struct{}

type nativeBlocker = blocker[f64.Float]

// signOf gives the sign of a single direction, and otherwise 0.
var signOf = [4]f64.Float{rise: 1, fall: -1}

func (nativeScans) Absent() (lower, upper f64.Float) {
	return f64.Float(math.Inf(-1)), f64.Float(math.Inf(1))
}

func (nativeScans) ScoreValues(s *state[f64.Float], variables []int32) {
	tolerance, value, bounds, position, score := s.limits.primal, s.value, s.bounds, s.position, s.score
	for _, j := range variables {
		x, b, k := value[j], &bounds[j], position[j]
		if below := b.Lower - x; below > tolerance {
			s.rate(k, float64(below), s.rowWeight[j])
		} else if above := x - b.Upper; above > tolerance {
			s.rate(k, float64(above), s.rowWeight[j])
		} else {
			score[k] = 0
		}
	}
}

func (nativeScans) ScoreCosts(s *state[f64.Float], variables []int32) {
	tolerance, reducedCost, moves, score := s.limits.dual, s.reducedCost, s.moves, s.score
	for _, j := range variables {
		d, way := reducedCost[j], moves[j]
		if d*signOf[way&3] < -tolerance || way == rise|fall && (d < -tolerance || d > tolerance) {
			s.rate(j, float64(d), s.edgeWeight[j])
		} else {
			score[j] = 0
		}
	}
}

func (nativeScans) PrimalBlockers(dst []nativeBlocker, s *state[f64.Float], column lu.Packed[f64.Float], way direction) []nativeBlocker {
	reach, sign := f64.Float(math.MaxFloat64), signOf[way]
	for p, j := range column.Index {
		b := nativeBlocker{j, fall, s.value[j] - s.bounds[j].Lower, sign * column.Value[p]}
		if b.rate < 0 {
			b = nativeBlocker{j, rise, s.bounds[j].Upper - s.value[j], -b.rate}
		}
		if b.slack/b.rate <= reach && b.rate > s.limits.pivot {
			dst, reach = append(dst, b), min(reach, max(0, b.slack+s.limits.primal)/b.rate)
		}
	}
	return within(dst, reach)
}

func (nativeScans) DualBlockers(dst []nativeBlocker, s *state[f64.Float], row lu.Packed[f64.Float], way direction, distance float64) []nativeBlocker {
	reach, sign := f64.Float(math.MaxFloat64), -signOf[way]
	moves, reducedCost, entries := s.moves, s.reducedCost, row.Value[:len(row.Index)]
	for p, j := range row.Index {
		way, rate := moves[j], sign*entries[p]
		if way == rise|fall {
			if way = rise; rate < 0 {
				way = fall
			}
		}
		rate *= signOf[way&3]
		if slack := reducedCost[j] * signOf[way&3]; slack <= reach*rate && rate > s.limits.pivot {
			dst = append(dst, nativeBlocker{j, way, slack, rate})
			if s.width[j]*float64(rate) >= distance {
				reach = min(reach, max(0, slack+s.limits.dual)/rate*roundedUp)
			}
		}
	}
	return within(dst, reach)
}

// roundedUp makes a step long enough to reach the blocker that gave it, however products round.
const roundedUp = 1 + 0x1p-50

// within keeps the blockers that a step of the given length reaches.
func within(blockers []nativeBlocker, step f64.Float) []nativeBlocker {
	kept := 0
	for _, b := range blockers {
		if blockers[kept] = b; b.slack <= step*roundedUp*b.rate {
			kept++
		}
	}
	return blockers[:kept]
}
