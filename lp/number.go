package lp

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"reflect"

	"github.com/xprec/xprec/internal/model/num"
)

// Value lists the types that a model takes its numbers from; see [Num].
type Value interface {
	~int | ~int32 | ~int64 | ~float64 | ~string | *big.Int | *big.Rat | *big.Float | Number
}

// Number is an exact rational number or an infinity. The zero value is 0.
// Compare two by their [Number.String] or [Number.Rat], not with ==.
type Number struct {
	exact num.Number
	err   error
}

// Num returns v as a [Number].
//
//   - An integer, a big.Int and a big.Rat are taken as they are.
//   - A string is a decimal such as "0.1" or "-2.5e-400", a fraction such as
//     "1/3", "inf" or "-inf".
//   - A float64 is read as the shortest decimal that rounds to it, which is what
//     fmt prints: 0.1 is one tenth, and 1.0/3 is 0.3333333333333333.
//   - A big.Float is taken at its exact binary value, so big.NewFloat(x) passes
//     the very bits of a float64.
//
// Only infinities are infinite: 1e30 is a number like any other. A number may
// have 100,000 digits and a decimal exponent up to ±20,000.
//
// A NaN, a nil pointer or a malformed string gives a Number that is not valid.
// Whatever is given such a Number returns its error.
func Num[V Value](v V) Number {
	switch v := any(v).(type) {
	case Number:
		return v
	case *big.Int:
		if v != nil {
			return fromRat(new(big.Rat).SetInt(v))
		}
	case *big.Rat:
		if v != nil {
			return fromRat(v)
		}
	case *big.Float:
		if v != nil {
			return fromBigFloat(v)
		}
	default:
		return fromBasic(reflect.ValueOf(v))
	}
	return badNumber(errors.New("nil pointer"))
}

func fromBasic(v reflect.Value) Number {
	switch {
	case v.CanInt():
		return Number{exact: num.Int(v.Int())}
	case v.CanFloat() && math.IsNaN(v.Float()):
		return badNumber(errors.New("NaN"))
	case v.CanFloat():
		return Number{exact: num.Shortest(v.Float())}
	}
	x, err := num.Parse([]byte(v.String()))
	if err != nil {
		return badNumber(fmt.Errorf("%.40q: %w", v.String(), err))
	}
	return Number{exact: x}
}

// bitsPerDigit converts the limits on decimals to binary numbers.
const bitsPerDigit = math.Ln10 / math.Ln2

func fromRat(r *big.Rat) Number {
	above, below := float64(r.Num().BitLen()), float64(r.Denom().BitLen())
	switch {
	case max(above, below) > num.MaxDigits*bitsPerDigit:
		return badNumber(num.ErrDigits)
	case math.Abs(above-below) > num.MaxExponent*bitsPerDigit:
		return badNumber(num.ErrExponent)
	}
	return Number{exact: num.FromRat(r)}
}

func fromBigFloat(f *big.Float) Number {
	switch {
	case f.IsInf():
		return Number{exact: num.Inf(f.Sign())}
	case math.Abs(float64(f.MantExp(nil))) > num.MaxExponent*bitsPerDigit:
		return badNumber(num.ErrExponent)
	case f.MinPrec() > num.MaxDigits:
		return badNumber(num.ErrDigits) // each binary place is a decimal place
	}
	r, _ := f.Rat(nil)
	return fromRat(r)
}

func badNumber(cause error) Number { return Number{err: fmt.Errorf("%w: %w", ErrNumber, cause)} }

// Rat returns x as a new fraction, or nil if x is infinite or not valid.
func (x Number) Rat() *big.Rat {
	if x.err != nil {
		return nil
	}
	return x.exact.Rat()
}

// Float64 returns the float64 nearest to x, or NaN if x is not valid.
func (x Number) Float64() float64 {
	if x.err != nil {
		return math.NaN()
	}
	return x.exact.Float64()
}

// String returns every digit of x in a form that [Num] reads, or "NaN" if x is not valid.
func (x Number) String() string {
	if x.err != nil {
		return "NaN"
	}
	return x.exact.String()
}

// checkFinite returns why x cannot be a cost, a coefficient or an offset.
func (x Number) checkFinite() error {
	if x.exact.IsInf() {
		return fmt.Errorf("%w: only a bound may be infinite", ErrNumber)
	}
	return x.err
}
