package presolve

import "github.com/xprec/xprec/internal/model/num"

// removeFixedColumn removes column j if its bounds are equal.
func (s *state) removeFixedColumn(j int32) bool {
	if !s.columns.isPoint(j) {
		return false
	}
	s.fix(j, s.columns.bounds[lower].exact(j))
	return true
}

// fix moves column j, at the given value, into the sides and the offset.
func (s *state) fix(j int32, value num.Number) {
	if !value.IsZero() {
		s.addOffset(s.cost.exact(j), value)
		for _, e := range s.column(j) {
			s.shiftRow(s.entries[e].row, s.value(e).Mul(value))
		}
	}
	s.dropColumn(j, value)
}

// dropColumn removes column j, which comes back with the given value.
func (s *state) dropColumn(j int32, value num.Number) {
	st := step{kind: fixedColumn, column: j}
	if s.priced[j] {
		st.columnTerms = s.save(&s.columns, j, none)
	}
	if s.priced[j] || !value.IsZero() {
		s.journal.record(st, value, s.cost.exact(j))
	}
	s.remove(&s.columns, j)
}

func (u *undoer[T]) restoreFixedValue(st *step) {
	value := u.numbers(st)[0]
	u.x[st.column] = u.constant(value)
}

func (u *undoer[T]) restoreReducedCost(st *step) {
	cost := u.numbers(st)[1]
	u.z[st.column] = u.constant(cost).Sub(u.dot(st.columnTerms, u.y))
}
