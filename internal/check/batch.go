package check

import (
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/num"
)

// batch judges a run of rows or of columns, and adds it to a tally. The two are
// judged alike: each line has an interval, a value and a multiplier.
type batch[T arith.Field[T]] struct {
	*sweep[T]
	tally[T]

	lines               int
	ends                [2]end[T] // lower, upper
	values, multipliers sums[T]

	lineCost, violation, part, spare []T
	counts                           []float64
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

func (s *sweep[T]) newBatch() *batch[T] {
	n := min(batchLines, max(s.p.Rows, s.p.Columns))
	b := &batch[T]{sweep: s, tally: newTally[T](), counts: make([]float64, n)}
	vectors := []*[]T{
		&b.ends[0].at, &b.ends[0].present, &b.ends[1].at, &b.ends[1].present, &b.values.size, &b.values.slop,
		&b.multipliers.size, &b.multipliers.slop, &b.lineCost, &b.violation, &b.part, &b.spare,
	}
	room := make([]T, len(vectors)*n)
	for k, v := range vectors {
		*v = room[k*n : (k+1)*n]
	}
	return b
}

// begin starts on lines with these intervals.
func (b *batch[T]) begin(lower, upper []num.Number) {
	b.lines = len(lower)
	for k, exact := range [][]num.Number{lower, upper} {
		e := &b.ends[k]
		e.at, e.present = e.at[:b.lines], e.present[:b.lines]
		num.ToSlice(b.ops, e.at, exact)
		clear(e.present)
		for i, x := range exact {
			if !x.IsInf() {
				e.present[i] = b.one
			}
		}
	}
}

// setGiven sets s to numbers of the solution itself.
func (b *batch[T]) setGiven(s *sums[T], value []T) {
	s.value, s.size, s.slop = value, s.size[:b.lines], s.slop[:b.lines]
	b.ops.Abs(s.size, value)
	b.ops.Scale(s.slop, b.allowance(0, b.bits), s.size)
}

// setComputed sets s to sums, of which the k-th has terms(k) terms.
func (b *batch[T]) setComputed(s *sums[T], value, size []T, terms func(k int) int32) {
	ops := b.ops
	s.value, s.size, s.slop = value, append(s.size[:0], size...), s.slop[:b.lines]
	for k := range b.lines {
		b.counts[k] = float64(terms(k))
	}
	ops.FromPairs(s.slop, b.counts[:b.lines], nil)
	ops.Scale(s.slop, b.allowance(1, ops.Precision()).Sub(b.allowance(0, ops.Precision())), s.slop)
	ops.Shift(s.slop, b.allowance(0, b.bits), s.slop)
	ops.Mul(s.slop, s.slop, s.size)
}

func (b *batch[T]) judge() {
	if b.primal && !b.broken {
		b.findOutside()
		b.record(&b.outside, b.values.size, b.multipliers.value)
	}
	if b.dual && !b.broken {
		b.price()
		b.record(&b.wrongSign, b.multipliers.size, b.values.value)
	}
}

// record tallies b.violation.
func (b *batch[T]) record(w *worst, size, counterpart []T) {
	ops, violation, ratio := b.ops, b.violation[:b.lines], b.spare[:b.lines]
	ops.Shift(ratio, b.one, size)
	ops.Quo(ratio, violation, ratio)
	w.merge(worst{b.digits(ops.MaxAbs(violation)), b.digits(ops.MaxAbs(ratio))})
	if !b.ray() {
		b.weighted = b.weighted.Add(ops.AbsDot(violation, counterpart))
	}
}

// findOutside bounds how far each value lies outside its interval, or for a ray
// outside the interval's cone.
func (b *batch[T]) findOutside() {
	ops, total, past := b.ops, b.violation[:b.lines], b.part[:b.lines]
	clear(total)
	for k, end := range b.ends {
		inward := ops.FromFloat64(float64(1 - 2*k))
		clear(past)
		if !b.ray() {
			ops.Abs(past, end.at)
			ops.Scale(past, b.allowance(0, b.bits), past)
			ops.AddScaled(past, past, inward, end.at)
		}
		ops.AddScaled(past, past, inward.Neg(), b.values.value)
		ops.Add(past, past, b.values.slop)
		b.positivePart(past)
		ops.AddMul(total, total, past, end.present)
	}
}

// price bounds each multiplier's part of the wrong sign, and tallies the dual objective.
func (b *batch[T]) price() {
	ops, s, total, part, doubt := b.ops, &b.multipliers, b.violation[:b.lines], b.part[:b.lines], b.spare[:b.lines]
	clear(total)
	ends := b.ends
	if b.p.Maximize && !b.ray() {
		ends[0], ends[1] = ends[1], ends[0]
	}
	for k, end := range ends {
		sign := ops.FromFloat64(float64(1 - 2*k))
		ops.Scale(part, sign, s.value)
		b.positivePart(part)
		b.addDot(&b.priced[k], end.at, part)
		// Wherever the multiplier may have this sign, its slop counts at this end.
		ops.AddScaled(part, s.slop, sign, s.value)
		b.positivePart(part)
		clear(doubt)
		for i := range part {
			if ops.Sign(part[i]) > 0 {
				doubt[i] = s.slop[i]
			}
		}
		b.doubt = b.doubt.Add(ops.AbsDot(doubt, end.at))
		ops.SubMul(part, part, part, end.present)
		ops.Add(total, total, part)
	}
}

// positivePart replaces x by max(x, 0), and notes if it is not finite.
func (b *batch[T]) positivePart(x []T) {
	var zero T
	largest := b.ops.MaxAbs(x)
	b.ops.Clamp(x, x, zero, largest.Add(largest))
	b.broken = b.broken || !b.ops.Finite(largest)
}
