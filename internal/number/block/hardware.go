package block

import (
	"context"
	"math"
	"unsafe"

	"github.com/xprec/xprec/arith"
)

// routines are the assembly loops for one number type and instruction set. They
// trust their counts, which are positive; strides count numbers.
//
// An entry Σ aₗ·dₗ·bₗ of a product of depth k has an error of at most
// (k+1)·2⁻⁵³·Σ|aₗ·dₗ·bₗ| in float64. In double-double it is 2(k+4)²·2⁻¹⁰⁶·‖a‖·‖b‖
// at most and k·2⁻¹⁰⁶·‖a‖·‖b‖ as a rule, where ‖a‖² = Σ|dₗ|·aₗ² must be in range.
// Like the usual bound for a symmetric factorization, this does not depend on scaling.
type routines[T any] struct {
	// tile is the number of rows that product does at once. It rounds rows up to a
	// multiple of lanes, reading and writing that many.
	tile, lanes int

	// product sets a strip, stored by columns of stripRows, to A·Bᵀ for a B from scale.
	product func(strip, a, b, aNorms, bNorms *T, stride, rows, depth int)
	// norms bounds ‖a‖ for each row of A, for product. It is nil in float64.
	norms func(norms, a, d *T, stride, rows, depth int)
	// pack copies whole tiles of A, each to a matrix whose stride is its height.
	pack func(packed, a *T, stride, tiles, depth int)
	// scale stores B·diag(d), of at most stripColumns rows, with that stride and padded with zeros.
	scale func(packed, b, d *T, stride, rows, depth int)
	// subtract subtracts a strip from the listed rows, or if nil the first, and columns of C.
	subtract func(c, strip *T, rowList, columnList *int32, stride, rows, columns int)

	subTimes, subTransposedTimes func(y, a, x *T, stride, rows, columns int)
	forward, backward            func(x, a *T, stride, rows, columns int)

	// The thin solves, for one and for two right-hand sides, do count columns after or
	// before the boundary whose number is column and whose position is *start.
	forwardThin, backwardThin [2]func(x1, x2, value *T, index, start *int32, column, count int)
	// eliminate stops before a pivot that is not plainly good. It returns how many
	// columns it did and how many targets they have.
	eliminate func(value, d, inverse, floor, substitute *T, start, target *int32, late *uint8, count int) (done, used int)
	// subOuter subtracts the first columns of the lower triangle of l·d·lᵀ from their targets.
	subOuter func(value, l, d *T, target *int32, rows, columns int)
}

// hardware builds the primitives of float64 and double-double from their routines.
type hardware[T arith.Field[T]] struct {
	*generic[T] // for doubtful pivots
	asm         *routines[T]

	strip, packedA, packedB, aNorms, bNorms, ones []T
	columns                                       [stripColumns]int32
}

// leading returns *x to float64 precision.
func leading[T any](x *T) float64 { return *(*float64)(unsafe.Pointer(x)) }

func (h *hardware[T]) Divide(column []T, pivot, floor, substitute T) (d, inverse T, v verdict) {
	const safe = 0x1p900 // far from the ends of the range
	sign := math.Copysign(1, leading(&substitute))
	if size := sign * leading(&pivot); !(size > sign*leading(&floor) && size > 1/safe && size < safe) {
		return h.generic.Divide(column, pivot, floor, substitute)
	}
	inverse = h.one.Quo(pivot)
	h.ops.Scale(column, inverse, column)
	return pivot, inverse, kept
}

// first returns where a matrix starts, once it has checked that its end is in range.
func first[T any](a []T, stride, rows, columns int) *T {
	_ = a[(columns-1)*stride+rows-1]
	return &a[0]
}

func (h *hardware[T]) SubTimes(y, a []T, stride int, x []T) {
	h.asm.subTimes(&y[0], first(a, stride, len(y), len(x)), &x[0], stride, len(y), len(x))
}

func (h *hardware[T]) SubTransposedTimes(y, a []T, stride int, x []T) {
	h.asm.subTransposedTimes(&y[0], first(a, stride, len(x), len(y)), &x[0], stride, len(x), len(y))
}

func (h *hardware[T]) Forward(x, l []T, stride, columns int) {
	h.asm.forward(&x[0], first(l, stride, len(x), columns), stride, len(x), columns)
}

func (h *hardware[T]) Backward(x, l []T, stride, columns int) {
	h.asm.backward(&x[0], first(l, stride, len(x), columns), stride, len(x), columns)
}

// thinBatch is the most columns of one call, during which nothing can be cancelled.
const thinBatch = 1 << 14

func (h *hardware[T]) Eliminate(ctx context.Context, t *Thin, value []T, p Pivots[T]) (replaced int, ok bool) {
	target := t.Target
	for j := 0; j < t.Len(); j++ {
		done, used := h.asm.eliminate(&value[0], &p.D[j], &p.Inverse[j], &p.Floor[j], &p.Substitute[j],
			&t.Start[j], unsafe.SliceData(target), &t.Late[j], min(t.Len()-j, thinBatch))
		if j, target = j+done, target[used:]; j == t.Len() {
			break
		}
		v := eliminateColumn(h.generic, t, j, value, target, p)
		if v == notFinite || ctx.Err() != nil {
			return replaced, false
		}
		replaced += int(v)
		target = target[t.targets(j):]
	}
	return replaced, true
}

func (h *hardware[T]) SubOuter(value []T, target []int32, l []T, count int, d *T) {
	h.asm.subOuter(&value[0], &l[0], d, &target[0], len(l), count)
}

func (h *hardware[T]) ForwardThin(t *Thin, value, x1, x2 []T) {
	h.asm.forwardThin[min(len(x2), 1)](&x1[0], unsafe.SliceData(x2), &value[0], unsafe.SliceData(t.Index), &t.Start[0], t.First, t.Len())
}

func (h *hardware[T]) BackwardThin(t *Thin, value, x1, x2 []T) {
	h.asm.backwardThin[min(len(x2), 1)](&x1[0], unsafe.SliceData(x2), &value[0], unsafe.SliceData(t.Index), &t.Start[t.Len()], t.First+t.Len(), t.Len())
}
