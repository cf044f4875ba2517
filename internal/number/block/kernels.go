package block

import (
	"context"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/sys/cpu"
)

// Kernels operates on blocks of T. It holds scratch space, so each goroutine
// needs its own. A method that takes a context returns soon after it ends,
// leaving its output unspecified.
type Kernels[T arith.Field[T]] struct {
	primitives primitives[T]
	product    Update[T]               // SubProduct's argument, kept here so that it is not allocated
	unscaled   [leafWidth][leafWidth]T // the top of L·D in the leaf being factored, by rows
}

// primitives is what differs between number types. No argument is empty but
// Divide's column. Where a matrix is given by its data and stride, the vectors
// set its size. The methods are exported because staticcheck takes those of a
// generic interface for unused otherwise.
type primitives[T any] interface {
	Reserve(side int)
	Apply(ctx context.Context, u *Update[T])
	// Divide applies the rule of [Pivots] to pivot, and divides column by the outcome.
	Divide(column []T, pivot, floor, substitute T) (d, inverse T, v verdict)
	SubTimes(y, a []T, stride int, x []T)
	SubTransposedTimes(y, a []T, stride int, x []T)
	Forward(x, l []T, stride, columns int)
	Backward(x, l []T, stride, columns int)
	thinPrimitives[T]
}

// For returns kernels that work at like's precision.
func For[T arith.Field[T]](like T) *Kernels[T] {
	return forLevel(like, cpu.Best())
}

func forLevel[T arith.Field[T]](like T, level cpu.Level) *Kernels[T] {
	g := newGeneric(like)
	ofSingles, ofTwofolds := productsFor(level)
	switch builtIn := any(g).(type) {
	case *generic[single]:
		builtIn.product, builtIn.subScaled = ofSingles, singleSubScaled
	case *generic[twofold]:
		builtIn.product, builtIn.subScaled = ofTwofolds, twofoldSubScaled
	}
	if asm := routinesFor[T](level); asm != nil {
		return &Kernels[T]{primitives: &hardware[T]{generic: g, asm: asm}}
	}
	if loops := registeredLoops(like); loops != nil {
		return &Kernels[T]{primitives: &registered[T]{g, loops}}
	}
	return &Kernels[T]{primitives: g}
}

// Reserve makes room for updates in which B has at most side rows and columns,
// so that in float64 and double-double they will not allocate.
func (k *Kernels[T]) Reserve(side int) { k.primitives.Reserve(side) }

// Update describes C −= A·diag(D)·Bᵀ. C overlaps neither A nor B.
type Update[T any] struct {
	C, A, B Matrix[T]
	D       []T // nil stands for ones

	// Entry (i, j) of the product belongs to entry (Rows[i], Columns[j]) of C. Each
	// list ascends strictly; nil stands for 0, 1, 2, ….
	Rows, Columns []int32

	// Lower says that only the product's entries with i ≥ j matter. What C holds
	// in the others' places becomes unspecified.
	Lower bool
}

// Apply carries out u.
func (k *Kernels[T]) Apply(ctx context.Context, u *Update[T]) {
	if u.A.Rows > 0 && u.B.Rows > 0 && u.A.Columns > 0 {
		k.primitives.Apply(ctx, u)
	}
}

// SubProduct sets C −= A·diag(d)·Bᵀ. See [Update] for d and lower.
func (k *Kernels[T]) SubProduct(ctx context.Context, c, a, b Matrix[T], d []T, lower bool) {
	k.product = Update[T]{C: c, A: a, B: b, D: d, Lower: lower}
	k.Apply(ctx, &k.product)
}

// SubTimes sets y −= A·x.
func (k *Kernels[T]) SubTimes(y []T, a Matrix[T], x []T) {
	if a.Rows > 0 && a.Columns > 0 {
		k.primitives.SubTimes(y[:a.Rows], a.Data, a.Stride, x[:a.Columns])
	}
}

// SubTransposedTimes sets y −= Aᵀ·x.
func (k *Kernels[T]) SubTransposedTimes(y []T, a Matrix[T], x []T) {
	if a.Rows > 0 && a.Columns > 0 {
		k.primitives.SubTransposedTimes(y[:a.Columns], a.Data, a.Stride, x[:a.Rows])
	}
}

// Forward overwrites x with L⁻¹·x. L is square and unit lower triangular, and l
// holds its first columns; the others are the identity's.
func (k *Kernels[T]) Forward(l Matrix[T], x []T) {
	if l.Columns > 0 {
		k.primitives.Forward(x[:l.Rows], l.Data, l.Stride, l.Columns)
	}
}

// Backward overwrites x with L⁻ᵀ·x, for L as in [Kernels.Forward].
func (k *Kernels[T]) Backward(l Matrix[T], x []T) {
	if l.Columns > 0 {
		k.primitives.Backward(x[:l.Rows], l.Data, l.Stride, l.Columns)
	}
}

// ForwardAt is [Kernels.Forward] on the elements of x that index lists. Those for
// l's columns are consecutive. scratch has room for all of them.
func (k *Kernels[T]) ForwardAt(l Matrix[T], x []T, index []int32, scratch []T) {
	scratch = scratch[:len(index)]
	for i, at := range index {
		scratch[i] = x[at]
	}
	k.primitives.Forward(scratch, l.Data, l.Stride, l.Columns)
	for i, at := range index {
		x[at] = scratch[i]
	}
}

// BackwardAt is [Kernels.Backward] with the arguments of [Kernels.ForwardAt].
func (k *Kernels[T]) BackwardAt(l Matrix[T], x []T, index []int32, scratch []T) {
	scratch = scratch[:len(index)]
	for i, at := range index {
		scratch[i] = x[at]
	}
	k.primitives.Backward(scratch, l.Data, l.Stride, l.Columns)
	copy(x[index[0]:], scratch[:l.Columns])
}
