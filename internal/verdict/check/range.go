package check

import (
	"math"
	"slices"

	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/vec"
)

// Reach returns e such that a product of three numbers within 2^±e, and its rounding
// error, stay in the range of ops. No bound of this package or of an enclosure's
// values has longer products: the longest is an entry times a multiplier times a side.
func Reach[T any](ops vec.Ops[T]) int { return (ops.MaxExponent() - ops.Precision()) / 3 }

// InRange reports whether p's numbers and the vectors' are 0 or within the [Reach] of ops.
func InRange[T any](ops vec.Ops[T], p *problem.Problem, vectors ...vec.Vector) bool {
	reach := Reach(ops)
	return p.Within(reach) && !slices.ContainsFunc(vectors, func(v vec.Vector) bool { return v != nil && !v.Within(reach) })
}

func (c *Checker[T]) inRange(x, y []T) bool {
	return InRange(c.ops, c.p, vec.Wrap(c.ops, x), vec.Wrap(c.ops, y))
}

// widened returns c and the vectors in big floats, or a nil Checker if they are beyond those too.
func (c *Checker[T]) widened(x, y []T) (wide *Checker[bigfloat.Float], wideX, wideY []bigfloat.Float) {
	wide = New(c.p, bigfloat.Zero(max(c.ops.Precision(), 128)))
	if wide.Threads = c.Threads; !InRange(wide.ops, c.p, vec.Wrap(c.ops, x), vec.Wrap(c.ops, y)) {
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
