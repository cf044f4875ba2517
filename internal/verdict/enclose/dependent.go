package enclose

import (
	"errors"
	"math/big"
	"slices"

	"github.com/xprec/xprec/internal/basis/exact"
	"github.com/xprec/xprec/internal/basis/lu"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/sparse"
)

// errIndependent reports equations that conflict, or that are only nearly dependent.
const errIndependent = failure("an equation does not follow from the others")

// proveDependent shows that the solution of B's equations satisfies the others.
// Dependencies are nearly always short, and elimination in fractions on the
// equations involved confirms them. Where those fractions grow, lifting is quicker.
func (h *polyhedron) proveDependent(meter work.Meter, q *equations, b *inverse) error {
	outside := q.Rows - len(b.rows)
	if outside == 0 {
		return nil
	}
	// Lifting takes about this many operations even if the solution is short.
	const operationsPerEntry, least = 100, 2e4
	err := meter.Within(least+operationsPerEntry*float64(len(q.Index)+q.Rows), func(meter work.Meter) error {
		return h.eliminate(meter, q, b.involved, outside)
	})
	if errors.Is(err, work.ErrSpent) {
		return h.lift(meter, q, b)
	}
	return err
}

// eliminate proves the involved equations consistent. So many are outside B, and
// the rest are independent, so it is enough that all of them have no higher rank
// than the rest, and that the others' right-hand sides are eliminated too.
func (h *polyhedron) eliminate(meter work.Meter, q *equations, involved []bool, outside int) error {
	a, right := q.restricted(involved), h.rightSides(q, involved)
	field := &fractions{meter: meter}
	t, err := lu.Eliminate(meter, field, a, lu.Limits{Negligible: longest, Dependent: longest, Threshold: -longest})
	if err != nil {
		return err
	}
	rest := make([]num.Number, len(right))
	for i, side := range right {
		rest[t.Positions[i]] = side
	}
	for k := range t.Rank {
		if index, values := t.Lower.Column(k); !rest[k].IsZero() {
			field.Subtract(rest, rest[k], index, values)
		}
		if err := meter.Spend(1); err != nil {
			return err
		}
	}
	if t.Rank > a.Rows-outside || slices.ContainsFunc(rest[t.Rank:], func(x num.Number) bool { return !x.IsZero() }) {
		return errIndependent
	}
	return nil
}

// lift solves B's equations in fractions, with the other unknowns where they are, and checks every equation.
func (h *polyhedron) lift(meter work.Meter, q *equations, b *inverse) error {
	const operationsPerEntry = 150 // to make it an integer, and for two products
	if err := meter.Spend(operationsPerEntry * len(q.Index)); err != nil {
		return err
	}
	others := slices.Clone(q.unknowns)
	for _, j := range b.columns {
		others[j] = -1
	}
	a := rational.NewMatrix(&q.Matrix)
	right := rational.FromNumbers(h.rightSides(q, nil)).Plus(-1, a.Multiply(h.values.exactly(others)))
	solution, err := exact.Solve(meter, a, b.rows, b.columns, right)
	if errors.Is(err, exact.ErrConflict) {
		return errIndependent
	} else if err != nil {
		return err
	}
	if slices.ContainsFunc(right.Plus(-1, a.Multiply(solution)).Numerators, func(n *big.Int) bool { return n.Sign() != 0 }) {
		return errIndependent
	}
	return nil
}

// restricted returns the chosen equations, without the columns that they lack.
func (q *equations) restricted(chosen []bool) *sparse.Matrix[num.Number] {
	a := &sparse.Matrix[num.Number]{Pattern: sparse.Pattern{Start: []int32{0}}}
	place := make([]int32, q.Rows)
	for i := range place {
		if chosen[i] {
			place[i], a.Rows = int32(a.Rows), a.Rows+1
		}
	}
	for j := range q.Columns {
		index, values := q.Column(j)
		for k, i := range index {
			if chosen[i] {
				a.Index, a.Value = append(a.Index, place[i]), append(a.Value, values[k])
			}
		}
		if int(a.Start[a.Columns]) < len(a.Index) {
			a.Start, a.Columns = append(a.Start, int32(len(a.Index))), a.Columns+1
		}
	}
	return a
}

// rightSides returns what the unknowns must add up to in the chosen equations, or for nil in all.
func (h *polyhedron) rightSides(q *equations, chosen []bool) (right []num.Number) {
	place := make([]int32, h.matrix.Rows) // from 1
	for k, i := range q.rows {
		if chosen != nil && !chosen[k] {
			continue
		}
		side := h.exactValue(h.variables + int(i))
		if h.constant != nil {
			side = side.Sub(h.constant[i])
		}
		right = append(right, side)
		place[i] = int32(len(right))
	}
	for j := range h.variables {
		if l := &h.lines[j]; l.held == free || l.magnitude.isZero() {
			continue
		}
		index, values := h.matrix.Column(j)
		for k, row := range index {
			if i := place[row] - 1; i >= 0 {
				right[i] = right[i].Sub(values[k].Mul(h.exactValue(j)))
			}
		}
	}
	return right
}

// fractions is the exact arithmetic of an elimination. It charges meter for its work.
type fractions struct {
	meter   work.Meter
	stopped bool
}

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
	for i := 0; i < len(x) && !f.stopped; i++ {
		x[i] = x[i].Mul(a)
		f.charge(x[i])
	}
}

func (f *fractions) Subtract(x []num.Number, a num.Number, index []int32, value []num.Number) {
	for p := 0; p < len(index) && !f.stopped; p++ {
		i := index[p]
		x[i] = x[i].Sub(a.Mul(value[p]))
		f.charge(x[i])
	}
}

func (*fractions) Lanes() int { return 1 }

func (f *fractions) SubtractDense(x []num.Number, a num.Number, y []num.Number) {
	for i := 0; i < len(x) && !f.stopped; i++ {
		x[i] = x[i].Sub(a.Mul(y[i]))
		f.charge(x[i])
	}
}

// charge counts an operation beyond machine words, which allocates and takes a gcd.
// Once the budget is spent the kernels do nothing, and the elimination fails at its next count.
func (f *fractions) charge(result num.Number) {
	if bits := result.Bits(); !result.IsCompact() {
		f.stopped = f.meter.Spend(1000+8*bits+bits*bits/64) != nil
	}
}
