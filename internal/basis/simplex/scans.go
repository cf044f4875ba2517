package simplex

import (
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/basis/lu"
	"github.com/xprec/xprec/internal/number/vec"
)

// state is what the scans read: the basic solution with its bounds, weights and tolerances.
type state[T any] struct {
	value, reducedCost []T
	bounds             []Interval[T]
	width              []float64   // of the bounds: 0 just if they are equal, and +Inf if one is absent
	moves              []direction // in which a nonbasic variable may go
	position           []int32     // of a basic variable, in the factors

	rowWeight, edgeWeight []float64 // of basic and of nonbasic variables
	scores
	limits limits[T]
}

// scans are the loops over a row or a column of the tableau.
type scans[T any] interface {
	// Absent returns what a missing lower and upper bound must hold.
	Absent() (lower, upper T)
	// ScoreValues scores basic variables, and ScoreCosts any.
	ScoreValues(s *state[T], variables []int32)
	ScoreCosts(s *state[T], variables []int32)
	// PrimalBlockers appends the basic variables that meet a bound when the variable
	// with the given column goes the given way. It may omit those that the step cannot reach.
	PrimalBlockers(dst []blocker[T], s *state[T], column lu.Packed[T], way direction) []blocker[T]
	// DualBlockers appends the nonbasic variables that can move the variable with the
	// given row the given way. Their reduced costs limit the dual step. It may omit
	// those that lie beyond one whose width covers the distance.
	DualBlockers(dst []blocker[T], s *state[T], row lu.Packed[T], way direction, distance float64) []blocker[T]
}

func scansFor[T arith.Field[T]](ops vec.Ops[T]) scans[T] {
	if native, ok := any(nativeScans{}).(scans[T]); ok {
		return native
	}
	return fieldScans[T]{ops}
}

// fieldScans serves any number type.
type fieldScans[T arith.Field[T]] struct{ ops vec.Ops[T] }

func (fieldScans[T]) Absent() (lower, upper T) { return lower, upper }

func (f fieldScans[T]) ScoreValues(s *state[T], variables []int32) {
	for _, j := range variables {
		s.score[s.position[j]] = 0
		if distance, way := primalViolation(s, j); way != 0 {
			s.rate(s.position[j], f.ops.Float64(distance), s.rowWeight[j])
		}
	}
}

func (f fieldScans[T]) ScoreCosts(s *state[T], variables []int32) {
	for _, j := range variables {
		if s.score[j] = 0; dualViolation(s, j) != 0 {
			s.rate(j, f.ops.Float64(s.reducedCost[j]), s.edgeWeight[j])
		}
	}
}

func (fieldScans[T]) PrimalBlockers(dst []blocker[T], s *state[T], column lu.Packed[T], way direction) []blocker[T] {
	least, negativeLeast := s.limits.pivot, s.limits.pivot.Neg()
	for p, j := range column.Index {
		b := blocker[T]{variable: j, way: way.opposite(), rate: column.Value[p]}
		if b.rate.Cmp(least) <= 0 {
			if b.rate.Cmp(negativeLeast) >= 0 {
				continue
			}
			b.way, b.rate = way, b.rate.Neg()
		}
		if room, limited := roomOf(s, j, b.way); limited {
			b.slack = room
			dst = append(dst, b)
		}
	}
	return dst
}

func (f fieldScans[T]) DualBlockers(dst []blocker[T], s *state[T], row lu.Packed[T], way direction, _ float64) []blocker[T] {
	for p, j := range row.Index {
		b := blocker[T]{variable: j, way: way.opposite(), rate: row.Value[p]}
		negative := f.ops.Sign(b.rate) < 0
		if negative {
			b.way = way
		}
		if s.moves[j]&b.way == 0 {
			continue
		}
		if negative {
			b.rate = b.rate.Neg()
		}
		if b.rate.Cmp(s.limits.pivot) > 0 {
			b.slack = signed(s.reducedCost[j], b.way)
			dst = append(dst, b)
		}
	}
	return dst
}

// primalViolation returns how far the basic j must go to be within its bounds,
// and which way; or no way, if it is within the tolerance.
func primalViolation[T arith.Field[T]](s *state[T], j int32) (distance T, way direction) {
	b, x := &s.bounds[j], s.value[j]
	switch {
	case b.HasLower && x.Cmp(b.Lower) < 0:
		distance, way = b.Lower.Sub(x), rise
	case b.HasUpper && x.Cmp(b.Upper) > 0:
		distance, way = x.Sub(b.Upper), fall
	default:
		return distance, 0
	}
	if distance.Cmp(s.limits.primal) <= 0 {
		return distance, 0
	}
	return distance, way
}

// dualViolation returns the way in which j can go and improve the objective by
// more than the tolerance, if there is one.
func dualViolation[T arith.Field[T]](s *state[T], j int32) direction {
	switch moves := s.moves[j]; {
	case moves&rise != 0 && s.reducedCost[j].Cmp(s.limits.negativeDual) < 0:
		return rise
	case moves&fall != 0 && s.reducedCost[j].Cmp(s.limits.dual) > 0:
		return fall
	}
	return 0
}

// roomOf returns how far j can go the given way, if there is a limit.
func roomOf[T arith.Field[T]](s *state[T], j int32, way direction) (room T, limited bool) {
	switch b := &s.bounds[j]; {
	case way == rise && b.HasUpper:
		return b.Upper.Sub(s.value[j]), true
	case way == fall && b.HasLower:
		return s.value[j].Sub(b.Lower), true
	}
	return room, false
}
