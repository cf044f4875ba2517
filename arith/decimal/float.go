// Package decimal provides decimal floating-point numbers of any precision, as
// an [arith.Field].
package decimal

import (
	"math"
	"math/big"
	"strconv"

	"github.com/ericlagergren/decimal"
)

// MaxDigits is the largest precision, in digits.
const MaxDigits = 10000

// Float is a decimal floating-point number that carries its precision.
type Float struct {
	value  *decimal.Big
	digits int
}

// Zero returns 0 with the given number of significant digits.
func Zero(digits int) Float { return Float{digits: min(max(digits, 0), MaxDigits)} }

// Digits returns the number of significant digits.
func (x Float) Digits() int { return x.digits }

// Precision returns the number of bits that the digits are worth at worst.
func (x Float) Precision() int { return max(0, int(float64(x.digits-1)*math.Ln10/math.Ln2)+1) }

func (x Float) big() *decimal.Big {
	if x.value == nil {
		return new(decimal.Big)
	}
	return x.value
}

func (x Float) apply(op func(c decimal.Context, z, x, y *decimal.Big) *decimal.Big, y Float) Float {
	digits := max(x.digits, y.digits)
	return Float{op(decimal.Context{Precision: digits}, new(decimal.Big), x.big(), y.big()), digits}
}

// Add returns x + y.
func (x Float) Add(y Float) Float { return x.apply(decimal.Context.Add, y) }

// Sub returns x − y.
func (x Float) Sub(y Float) Float { return x.apply(decimal.Context.Sub, y) }

// Mul returns x·y.
func (x Float) Mul(y Float) Float { return x.apply(decimal.Context.Mul, y) }

// Quo returns x / y.
func (x Float) Quo(y Float) Float { return x.apply(decimal.Context.Quo, y) }

// Neg returns −x.
func (x Float) Neg() Float { return Float{new(decimal.Big).CopyNeg(x.big()), x.digits} }

// Sqrt returns the square root of x.
func (x Float) Sqrt() Float {
	return Float{decimal.Context{Precision: x.digits}.Sqrt(new(decimal.Big), x.big()), x.digits}
}

// Cmp compares x and y.
func (x Float) Cmp(y Float) int { return x.big().Cmp(y.big()) }

// FromRat returns r rounded to x's precision.
func (x Float) FromRat(r *big.Rat) Float {
	num, den := new(decimal.Big).SetBigMantScale(r.Num(), 0), new(decimal.Big).SetBigMantScale(r.Denom(), 0)
	return Float{num, x.digits}.Quo(Float{den, x.digits})
}

// Rat returns the exact value of x, or nil if it is not finite.
func (x Float) Rat() *big.Rat {
	if !x.big().IsFinite() {
		return nil
	}
	return x.big().Rat(nil)
}

// Arithmetic names x's arithmetic in a solution, as in "decimal:34".
func (x Float) Arithmetic() string { return "decimal:" + strconv.Itoa(x.digits) }
