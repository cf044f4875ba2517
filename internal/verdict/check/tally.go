package check

import (
	"math"

	"github.com/xprec/xprec/arith"
)

// tally is what some rows and columns add to the errors.
type tally[T arith.Field[T]] struct {
	outside, wrongSign worst
	cost               dot[T]
	// priced holds the multipliers of each sign times the ends that they press on,
	// and doubt bounds what the multipliers' own errors add to those.
	priced [2]dot[T]
	doubt  T
	// weighted sums each violation times its counterpart in the other problem.
	weighted T
}

func newTally[T arith.Field[T]]() tally[T] {
	none := worst{math.Inf(1), math.Inf(1)}
	return tally[T]{outside: none, wrongSign: none}
}

func (t *tally[T]) merge(other *tally[T]) {
	t.outside.merge(other.outside)
	t.wrongSign.merge(other.wrongSign)
	t.cost.merge(other.cost)
	t.priced[0].merge(other.priced[0])
	t.priced[1].merge(other.priced[1])
	t.doubt, t.weighted = t.doubt.Add(other.doubt), t.weighted.Add(other.weighted)
}

// worst holds the digits of the largest violation, as it is and over 1 + the size of its terms.
type worst struct{ absolute, relative float64 }

func (w *worst) merge(other worst) {
	*w = worst{min(w.absolute, other.absolute), min(w.relative, other.relative)}
}

// dot is a dot product summed in blocks, which keeps its allowance near the root of its length.
type dot[T arith.Field[T]] struct {
	sum, size       T
	longest, blocks int
}

func (d *dot[T]) merge(other dot[T]) {
	*d = dot[T]{d.sum.Add(other.sum), d.size.Add(other.size), max(d.longest, other.longest), d.blocks + other.blocks}
}

func (c *Checker[T]) addDot(d *dot[T], data, x []T) {
	const block = 256
	for from := 0; from < len(data); from += block {
		part := data[from:min(from+block, len(data))]
		d.merge(dot[T]{c.ops.Dot(part, x[from:]), c.ops.AbsDot(part, x[from:]), len(part), 1})
	}
}

// estimate is a computed number and a bound on its error.
type estimate[T any] struct{ value, slop T }

func (c *Checker[T]) estimate(d dot[T], bits int) estimate[T] {
	return estimate[T]{d.sum, c.allowance(d.longest+d.blocks, bits).Mul(d.size)}
}

// dualObjective leaves out the objective's constant.
func (s *sweep[T]) dualObjective(t *tally[T]) estimate[T] {
	positive, negative := s.estimate(t.priced[0], s.bits), s.estimate(t.priced[1], s.bits)
	return estimate[T]{positive.value.Sub(negative.value), positive.slop.Add(negative.slop).Add(t.doubt)}
}
