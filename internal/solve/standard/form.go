package standard

import (
	"slices"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/linalg/batch"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/ipm"
	"github.com/xprec/xprec/sparse"
)

// Form is a Layout with its numbers rounded to T.
type Form[T arith.Field[T]] struct {
	ipm.Problem[T]
	layout *Layout
	ops    vec.Ops[T]

	// The signed powers of two that turn x and y into the source's.
	primalUnit, dualUnit []T
}

// Round returns the standard form in the arithmetic of ops.
func Round[T arith.Field[T]](l *Layout, ops vec.Ops[T]) *Form[T] {
	p, n := l.source, len(l.variables)
	f := &Form[T]{layout: l, ops: ops, primalUnit: make([]T, n), dualUnit: make([]T, p.Rows)}
	f.Problem = ipm.Problem[T]{
		A: &sparse.Matrix[T]{Pattern: l.Pattern, Value: make([]T, len(l.Pattern.Index))},
		B: make([]T, p.Rows), C: make([]T, n), U: make([]T, len(l.width)), Signed: l.signed,
	}
	rowUnit := make([]T, p.Rows)
	for i, e := range l.row {
		rowUnit[i], f.dualUnit[i] = f.unit(e, false), f.unit(e-l.objective, p.Maximize)
	}
	for j, v := range l.variables {
		f.primalUnit[j] = f.unit(l.exponent(v), v.flipped)
		if !v.slack && !p.Cost[v.index].IsZero() {
			f.C[j] = num.To(ops, p.Cost[v.index])
		}
	}
	batch.Split(&l.Pattern, l.threads).Each(n, func(_, first, last int) { f.roundColumns(rowUnit, first, last) })
	num.ToSlice(ops, f.B, l.rhs)
	ops.Mul(f.B, f.B, rowUnit)
	num.ToSlice(ops, f.U, l.width)
	ops.Quo(f.U, f.U, f.primalUnit)
	ops.Abs(f.U, f.U)
	objectiveUnit := f.unit(l.objective, p.Maximize)
	ops.Mul(f.C, f.C, f.primalUnit)
	ops.Scale(f.C, objectiveUnit, f.C)
	f.Offset = num.To(ops, l.offset).Mul(objectiveUnit)
	return f
}

func (f *Form[T]) roundColumns(rowUnit []T, first, last int) {
	var units []T
	for b := range batch.Of(&f.A.Pattern, first, last) {
		values := f.A.Value[b.From:b.To]
		f.roundEntries(b.First, b.Last)
		units = slices.Grow(units[:0], len(values))[:len(values)]
		for k, unit := range f.primalUnit[b.First:b.Last] {
			vec.Fill(units[b.Start[k]:b.Start[k+1]], unit)
		}
		f.ops.Mul(values, values, units)
		f.ops.Gather(units, rowUnit, b.Index)
		f.ops.Mul(values, values, units)
	}
}

// roundEntries sets the columns first to last−1, unscaled. Neighbours in the source are rounded together.
func (f *Form[T]) roundEntries(first, last int) {
	p, variables, minusOne := f.layout.source, f.layout.variables, f.ops.FromFloat64(-1)
	for j, run := first, 1; j < last; j, run = j+run, 1 {
		v, values := variables[j], f.A.Value[f.A.Start[j]:]
		if v.slack {
			values[0] = minusOne
			continue
		}
		for j+run < last && !variables[j+run].slack && variables[j+run].index == v.index+int32(run) {
			run++
		}
		num.ToSlice(f.ops, values, p.Value[p.Start[v.index]:p.Start[int(v.index)+run]])
	}
}

// unit returns ±2^exponent.
func (f *Form[T]) unit(exponent int32, negative bool) T {
	sign := 1.0
	if negative {
		sign = -1
	}
	return f.ops.Ldexp(f.ops.FromFloat64(sign), int(exponent))
}

// Primal returns the source's point for x. A variable on a bound gets that bound itself.
func (f *Form[T]) Primal(x []T) []T {
	l, p := f.layout, f.layout.source
	anchors := make([]T, p.Columns)
	num.ToSlice(f.ops, anchors, p.Lower)
	point := f.PrimalRay(x)
	for j, v := range l.variables[:l.signed] {
		if v.slack {
			continue
		}
		atFarBound := j < len(f.U) && x[j].Cmp(f.U[j]) >= 0
		if atFarBound {
			var zero T
			point[v.index] = zero
		}
		if v.flipped != atFarBound {
			anchors[v.index] = num.To(f.ops, p.Upper[v.index])
		}
	}
	f.ops.Add(point, point, anchors)
	return point
}

// PrimalRay returns the source's direction for x.
func (f *Form[T]) PrimalRay(x []T) []T {
	scaled, ray := make([]T, len(x)), make([]T, f.layout.source.Columns)
	f.ops.Mul(scaled, x, f.primalUnit)
	for j, v := range f.layout.variables {
		if !v.slack {
			ray[v.index] = scaled[j]
		}
	}
	return ray
}

// Dual returns the source's multipliers for y.
func (f *Form[T]) Dual(y []T) []T {
	dual := make([]T, len(y))
	f.ops.Mul(dual, y, f.dualUnit)
	return dual
}

// DualRay returns the source's Farkas ray for y, whose sign does not depend on the sense.
func (f *Form[T]) DualRay(y []T) []T {
	ray := make([]T, len(y))
	f.ops.Abs(ray, f.dualUnit)
	f.ops.Mul(ray, ray, y)
	return ray
}
