// Package vec is the solver's access to numbers: scalar conversions and
// whole-vector operations over any [arith.Field].
//
// Go does not inline a method called through a type parameter, so generic code
// keeps its loops here. [Generic] implements every operation with the scalar
// methods alone. A number type embeds it, overrides what it can do faster, and
// calls [Register].
package vec

import "math/big"

// Ops holds the operations on T at one precision. It is safe for concurrent use.
type Ops[T any] interface {
	Scalars[T]
	Vectors[T]
	Sparse[T]
}

// Scalars converts and inspects single numbers.
type Scalars[T any] interface {
	// Precision returns the significant bits of the values that Ops makes.
	Precision() int
	// MaxExponent returns e such that magnitudes from 2⁻ᵉ to 2ᵉ have full precision.
	MaxExponent() int

	FromFloat64(f float64) T
	// FromPair returns hi + lo, where lo is at most half a unit in hi's last place.
	FromPair(hi, lo float64) T
	// FromDecimal returns coef·10^exp to within two roundings.
	FromDecimal(coef int64, exp int) T
	// FromInt returns n rounded.
	FromInt(n *big.Int) T
	// FromBig returns f rounded.
	FromBig(f *big.Float) T

	// Float64 returns the nearest float64: ±Inf or NaN if x is too large or not finite.
	Float64(x T) float64
	// Pair returns x to 106 bits as hi + lo.
	Pair(x T) (hi, lo float64)
	// Big returns x to at least its precision, or nil if x is not finite.
	Big(x T) *big.Float

	Finite(x T) bool
	Sign(x T) int
	// Log2 returns log₂|x| to float64 accuracy whatever x's exponent: -Inf for 0,
	// and +Inf or NaN if x is not finite.
	Log2(x T) float64
	// Ldexp returns x·2^exp, exactly in a binary type unless it leaves the range.
	Ldexp(x T, exp int) T
}

// Vectors operates on dense vectors. The first slice sets the length; the others
// are at least as long. A destination may be one of the operands, but may not
// overlap one otherwise. A result depends only on the operands, not on their
// alignment. Reductions other than MinRatio pass on a value that is not finite.
type Vectors[T any] interface {
	Add(dst, x, y []T)                // dst = x + y
	Sub(dst, x, y []T)                // dst = x − y
	Mul(dst, x, y []T)                // dst = x ∘ y
	Quo(dst, x, y []T)                // dst = x / y
	AddMul(dst, x, y, z []T)          // dst = x + y ∘ z
	SubMul(dst, x, y, z []T)          // dst = x − y ∘ z
	AddScaled(dst, x []T, a T, y []T) // dst = x + a·y
	Scale(dst []T, a T, x []T)        // dst = a·x
	Shift(dst []T, a T, x []T)        // dst = a + x
	Abs(dst, x []T)                   // dst = |x|
	Clamp(dst, x []T, lo, hi T)       // dst = min(max(x, lo), hi)

	Dot(x, y []T) T    // Σ xᵢ·yᵢ
	AbsDot(x, y []T) T // Σ |xᵢ·yᵢ|, to at least 40 bits or the precision
	MaxAbs(x []T) T    // max |xᵢ|, to at least 40 bits or the precision; 0 if empty
	// MinRatio returns min(0, minᵢ dᵢ/xᵢ) for x > 0, to the precision.
	MinRatio(d, x []T) T

	// Pairs and FromPairs are Pair and FromPair on vectors. A nil lo is left out.
	Pairs(hi, lo []float64, x []T)
	FromPairs(dst []T, hi, lo []float64)
}

// Sparse operates on runs of a compressed matrix: run k is the entries
// (index[p], value[p]) for from[k] ≤ p < to[k]. The caller guarantees that all
// positions and indices are in range, and that no index occurs twice in one run:
// kernels need not check them. A destination overlaps no operand.
type Sparse[T any] interface {
	// Dots sets dst[k] to the dot product of run k with x.
	Dots(dst []T, from, to, index []int32, value, x []T)
	// Combine adds weight[k] times run k to dst, for each k of weight.
	Combine(dst, weight []T, from, to, index []int32, value []T)
	// Gather sets dst[k] = x[index[k]] for each k of dst.
	Gather(dst, x []T, index []int32)
}
