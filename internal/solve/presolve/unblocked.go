package presolve

import "github.com/xprec/xprec/internal/model/num"

// removeUnblockedColumn handles a column that can move one way at no cost and
// without meeting a row's side, as an empty column can. It goes to its bound.
// Without a bound it is an improving ray, or if it has no cost, it can satisfy
// all of its rows.
func (s *state) removeUnblockedColumn(j int32) bool {
	column, slope := s.column(j), s.slope(j)
	if len(column) == 0 && slope == 0 {
		s.fix(j, s.columns.interval(j).nearestZero())
		return true
	}
	for _, d := range sides {
		if slope*float64(d.sign()) > 0 {
			continue
		}
		if _, blocks := s.blockers(column, d); blocks > 0 {
			continue
		}
		switch {
		case !s.columns.bounds[d].isInf(j):
			s.fix(j, s.columns.bounds[d].exact(j))
		case slope == 0:
			s.absorb(j)
		default:
			s.proveImproving(map[int32]num.Number{j: num.Int(int64(d.sign()))})
		}
		return true
	}
	return false
}

// blockers counts, up to 2, the rows with a side in the way of a column that
// moves in direction d, and returns the entry of the last one counted.
func (s *state) blockers(column []int32, d side) (last int32, count int) {
	for _, e := range column {
		if x := &s.entries[e]; !s.rows.bounds[d.times(x.approx)].isInf(x.row) {
			if last, count = e, count+1; count == 2 {
				break
			}
		}
	}
	return last, count
}
