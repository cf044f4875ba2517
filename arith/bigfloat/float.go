// Package bigfloat provides binary floating-point numbers of any precision, as
// an [arith.Field].
//
// Every operation rounds to nearest, ties to even, and so agrees bit for bit
// with [math/big.Float]. Unlike that type, a [Float] is an immutable value, has a NaN
// instead of panics, has no negative zero, and takes no longer to add numbers of
// very different size. Up to 256 bits, the four operations do not allocate.
//
// The solver's loops over these numbers fuse products with sums and may break a
// tie either way, so their last bit can differ from that of the methods here.
package bigfloat

import (
	"cmp"
	"slices"
	"unsafe"
)

// MaxPrecision is the largest precision, in bits.
const MaxPrecision = 1<<16 - 1

// Float is a binary floating-point number that carries its precision. A result
// has the larger precision of its operands. Magnitudes beyond 2^(2²⁴) become
// infinite, and those below its reciprocal become 0.
//
// The zero value is 0 with precision 0, so it adopts the precision of the other
// operand. Compare values with [Float.Cmp], not with ==.
type Float struct {
	// A regular (finite, nonzero) value is ±0.head × 2^(scale−bias), with head's
	// first bit set. If it has more than 256 significant bits, wide points to
	// the number of its words, which follow with a zero after them, and head is
	// rounded to odd, which still rounds correctly to fewer bits. The assembly routines
	// know this layout.
	head  [headWords]uint64
	wide  *uint64
	scale int32
	prec  uint16
	neg   bool
}

// The exponent is biased so that the sum of two scales alone tells whether a
// product is zero, regular or not finite.
const (
	maxExponent = 1 << 24
	bias        = 1 << 27
	infScale    = 1 << 29
	nanScale    = infScale + 1

	shortBits        = 128 // precisions up to this use two words of the head
	headWords        = 4
	headBits         = 64 * headWords
	defaultPrecision = 64 // for conversions to a Float of precision 0
	topBit           = 1 << 63
)

// Zero returns 0 with the given precision, which is clamped to the range from 0
// to [MaxPrecision].
func Zero(bits int) Float { return Float{prec: uint16(min(max(bits, 0), MaxPrecision))} }

// Precision returns the number of significant bits.
func (x Float) Precision() int { return int(x.prec) }

// Add returns x + y.
func (x Float) Add(y Float) (z Float) {
	z.add(&x, &y, y.neg, nil)
	return z
}

// Sub returns x − y.
func (x Float) Sub(y Float) (z Float) {
	z.add(&x, &y, !y.neg, nil)
	return z
}

// Mul returns x·y.
func (x Float) Mul(y Float) (z Float) {
	z.mul(&x, &y, nil)
	return z
}

// Quo returns x / y.
func (x Float) Quo(y Float) (z Float) {
	z.quo(&x, &y, nil)
	return z
}

// Neg returns −x.
func (x Float) Neg() Float {
	x.neg = !x.neg && x.scale != 0 && x.scale != nanScale
	return x
}

// Abs returns |x|.
func (x Float) Abs() Float {
	x.neg = false
	return x
}

// Sqrt returns the square root of x, or NaN if x is negative.
func (x Float) Sqrt() (z Float) {
	switch {
	case x.neg:
		return nan(x.prec)
	case !x.regular():
		return x
	}
	w := newWorkspace(0)
	defer w.release()
	w.sqrt(&z, &x)
	return z
}

// Sign returns -1, 0 or +1 as x is negative, zero or NaN, or positive.
func (x Float) Sign() int {
	switch {
	case x.neg:
		return -1
	case x.scale == 0 || x.scale == nanScale:
		return 0
	}
	return 1
}

// IsFinite reports whether x is neither infinite nor NaN.
func (x Float) IsFinite() bool { return x.scale < infScale }

// Cmp returns -1, 0 or +1 as x is below, equal to or above y. NaN is above
// everything else and equal to itself.
func (x Float) Cmp(y Float) int { return x.cmp(&y) }

func (x *Float) cmp(y *Float) int {
	switch {
	case x.neg && y.neg:
		return y.cmpAbs(x)
	case x.neg:
		return -1
	case y.neg:
		return 1
	}
	return x.cmpAbs(y)
}

func (x *Float) cmpAbs(y *Float) int {
	if x.scale != y.scale {
		return cmp.Compare(x.scale, y.scale)
	}
	for i := range x.head {
		if x.head[i] != y.head[i] {
			return cmp.Compare(x.head[i], y.head[i])
		}
	}
	if x.wide == y.wide {
		return 0
	}
	return slices.Compare(x.words(), y.words())
}

// words returns the mantissa of a regular x, without trailing zero words.
func (x *Float) words() []uint64 {
	if x.wide != nil {
		return unsafe.Slice(x.wide, 1+*x.wide)[1:]
	}
	return trim(x.head[:])
}

func (x *Float) regular() bool { return uint32(x.scale-1) < infScale-1 }

// isShort reports whether the mantissa has at most 128 significant bits.
func (x *Float) isShort() bool { return x.head[2]|x.head[3] == 0 }

func (x *Float) isPowerOfTwo() bool { return x.head[0] == topBit && x.head[1] == 0 && x.isShort() }

// exponent returns e such that 2ᵉ⁻¹ ≤ |x| < 2ᵉ, for a regular x.
func (x *Float) exponent() int { return int(x.scale - bias) }

func nan(prec uint16) Float           { return Float{scale: nanScale, prec: prec} }
func inf(neg bool, prec uint16) Float { return Float{scale: infScale, prec: prec, neg: neg} }

// The methods below set their receiver, which may be an operand. They need a
// workspace only beyond 256 bits, and borrow one if given nil.

// add sets z to the sum of x and |y|, the latter negated if yNeg.
func (z *Float) add(x, y *Float, yNeg bool, w *workspace) {
	prec := max(x.prec, y.prec)
	switch {
	case !x.regular() || !y.regular():
		z.addSpecial(x, y, yNeg, prec)
	case prec <= shortBits:
		z.add128(x, y, yNeg, prec)
	case prec <= headBits:
		z.add256(x, y, yNeg, prec)
	default:
		z.addWide(x, y, yNeg, prec, w)
	}
}

func (z *Float) addSpecial(x, y *Float, yNeg bool, prec uint16) {
	switch {
	case y.scale == nanScale, x.scale == infScale && y.scale == infScale && x.neg != yNeg:
		*z = nan(prec)
	case x.scale >= y.scale: // y is 0 or x is not finite
		*z = *x
	default:
		*z = *y
		z.neg = yNeg
	}
	z.prec = prec
}

func (z *Float) mul(x, y *Float, w *workspace) {
	prec := max(x.prec, y.prec)
	switch {
	case !x.regular() || !y.regular():
		z.mulSpecial(x, y, prec)
	case prec <= shortBits:
		z.mul128(x, y, prec)
	case y.isPowerOfTwo():
		z.mulPower(x, y, prec)
	case x.isPowerOfTwo():
		z.mulPower(y, x, prec)
	case prec <= headBits || x.isShort() && y.isShort():
		z.mul256(x, y, min(prec, headBits))
		z.prec = prec
	default:
		z.mulWide(x, y, prec, w)
	}
}

// mulPower shares x's mantissa. Scale factors and entries of ±1 make it common.
func (z *Float) mulPower(x, power *Float, prec uint16) {
	neg, by := x.neg != power.neg, power.exponent()-1
	*z = *x
	z.neg, z.prec = neg, prec
	z.ldexp(by)
}

func (z *Float) mulSpecial(x, y *Float, prec uint16) {
	switch larger := max(x.scale, y.scale); {
	case larger < infScale:
		*z = Float{prec: prec}
	case larger == nanScale || x.scale == 0 || y.scale == 0:
		*z = nan(prec)
	default:
		*z = inf(x.neg != y.neg, prec)
	}
}

func (z *Float) quo(x, y *Float, w *workspace) {
	prec := max(x.prec, y.prec)
	switch {
	case !x.regular() || !y.regular():
		z.quoSpecial(x, y, prec)
	case prec <= shortBits:
		z.quo128(x, y, prec)
	case prec <= headBits:
		z.quo256(x, y, prec)
	default:
		z.quoWide(x, y, prec, w)
	}
}

func (z *Float) quoSpecial(x, y *Float, prec uint16) {
	switch {
	case x.scale == y.scale || max(x.scale, y.scale) == nanScale:
		*z = nan(prec)
	case x.scale == 0 || y.scale == infScale:
		*z = Float{prec: prec}
	default:
		*z = inf(x.neg != y.neg, prec)
	}
}
