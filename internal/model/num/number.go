// Package num holds a model's numbers exactly as they were written.
//
// Nearly all of them are short decimals, which live in machine words and are
// parsed, combined and converted without allocation.
package num

import (
	"math"
	"math/big"
	"sync/atomic"

	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/double"
)

// Number is an exact rational or ±∞. It is immutable, and its zero value is 0.
//
// A finite number is coef/den·10^exp in a canonical form: coef is no multiple
// of 10, and den is coprime to coef and to 10. So a decimal has den = 1 and
// needs no gcd, and == is equality wherever one side is [Number.IsCompact].
type Number struct {
	coef int64 // only the sign if wide is set
	exp  int32
	den1 uint32 // den − 1
	wide *wide
}

// wide holds a magnitude that does not fit a Number's own words.
type wide struct {
	coef big.Int  // positive
	den  *big.Int // nil for 1
	// These keep the whole magnitude once it is rounded. That takes a long
	// division, and a solve asks for it in every phase.
	asDouble   atomic.Pointer[double.Float]
	asBigfloat atomic.Pointer[bigfloat.Float]
	// latest is asBigfloat in the precision last asked for, if that takes an allocation.
	latest atomic.Pointer[bigfloat.Float]
}

// infinite is the exponent that marks ±∞.
const infinite = math.MaxInt32

// Int returns n.
func Int(n int64) Number { return Decimal(n, 0) }

// Decimal returns coef·10^exp.
func Decimal(coef int64, exp int) Number {
	if coef == math.MinInt64 {
		return fromParts(big.NewInt(coef), nil, exp)
	}
	return compact(coef, 1, exp)
}

// Inf returns +∞ if sign ≥ 0, and −∞ otherwise.
func Inf(sign int) Number {
	if sign < 0 {
		return Number{coef: -1, exp: infinite}
	}
	return Number{coef: 1, exp: infinite}
}

// compact returns coef/den·10^exp for a den that is coprime to coef and to 10.
func compact(coef int64, den uint64, exp int) Number {
	if coef == 0 {
		return Number{}
	}
	for coef%10 == 0 {
		coef /= 10
		exp++
	}
	return Number{coef: coef, exp: int32(exp), den1: uint32(den - 1)}
}

func (x Number) den() uint64 { return uint64(x.den1) + 1 }

// Sign returns -1, 0 or +1.
func (x Number) Sign() int { return int(x.coef>>63) | int(uint64(-x.coef)>>63) }

// IsZero reports whether x is 0.
func (x Number) IsZero() bool { return x.coef == 0 }

// IsInf reports whether x is +∞ or −∞.
func (x Number) IsInf() bool { return x.exp == infinite }

// IsCompact reports whether x fits in machine words, where arithmetic is quick.
func (x Number) IsCompact() bool { return x.wide == nil }

// IsDecimal reports whether x can be written without a fraction bar.
func (x Number) IsDecimal() bool {
	return x.den1 == 0 && (x.wide == nil || x.wide.den == nil)
}

// Words returns x as coef·10^exp without allocating, and reports whether x is
// a finite decimal short enough for that.
func (x Number) Words() (coef int64, exp int, ok bool) {
	return x.coef, int(x.exp), x.wide == nil && x.den1 == 0 && !x.IsInf()
}

// Neg returns −x.
func (x Number) Neg() Number {
	x.coef = -x.coef
	return x
}

// Abs returns |x|.
func (x Number) Abs() Number {
	x.coef = max(x.coef, -x.coef)
	return x
}

// Equal reports whether x = y. It is quicker than [Number.Cmp].
func (x Number) Equal(y Number) bool {
	return x == y || x.wide != nil && x.equalWide(y)
}

func (x Number) equalWide(y Number) bool {
	if y.wide == nil || x.coef != y.coef || x.exp != y.exp || x.wide.coef.Cmp(&y.wide.coef) != 0 {
		return false
	}
	if x.wide.den == nil || y.wide.den == nil {
		return x.wide.den == y.wide.den
	}
	return x.wide.den.Cmp(y.wide.den) == 0
}
