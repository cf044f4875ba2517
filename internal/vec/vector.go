package vec

import (
	"math"
	"math/big"
)

// Vector is a vector whose number type is hidden, so that code generic in one
// type can pass it to code generic in another.
type Vector interface {
	Len() int
	// fitsPairs reports whether pairs of float64 hold every value of the type.
	fitsPairs() bool
	pairs(hi, lo []float64, from int)
	big(i int) *big.Float
}

// Wrap returns x as a Vector, without copying it.
func Wrap[T any](ops Ops[T], x []T) Vector { return wrapped[T]{ops, x} }

type wrapped[T any] struct {
	ops Ops[T]
	x   []T
}

func (w wrapped[T]) Len() int             { return len(w.x) }
func (w wrapped[T]) big(i int) *big.Float { return w.ops.Big(w.x[i]) }

func (w wrapped[T]) fitsPairs() bool {
	return w.ops.Precision() <= 106 && w.ops.MaxExponent() <= 1024
}

func (w wrapped[T]) pairs(hi, lo []float64, from int) {
	w.ops.Pairs(hi, lo, w.x[from:from+len(hi)])
}

// Load sets dst to src, rounded.
func Load[T any](ops Ops[T], dst []T, src Vector) {
	if same, ok := src.(wrapped[T]); ok {
		Convert(ops, dst, same.ops, same.x)
		return
	}
	if !src.fitsPairs() && !(wrapped[T]{ops: ops}).fitsPairs() {
		for i := range dst {
			if f := src.big(i); f != nil {
				dst[i] = ops.FromBig(f)
			} else {
				dst[i] = ops.FromFloat64(math.NaN())
			}
		}
		return
	}
	const chunk = 256
	buffer := make([]float64, 2*min(chunk, len(dst)))
	for from := 0; from < len(dst); from += chunk {
		n := min(chunk, len(dst)-from)
		hi, lo := buffer[:n], buffer[n:2*n]
		src.pairs(hi, lo, from)
		ops.FromPairs(dst[from:from+n], hi, lo)
	}
}

// Loaded returns src, rounded, in a new slice; nil if src is nil.
func Loaded[T any](ops Ops[T], src Vector) []T {
	if src == nil {
		return nil
	}
	dst := make([]T, src.Len())
	Load(ops, dst, src)
	return dst
}

// Fill sets every element of x to value.
func Fill[T any](x []T, value T) {
	for i := range x {
		x[i] = value
	}
}
