// Package ranges finds how far each cost and each side may change before an
// optimal basis stops being optimal.
//
// A basic column's cost moves the reduced costs, and a binding side the basic
// values, each at a rate that is an entry of the tableau. So one pass over the
// tableau's rows makes all the ratio tests. The room that each value has is exact.
// The rates are exact too, or else rounded in two precisions that agree.
package ranges

import (
	"math"

	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/model/measure"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/sys/work"
)

// Request is an optimal basis with its exact solution.
type Request struct {
	Problem                             *problem.Problem
	Basis                               []simplex.Status
	Primal, Activity, ReducedCost, Dual rational.Vector
	// Digits is how many digits each end must have right, or 0 for all.
	Digits int
	Ladder ladder.Ladder
}

// Range says how far a number may fall and rise.
type Range struct {
	Value      num.Number
	Fall, Rise Room
}

// Room is a distance, which may be infinite.
type Room struct {
	Size rational.Fraction
	log  float64 // log₁₀ of the size
}

func roomOf(size rational.Fraction) Room { return Room{size, -size.Digits()} }

func endless() Room { return Room{log: math.Inf(1)} }

// IsEndless reports whether nothing limits the change.
func (r Room) IsEndless() bool { return math.IsInf(r.log, 1) }

// towards returns the room in the direction of a sign.
func (r *Range) towards(sign int) *Room {
	if sign < 0 {
		return &r.Fall
	}
	return &r.Rise
}

// Find returns the ranges of the columns' costs and of the rows' sides. Its only
// errors are those of the meter.
func Find(meter work.Meter, request Request) (costs, sides []Range, _ error) {
	p := request.Problem
	t, err := newTableau(meter, measure.New(p), request)
	if err != nil {
		return nil, nil, err
	}
	f := &finder{Request: request, tableau: t, ranges: make([]Range, len(request.Basis)), slack: make([]Range, len(request.Basis))}
	for j := range f.ranges {
		f.begin(j)
	}
	for j, status := range request.Basis {
		if status != simplex.Basic {
			continue
		}
		if err := t.offer(j, func(r *row) bool { return f.limitCost(j, r) && f.limitSides(j, r) }); err != nil {
			return nil, nil, err
		}
	}
	return f.ranges[:p.Columns], f.ranges[p.Columns:], nil
}

type finder struct {
	Request
	tableau *tableau
	// ranges has each column's cost and then each row's side.
	ranges []Range
	// slack has how far a basic variable's value may change, and a nonbasic one's reduced cost.
	slack []Range
}

// begin sets a variable's slack, and the limits on its range that need no tableau.
func (f *finder) begin(j int) {
	p, status := f.Problem, f.Basis[j]
	lower, upper := p.BoundsAt(j)
	values, multipliers, k := f.Primal, f.ReducedCost, j
	if j >= p.Columns {
		values, multipliers, k = f.Activity, f.Dual, j-p.Columns
	}
	slack := Range{Fall: endless(), Rise: endless()}
	switch {
	case status == simplex.Basic:
		slack.Fall, slack.Rise = distance(values.At(k), lower), distance(values.At(k), upper)
	case lower.Equal(upper):
	case status == simplex.Between:
		slack.Fall, slack.Rise = roomOf(rational.Fraction{}), roomOf(rational.Fraction{})
	case status == simplex.AtLower != p.Maximize:
		slack.Fall = roomOf(multipliers.At(k).Abs())
	default:
		slack.Rise = roomOf(multipliers.At(k).Abs())
	}
	f.slack[j] = slack
	switch {
	case j >= p.Columns:
		f.ranges[j] = sideRange(status, lower, upper, slack)
	case status == simplex.Basic:
		f.ranges[j] = Range{p.Cost[j], endless(), endless()}
	default:
		f.ranges[j] = Range{p.Cost[j], slack.Fall, slack.Rise}
	}
}

func distance(x rational.Fraction, bound num.Number) Room {
	if bound.IsInf() {
		return endless()
	}
	return roomOf(x.Sub(rational.FromNumber(bound)).Abs())
}

// sideRange keeps a binding side from passing the other, and an idle one from passing the activity.
func sideRange(status simplex.Status, lower, upper num.Number, slack Range) Range {
	switch {
	case lower.IsInf() && upper.IsInf():
		return Range{upper, endless(), endless()}
	case lower.Equal(upper):
		return Range{lower, slack.Fall, slack.Rise}
	case status == simplex.AtLower:
		return Range{lower, endless(), distance(rational.FromNumber(lower), upper)}
	case status == simplex.AtUpper:
		return Range{upper, distance(rational.FromNumber(upper), lower), endless()}
	case upper.IsInf() || !lower.IsInf() && slack.Fall.Size.Cmp(slack.Rise.Size) < 0:
		return Range{lower, endless(), slack.Fall}
	}
	return Range{upper, slack.Rise, endless()}
}

// limitCost applies the row of a basic variable to its cost, if it has one. Like
// limitSides, it reports false if the row has too few digits.
func (f *finder) limitCost(j int, r *row) bool {
	if j >= f.Problem.Columns {
		return true
	}
	for _, way := range [...]int{-1, 1} {
		least := math.Inf(1)
		for k, variable := range r.nonbasic {
			least = min(least, f.slack[variable].towards(way*r.signs[k]).log-r.logs[k])
		}
		for k, variable := range r.nonbasic {
			slack := f.slack[variable].towards(way * r.signs[k])
			if slack.log-r.logs[k] <= least+tie && !f.limit(&f.ranges[j], way, slack, r, k) {
				return false
			}
		}
	}
	return true
}

// limitSides applies the row of a basic variable to the binding sides.
func (f *finder) limitSides(j int, r *row) bool {
	for k, variable := range r.nonbasic {
		if int(variable) < f.Problem.Columns || f.Basis[variable] == simplex.Between {
			continue
		}
		for _, way := range [...]int{-1, 1} {
			if !f.limit(&f.ranges[variable], way, f.slack[j].towards(way*r.signs[k]), r, k) {
				return false
			}
		}
	}
	return true
}

// tie is more than the rounding error in a logarithm. Ratios this close are compared in full.
const tie = 1e-9

// limit narrows a range, one way, to the change that uses up a slack at rate k of a row.
func (f *finder) limit(target *Range, way int, slack *Room, r *row, k int) (accurate bool) {
	room, log := target.towards(way), slack.log-r.logs[k]
	if slack.IsEndless() || math.IsInf(room.log, -1) || log > room.log+tie {
		return true
	}
	size := slack.Size.Quo(r.rate(k).Abs())
	if !math.IsInf(r.digits, 1) && target.Value.Sign() == -way && size.Sign() != 0 {
		// The end is a difference, and may have lost its digits or be 0.
		value := rational.FromNumber(target.Value.Abs())
		if lost := size.Sub(value).Digits() + log; r.digits-lost < float64(f.Digits+2) {
			toZero := slack.Size.Quo(value)
			if r.signs[k] < 0 {
				toZero = toZero.Neg()
			}
			if !f.tableau.pattern.RateIs(k, toZero) {
				return false
			}
			size = value
		}
	}
	if room.IsEndless() || size.Cmp(room.Size) < 0 {
		*room = Room{size, log}
	}
	return true
}
