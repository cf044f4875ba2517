package presolve

import "math"

// Limits on what the removal of a doubleton equation may cost.
const (
	doubletonColumn = 20 // the most entries of the column, each one exact arithmetic
	doubletonLinks  = 48 // the most growth of the normal equations
)

// eliminateDoubleton substitutes one column of an equation with two entries,
// after moving its bounds to the other. Those two steps have their own undoing.
func (s *state) eliminateDoubleton(i int32) {
	if s.rows.lines[i].count != 2 || !s.rows.isPoint(i) {
		return
	}
	row := s.row(i)
	pivot, other := row[0], row[1]
	if s.doubletonCost(other, pivot) < s.doubletonCost(pivot, other) {
		pivot, other = other, pivot
	}
	j, k := s.entries[pivot].column, s.entries[other].column
	if s.columns.lines[j].count > doubletonColumn || s.newLinks(pivot) > doubletonLinks || !s.staysTame(pivot, lower) {
		return
	}
	own := s.columns.interval(j)
	if !tame(own[lower]) || !tame(own[upper]) {
		return
	}
	implied := own.times(s.value(pivot).Neg()).plus(s.rows.interval(i)).over(s.value(other))
	if bounds := s.columns.interval(k); implied.above(bounds) || bounds.above(implied) {
		return // the row is infeasible, and waits in a queue to be found so
	}
	s.moveBounds(other, pivot, implied)
	s.substitute(pivot, lower)
}

// doubletonCost ranks the two pivots of a doubleton, which give the same problem
// up to a column's scale and origin. A short column is less work, and a small
// pivot magnifies the other column's error when it is undone.
func (s *state) doubletonCost(pivot, other int32) float64 {
	const harmless = 16
	growth := math.Abs(s.entries[other].approx / s.entries[pivot].approx)
	return float64(s.columns.lines[s.entries[pivot].column].count) + growth/harmless
}
