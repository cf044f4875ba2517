package newton

import (
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/linalg/order"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/sparse"
)

// pivotGuard protects the factorization of a reduction from cancellation. A
// pivot is a difference of terms whose size can be estimated beforehand. The
// guard adds a few roundings of that size to the diagonal, and has the unknown
// dropped if its pivot still sinks into the noise.
type pivotGuard[T arith.Field[T]] struct {
	*reduction
	ops vec.Ops[T]

	floor, substitute []T
	// The squares of the kept entries, at their places in lower: in columnFirst
	// if the column is pivoted on before the row, else in rowFirst.
	columnFirst, rowFirst []T
	belowDiagonal         []int32 // where each kept column's entries start

	lift, noise, drop T
}

func newPivotGuard[T arith.Field[T]](r *reduction, a *sparse.Matrix[T], ops vec.Ops[T]) *pivotGuard[T] {
	n, one := r.lower.Rows, ops.FromFloat64(1)
	// The block products of the wider types lose a few bits, which they can spare.
	noiseBits := min(max(ops.Precision()-64, 0), 6)
	g := &pivotGuard[T]{
		reduction: r, ops: ops,
		floor: make([]T, n), substitute: make([]T, n),
		lift:  ops.Ldexp(one, noiseBits+3-ops.Precision()),
		noise: ops.Ldexp(one, noiseBits-ops.Precision()),
		drop:  ops.Ldexp(one, min(2*ops.Precision(), ops.MaxExponent()/4)),
	}
	if len(r.kept) == 0 {
		return g
	}
	entries, position := r.lower.Start[len(r.kept)], order.Inverse(r.pivots)
	g.columnFirst, g.rowFirst = make([]T, entries), make([]T, entries)
	g.belowDiagonal = make([]int32, len(r.kept))
	for k, j := range r.kept {
		g.belowDiagonal[k] = r.lower.Start[k] + 1
		for t, value := range a.Value[a.Start[j]:a.Start[j+1]] {
			p := int(r.lower.Start[k]) + 1 + t
			if position[k] < position[r.lower.Index[p]] {
				g.columnFirst[p] = value
			} else {
				g.rowFirst[p] = value
			}
		}
	}
	ops.Mul(g.columnFirst, g.columnFirst, g.columnFirst)
	ops.Mul(g.rowFirst, g.rowFirst, g.rowFirst)
	return g
}

// setDiagonal completes the diagonal of values, which holds A·Θ·Aᵀ, and sets floor and substitute.
// It needs scratch space with an element for each unknown.
func (g *pivotGuard[T]) setDiagonal(values, d, r, scratch []T) {
	ops, kept, diagonal, size := g.ops, len(g.kept), scratch, g.substitute
	byColumn, byRow := diagonal[:kept], diagonal[kept:]
	ops.Gather(byColumn, d, g.kept)
	ops.Gather(byRow, values, g.lower.Start[kept:])
	ops.Add(byRow, byRow, r)
	copy(size, diagonal)
	if kept > 0 {
		g.addKeptTerms(size)
		minusOne := ops.FromFloat64(-1)
		ops.Scale(byColumn, minusOne, byColumn)
		ops.Scale(size[:kept], minusOne, size)
	}
	ops.AddScaled(diagonal, diagonal, g.lift, size)
	ops.Scale(g.floor, g.noise, size)
	ops.Scale(g.substitute, g.drop, size)
	for k, value := range diagonal {
		values[g.lower.Start[k]] = value
	}
}

// addKeptTerms adds to each unknown's size what its earlier neighbours of the other sign will add to its pivot.
func (g *pivotGuard[T]) addKeptTerms(size []T) {
	ops, kept, lower, inverse := g.ops, len(g.kept), &g.lower, g.floor // floor is not yet in use
	vec.Fill(inverse, ops.FromFloat64(1))
	byColumn, byRow := inverse[:kept], inverse[kept:]
	ops.Quo(byColumn, byColumn, size)
	ops.Combine(size, byColumn, lower.Start, lower.Start[1:], lower.Index, g.columnFirst)
	ops.Quo(byRow, byRow, size[kept:])
	ops.Dots(byColumn, g.belowDiagonal, lower.Start[1:], lower.Index, g.rowFirst, inverse) // reads byRow alone
	ops.Add(size[:kept], size, byColumn)
}
