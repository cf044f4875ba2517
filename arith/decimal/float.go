// Package decimal provides decimal floating-point numbers of any precision, as
// an [arith.Field]. Decimal data, such as 0.1, enters it without any rounding.
//
// Every operation rounds to nearest, ties to even. The four operations are those
// of github.com/ericlagergren/decimal. Square roots and conversions are not: that
// library rounds a root twice, and caches every power of ten up to the largest
// it has met, which takes gigabytes for a number near 10¹⁰⁰⁰⁰⁰. It does not
// work at all where int has 32 bits, so there this package uses [big.Int].
package decimal

import (
	"cmp"
	"math/big"
	"strconv"

	"github.com/ericlagergren/decimal"

	"github.com/xprec/xprec/internal/number/numtext"
)

// MaxDigits is the largest precision, in digits.
const MaxDigits = 5000

const (
	maxExponent   = 1_000_000
	defaultDigits = 34 // for conversions to a Float of precision 0
	bitsPerDigit  = 3.321928094887362
)

// Float is a decimal floating-point number that carries its precision. A result
// has the larger precision of its operands. Magnitudes beyond 10^1,000,000
// become infinite, and those below its reciprocal become 0.
//
// The zero value is 0 with precision 0, so it adopts the precision of the other
// operand. Compare values with [Float.Cmp], not with ==.
type Float struct {
	value  *decimal.Big // never changed; nil for 0, whose exponent the library would align to
	digits int
}

// Zero returns 0 with the given number of significant digits, which is clamped
// to the range from 0 to [MaxDigits].
func Zero(digits int) Float { return Float{digits: min(max(digits, 0), MaxDigits)} }

// Digits returns the number of significant digits.
func (x Float) Digits() int { return x.digits }

// Precision returns the most bits p for which every rounding error is below 2⁻ᵖ.
func (x Float) Precision() int {
	if x.digits == 0 {
		return 0
	}
	return int(float64(x.digits-1)*bitsPerDigit) + 1
}

// Arithmetic names x's arithmetic in a solution, as in "decimal:34".
func (x Float) Arithmetic() string { return "decimal:" + strconv.Itoa(x.digits) }

// Add returns x + y.
func (x Float) Add(y Float) Float { return x.sum(addition, y) }

// Sub returns x − y.
func (x Float) Sub(y Float) Float {
	if x.value == nil {
		return x.Add(y.Neg())
	}
	return x.sum(subtraction, y)
}

// Mul returns x·y.
func (x Float) Mul(y Float) Float { return x.apply(multiplication, y) }

// Quo returns x / y.
func (x Float) Quo(y Float) Float { return x.apply(division, y) }

// Neg returns −x.
func (x Float) Neg() Float {
	if x.value != nil {
		x.value = new(decimal.Big).CopyNeg(x.value)
	}
	return x
}

// Sqrt returns the square root of x, or NaN if x is negative.
func (x Float) Sqrt() Float {
	if x.Sign() < 0 {
		return Float{new(decimal.Big).SetNaN(false), x.digits}
	}
	if x.value == nil || !x.IsFinite() {
		return x
	}
	coef, exp := x.parts()
	shift := 2*x.digits + 2
	shift += (exp - shift) & 1
	square := coef.Mul(coef, numtext.Pow10(shift))
	root := new(big.Int).Sqrt(square)
	return x.round(root, (exp-shift)/2, new(big.Int).Mul(root, root).Cmp(square) != 0)
}

// Cmp returns -1, 0 or +1 as x is below, equal to or above y, and 0 if either is NaN.
func (x Float) Cmp(y Float) int {
	if !libraryWorks && x.IsFinite() && y.IsFinite() {
		return x.Sub(y).Sign()
	}
	return x.operand().Cmp(y.operand())
}

// Sign returns -1, 0 or +1 as x is negative, zero or NaN, or positive.
func (x Float) Sign() int { return x.operand().Cmp(&zero) }

// IsFinite reports whether x is neither infinite nor NaN.
func (x Float) IsFinite() bool { return x.value == nil || x.value.IsFinite() }

func (x Float) sum(op operation, y Float) Float {
	switch {
	case y.value == nil:
		return Float{x.value, max(x.digits, y.digits)}
	case x.value == nil:
		return Float{y.value, max(x.digits, y.digits)}
	}
	return x.apply(op, y)
}

func (x Float) apply(op operation, y Float) Float {
	x.digits = max(x.digits, y.digits)
	if !libraryWorks {
		return x.applyPortably(op, y)
	}
	context, z, a, b := decimal.Context{Precision: x.target()}, new(decimal.Big), x.operand(), y.operand()
	switch op {
	case addition:
		context.Add(z, a, b)
	case subtraction:
		context.Sub(z, a, b)
	case multiplication:
		context.Mul(z, a, b)
	case division:
		context.Quo(z, a, b)
	}
	return x.with(z)
}

// target returns the digits of the values that x makes.
func (x Float) target() int { return cmp.Or(x.digits, defaultDigits) }

// order returns the number of digits before the point, for a finite x other than 0.
func (x Float) order() int { return x.value.Precision() - x.value.Scale() }

var zero decimal.Big

func (x Float) operand() *decimal.Big {
	if x.value == nil {
		return &zero
	}
	return x.value
}

// with returns a fresh, rounded value as a Float like x.
func (x Float) with(value *decimal.Big) Float {
	x.value = value
	if !value.IsFinite() {
		return x
	}
	switch order := x.order(); {
	case value.Sign() == 0 || order < -maxExponent:
		x.value = nil
	case order > maxExponent:
		value.SetInf(value.Signbit())
	}
	return x
}
