package enclose

import (
	"slices"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/double"
	"github.com/xprec/xprec/internal/linalg/batch"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/verdict/check"
)

// values holds the computed value of each line of a polyhedron, in some number type.
type values interface {
	// placeRows describes the rows, and reports whether a line is clearly violated.
	placeRows(h *polyhedron) (violated bool)
	// dot multiplies the leading values by exact factors, and bounds the error.
	// Held variables count with their exact values.
	dot(factors []num.Number) (rational.Fraction, size)
	// exactly returns the values of some lines, with 0 for each negative index.
	exactly(lines []int32) rational.Vector
}

// placeVariables takes u, or −u, for the point. It leaves h.values nil if no
// arithmetic reaches all the numbers. Nothing below need allow for underflow then,
// since the longest product is an entry times a multiplier times a side.
func (h *polyhedron) placeVariables(u vec.Vector, negated bool) {
	switch wide := bigfloat.Zero(max(h.Bits, 128)); {
	case h.Bits <= ladder.DoubleBits && h.Problem.Within(vec.Reach(vec.For(double.Float{})), u):
		h.values = newValues(double.Float{}, h, u, negated)
	case h.Problem.Within(vec.Reach(vec.For(wide)), u):
		h.values = newValues(wide, h, u, negated)
	}
}

type valuesIn[W arith.Field[W]] struct {
	ops vec.Ops[W]
	all []W
	// unit is 2^−precision. A line is on a side if it is within near of it, and
	// violated if it is far outside, both relative to the size of its terms.
	unit, near, far size
	violated        bool
}

func newValues[W arith.Field[W]](like W, h *polyhedron, u vec.Vector, negated bool) values {
	ops, n := vec.For(like), h.variables
	v := &valuesIn[W]{ops: ops, all: make([]W, len(h.lines)), unit: power(-ops.Precision()), near: power(-h.Bits * 2 / 3), far: power(-h.Bits / 3)}
	point := v.all[:n]
	if vec.Load(ops, point, u); negated {
		ops.Scale(point, ops.FromFloat64(-1), point)
	}
	v.place(h, 0, point, nil)
	for j := range point {
		if h.lines[j].held != free {
			v.pin(h, j)
		}
	}
	return v
}

// pin puts a held variable exactly on its value.
func (v *valuesIn[W]) pin(h *polyhedron, j int) {
	l, exact := &h.lines[j], h.exactValue(j)
	if l.held != atZero && !l.distance[l.held-atLower].isZero() { // else it is there already
		v.all[j] = num.To(v.ops, exact)
	}
	l.magnitude, l.negative, l.slop = sizeOf(exact), exact.Sign() < 0, size{}
	for _, e := range ends {
		if l.distance[e] = (size{}); l.has[e] && l.held != holdAt(e) && !h.sides[e][j].Equal(exact) {
			l.distance[e] = sizeOf(h.sides[e][j]).plus(l.magnitude)
		}
	}
}

// place describes the lines from first on. Each value is a sum of so many terms
// of the given total size, or for nil a single one.
func (v *valuesIn[W]) place(h *polyhedron, first int, sizes []W, terms []int32) {
	ops, room := v.ops, min(len(sizes), batch.Lines)
	gaps := [2][]W{make([]W, room), make([]W, room)}
	value, scale, gap := newSizer(ops, room), newSizer(ops, room), [2]*sizer[W]{newSizer(ops, room), newSizer(ops, room)}
	for from := 0; from < len(sizes); from += batch.Lines {
		count, at := min(batch.Lines, len(sizes)-from), first+from
		for _, e := range ends {
			num.ToSlice(ops, gaps[e][:count], h.sides[e][at:at+count])
			ops.Sub(gaps[e][:count], v.all[at:], gaps[e])
			gap[e].load(gaps[e][:count])
		}
		value.load(v.all[at : at+count])
		scale.load(sizes[from : from+count])
		for k := range count {
			l, length := &h.lines[at+k], 0
			magnitude, sign := value.at(k)
			if l.magnitude, l.negative = magnitude, sign < 0; terms != nil {
				magnitude, _ = scale.at(k)
				length = int(terms[from+k])
			}
			for _, e := range ends {
				if l.has[e] = !h.sides[e][at+k].IsInf(); l.has[e] {
					l.distance[e], sign = gap[e].at(k)
					l.inside[e] = sign == 1-2*int(e)
				}
			}
			v.decide(l, magnitude, length, h.sides[lowerEnd][at+k].Equal(h.sides[upperEnd][at+k]))
			if terms == nil && l.held == free && l.magnitude.isZero() && l.hasRoom() {
				l.held = atZero
			}
		}
	}
}

// decide sets a line's slop, and holds it if it has no room at its nearer end.
//
// The slop has three shares: for the sum, for rounding held variables, and for the
// side. A side is at most the distance from it plus the value, so the error of rounding
// it is a share of those two. The first share is within what a size allows for.
func (v *valuesIn[W]) decide(l *line, scale size, terms int, fixed bool) {
	l.slop = scale.times(v.unit).scaled(3 * check.Roundings(terms))
	nearer := lowerEnd
	if !l.has[lowerEnd] || l.has[upperEnd] && l.distance[upperEnd].less(l.distance[lowerEnd]) {
		nearer = upperEnd
	}
	if !l.has[nearer] || !fixed && l.inside[nearer] && scale.times(v.near).less(l.distance[nearer]) {
		return
	}
	l.held = holdAt(nearer)
	v.violated = v.violated || scale.times(v.far).less(l.distance[nearer])
}

func (v *valuesIn[W]) placeRows(h *polyhedron) bool {
	ops, a, n := v.ops, h.matrix, h.variables
	sums, sizes, terms := v.all[n:], make([]W, a.Rows), make([]int32, a.Rows)
	if h.constant != nil {
		num.ToSlice(ops, sums, h.constant)
		ops.Abs(sizes, sums)
	}
	var entries, weights []W
	for b := range batch.Of(&a.Pattern, 0, n) {
		entries, weights = slices.Grow(entries[:0], len(b.Index))[:len(b.Index)], append(weights[:0], v.all[b.First:b.Last]...)
		num.ToSlice(ops, entries, a.Value[b.From:b.To])
		ops.Combine(sums, weights, b.Start, b.Start[1:], b.Index, entries)
		ops.Abs(entries, entries)
		ops.Abs(weights, weights)
		ops.Combine(sizes, weights, b.Start, b.Start[1:], b.Index, entries)
		for _, i := range b.Index {
			terms[i]++
		}
	}
	v.place(h, n, sizes, terms)
	return v.violated
}

func (v *valuesIn[W]) exactly(lines []int32) rational.Vector {
	chosen := make([]W, len(lines))
	for k, line := range lines {
		if line >= 0 {
			chosen[k] = v.all[line]
		}
	}
	exact, _ := rational.FromField(chosen) // they are in range
	return exact
}

func (v *valuesIn[W]) dot(factors []num.Number) (rational.Fraction, size) {
	// Summing in blocks keeps the allowance near the root of the length.
	const block = 256
	ops, rounded := v.ops, make([]W, min(block, len(factors)))
	sum, total := ops.FromFloat64(0), size{}
	for from := 0; from < len(factors); from += block {
		part := rounded[:min(block, len(factors)-from)]
		num.ToSlice(ops, part, factors[from:from+len(part)])
		sum, total = sum.Add(ops.Dot(part, v.all[from:])), total.plus(sizeIn(ops, ops.AbsDot(part, v.all[from:])))
	}
	return rational.FromRat(sum.Rat()), total.times(v.unit).scaled(2 * check.Roundings(len(rounded)+len(factors)/block))
}
