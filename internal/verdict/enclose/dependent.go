package enclose

import (
	"context"
	"errors"

	"github.com/xprec/xprec/internal/basis/lu"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/sparse"
)

// proveDependent shows that the equations outside B follow from those in it. So
// many of the involved ones are outside, and the rest are known to be independent.
// It is enough that all of them, with their right-hand sides, have no higher rank
// than the rest alone. Elimination in fractions finds that rank.
func (h *polyhedron) proveDependent(ctx context.Context, q *equations, involved []bool, outside int) error {
	if outside == 0 {
		return nil
	}
	a := h.augmented(q, involved)
	// Dependencies are nearly always short. Where the fractions grow, lifting is the quicker way.
	const operationsPerEntry, least = 400, 1e5
	rank := 0
	err := work.Within(ctx, least+operationsPerEntry*float64(len(q.Index)+q.Rows), func(ctx context.Context) (err error) {
		rank, err = lu.Rank(ctx, &fractions{ctx}, a, lu.Limits{Negligible: longest, Dependent: longest, Threshold: -longest})
		return err
	})
	switch {
	case errors.Is(err, work.ErrSpent):
		return errors.Join(failure("the dependencies are long"), work.Spend(ctx, 0))
	case err != nil:
		return err
	case rank > a.Rows-outside:
		return errIndependent
	}
	return nil
}

// errIndependent reports equations that conflict, or that are only nearly dependent.
const errIndependent = failure("an equation does not follow from the others")

// augmented returns the involved equations, with their right-hand sides as the last column.
func (h *polyhedron) augmented(q *equations, involved []bool) *sparse.Matrix[num.Number] {
	a := &sparse.Matrix[num.Number]{Pattern: sparse.Pattern{Start: []int32{0}}}
	place := make([]int32, h.matrix.Rows) // from 1
	var right []num.Number
	for k, i := range q.rows {
		if !involved[k] {
			continue
		}
		side := h.exactValue(h.variables + int(i))
		if h.constant != nil {
			side = side.Sub(h.constant[i])
		}
		right = append(right, side)
		place[i] = int32(len(right))
	}
	finishColumn := func() {
		if int(a.Start[a.Columns]) < len(a.Index) {
			a.Start, a.Columns = append(a.Start, int32(len(a.Index))), a.Columns+1
		}
	}
	for j := range h.variables {
		index, values := h.matrix.Column(j)
		unknown := h.lines[j].held == free
		for k := 0; k < len(index) && (unknown || !h.lines[j].magnitude.isZero()); k++ {
			switch i := place[index[k]] - 1; {
			case i >= 0 && unknown:
				a.Index, a.Value = append(a.Index, i), append(a.Value, values[k])
			case i >= 0:
				right[i] = right[i].Sub(values[k].Mul(h.exactValue(j)))
			}
		}
		finishColumn()
	}
	for i, side := range right {
		if !side.IsZero() {
			a.Index, a.Value = append(a.Index, int32(i)), append(a.Value, side)
		}
	}
	finishColumn()
	a.Rows = len(right)
	return a
}

// fractions is the exact arithmetic of an elimination. It charges ctx for its work.
type fractions struct{ ctx context.Context }

// longest is below the exponent of any fraction but 0.
const longest = lu.ZeroExponent / 2

func (*fractions) Unit(sign int) num.Number       { return num.Int(int64(sign)) }
func (*fractions) Invert(x num.Number) num.Number { return num.Int(1).Quo(x) }

// Exponent is higher for a shorter fraction, which makes that the preferred pivot.
func (*fractions) Exponent(x num.Number) int32 {
	if x.IsZero() {
		return lu.ZeroExponent
	}
	return max(-int32(x.Bits()), longest)
}

func (f *fractions) Scale(x []num.Number, a num.Number) {
	for i := range x {
		x[i] = x[i].Mul(a)
		f.charge(x[i])
	}
}

func (f *fractions) Subtract(x []num.Number, a num.Number, index []int32, value []num.Number) {
	for p, i := range index {
		x[i] = x[i].Sub(a.Mul(value[p]))
		f.charge(x[i])
	}
}

// charge counts an operation beyond machine words, which allocates and takes a gcd.
// The elimination notices an empty budget at its next pivot.
func (f *fractions) charge(result num.Number) {
	if !result.IsCompact() {
		_ = work.Spend(f.ctx, 1000+8*result.Bits()+result.Bits()*result.Bits()/64)
	}
}
