package vec

import (
	"math"
	"math/big"
	"slices"
)

// Vector is a vector whose number type is hidden, so that code generic in one
// type can pass it to code generic in another.
type Vector interface {
	Len() int
	// Within reports whether every entry is 0 or has a magnitude from 2⁻ᵉ to 2ᵉ.
	Within(e int) bool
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

func (w wrapped[T]) Within(e int) bool {
	most := math.Ldexp(1, min(e, 1000))
	least, zerosShow := 1/most, w.fitsPairs() // such a type has nothing below float64
	for _, x := range w.x {
		switch f := math.Abs(w.ops.Float64(x)); {
		case f >= least && f <= most, f == 0 && (zerosShow || w.ops.Sign(x) == 0):
		case !(math.Abs(w.ops.Log2(x)) <= float64(e)):
			return false
		}
	}
	return true
}

func (w wrapped[T]) fitsPairs() bool { return fitsPair(w.ops) }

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

// View is [Loaded], but shares src's storage if that needs no rounding.
func View[T any](ops Ops[T], src Vector) []T {
	if IsIn(ops, src) {
		return src.(wrapped[T]).x
	}
	return Loaded(ops, src)
}

// IsIn reports whether v has the type and the precision of ops.
func IsIn[T any](ops Ops[T], v Vector) bool {
	same, ok := v.(wrapped[T])
	return ok && same.ops.Precision() == ops.Precision()
}

// Reach returns e such that a product of three numbers within 2^±e, and its
// rounding error, stay in the range where T has its full precision.
func Reach[T any](ops Ops[T]) int { return (ops.MaxExponent() - ops.Precision()) / 3 }

// Resized returns a slice of length n with unspecified contents, in x's storage if that suffices.
func Resized[E any](x []E, n int) []E { return slices.Grow(x[:0], n)[:n] }

// Zeroed is [Resized] with all elements zero.
func Zeroed[E any](x []E, n int) []E {
	x = Resized(x, n)
	clear(x)
	return x
}

// Fill sets every element of x to value.
func Fill[T any](x []T, value T) {
	for i := range x {
		x[i] = value
	}
}

// Digits returns −log₁₀|x|: +Inf for 0, and -Inf if x is not finite.
func Digits[T any](ops Ops[T], x T) float64 {
	if log := ops.Log2(x); !math.IsNaN(log) {
		return -log * (math.Ln2 / math.Ln10)
	}
	return math.Inf(-1)
}

// FromDigits returns 10^−digits to float64 accuracy, whatever its exponent. Digits must be finite.
func FromDigits[T any](ops Ops[T], digits float64) T {
	whole, fraction := math.Modf(-digits * (math.Ln10 / math.Ln2))
	return ops.Ldexp(ops.FromFloat64(math.Exp2(fraction)), int(whole))
}

// PrecisionDigits returns the decimal digits that so many bits hold.
func PrecisionDigits(bits int) float64 { return float64(bits) * (math.Ln2 / math.Ln10) }

// Cost returns about how many multiply-adds in float64 take as long as one in a sparse
// product of this precision. It serves to decide what is worth sharing among threads.
func Cost(precision int) float64 {
	if precision <= DoubleBits {
		return 1
	}
	return float64(precision) / 12
}
