package block

import (
	"context"

	"github.com/xprec/xprec/arith"
)

// Loops is where a factorization and its solves spend their time. No argument is
// empty. Calls do not overlap, so it may keep scratch space.
type Loops[T any] interface {
	// Apply is [Kernels.Apply].
	Apply(ctx context.Context, u *Update[T])
	// SubTimes sets y −= A·x, for the A that has the given data and stride.
	SubTimes(y, a []T, stride int, x []T)
	// SubDot subtracts Σ a[l·stride]·x[l] from y[0].
	SubDot(y, a []T, stride int, x []T)
	// SubOuter subtracts the first count columns of the lower triangle of l·d·lᵀ from
	// the values that target lists.
	SubOuter(value []T, target []int32, l []T, count int, d *T)
	// ForwardThin and BackwardThin are those of [Kernels], for one right-hand side.
	ForwardThin(t *Thin, value, x []T)
	BackwardThin(t *Thin, value, x []T)
}

// openers holds a func(T) Loops[T] for each registered T.
var openers []any

// Register makes the kernels for T use the loops that open returns. It may be
// called only from an init function.
func Register[T arith.Field[T]](open func(like T) Loops[T]) { openers = append(openers, open) }

// registeredLoops returns nil if T has none.
func registeredLoops[T any](like T) Loops[T] {
	for _, opener := range openers {
		if open, ok := opener.(func(T) Loops[T]); ok {
			return open(like)
		}
	}
	return nil
}

// registered builds the primitives from a type's own loops. Its solves make each
// entry with one sum, as storing a number costs such a type more than a term does.
type registered[T arith.Field[T]] struct {
	*generic[T] // for pivots
	loops       Loops[T]
}

func (r *registered[T]) Reserve(int)                             {}
func (r *registered[T]) Apply(ctx context.Context, u *Update[T]) { r.loops.Apply(ctx, u) }
func (r *registered[T]) SubTimes(y, a []T, stride int, x []T)    { r.loops.SubTimes(y, a, stride, x) }

func (r *registered[T]) SubTransposedTimes(y, a []T, stride int, x []T) {
	for j := range y {
		r.loops.SubDot(y[j:], a[j*stride:], 1, x)
	}
}

func (r *registered[T]) Forward(x, l []T, stride, columns int) {
	for i := 1; i < columns; i++ {
		r.loops.SubDot(x[i:], l[i:], stride, x[:i])
	}
	if len(x) > columns {
		r.loops.SubTimes(x[columns:], l[columns:], stride, x[:columns])
	}
}

func (r *registered[T]) Backward(x, l []T, stride, columns int) {
	for j := min(columns, len(x)-1) - 1; j >= 0; j-- {
		r.loops.SubDot(x[j:], l[j*stride+j+1:], 1, x[j+1:])
	}
}

func (r *registered[T]) Eliminate(ctx context.Context, t *Thin, value []T, p Pivots[T]) (replaced int, ok bool) {
	return eliminateByColumns(ctx, r, t, value, p)
}

func (r *registered[T]) SubOuter(value []T, target []int32, l []T, count int, d *T) {
	if count > 0 {
		r.loops.SubOuter(value, target, l, count, d)
	}
}

func (r *registered[T]) ForwardThin(t *Thin, value, x1, x2 []T) {
	r.loops.ForwardThin(t, value, x1)
	if x2 != nil {
		r.loops.ForwardThin(t, value, x2)
	}
}

func (r *registered[T]) BackwardThin(t *Thin, value, x1, x2 []T) {
	r.loops.BackwardThin(t, value, x1)
	if x2 != nil {
		r.loops.BackwardThin(t, value, x2)
	}
}
