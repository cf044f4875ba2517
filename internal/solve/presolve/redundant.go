package presolve

import "github.com/xprec/xprec/internal/model/num"

// removeRedundantRow drops each side of the measured row i that its columns'
// bounds imply, and the row once it has no side left. That covers empty and
// free rows. There is nothing to undo: the row's multiplier stays 0.
func (s *state) removeRedundantRow(i int32) bool {
	var needless [2]bool
	for _, d := range sides {
		needless[d] = s.rows.bounds[d].isInf(i) || s.overshoot(i, d, d, none) <= 0
	}
	if needless[lower] && needless[upper] {
		s.remove(&s.rows, i)
		return true
	}
	for _, d := range sides {
		if needless[d] && !s.rows.bounds[d].isInf(i) {
			s.set(&s.rows.bounds[d], i, num.Inf(d.sign()))
			s.rows.noteBounds(i)
			s.touchColumns(i)
		}
	}
	return false
}
