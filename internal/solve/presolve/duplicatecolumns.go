package presolve

import "github.com/xprec/xprec/internal/model/num"

// mergeColumns handles column j = ratio·(column k). If the costs are in the same
// ratio, k stands for x[k] + ratio·x[j] from then on, which also joins the
// halves of a split free variable. Otherwise trading one for the other pays,
// until one of them meets a bound.
func (s *state) mergeColumns(j, k int32, ratio num.Number) {
	excess := s.cost.exact(j).Cmp(ratio.Mul(s.cost.exact(k))) * int(s.sense)
	if excess != 0 {
		s.tradeColumns(j, k, ratio, lower.times(float64(excess)))
		return
	}
	own, kept := s.columns.interval(j), s.columns.interval(k)
	s.journal.record(step{kind: mergedColumns, column: j, partner: k},
		ratio, own.nearestZero(), own[lower], own[upper], kept[lower], kept[upper])
	s.priced[k] = s.priced[k] || s.priced[j]
	s.setBounds(&s.columns, k, kept.plus(own.times(ratio)))
	s.remove(&s.columns, j)
}

// tradeColumns moves column j in the direction d that pays, and k so as to make
// up for it. If only one has a bound in its way, it ends there.
func (s *state) tradeColumns(j, k int32, ratio num.Number, d side) {
	own := s.columns.bounds[d].exact(j)
	other := s.columns.bounds[d.opposite().times(float64(ratio.Sign()))].exact(k)
	switch {
	case own.IsInf() && other.IsInf():
		move := num.Int(int64(d.sign()))
		s.proveImproving(map[int32]num.Number{j: move, k: move.Mul(ratio).Neg()})
	case other.IsInf():
		s.fix(j, own)
	case own.IsInf():
		s.fix(k, other)
	}
}

// splitValue leaves the removed column as near 0 as the kept one's bounds allow.
func (u *undoer[T]) splitValue(st *step) {
	numbers := u.numbers(st)
	ratio, own, ownBounds, keptBounds := u.convert(numbers[0]), u.constant(numbers[1]), numbers[2:], numbers[4:]
	total := u.x[st.partner]
	kept, outside := u.clamp(total.Sub(ratio.Mul(own)), keptBounds)
	if outside {
		own, _ = u.clamp(total.Sub(kept).Quo(ratio), ownBounds)
	}
	u.x[st.column], u.x[st.partner] = own, kept
}

func (u *undoer[T]) splitReducedCost(st *step) {
	ratio := u.numbers(st)[0]
	u.z[st.column] = u.convert(ratio).Mul(u.z[st.partner])
}
