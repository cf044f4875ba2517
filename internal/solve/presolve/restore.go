package presolve

import (
	"slices"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/number/vec"
)

// RestorePoint maps a primal and dual point of r.Problem to the original. If
// r.Problem has columns and x is nil, or rows and y is nil, so is that result.
func RestorePoint[T arith.Field[T]](r *Reduction, ops vec.Ops[T], x, y []T) (primal, dual []T) {
	if len(x) == len(r.Columns) {
		primal = newUndoer(r, ops, false).restorePrimal(x)
	}
	if len(y) == len(r.Rows) {
		dual = newUndoer(r, ops, false).restoreDual(y)
	}
	return primal, dual
}

// RestorePrimalRay maps an improving ray of r.Problem to the original.
func RestorePrimalRay[T arith.Field[T]](r *Reduction, ops vec.Ops[T], ray []T) []T {
	return newUndoer(r, ops, true).restorePrimal(ray)
}

// RestoreDualRay maps a Farkas ray of r.Problem to the original.
func RestoreDualRay[T arith.Field[T]](r *Reduction, ops vec.Ops[T], ray []T) []T {
	return newUndoer(r, ops, true).restoreDual(ray)
}

// undoer carries a solution back through the steps, the last first.
type undoer[T arith.Field[T]] struct {
	*Reduction
	ops  vec.Ops[T]
	zero T
	// ray is set if the costs and the finite sides count as 0.
	ray bool
	// sense is the sign of a multiplier that holds its line at the lower side.
	sense int
	// x, y and the reduced costs z solve the problem as it was at the current
	// step. Only the priced columns have a z.
	x, y, z []T
}

func newUndoer[T arith.Field[T]](r *Reduction, ops vec.Ops[T], ray bool) *undoer[T] {
	u := &undoer[T]{Reduction: r, ops: ops, zero: ops.FromFloat64(0), ray: ray, sense: 1}
	if r.Problem.Maximize && !ray {
		u.sense = -1
	}
	return u
}

func (u *undoer[T]) restorePrimal(x []T) []T {
	u.x = u.scatter(x, u.Columns, u.original.Columns)
	for k := range slices.Backward(u.journal.steps) {
		switch st := &u.journal.steps[k]; st.kind {
		case fixedColumn:
			u.restoreFixedValue(st)
		case absorbedColumn:
			u.restoreAbsorbedValue(st)
		case substitutedColumn:
			u.restoreSubstitutedValue(st)
		case mergedColumns:
			u.splitValue(st)
		}
	}
	return u.x
}

func (u *undoer[T]) restoreDual(y []T) []T {
	u.y = u.scatter(y, u.Rows, u.original.Rows)
	if len(u.journal.steps) > 0 {
		u.price(y)
	}
	for k := range slices.Backward(u.journal.steps) {
		switch st := &u.journal.steps[k]; st.kind {
		case fixedColumn:
			u.restoreReducedCost(st)
		case movedBounds:
			u.returnMultiplier(st)
		case forcedRow:
			u.restoreForcingMultiplier(st)
		case substitutedColumn:
			u.restorePivotMultiplier(st)
		case mergedColumns:
			u.splitReducedCost(st)
		case mergedRows:
			u.splitMultiplier(st)
		}
	}
	return u.y
}

func (u *undoer[T]) scatter(values []T, kept []int32, length int) []T {
	all := slices.Repeat([]T{u.zero}, length)
	for k, i := range kept {
		all[i] = values[k]
	}
	return all
}

// price computes the reduced costs that the steps need of the reduced problem.
func (u *undoer[T]) price(y []T) {
	u.z = u.scatter(nil, nil, u.original.Columns)
	for _, k := range u.journal.priced {
		z := u.constant(u.Problem.Cost[k])
		rows, values := u.Problem.Column(int(k))
		for p, i := range rows {
			z = z.Sub(u.convert(values[p]).Mul(y[i]))
		}
		u.z[u.Columns[k]] = z
	}
}

func (u *undoer[T]) numbers(st *step) []num.Number { return u.journal.numbers[st.numbers:] }

func (u *undoer[T]) terms(s span) []term { return u.journal.terms[s.from:s.to] }

func (u *undoer[T]) convert(x num.Number) T { return num.To(u.ops, x) }

func (u *undoer[T]) coefficient(t term) T { return u.convert(u.journal.value(t.entry)) }

// constant converts a cost or a finite side.
func (u *undoer[T]) constant(x num.Number) T {
	if u.ray || x.IsZero() {
		return u.zero
	}
	return u.convert(x)
}

// dot multiplies saved terms with v.
func (u *undoer[T]) dot(terms span, v []T) T {
	sum := u.zero
	for _, t := range u.terms(terms) {
		if u.ops.Sign(v[t.index]) != 0 {
			sum = sum.Add(u.coefficient(t).Mul(v[t.index]))
		}
	}
	return sum
}

// clamp moves v between bounds[0] and bounds[1], and reports whether it was outside.
func (u *undoer[T]) clamp(v T, bounds []num.Number) (T, bool) {
	for _, d := range sides {
		if !bounds[d].IsInf() {
			if bound := u.constant(bounds[d]); v.Cmp(bound) == d.sign() {
				return bound, true
			}
		}
	}
	return v, false
}

// holds reports whether a multiplier holds its line at one of the given sides.
func (u *undoer[T]) holds(multiplier T, at [2]bool) bool {
	sign := u.sense * u.ops.Sign(multiplier)
	return sign > 0 && at[lower] || sign < 0 && at[upper]
}
