package lu

import (
	"math/bits"
)

// sweeps solve with a triangle held by columns, whose diagonal has the given
// inverse, or is 1 for nil. They return the operations taken.
//
// The marks of x serve as a priority queue: 64 zeros cost one test, with none
// of the graph search that sparse solves usually need.
type sweeps[T any] interface {
	// Forward takes a lower triangle.
	Forward(x *Vector[T], t *lines[T], inverse []T) int
	// Backward takes an upper one. It ends every solve, so it drops all negligible entries.
	Backward(x *Vector[T], t *lines[T], inverse []T) int
}

// visit is the price of looking at an entry of x, in multiply-adds.
const visit = 2

func sweepsFor[T any](kernels Kernels[T]) sweeps[T] {
	if native, ok := kernels.(sweeps[T]); ok {
		return native
	}
	return pushes[T]{kernels, kernels.Unit(1)}
}

// pushes sweeps with any kernels.
type pushes[T any] struct {
	kernels Kernels[T]
	one     T
}

func (s pushes[T]) Forward(x *Vector[T], t *lines[T], inverse []T) (operations int) {
	for w, pending := range x.marks {
		for pending != 0 {
			bit := bits.TrailingZeros64(pending)
			k := int32(w<<6 + bit)
			index, value := t.line(k)
			if operations += len(index) + visit; inverse != nil {
				s.kernels.Push(x, k, inverse[k], index, value)
			} else if len(index) > 0 {
				s.kernels.Push(x, k, s.one, index, value)
			}
			pending = x.marks[w] &^ (2<<(bit&63) - 1)
		}
	}
	return operations
}

func (s pushes[T]) Backward(x *Vector[T], t *lines[T], inverse []T) (operations int) {
	scale := s.one
	for w := len(x.marks) - 1; w >= 0; w-- {
		for pending := x.marks[w]; pending != 0; {
			bit := bits.Len64(pending) - 1
			k := int32(w<<6 + bit)
			if inverse != nil {
				scale = inverse[k]
			}
			index, value := t.line(k)
			s.kernels.Push(x, k, scale, index, value)
			operations += len(index) + visit
			pending = x.marks[w] & (1<<(bit&63) - 1)
		}
	}
	return operations
}
