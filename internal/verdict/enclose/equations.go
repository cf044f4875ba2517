package enclose

import (
	"errors"
	"slices"

	"github.com/xprec/xprec/internal/basis/lu"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/sparse"
)

// equations is a polyhedron's rows that are held, in its variables that are not.
type equations struct {
	sparse.Matrix[num.Number]
	rows, unknowns []int32 // of the polyhedron
	// The exponents of two that equilibrate the matrix.
	rowShift, columnShift []int
	// wide reports an entry that a hardware type would spoil before it is scaled.
	wide bool
}

// equations returns the kept ones if they are the same, and else drops their inverse.
func (h *polyhedron) equations() *equations {
	place := make([]int32, h.matrix.Rows)
	q := &equations{rows: make([]int32, 0, len(place)), unknowns: make([]int32, 0, h.variables)}
	for i := range place {
		if place[i] = -1; h.lines[h.variables+i].held != free {
			place[i], q.rows = int32(len(q.rows)), append(q.rows, int32(i))
		}
	}
	entries := 0
	for j := range h.variables {
		if h.lines[j].held == free {
			q.unknowns, entries = append(q.unknowns, int32(j)), entries+int(h.matrix.Start[j+1]-h.matrix.Start[j])
		}
	}
	if q.holdsSame(h.kept.equations) {
		return h.kept.equations
	}
	h.kept.equations, h.kept.inverse, h.kept.rung = q, nil, ladder.Rung{}
	q.Rows, q.Columns = len(q.rows), len(q.unknowns)
	q.Start, q.Index, q.Value = make([]int32, 1, q.Columns+1), make([]int32, 0, entries), make([]num.Number, 0, entries)
	exponents := make([]int32, 0, entries)
	for _, j := range q.unknowns {
		index, values := h.matrix.Column(int(j))
		for k, i := range index {
			if place[i] >= 0 {
				q.Index, q.Value, exponents = append(q.Index, place[i]), append(q.Value, values[k]), append(exponents, sizeOf(values[k]).log2())
			}
		}
		q.Start = append(q.Start, int32(len(q.Index)))
	}
	q.rowShift, q.columnShift = lu.Equilibrate(&q.Pattern, exponents)
	q.wide = slices.ContainsFunc(exponents, func(e int32) bool { return max(e, -e) > 900 })
	return q
}

// proveIn is the proof with a factorization in one arithmetic.
func (h *polyhedron) proveIn(meter work.Meter, q *equations, rung ladder.Rung) (err error) {
	inverse, priced := h.kept.inverse, meter.Priced(rung.Price())
	if inverse == nil || h.kept.rung != rung {
		if inverse, err = boundInverse(priced, q, rung); err != nil {
			return err
		}
		h.kept.inverse, h.kept.rung = inverse, rung
	}
	plain := h.findRadii(q, inverse)
	if err = plain; plain != nil || h.sensitive && inverse.overstates && inverse.coreSums == nil {
		err = h.sharpenRadii(priced, q, inverse, plain)
	}
	if err != nil {
		return err
	}
	return h.proveDependent(meter, q, inverse)
}

// findRadii bounds how far each line moves on the way to the solution of B's equations.
func (h *polyhedron) findRadii(q *equations, inverse *inverse) error {
	residuals := make([]size, len(inverse.rows))
	for k, i := range inverse.rows {
		row := &h.lines[h.variables+int(q.rows[i])]
		residuals[k] = row.miss(end(row.held - atLower)).times(power(q.rowShift[i]))
	}
	radii, bounded := inverse.radii(residuals)
	if !bounded {
		return ErrImprecise
	}
	for _, j := range q.unknowns {
		h.lines[j].radius = size{}
	}
	for k, j := range inverse.columns {
		h.lines[q.unknowns[j]].radius = radii[k].times(power(q.columnShift[j]))
	}
	if !h.spread() {
		return ErrRough
	}
	return nil
}

// sharpenRadii finds the radii again with the core inverted. Where that does not
// help, the plain ones stand, with their error.
func (h *polyhedron) sharpenRadii(meter work.Meter, q *equations, inverse *inverse, plain error) error {
	if err := inverse.sharpen(meter); errors.Is(err, ErrImprecise) {
		return plain
	} else if err != nil {
		return err
	}
	err := h.findRadii(q, inverse)
	if err != nil && plain == nil {
		inverse.coreSums = nil
		return h.findRadii(q, inverse)
	}
	return err
}
