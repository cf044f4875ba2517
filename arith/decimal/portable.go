package decimal

import (
	"math/big"
	"math/bits"

	"github.com/xprec/xprec/internal/number/numtext"
)

// libraryWorks is false where int has 32 bits. The library then takes every
// precision for invalid, and cuts 64-bit operands to one word.
const libraryWorks = bits.UintSize == 64

type operation int

const (
	addition operation = iota
	subtraction
	multiplication
	division
)

// applyPortably is apply without the library's arithmetic. The terms of a sum are not 0.
func (x Float) applyPortably(op operation, y Float) Float {
	if !x.IsFinite() || !y.IsFinite() || x.value == nil || y.value == nil {
		return x.applySpecial(op, y)
	}
	a, aExp := x.parts()
	b, bExp := y.parts()
	switch op {
	case multiplication:
		return x.round(a.Mul(a, b), aExp+bExp, false)
	case division:
		return x.quotient(a.Mul(a, big.NewInt(int64(b.Sign()))), b.Abs(b), aExp-bExp)
	case subtraction:
		b.Neg(b)
	}
	// A term below a tenth of the other's last place changes nothing.
	switch gap := x.order() - y.order(); {
	case gap > x.digits+1:
		return x
	case -gap > x.digits+1:
		return x.round(b, bExp, false)
	}
	exp := min(aExp, bExp)
	a.Mul(a, numtext.Pow10(aExp-exp))
	return x.round(a.Add(a, b.Mul(b, numtext.Pow10(bExp-exp))), exp, false)
}

// applySpecial lets float64 decide between 0, an infinity and NaN.
func (x Float) applySpecial(op operation, y Float) Float {
	standIn := func(x Float) float64 {
		if x.IsFinite() {
			return float64(x.Sign())
		}
		return x.Float64()
	}
	a, b := standIn(x), standIn(y)
	if result := [...]float64{a + b, a - b, a * b, a / b}[op]; result != 0 {
		return x.notFinite(result)
	}
	return Zero(x.digits)
}
