package block

import (
	"context"
	"math"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/number/vec"
)

// product sets C −= A·Bᵀ. No dimension is zero, but any may be 1. If lower is
// set, it may leave out the entries above C's diagonal.
type product[T any] func(c, a, b Matrix[T], lower bool)

// generic builds the primitives from a plain product and vector operations.
type generic[T arith.Field[T]] struct {
	ops       vec.Ops[T]
	one       T
	product   product[T]
	subScaled func(y []T, index []int32, weight T, x []T) // y[index[i]] −= weight·x[i]
	budget    int                                         // multiply-adds between two looks at the context

	scaled, gathered Matrix[T]
	vector           []T
}

func newGeneric[T arith.Field[T]](like T) *generic[T] {
	ops := vec.For(like)
	words := ops.Precision()/64 + 1
	g := &generic[T]{ops: ops, one: ops.FromFloat64(1), budget: 1 << 27 / (words*words + 128)}
	g.product, g.subScaled = g.columnProduct, g.subScaledByVectors
	return g
}

// columnProduct is the product of a type that has none of its own.
func (g *generic[T]) columnProduct(c, a, b Matrix[T], lower bool) {
	for j := range c.Columns {
		first := 0
		if lower {
			first = min(j, c.Rows)
		}
		target := c.Column(j)[first:]
		for l := range a.Columns {
			if weight := b.Column(l)[j]; g.ops.Sign(weight) != 0 || !g.ops.Finite(weight) {
				g.ops.AddScaled(target, target, weight.Neg(), a.Column(l)[first:])
			}
		}
	}
}

// largestTile bounds the rows and columns of the pieces that product is given.
const largestTile = 128

func (g *generic[T]) Reserve(side int) {
	tile := min(side, largestTile)
	g.scaled.resize(tile, side)
	g.gathered.resize(largestTile, tile)
	g.vector = resized(g.vector, math.MaxUint8)
}

// Apply works in square tiles, small enough that cancellation is prompt.
func (g *generic[T]) Apply(ctx context.Context, u *Update[T]) {
	depth := u.A.Columns
	side := min(max(int(math.Sqrt(float64(g.budget/depth))), 1), largestTile)
	for j := 0; j < u.B.Rows; j += side {
		b := g.scale(u.B.View(j, 0, min(side, u.B.Rows-j), depth), u.D)
		first := 0
		if u.Lower {
			first = j
		}
		for i := first; i < u.A.Rows; i += side {
			if ctx.Err() != nil {
				return
			}
			g.applyTile(u, i, j, u.A.View(i, 0, min(side, u.A.Rows-i), depth), b)
		}
	}
}

// scale returns b·diag(d).
func (g *generic[T]) scale(b Matrix[T], d []T) Matrix[T] {
	if d == nil {
		return b
	}
	g.scaled.resize(b.Rows, b.Columns)
	for l := range b.Columns {
		g.ops.Scale(g.scaled.Column(l), d[l], b.Column(l))
	}
	return g.scaled
}

// applyTile subtracts a·bᵀ, which is the part of u's product that starts at (i, j).
func (g *generic[T]) applyTile(u *Update[T], i, j int, a, b Matrix[T]) {
	g.gathered.resize(a.Rows, b.Rows)
	for column := range b.Rows {
		source, target := u.C.Column(place(u.Columns, j+column)), g.gathered.Column(column)
		for row := range target {
			target[row] = source[place(u.Rows, i+row)]
		}
	}
	g.product(g.gathered, a, b, u.Lower && i == j)
	for column := range b.Rows {
		target := u.C.Column(place(u.Columns, j+column))
		for row, x := range g.gathered.Column(column) {
			target[place(u.Rows, i+row)] = x
		}
	}
}

// place returns element i of an Update's list of rows or columns.
func place(list []int32, i int) int {
	if list == nil {
		return i
	}
	return int(list[i])
}

func (g *generic[T]) Divide(column []T, pivot, floor, substitute T) (d, inverse T, v verdict) {
	if !g.ops.Finite(pivot) {
		return d, inverse, notFinite
	}
	if sign := g.ops.Sign(substitute); g.ops.Sign(pivot) != sign || pivot.Cmp(floor) == -sign {
		pivot, v = substitute, substituted
	}
	inverse = g.one.Quo(pivot)
	if !g.ops.Finite(pivot) || !g.ops.Finite(inverse) {
		return pivot, inverse, notFinite
	}
	g.ops.Scale(column, inverse, column)
	if v == substituted {
		g.dropNegligible(column)
	}
	return pivot, inverse, v
}

// dropNegligible clears what a huge substitute has left of a column. Products of
// such entries would soon be subnormal, which is slow on many processors.
func (g *generic[T]) dropNegligible(column []T) {
	var zero T
	for i, x := range column {
		if g.ops.Log2(x) < float64(-g.ops.Precision()-64) {
			column[i] = zero
		}
	}
}

func (g *generic[T]) SubTimes(y, a []T, stride int, x []T) {
	g.product(Matrix[T]{len(y), 1, len(y), y}, Matrix[T]{len(y), len(x), stride, a}, Matrix[T]{1, len(x), 1, x}, false)
}

func (g *generic[T]) SubTransposedTimes(y, a []T, stride int, x []T) {
	for j := range y {
		y[j] = y[j].Sub(g.ops.Dot(x, a[j*stride:]))
	}
}

// Forward goes by halves, so that an entry of x is stored only a few times.
func (g *generic[T]) Forward(x, l []T, stride, columns int) {
	if half := columns / 2; half > 0 {
		g.Forward(x[:columns], l, stride, half)
		g.Forward(x[half:columns], l[half*(stride+1):], stride, columns-half)
	}
	if len(x) > columns {
		g.SubTimes(x[columns:], l[columns:], stride, x[:columns])
	}
}

func (g *generic[T]) Backward(x, l []T, stride, columns int) {
	for j := min(columns, len(x)-1) - 1; j >= 0; j-- {
		g.SubTransposedTimes(x[j:j+1], l[j*stride+j+1:], stride, x[j+1:])
	}
}
