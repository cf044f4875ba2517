package rebase

import (
	"context"
	"math"
	"slices"

	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/basis/lu"
	"github.com/xprec/xprec/internal/number/block"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/parallel"
)

// pivot is the place of an entry whose row and column are to exchange their variables.
type pivot struct{ row, column int }

// exchangeAll pivots on the largest entry among the rows and columns whose
// variables may leave and enter, for as long as that exceeds 2^least. The pivots are
// chosen in float64, as many as it can see, and then made together in blocks.
func (t *tableau) exchangeAll(ctx context.Context, mayLeave, mayEnter func(v int) bool, least int) error {
	const panel = 64 // pivots: enough for the block kernels, and few enough to invert one by one
	for ctx.Err() == nil {
		pivots := t.choosePivots(places(t.basic, mayLeave), places(t.nonbasic, mayEnter), least)
		if len(pivots) == 0 {
			break
		}
		for some := range slices.Chunk(pivots, panel) {
			t.exchange(ctx, some)
		}
	}
	return ctx.Err()
}

// choosePivots runs Gaussian elimination with complete pivoting on a float64 copy
// of some rows and columns, until the pivots are small or rounding obscures them.
func (t *tableau) choosePivots(rows, columns []int, least int) (pivots []pivot) {
	const visible = 0x1p-40 // of the largest entry: float64's precision, less some growth
	part, ops := t.part(rows, columns), vec.For(f64.Float(0))
	top := t.exponentOf(part.Data)
	if top == lu.ZeroExponent {
		return nil
	}
	a := block.NewMatrix[f64.Float](len(rows), len(columns))
	for k, entry := range part.Data {
		a.Data[k] = f64.Float(t.ops.Float64(t.ops.Ldexp(entry, -top)))
	}
	for floor := max(visible, math.Ldexp(1, least-top)); a.Columns > 0; a.Columns-- {
		r, c := largest(ops, a)
		if !(math.Abs(float64(a.Column(c)[r])) > floor) {
			break
		}
		pivots = append(pivots, pivot{rows[r], columns[c]})
		chosen, last := slices.Clone(a.Column(c)), a.Columns-1
		copy(a.Column(c), a.Column(last))
		columns[c] = columns[last]
		for k := range last {
			column := a.Column(k)
			ops.AddScaled(column, column, -column[r]/chosen[r], chosen)
			column[r] = 0
		}
	}
	return pivots
}

// largest returns the place of the entry of a with the greatest magnitude.
func largest(ops vec.Ops[f64.Float], a block.Matrix[f64.Float]) (row, column int) {
	var size f64.Float
	for c := range a.Columns {
		if s := ops.MaxAbs(a.Column(c)); s > size {
			column, size = c, s
		}
	}
	return max(0, slices.IndexFunc(a.Column(column), func(x f64.Float) bool { return x == size || x == -size })), column
}

// exchange is a step of Gauss-Jordan elimination on a block P of pivots. With F
// for their columns, and G for their rows with P replaced by I, the rows become
// P⁻¹G, and the others lose F·P⁻¹G from columns in which F is replaced by 0.
func (t *tableau) exchange(ctx context.Context, pivots []pivot) {
	n := len(pivots)
	f, g := block.NewMatrix[wide](t.entries.Rows, n), block.NewMatrix[wide](t.entries.Columns, n) // g is transposed
	inverse := block.NewMatrix[wide](n, n)
	for k, p := range pivots {
		copy(f.Column(k), t.entries.Column(p.column))
		clear(t.entries.Column(p.column))
		for l, q := range pivots {
			inverse.Column(k)[l] = f.Column(k)[q.row]
		}
	}
	for k, p := range pivots {
		for c := range g.Rows {
			g.Column(k)[c] = t.entries.Column(c)[p.row].Neg()
		}
		g.Column(k)[p.column] = t.ops.FromFloat64(-1)
	}
	t.invert(inverse)
	solved := block.NewMatrix[wide](g.Rows, n)
	t.subtractProduct(ctx, solved, g, inverse)
	t.subtractProduct(ctx, t.entries, f, solved)
	for k, p := range pivots {
		for c, entry := range solved.Column(k) {
			t.entries.Column(c)[p.row] = entry
		}
		t.basic[p.row], t.nonbasic[p.column] = t.nonbasic[p.column], t.basic[p.row]
	}
}

// invert replaces a by its inverse, with the pivots on the diagonal.
func (t *tableau) invert(a block.Matrix[wide]) {
	var zero wide
	one := t.ops.FromFloat64(1)
	for k := range a.Columns {
		chosen := a.Column(k)
		reciprocal := one.Quo(chosen[k])
		chosen[k] = one
		t.ops.Scale(chosen, reciprocal, chosen)
		for c := range a.Columns {
			if column, factor := a.Column(c), a.Column(c)[k]; c != k {
				column[k] = zero
				t.ops.AddScaled(column, column, factor.Neg(), chosen)
			}
		}
	}
}

// subtractProduct sets C −= A·Bᵀ, in strips that do not depend on the threads.
func (t *tableau) subtractProduct(ctx context.Context, c, a, b block.Matrix[wide]) {
	const side = 256 // at most, which leaves the kernels' setup negligible
	long := max(c.Rows, c.Columns)
	strips := (long + side - 1) / side
	parallel.For(len(t.kernels), strips, func(thread, k int) {
		from, n := k*long/strips, (k+1)*long/strips-k*long/strips
		if long == c.Rows {
			t.kernels[thread].SubProduct(ctx, c.View(from, 0, n, c.Columns), a.View(from, 0, n, a.Columns), b, nil, false)
		} else {
			t.kernels[thread].SubProduct(ctx, c.View(0, from, c.Rows, n), a, b.View(from, 0, n, b.Columns), nil, false)
		}
	})
}
