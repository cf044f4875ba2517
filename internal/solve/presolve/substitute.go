package presolve

import (
	"slices"

	"github.com/xprec/xprec/internal/model/num"
)

// substitute solves the pivot's row, held at the side level, for the pivot's
// column, and removes both. The column's bounds must follow from what remains.
func (s *state) substitute(pivot int32, level side) {
	i, j := s.entries[pivot].row, s.entries[pivot].column
	a, rhs, cost := s.value(pivot), s.rows.bounds[level].exact(i), s.cost.exact(j)
	bounds := s.columns.interval(j)
	st := step{kind: substitutedColumn, row: i, column: j, rowTerms: s.save(&s.rows, i, j), columnTerms: s.save(&s.columns, j, i)}
	s.journal.record(st, a, rhs, cost, bounds[lower], bounds[upper])
	s.remove(&s.rows, i)
	s.remove(&s.columns, j)

	row := s.journal.terms[st.rowTerms.from:st.rowTerms.to]
	if !cost.IsZero() {
		multiplier := cost.Quo(a)
		s.addOffset(multiplier, rhs)
		for _, t := range row {
			s.subtract(&s.cost, t.index, multiplier.Mul(s.value(t.entry)))
		}
	}
	for _, target := range s.journal.terms[st.columnTerms.from:st.columnTerms.to] {
		multiplier := s.value(target.entry).Quo(a)
		if !rhs.IsZero() {
			s.shiftRow(target.index, multiplier.Mul(rhs))
		}
		for _, t := range row {
			s.addTo(target.index, t.index, multiplier.Neg().Mul(s.value(t.entry)))
		}
	}
}

// newLinks bounds how many more pairs of rows would share a column after
// substitution with a pivot. Each such pair is an entry of the normal equations.
// The pivot's row hands its neighbours to each other row of the column.
func (s *state) newLinks(pivot int32) int {
	extraRows := int(s.columns.lines[s.entries[pivot].column].count) - 2
	if extraRows <= 0 {
		return 0
	}
	neighbours := 0
	for _, e := range s.row(s.entries[pivot].row) {
		if e != pivot {
			neighbours += int(s.columns.lines[s.entries[e].column].count) - 1
		}
	}
	return extraRows * neighbours
}

// staysTame reports whether substitution with a pivot keeps the numbers short.
// New coefficients come only from compact ones, so they cannot grow in a chain.
func (s *state) staysTame(pivot int32, level side) bool {
	i, j := s.entries[pivot].row, s.entries[pivot].column
	if !tame(s.rows.bounds[level].exact(i)) || !tame(s.cost.exact(j)) {
		return false
	}
	if s.columns.lines[j].count == 1 {
		return tame(s.value(pivot))
	}
	isLong := func(e int32) bool { return !s.value(e).IsCompact() }
	return !slices.ContainsFunc(s.row(i), isLong) && !slices.ContainsFunc(s.column(j), isLong)
}

// substitution names the numbers of a substitutedColumn step.
func (u *undoer[T]) substitution(st *step) (pivot T, rhs, cost num.Number, bounds []num.Number) {
	numbers := u.numbers(st)
	return u.convert(numbers[0]), numbers[1], numbers[2], numbers[3:]
}

// restoreSubstitutedValue solves the row for its column. Any error that would
// take the column past a bound is left in the rows, whose terms dwarf it.
func (u *undoer[T]) restoreSubstitutedValue(st *step) {
	pivot, rhs, _, bounds := u.substitution(st)
	u.x[st.column], _ = u.clamp(u.constant(rhs).Sub(u.dot(st.rowTerms, u.x)).Quo(pivot), bounds)
}

// restorePivotMultiplier makes the column's reduced cost 0.
func (u *undoer[T]) restorePivotMultiplier(st *step) {
	pivot, _, cost, _ := u.substitution(st)
	u.y[st.row] = u.constant(cost).Sub(u.dot(st.columnTerms, u.y)).Quo(pivot)
}
