package num

import (
	"math"
	"math/big"
	"math/bits"
	"strconv"

	"github.com/xprec/xprec/internal/number/numtext"
)

// ApproxError bounds the relative error of [Number.Approx] in float64's normal range.
const ApproxError = 0x1p-50

// exactPowers holds the powers of ten that a float64 holds exactly.
var exactPowers = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
	1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22}

// FromFloat64 returns the exact binary value of f, which must not be NaN.
// Most fractions make a wide number; see [Shortest].
func FromFloat64(f float64) Number {
	switch {
	case math.IsInf(f, 0):
		return Inf(int(math.Copysign(1, f)))
	case math.Abs(f) <= 1<<53 && f == math.Trunc(f):
		return Int(int64(f))
	}
	return FromRat(new(big.Rat).SetFloat64(f))
}

// Shortest returns the shortest decimal that rounds to f, which must not be
// NaN: 0.1 becomes one tenth. The result is compact.
func Shortest(f float64) Number {
	if math.Abs(f) <= 1<<53 && f == math.Trunc(f) {
		return Int(int64(f))
	}
	var text [32]byte
	x, _ := Parse(strconv.AppendFloat(text[:0], f, 'e', -1, 64))
	return x
}

// Float64 returns the nearest float64.
func (x Number) Float64() float64 {
	switch {
	case x.IsInf():
		return math.Inf(x.Sign())
	case !x.IsDecimal() || x.wide != nil:
		f, _ := x.Rat().Float64()
		return f
	case magnitude(x.coef) <= 1<<53 && int(max(x.exp, -x.exp)) < len(exactPowers):
		return x.Approx() // a single rounding
	}
	var text [40]byte
	f, _ := strconv.ParseFloat(string(x.Append(text[:0])), 64) // out of range is ±Inf
	return f
}

// Approx is a quick [Number.Float64]. A result in float64's normal range is
// within [ApproxError] of x.
func (x Number) Approx() float64 {
	if x.wide != nil || int(max(x.exp, -x.exp)) >= len(exactPowers) {
		return x.approxWide()
	}
	f := float64(x.coef)
	if x.den1 != 0 {
		f /= float64(x.den1) + 1
	}
	if x.exp < 0 {
		return f / exactPowers[-x.exp]
	}
	return f * exactPowers[x.exp]
}

// approxWide commits at most seven roundings, three of them in math.Pow10.
func (x Number) approxWide() float64 {
	const reach = 280 // keeps the product below in range
	if x.IsInf() {
		return math.Inf(x.Sign())
	}
	if max(x.exp, -x.exp) > reach {
		if x.wide != nil {
			if f := x.asDouble().Float64(); math.Abs(f) > 0x1p-900 && f <= math.MaxFloat64 {
				return float64(x.coef) * f
			}
		}
		f, _ := x.Big(64).Float64()
		return f
	}
	fraction, twos := x.ratio()
	return math.Ldexp(fraction*math.Pow10(int(x.exp)), twos)
}

// ratio returns coef/den as fraction·2^twos, with |fraction| within 2^±64.
func (x Number) ratio() (fraction float64, twos int) {
	if x.wide == nil {
		return float64(x.coef) / float64(x.den()), 0
	}
	fraction, twos = leadingBits(&x.wide.coef)
	if x.wide.den != nil {
		den, denTwos := leadingBits(x.wide.den)
		fraction, twos = fraction/den, twos-denTwos
	}
	return fraction * float64(x.coef), twos
}

// leadingBits returns the positive n as top·2^shift, from its first 64 bits.
func leadingBits(n *big.Int) (top float64, shift int) {
	shift = max(n.BitLen()-64, 0)
	var leading uint64
	words := n.Bits()
	for i := shift / bits.UintSize; i < len(words); i++ {
		if offset := i*bits.UintSize - shift; offset < 0 {
			leading |= uint64(words[i]) >> -offset
		} else {
			leading |= uint64(words[i]) << offset
		}
	}
	return float64(leading), shift
}

// Log2 returns log₂|x| to about nine decimal places, whatever x's exponent.
func (x Number) Log2() float64 {
	if x.IsInf() {
		return math.Inf(1)
	}
	fraction, twos := x.ratio()
	return math.Log(math.Abs(fraction))*math.Log2E + float64(twos) + float64(x.exp)*(math.Ln10/math.Ln2)
}

// Big returns x with a relative error below 2^−precision.
func (x Number) Big(precision int) *big.Float {
	const guard = 32 // covers the roundings of repeated squaring
	f := new(big.Float).SetPrec(uint(precision + guard))
	if x.IsInf() {
		return f.SetInf(x.coef < 0)
	}
	coef, den := x.magnitudes()
	if f.SetInt(coef); den != nil {
		f.Quo(f, new(big.Float).SetInt(den))
	}
	if x.exp < 0 {
		f.Quo(f, powerOfTen(int(-x.exp), f.Prec()))
	} else if x.exp > 0 {
		f.Mul(f, powerOfTen(int(x.exp), f.Prec()))
	}
	if x.coef < 0 {
		f.Neg(f)
	}
	return f
}

func powerOfTen(exp int, precision uint) *big.Float {
	const exactUpTo = 256
	if exp <= exactUpTo {
		return new(big.Float).SetPrec(precision).SetInt(numtext.Pow10(exp))
	}
	f := powerOfTen(exp/2, precision)
	if f.Mul(f, f); exp%2 == 1 {
		f.Mul(f, big.NewFloat(10))
	}
	return f
}

// isNormal reports whether f is finite, nonzero and has all its precision.
func isNormal(f float64) bool {
	return math.Abs(f) >= 0x1p-1022 && math.Abs(f) <= math.MaxFloat64
}
