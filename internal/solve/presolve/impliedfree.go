package presolve

import (
	"math"
	"slices"
)

// Limits on the substitution of a column with more than one entry.
const (
	freeColumn = 8   // the most entries of the column
	pivotRow   = 200 // the most entries of the row
	extraFill  = 4   // the most entries by which the matrix may grow
	mostLinks  = 24  // the most growth of the normal equations
	// pivotShare is the least size of a pivot, as a share of the largest entry
	// in its row or else in its column.
	pivotShare = 0.01
)

// nominateColumns marks the columns whose bounds the measured row i may imply.
func (s *state) nominateColumns(i int32) {
	extremes := &s.activities[i].extremes
	if min(extremes[lower].infinite, extremes[upper].infinite) > 1 && !s.rows.isPoint(i) {
		return
	}
	for _, e := range s.row(i) {
		s.columns.lines[s.entries[e].column].nominated = true
	}
}

// eliminateImpliedFree substitutes a column whose bounds are absent or follow
// from its rows, by a row that is known to be tight. That covers the free and
// implied-free singletons.
func (s *state) eliminateImpliedFree(j int32) {
	l := &s.columns.lines[j]
	if !l.nominated || l.count > freeColumn {
		return
	}
	l.nominated = false
	pivot, level := s.tightRow(j)
	if pivot == none {
		return
	}
	for _, d := range sides {
		if !s.columns.bounds[d].isInf(j) && !s.isImplied(d, pivot, level) {
			return
		}
	}
	if s.staysTame(pivot, level) {
		s.substitute(pivot, level)
	}
}

// tightRow returns the best pivot for a free column j, or none, and the side at
// which its row is tight. An equation is tight, and so is the only row that
// blocks the column in a direction that costs nothing.
func (s *state) tightRow(j int32) (pivot int32, level side) {
	pivot = none
	column, shortest := s.column(j), int32(math.MaxInt32)
	for _, e := range column {
		i := s.entries[e].row
		if count := s.rows.lines[i].count; count < shortest && s.rows.isPoint(i) && s.isGoodPivot(e, column) {
			pivot, shortest = e, count
		}
	}
	if pivot != none {
		return pivot, lower
	}
	for _, d := range sides {
		if s.slope(j)*float64(d.sign()) > 0 {
			continue
		}
		if e, blocks := s.blockers(column, d); blocks == 1 && s.isGoodPivot(e, column) {
			return e, d.times(s.entries[e].approx)
		}
	}
	return none, lower
}

// isGoodPivot reports whether an entry of a column is sparse and large enough.
func (s *state) isGoodPivot(e int32, column []int32) bool {
	if len(column) == 1 {
		return true
	}
	i := s.entries[e].row
	across, down := int(s.rows.lines[i].count), len(column)
	if across > pivotRow || (across-1)*(down-1) > across+down-1+extraFill || !s.measured(i) || s.newLinks(e) > mostLinks {
		return false
	}
	reach := math.Abs(s.entries[e].approx) / pivotShare
	dwarfs := func(f int32) bool { return math.Abs(s.entries[f].approx) > reach }
	return reach >= float64(s.activities[i].largest) || !slices.ContainsFunc(column, dwarfs)
}

// isImplied reports whether some row implies bound d of the pivot's column,
// given that the pivot's row is tight at the side tight.
func (s *state) isImplied(d side, pivot int32, tight side) bool {
	for _, e := range s.column(s.entries[pivot].column) {
		i, level := s.entries[e].row, d.times(s.entries[e].approx)
		toward := level.opposite()
		if e == pivot {
			level = tight
		}
		if !s.rows.bounds[level].isInf(i) && s.measured(i) && s.overshoot(i, toward, level, e) <= 0 {
			return true
		}
	}
	return false
}
