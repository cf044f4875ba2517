package presolve

// absorbSlack removes a column with one entry and no cost, which is its row's
// slack. The iteration gains nothing by that, but the row shows its true sides
// to the other rules.
func (s *state) absorbSlack(j int32) {
	if s.columns.lines[j].count == 1 && s.slope(j) == 0 && s.measured(s.entries[s.column(j)[0]].row) {
		s.absorb(j)
	}
}

// absorb removes column j, which has no cost, and widens its rows by what it can
// add to them. It must have one row, or relieve them all in the same direction.
func (s *state) absorb(j int32) {
	bounds := s.columns.interval(j)
	for _, e := range s.column(j) {
		i, a := s.entries[e].row, s.value(e)
		limits := s.rows.interval(i)
		s.journal.record(step{kind: absorbedColumn, column: j, rowTerms: s.save(&s.rows, i, j)},
			a, limits[lower], limits[upper], bounds[lower], bounds[upper])
		s.setBounds(&s.rows, i, limits.plus(bounds.times(a.Neg())))
		s.touchColumns(i)
	}
	s.dropColumn(j, bounds.nearestZero())
}

// restoreAbsorbedValue moves the column just far enough to satisfy one row.
func (u *undoer[T]) restoreAbsorbedValue(st *step) {
	numbers := u.numbers(st)
	a, limits, bounds := u.convert(numbers[0]), numbers[1:], numbers[3:]
	rest := u.dot(st.rowTerms, u.x)
	if level, violated := u.clamp(rest.Add(a.Mul(u.x[st.column])), limits); violated {
		u.x[st.column], _ = u.clamp(level.Sub(rest).Quo(a), bounds)
	}
}
