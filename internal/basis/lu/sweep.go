package lu

import (
	"math"
	"math/bits"

	f64 "github.com/xprec/xprec/arith/float64"
)

// sweeps solve with a triangle held by columns, whose diagonal has the given
// inverse, or is 1 for nil. They return the operations taken.
//
// The marks of x serve as a priority queue: 64 zeros cost one test, with none
// of the graph search that sparse solves usually need.
type sweeps[T any] interface {
	// forward takes a lower triangle.
	forward(x *Vector[T], t *lines[T], inverse []T) int
	// backward takes an upper one. It ends every solve, so it drops all negligible entries.
	backward(x *Vector[T], t *lines[T], inverse []T) int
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

func (s pushes[T]) forward(x *Vector[T], t *lines[T], inverse []T) (operations int) {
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

func (s pushes[T]) backward(x *Vector[T], t *lines[T], inverse []T) (operations int) {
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

// crowded reports whether so many operations on a vector of length n make a look
// at every entry cheaper than marking those that change.
func crowded(operations, n int) bool { return operations > n }

func (n nativeKernels) forward(x *Vector[f64.Float], t *lines[f64.Float], inverse []f64.Float) (operations int) {
	marks := x.marks
	for w, pending := range marks {
		if pending == 0 {
			continue
		}
		if crowded(operations, len(t.end)-w<<6) {
			return operations + n.sweepAll(x, t, inverse, w<<6, len(t.end), 1)
		}
		for pending != 0 {
			bit := bits.TrailingZeros64(pending)
			operations += pushMarking(x, t, inverse, w<<6+bit)
			pending = marks[w] &^ (2<<(bit&63) - 1)
		}
	}
	return operations
}

func (n nativeKernels) backward(x *Vector[f64.Float], t *lines[f64.Float], inverse []f64.Float) (operations int) {
	marks := x.marks
	for w := len(marks) - 1; w >= 0; w-- {
		pending := marks[w]
		if pending == 0 {
			continue
		}
		if crowded(operations, w<<6+64) {
			return operations + n.sweepAll(x, t, inverse, min(w<<6+64, len(t.end))-1, -1, -1)
		}
		for pending != 0 {
			bit := bits.Len64(pending) - 1
			operations += pushMarking(x, t, inverse, w<<6+bit)
			pending = marks[w] & (1<<(bit&63) - 1)
		}
	}
	return operations
}

// pushMarking is one step of a sweep.
func pushMarking(x *Vector[f64.Float], t *lines[f64.Float], inverse []f64.Float, k int) (operations int) {
	dense, marks := x.Value, x.marks
	a := dense[k]
	if inverse != nil {
		a *= inverse[k]
	}
	if math.Abs(float64(a)) <= float64(x.Negligible) {
		x.Drop(int32(k))
		return visit
	}
	dense[k] = a
	index, value := t.line(int32(k))
	value = value[:len(index)]
	for p, i := range index {
		dense[i] -= a * value[p]
		marks[i>>6] |= 1 << (i & 63)
	}
	return len(index) + visit
}

// sweepAll ends a sweep by looking at each entry from first on, short of last.
func (nativeKernels) sweepAll(x *Vector[f64.Float], t *lines[f64.Float], inverse []f64.Float, first, last, step int) (operations int) {
	dense, marks, negligible := x.Value, x.marks, float64(x.Negligible)
	clear(marks[min(first, last-step)>>6 : max(first, last-step)>>6+1])
	for k := first; k != last; k += step {
		a := dense[k]
		if inverse != nil {
			a *= inverse[k]
		}
		if math.Abs(float64(a)) <= negligible {
			dense[k] = 0
			continue
		}
		dense[k] = a
		marks[k>>6] |= 1 << (k & 63)
		index, value := t.line(int32(k))
		nativeKernels{}.Subtract(dense, a, index, value)
		operations += len(index) + visit
	}
	return operations
}
