package presolve

import "github.com/xprec/xprec/internal/model/num"

// removeForcingRow handles a measured row that can reach one of its sides only
// with every column at a bound, by fixing them there. If the row cannot reach
// the side at all, it is a Farkas ray by itself.
func (s *state) removeForcingRow(i int32) bool {
	for _, level := range sides {
		if s.rows.bounds[level].isInf(i) {
			continue
		}
		toward := level.opposite()
		switch s.overshoot(i, toward, level, none) {
		case -1:
			s.proveInfeasible(map[int32]num.Number{i: num.Int(int64(toward.sign()))})
			return true
		case 0:
			// An empty row is merely redundant, unless it misses its other side.
			if s.rows.lines[i].count > 0 {
				s.force(i, level)
				return true
			}
		}
	}
	return false
}

// force records the row, with the side that it is held at, and then removes it
// before its columns, which therefore come back priced without it.
func (s *state) force(i int32, level side) {
	st := step{kind: forcedRow, row: i, rowTerms: s.save(&s.rows, i, none)}
	st.sides[level], s.degenerate = true, true
	s.journal.record(st)
	s.remove(&s.rows, i)
	for _, t := range s.journal.terms[st.rowTerms.from:st.rowTerms.to] {
		bound := level.opposite().times(float64(s.value(t.entry).Sign()))
		s.priced[t.index] = true
		s.fix(t.index, s.columns.bounds[bound].exact(t.index))
	}
}

// restoreForcingMultiplier gives the row the least multiplier under which every
// column's reduced cost holds it at the bound where it was fixed.
func (u *undoer[T]) restoreForcingMultiplier(st *step) {
	y := u.zero
	for _, t := range u.terms(st.rowTerms) {
		if needed := u.z[t.index].Quo(u.coefficient(t)); u.holds(needed.Sub(y), st.sides) {
			y = needed
		}
	}
	if u.ops.Sign(y) == 0 {
		return
	}
	u.y[st.row] = y
	for _, t := range u.terms(st.rowTerms) {
		u.z[t.index] = u.z[t.index].Sub(u.coefficient(t).Mul(y))
	}
}
