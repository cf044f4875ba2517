package check

import (
	"math"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/number/vec"
)

// reaches reports whether ops has the range for a check, whose longest product is
// an entry times a multiplier times a side.
func reaches[W any, T arith.Field[T]](ops vec.Ops[W], c *Checker[T], x, y []T) bool {
	return c.p.Within(vec.Reach(ops), vec.Wrap(c.ops, x), vec.Wrap(c.ops, y))
}

// widened returns c and the vectors in big floats, or a nil Checker if they are beyond those too.
func (c *Checker[T]) widened(x, y []T) (wide *Checker[bigfloat.Float], wideX, wideY []bigfloat.Float) {
	wide = New(c.p, bigfloat.Zero(max(c.ops.Precision(), 128)))
	if wide.Threads = c.Threads; !reaches(wide.ops, c, x, y) {
		return nil, nil, nil
	}
	return wide, vec.Loaded(wide.ops, vec.Wrap(c.ops, x)), vec.Loaded(wide.ops, vec.Wrap(c.ops, y))
}

// widePoint is Point for numbers beyond the range of T.
func (c *Checker[T]) widePoint(x, y []T, bits int) *Report[T] {
	wide, wideX, wideY := c.widened(x, y)
	if wide == nil {
		return &Report[T]{Activity: make([]T, c.p.Rows), ReducedCost: make([]T, c.p.Columns), Primal: noDigits, Dual: noDigits, Gap: noDigits, Uncertainty: noDigits}
	}
	narrowed := func(v ...bigfloat.Float) []T { return vec.Loaded(c.ops, vec.Wrap(wide.ops, v)) }
	r := wide.point(wideX, wideY, min(bits, c.ops.Precision()))
	objectives := narrowed(r.Objective, r.DualObjective)
	// The objective may leave the range on its way back. Two errors are at most twice the larger.
	lost := wide.digits(vec.Loaded(wide.ops, vec.Wrap(c.ops, objectives))[0].Sub(r.Objective))
	gap, uncertainty := min(r.Gap, lost-min(0, wide.digits(r.Objective)))-math.Log10(2), min(r.Uncertainty, lost)-math.Log10(2)
	return &Report[T]{narrowed(r.Activity...), narrowed(r.ReducedCost...), objectives[0], objectives[1], r.Primal, r.Dual, gap, uncertainty}
}
