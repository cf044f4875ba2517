package presolve

import "github.com/xprec/xprec/internal/model/num"

// mergeRows moves the sides of row i = ratio·(row k) to row k. If the two
// cannot both hold, they make a Farkas ray.
func (s *state) mergeRows(i, k int32, ratio num.Number) {
	own, kept := s.rows.interval(i).over(ratio), s.rows.interval(k)
	switch one := num.Int(1); {
	case own.above(kept):
		s.proveInfeasible(map[int32]num.Number{i: one.Quo(ratio), k: one.Neg()})
	case kept.above(own):
		s.proveInfeasible(map[int32]num.Number{i: one.Neg().Quo(ratio), k: one})
	default:
		s.journal.record(step{kind: mergedRows, row: i, partner: k, sides: s.tighten(&s.rows, k, own)}, ratio)
		s.degenerate = s.degenerate || s.rows.isPoint(k)
		s.remove(&s.rows, i)
	}
}

// splitMultiplier gives the multiplier to the row whose side it holds.
func (u *undoer[T]) splitMultiplier(st *step) {
	if ratio := u.numbers(st)[0]; u.holds(u.y[st.partner], st.sides) {
		u.y[st.row], u.y[st.partner] = u.y[st.partner].Quo(u.convert(ratio)), u.zero
	}
}
