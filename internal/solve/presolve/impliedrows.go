package presolve

import (
	"math"
	"slices"
)

// propagation tightens the columns' bounds by what the rows imply, rounding
// outward. The rows that gave a bound are kept, so that the bounds hold however
// many of the others are removed. The bounds never enter the problem: saying
// nothing new, they would only hinder an interior-point method.
type propagation struct {
	bounds, next [2][]float64 // by side and column
	source       [2][]int32   // the row, from 1, behind each next bound that is new
	kept         []bool
}

// removeImpliedRows removes the inequalities that other rows imply through the
// bounds they put on columns. There is nothing to undo.
func (s *state) removeImpliedRows() {
	const fewestLevels, mostLevels, share = 2, 5, 300
	if s.settle(); s.stopped() || !s.hasInequalities() { // leaves no activity lagging
		return
	}
	p := &propagation{kept: make([]bool, len(s.rows.lines))}
	for _, d := range sides {
		p.bounds[d], p.next[d] = slices.Clone(s.columns.bounds[d].approx), slices.Clone(s.columns.bounds[d].approx)
		p.source[d] = make([]int32, len(s.columns.lines))
	}
	for level := 1; level <= mostLevels; level++ {
		before := s.rows.remaining
		for i := range int32(len(s.rows.lines)) {
			if s.rows.lines[i].count > 0 && !s.stopped() {
				s.propagateRow(p, i, level == 1)
			}
		}
		if level >= fewestLevels && before-s.rows.remaining <= before/share || !p.advance() {
			break
		}
	}
	s.settle()
}

func (s *state) hasInequalities() bool {
	return slices.ContainsFunc(s.rows.lines, func(l line) bool { return l.count > 0 && !l.point })
}

// propagateRow removes row i if the bounds imply it, and else derives bounds from it.
// At first the bounds are the columns' own, under which the row has been measured.
func (s *state) propagateRow(p *propagation, i int32, first bool) {
	extremes := s.activities[i].extremes
	if !first || !s.activities[i].current {
		extremes = s.activityWithin(i, p.bounds[lower], p.bounds[upper]).extremes
	}
	if !p.kept[i] && s.surelyWithin(i, lower, extremes[lower]) && s.surelyWithin(i, upper, extremes[upper]) {
		s.remove(&s.rows, i)
		return
	}
	for _, level := range sides {
		if x := extremes[level.opposite()]; x.infinite <= 1 && !s.rows.bounds[level].isInf(i) {
			s.deriveBounds(p, i, level, x)
		}
	}
}

// surelyWithin reports whether row i's extreme in direction d cannot pass that side.
func (s *state) surelyWithin(i int32, d side, x extreme) bool {
	if s.rows.bounds[d].isInf(i) {
		return true
	}
	x.add(-s.rows.bounds[d].approx[i])
	sign, certain := clearSign(x.sum, x.size, s.rows.lines[i].count)
	return x.infinite == 0 && certain && sign != d.sign()
}

// deriveBounds bounds each column by the room between row i's side level and
// its extreme on the other side.
func (s *state) deriveBounds(p *propagation, i int32, level side, x extreme) {
	x.add(-s.rows.bounds[level].approx[i])
	room := float64(level.sign())*margin(x.size, s.rows.lines[i].count) - x.sum
	for _, e := range s.row(i) {
		a, j := s.entries[e].approx, s.entries[e].column
		d := level.times(a)
		if from := p.bounds[d.opposite()][j]; x.infinite == 0 {
			p.offer(j, d, from+room/a, i)
		} else if math.IsInf(from, 0) {
			p.offer(j, d, room/a, i)
		}
	}
}

// offer takes a bound that row i implies if it is clearly tighter.
func (p *propagation) offer(j int32, d side, bound float64, i int32) {
	const clearly = 1e-6
	if (p.next[d][j]-bound)*float64(d.sign()) > clearly*math.Abs(bound) && (bound == 0 || inReach(bound)) {
		p.next[d][j], p.source[d][j] = bound, i+1
	}
}

// advance adopts the next bounds, and reports whether any is new.
func (p *propagation) advance() (tighter bool) {
	for _, d := range sides {
		for j, source := range p.source[d] {
			if source > 0 {
				p.bounds[d][j], p.source[d][j] = p.next[d][j], 0
				p.kept[source-1], tighter = true, true
			}
		}
	}
	return tighter
}
