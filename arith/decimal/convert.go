package decimal

import (
	"math"
	"math/big"
	"strconv"

	"github.com/ericlagergren/decimal"

	"github.com/xprec/xprec/internal/number/numtext"
)

// parts returns a new integer such that the finite x is coef·10^exp.
func (x Float) parts() (coef *big.Int, exp int) {
	value := x.operand()
	if word, ok := value.Mantissa(); ok {
		coef = new(big.Int).SetUint64(word)
	} else {
		_, long := decimal.Raw(value)
		coef = new(big.Int).Set(long)
	}
	if value.Signbit() {
		coef.Neg(coef)
	}
	return coef, -value.Scale()
}

// fraction returns the finite x as num/den.
func (x Float) fraction() (num, den *big.Int) {
	coef, exp := x.parts()
	return coef.Mul(coef, numtext.Pow10(max(exp, 0))), numtext.Pow10(max(-exp, 0))
}

// round returns coef·10^exp at x's precision, and may change coef. If inexact, the
// true magnitude is above that by less than 10^exp, and coef has digits to spare.
func (x Float) round(coef *big.Int, exp int, inexact bool) Float {
	if inexact {
		coef.Mul(coef, numtext.Pow10(1)).Add(coef, big.NewInt(int64(coef.Sign())))
		exp--
	}
	x.digits = x.target()
	value := new(decimal.Big).SetBigMantScale(coef, -exp)
	for value.Precision() > x.digits { // again after a carry
		drop := value.Precision() - x.digits
		exp += drop
		value.SetBigMantScale(dropDigits(coef, drop), -exp)
	}
	return x.with(value)
}

// dropDigits divides coef by 10ⁿ in place, to nearest and ties to even.
func dropDigits(coef *big.Int, n int) *big.Int {
	unit, sign := numtext.Pow10(n), int64(coef.Sign())
	_, rest := coef.QuoRem(coef, unit, new(big.Int))
	if rest.Lsh(rest, 1).CmpAbs(unit)+int(coef.Bit(0)) > 0 {
		coef.Add(coef, big.NewInt(sign))
	}
	return coef
}

// quotient returns num/den·10^exp at x's precision, for a positive den.
func (x Float) quotient(num, den *big.Int, exp int) Float {
	// This leaves from two to four digits to round off.
	shift := x.target() + 2 - int(math.Floor(float64(num.BitLen()-den.BitLen()-1)/bitsPerDigit))
	num = new(big.Int).Mul(num, numtext.Pow10(max(shift, 0)))
	den = new(big.Int).Mul(den, numtext.Pow10(max(-shift, 0)))
	coef, rest := num.QuoRem(num, den, new(big.Int))
	return x.round(coef, exp-shift, rest.Sign() != 0)
}

// FromRat returns r rounded to x's precision, or to 34 digits if that is 0.
func (x Float) FromRat(r *big.Rat) Float { return x.quotient(r.Num(), r.Denom(), 0) }

// Rat returns the exact value of x, or nil if it is not finite.
func (x Float) Rat() *big.Rat {
	if !x.IsFinite() {
		return nil
	}
	return new(big.Rat).SetFrac(x.fraction())
}

// Float64 returns the float64 nearest to x.
func (x Float) Float64() float64 {
	switch value := x.operand(); {
	case value.IsNaN(0):
		return math.NaN()
	case value.IsInf(0):
		return math.Inf(value.Sign())
	}
	coef, exp := x.parts()
	f, _ := strconv.ParseFloat(coef.String()+"e"+strconv.Itoa(exp), 64) // out of range, f is ±Inf
	return f
}

// big returns the finite x rounded to so many bits.
func (x Float) big(bits int) *big.Float {
	num, den := x.fraction()
	return new(big.Float).SetPrec(uint(bits)).Quo(new(big.Float).SetInt(num), new(big.Float).SetInt(den))
}

// notFinite returns the infinity or NaN f as a Float like x.
func (x Float) notFinite(f float64) Float {
	if math.IsNaN(f) {
		return x.with(new(decimal.Big).SetNaN(false))
	}
	return x.with(new(decimal.Big).SetInf(f < 0))
}
