package check

import (
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/linalg/batch"
	"github.com/xprec/xprec/internal/model/num"
)

// lines judges a batch of rows or of columns, and adds it to a tally. The two are
// judged alike: each line has an interval, a value and a multiplier.
type lines[T arith.Field[T]] struct {
	*sweep[T]
	tally[T]

	count               int
	ends                [2]end[T] // lower, upper
	values, multipliers sums[T]

	lineCost, violation, part, spare []T
	termCounts                       []float64
}

// end is one end of each line's interval.
type end[T any] struct {
	at      []T // 0 where absent
	present []T // 1 or 0
}

// sums holds a number for each line.
type sums[T any] struct {
	value []T
	size  []T // the sum of the magnitudes of its terms
	slop  []T // a bound on its error
}

func (s *sweep[T]) newLines() *lines[T] {
	n := min(batch.Lines, max(s.p.Rows, s.p.Columns))
	l := &lines[T]{sweep: s, tally: newTally[T](), termCounts: make([]float64, n)}
	vectors := []*[]T{
		&l.ends[0].at, &l.ends[0].present, &l.ends[1].at, &l.ends[1].present, &l.values.size, &l.values.slop,
		&l.multipliers.size, &l.multipliers.slop, &l.lineCost, &l.violation, &l.part, &l.spare,
	}
	room := make([]T, len(vectors)*n)
	for k, v := range vectors {
		*v = room[k*n : (k+1)*n]
	}
	return l
}

// begin starts on lines with these intervals.
func (l *lines[T]) begin(lower, upper []num.Number) {
	l.count = len(lower)
	for k, exact := range [][]num.Number{lower, upper} {
		e := &l.ends[k]
		e.at, e.present = e.at[:l.count], e.present[:l.count]
		num.ToSlice(l.ops, e.at, exact)
		clear(e.present)
		for i, x := range exact {
			if !x.IsInf() {
				e.present[i] = l.one
			}
		}
	}
}

// setGiven sets s to numbers of the solution itself.
func (l *lines[T]) setGiven(s *sums[T], value []T) {
	s.value, s.size, s.slop = value, s.size[:l.count], s.slop[:l.count]
	l.ops.Abs(s.size, value)
	l.ops.Scale(s.slop, l.allowance(0, l.bits), s.size)
}

// setComputed sets s to sums, of which the k-th has terms(k) terms.
func (l *lines[T]) setComputed(s *sums[T], value, size []T, terms func(k int) int32) {
	ops := l.ops
	s.value, s.size, s.slop = value, append(s.size[:0], size...), s.slop[:l.count]
	for k := range l.count {
		l.termCounts[k] = float64(terms(k))
	}
	ops.FromPairs(s.slop, l.termCounts[:l.count], nil)
	ops.Scale(s.slop, l.allowance(1, ops.Precision()).Sub(l.allowance(0, ops.Precision())), s.slop)
	ops.Shift(s.slop, l.allowance(0, l.bits), s.slop)
	ops.Mul(s.slop, s.slop, s.size)
}

func (l *lines[T]) judge() {
	if l.primal {
		l.findOutside()
		l.record(&l.outside, l.values.size, l.multipliers.value)
	}
	if l.dual {
		l.price()
		l.record(&l.wrongSign, l.multipliers.size, l.values.value)
	}
}

// record tallies l.violation.
func (l *lines[T]) record(w *worst, size, counterpart []T) {
	ops, violation, ratio := l.ops, l.violation[:l.count], l.spare[:l.count]
	ops.Shift(ratio, l.one, size)
	ops.Quo(ratio, violation, ratio)
	w.merge(worst{l.digits(ops.MaxAbs(violation)), l.digits(ops.MaxAbs(ratio))})
	if !l.ray() {
		l.weighted = l.weighted.Add(ops.AbsDot(violation, counterpart))
	}
}

// findOutside bounds how far each value lies outside its interval, or for a ray
// outside the interval's cone.
func (l *lines[T]) findOutside() {
	ops, total, past := l.ops, l.violation[:l.count], l.part[:l.count]
	clear(total)
	for k, end := range l.ends {
		inward := ops.FromFloat64(float64(1 - 2*k))
		clear(past)
		if !l.ray() {
			ops.Abs(past, end.at)
			ops.Scale(past, l.allowance(0, l.bits), past)
			ops.AddScaled(past, past, inward, end.at)
		}
		ops.AddScaled(past, past, inward.Neg(), l.values.value)
		ops.Add(past, past, l.values.slop)
		l.positivePart(past)
		ops.AddMul(total, total, past, end.present)
	}
}

// price bounds each multiplier's part of the wrong sign, and tallies the dual objective.
func (l *lines[T]) price() {
	ops, s, total, part, doubt := l.ops, &l.multipliers, l.violation[:l.count], l.part[:l.count], l.spare[:l.count]
	clear(total)
	ends := l.ends
	if l.p.Maximize && !l.ray() {
		ends[0], ends[1] = ends[1], ends[0]
	}
	for k, end := range ends {
		sign := ops.FromFloat64(float64(1 - 2*k))
		ops.Scale(part, sign, s.value)
		l.positivePart(part)
		l.addDot(&l.priced[k], end.at, part)
		// Wherever the multiplier may have this sign, its slop counts at this end.
		ops.AddScaled(part, s.slop, sign, s.value)
		l.positivePart(part)
		clear(doubt)
		for i := range part {
			if ops.Sign(part[i]) > 0 {
				doubt[i] = s.slop[i]
			}
		}
		l.doubt = l.doubt.Add(ops.AbsDot(doubt, end.at))
		ops.SubMul(part, part, part, end.present)
		ops.Add(total, total, part)
	}
}

// positivePart replaces x by max(x, 0).
func (l *lines[T]) positivePart(x []T) {
	var zero T
	largest := l.ops.MaxAbs(x)
	l.ops.Clamp(x, x, zero, largest.Add(largest))
}
