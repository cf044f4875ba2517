package lu

import (
	"iter"
	"math/bits"

	"github.com/xprec/xprec/internal/number/vec"
)

// Vector is a dense vector that knows where it may be nonzero, so that work on
// it follows its nonzeros and not its length.
type Vector[T any] struct {
	Value []T
	// Negligible is the size up to which a solve takes an entry for 0.
	Negligible T

	marks []uint64
}

// NewVector returns n zeros.
func NewVector[T any](n int) *Vector[T] {
	return &Vector[T]{Value: make([]T, n), marks: make([]uint64, (n+63)/64)}
}

// Set sets entry i.
func (x *Vector[T]) Set(i int32, value T) {
	x.Value[i] = value
	x.Mark(i)
}

// Mark notes that entry i may be nonzero.
func (x *Vector[T]) Mark(i int32) { x.marks[i>>6] |= 1 << (i & 63) }

// Drop sets entry i to 0.
func (x *Vector[T]) Drop(i int32) {
	var zero T
	x.Value[i] = zero
	x.marks[i>>6] &^= 1 << (i & 63)
}

// marksFrom yields the marked entries from first on. They may be dropped meanwhile.
func (x *Vector[T]) marksFrom(first int) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for w, skip := first>>6, first&63; w < len(x.marks); w, skip = w+1, 0 {
			for word := x.marks[w] >> skip << skip; word != 0; word &= word - 1 {
				if !yield(int32(w<<6 + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// truncate drops the entries from first on.
func (x *Vector[T]) truncate(first int) {
	for i := range x.marksFrom(first) {
		x.Drop(i)
	}
}

// Clear sets x to 0.
func (x *Vector[T]) Clear() {
	var zero T
	for w, word := range x.marks {
		if word&(word-1) != 0 {
			clear(x.Value[w<<6+bits.TrailingZeros64(word) : w<<6+bits.Len64(word)])
		} else if word != 0 {
			x.Value[w<<6+bits.TrailingZeros64(word)] = zero
		}
	}
	clear(x.marks)
}

// Packed lists some entries of a vector.
type Packed[T any] struct {
	Index []int32
	Value []T
}

// Reset empties p and keeps its storage.
func (p *Packed[T]) Reset() { p.Index, p.Value = p.Index[:0], p.Value[:0] }

// Append adds an entry.
func (p *Packed[T]) Append(i int32, value T) {
	p.Index, p.Value = append(p.Index, i), append(p.Value, value)
}

// Drain moves x's marked entries to dst, in ascending order, and leaves x zero.
func (x *Vector[T]) Drain(dst *Packed[T]) {
	var zero T
	dense, index, value, p := x.Value, vec.Resized(dst.Index, len(x.Value)), vec.Resized(dst.Value, len(x.Value)), 0
	for w, word := range x.marks {
		for ; word != 0; word &= word - 1 {
			i := w<<6 + bits.TrailingZeros64(word)
			index[p], value[p], dense[i] = int32(i), dense[i], zero
			p++
		}
	}
	clear(x.marks)
	dst.Index, dst.Value = index[:p], value[:p]
}

// DrainAt is Drain for a caller who lists all the marked entries, in any order and
// perhaps more than once. It takes no time for the others, and keeps that order.
func (x *Vector[T]) DrainAt(dst *Packed[T], marked []int32) {
	dst.Reset()
	for _, i := range marked {
		if x.marks[i>>6]&(1<<(i&63)) != 0 {
			dst.Append(i, x.Value[i])
			x.Drop(i)
		}
	}
}

// pack copies x's marked entries to dst, in ascending order.
func (x *Vector[T]) pack(dst *Packed[T]) {
	index, value := dst.Index[:0], dst.Value[:0]
	for w, word := range x.marks {
		for ; word != 0; word &= word - 1 {
			i := w<<6 + bits.TrailingZeros64(word)
			index, value = append(index, int32(i)), append(value, x.Value[i])
		}
	}
	dst.Index, dst.Value = index, value
}

// permute moves each entry i to place[i], using the zero vector spare.
func (x *Vector[T]) permute(place []int32, spare *Vector[T]) {
	var zero T
	for w, word := range x.marks {
		for ; word != 0; word &= word - 1 {
			i := w<<6 + bits.TrailingZeros64(word)
			spare.Set(place[i], x.Value[i])
			x.Value[i] = zero
		}
	}
	clear(x.marks)
	x.Value, spare.Value = spare.Value, x.Value
	x.marks, spare.marks = spare.marks, x.marks
}
