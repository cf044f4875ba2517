package presolve

import "github.com/xprec/xprec/internal/model/num"

// removeSingletonRow turns a feasible row with one entry into bounds on its column.
func (s *state) removeSingletonRow(i int32) bool {
	if s.rows.lines[i].count != 1 {
		return false
	}
	e, limits := s.row(i)[0], s.rows.interval(i)
	if !tame(limits[lower]) || !tame(limits[upper]) {
		return false
	}
	s.moveBounds(e, none, limits.over(s.value(e)))
	s.remove(&s.rows, i)
	return true
}

// moveBounds tightens entry e's column to bounds that follow from e's row. The
// row has at most one other entry, the partner.
func (s *state) moveBounds(e, partner int32, bounds interval) {
	st := step{kind: movedBounds, row: s.entries[e].row, column: s.entries[e].column, partner: none}
	if st.sides = s.tighten(&s.columns, st.column, bounds); st.sides == [2]bool{} {
		return
	}
	s.columns.lines[st.column].tightened, s.priced[st.column] = true, true
	var partnerValue num.Number
	if partner != none {
		st.partner, partnerValue = s.entries[partner].column, s.value(partner)
	}
	s.journal.record(st, s.value(e), partnerValue)
}

// returnMultiplier hands the multiplier of a moved bound back to its row.
func (u *undoer[T]) returnMultiplier(st *step) {
	if !u.holds(u.z[st.column], st.sides) {
		return
	}
	own, partner := u.numbers(st)[0], u.numbers(st)[1]
	change := u.z[st.column].Quo(u.convert(own))
	u.y[st.row], u.z[st.column] = u.y[st.row].Add(change), u.zero
	if st.partner != none {
		u.z[st.partner] = u.z[st.partner].Sub(u.convert(partner).Mul(change))
	}
}
