package enclose

import (
	"errors"
	"slices"

	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/sparse"
)

// polyhedron is a set of points u, with one near it. Its lines are the variables
// and then the rows, whose values are constant + matrix·u. Each has an interval.
type polyhedron struct {
	*Attempt
	kept      *kept
	matrix    *sparse.Matrix[num.Number]
	constant  []num.Number // nil for zeros
	sides     [2][]num.Number
	variables int

	// sensitive reports that the radii enter a bound on the objective in the first order.
	sensitive bool

	values values
	lines  []line
	// evaluated reports that lines describes the rows too, and proved that it has their radii.
	evaluated, proved bool
}

// end indexes the two ends of an interval.
type end uint8

const lowerEnd, upperEnd end = 0, 1

var ends = [...]end{lowerEnd, upperEnd}

// hold says where a line is kept exactly.
type hold uint8

const (
	free hold = iota
	atLower
	atUpper
	// atZero is for a variable that is exactly 0, inside its interval.
	atZero
)

func holdAt(e end) hold { return atLower + hold(e) }

// line describes a variable or a row at the point.
type line struct {
	// magnitude and distance are those of the computed value, from 0 and from the
	// ends. The true ones differ by at most slop, and those at the feasible point
	// by at most radius more.
	magnitude    size
	distance     [2]size
	slop, radius size
	negative     bool
	has, inside  [2]bool
	held         hold
}

// miss bounds the true distance from an end.
func (l *line) miss(e end) size { return l.distance[e].plus(l.slop) }

// largest bounds the magnitude at the feasible point.
func (l *line) largest() size { return l.magnitude.plus(l.slop).plus(l.radius) }

// hasRoom reports whether the line stays inside its interval at the feasible point.
func (l *line) hasRoom() bool {
	reach := l.slop.plus(l.radius)
	for _, e := range ends {
		if l.has[e] && (!l.inside[e] || !l.distance[e].exceeds(reach)) {
			return false
		}
	}
	return true
}

func intervalOf(p *problem.Problem, k int) [2]num.Number {
	if i := k - p.Columns; i >= 0 {
		return [2]num.Number{p.RowLower[i], p.RowUpper[i]}
	}
	return [2]num.Number{p.Lower[k], p.Upper[k]}
}

// primalOf returns the problem's points, or for a ray its directions.
func (a *Attempt) primalOf(x vec.Vector, ray bool) *polyhedron {
	p := a.Problem
	h := a.newPolyhedron(&a.memoryFor(ray).primal, p.Columns)
	h.matrix = &p.Matrix
	copy(h.sides[lowerEnd][copy(h.sides[lowerEnd], p.Lower):], p.RowLower)
	copy(h.sides[upperEnd][copy(h.sides[upperEnd], p.Upper):], p.RowUpper)
	for _, sides := range h.sides {
		for k := 0; ray && k < len(sides); k++ {
			if !sides[k].IsInf() {
				sides[k] = num.Number{}
			}
		}
	}
	if h.placeVariables(x, false); !ray && p.Crossed() >= 0 {
		h.values = nil
	}
	return h
}

// dualOf returns the dual feasible points of the problem as a minimization, or its
// Farkas rays. A multiplier may press only on a side that exists. The variables are
// minus the rows' multipliers, which makes the matrix Aᵀ and not its negative.
func (a *Attempt) dualOf(y vec.Vector, ray bool) *polyhedron {
	p := a.Problem
	h := a.newPolyhedron(&a.memoryFor(ray).dual, p.Rows)
	if h.kept.transpose == nil {
		h.kept.transpose = p.Transpose()
	}
	h.matrix = h.kept.transpose
	for k := range p.Columns + p.Rows {
		for e, side := range intervalOf(p, k) {
			if !side.IsInf() {
				opened := h.towards(k, end(e))
				h.sides[opened][h.placeOf(k)] = num.Inf(2*int(opened) - 1)
			}
		}
	}
	maximized := p.Maximize && !ray
	if !ray {
		h.constant = p.Cost
	}
	if maximized {
		h.constant = make([]num.Number, p.Columns)
		for j, cost := range p.Cost {
			h.constant[j] = cost.Neg()
		}
	}
	h.placeVariables(y, !maximized)
	return h
}

// The methods below are for a dual polyhedron, and take the problem's line k.

// placeOf returns the place of the line that holds k's multiplier.
func (h *polyhedron) placeOf(k int) int {
	if i := k - h.Problem.Columns; i >= 0 {
		return i
	}
	return h.variables + k
}

func (h *polyhedron) counterpart(k int) *line { return &h.lines[h.placeOf(k)] }

// towards returns the way that k's counterpart goes when the multiplier presses on an end.
func (h *polyhedron) towards(k int, pressed end) end {
	if k >= h.Problem.Columns {
		return pressed
	}
	return 1 - pressed
}

// oriented returns the factor of the counterpart's value in multiplier·side.
func (h *polyhedron) oriented(k int, side num.Number) num.Number {
	if k >= h.Problem.Columns {
		return side.Neg()
	}
	return side
}

// mayPress reports whether k's multiplier may press on an end, at the feasible point.
func (h *polyhedron) mayPress(k int, e end) bool {
	l, way := h.counterpart(k), h.towards(k, e)
	return !l.has[way] && (l.negative == (way == lowerEnd) || !l.magnitude.exceeds(l.slop.plus(l.radius)))
}

// makeComplementary shrinks each polyhedron to the face that the other's point
// calls for: a row with a multiplier stays on its side, and a column off its
// bounds has no reduced cost. Their own values show that only up to rounding.
func makeComplementary(primal, dual *polyhedron, tight bool) {
	if primal.values == nil || dual.values == nil {
		return
	}
	var zero num.Number
	n := primal.variables
	// Near a vertex the full equations are square, and better conditioned than a part of them.
	tight = tight || 10*countFree(primal.lines[:n]) <= 11*countFree(dual.lines[:dual.variables])
	for j := range n {
		l := &primal.lines[j]
		switch {
		case l.held == atLower || l.held == atUpper:
		case tight || !l.has[lowerEnd] || !l.has[upperEnd]:
			dual.sides[lowerEnd][dual.placeOf(j)], dual.sides[upperEnd][dual.placeOf(j)] = zero, zero
		default:
			dual.sensitive = true
		}
	}
	for i := range dual.variables {
		l, pressed := &dual.lines[i], upperEnd
		if l.negative {
			pressed = lowerEnd
		}
		if k := n + i; l.held == free && !primal.sides[lowerEnd][k].Equal(primal.sides[upperEnd][k]) {
			primal.sides[1-pressed][k] = primal.sides[pressed][k]
			// The other side is out of sight now, so the multiplier must keep its sign.
			l.has[1-pressed], l.inside[1-pressed], l.distance[1-pressed] = true, true, l.magnitude
		}
	}
}

func countFree(lines []line) (count int) {
	for k := range lines {
		if lines[k].held == free {
			count++
		}
	}
	return count
}

// evaluate describes the rows at the point.
func (h *polyhedron) evaluate(meter work.Meter) error {
	const passes = 20 // over the matrix, with their share of the conversions
	if h.values == nil {
		return failure("a number is out of range, or two bounds cross")
	}
	if err := meter.Spend(passes * (len(h.matrix.Index) + len(h.lines))); err != nil {
		return err
	}
	violated := h.values.placeRows(h)
	if h.evaluated = true; violated && !h.Rough {
		return ErrViolated
	}
	return nil
}

// prove shows that the polyhedron has a point near the one at hand, and sets the radii.
func (h *polyhedron) prove(meter work.Meter) error {
	if err := h.evaluate(meter); err != nil {
		return err
	}
	equations := h.equations()
	rungs := ladder.Ladder{Wide: h.Ladder.Wide || equations.wide}
	for rung := rungs.AtLeast(min(max(h.FactorBits, h.kept.rung.Bits()), bigfloat.MaxPrecision)); ; {
		err := h.proveIn(meter, equations, rung)
		h.proved = err == nil
		next, more := rungs.Above(rung)
		// Past twice the point's own bits, it is not rounding that the bound suffers from.
		if !errors.Is(err, ErrImprecise) || !more || next.Bits() > 2*max(h.Bits, h.FactorBits)+64 {
			return err
		}
		rung = next
	}
}

// spread gives each row the radius that its variables' radii add up to, and
// reports whether all that is not held has room for it.
func (h *polyhedron) spread() bool {
	rows := h.lines[h.variables:]
	for i := range rows {
		rows[i].radius = size{}
	}
	for j, variable := range h.lines[:h.variables] {
		index, entries := h.matrix.Column(j)
		for k := 0; k < len(index) && !variable.radius.isZero(); k++ {
			if row := &rows[index[k]]; row.held == free {
				row.radius = row.radius.plus(sizeOf(entries[k]).times(variable.radius))
			}
		}
	}
	for i := range rows {
		if row := &rows[i]; row.held != free {
			row.radius = row.miss(end(row.held - atLower))
		}
	}
	return !slices.ContainsFunc(h.lines, func(l line) bool { return l.held == free && !l.hasRoom() })
}

// exactValue returns that of a line that is held.
func (h *polyhedron) exactValue(k int) num.Number {
	if held := h.lines[k].held; held != atZero {
		return h.sides[held-atLower][k]
	}
	return num.Number{}
}
