package verdict

import (
	"math"
	"math/big"

	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/lp"
)

// Interval holds proved bounds on an optimum. An absent one is nil.
type Interval struct{ Lower, Upper *rational.Fraction }

// agrees reports whether the ends have so many significant digits in common.
// An interval that holds 0 has none, unless it holds nothing else.
func (b Interval) agrees(digits float64) bool {
	if b.Lower == nil || b.Upper == nil {
		return false
	}
	// The margin leaves room to round the ends outwards, and the objective to its type.
	const margin = 0.5
	width := b.Upper.Sub(*b.Lower)
	return width.Sign() == 0 || width.Digits()-max(b.Lower.Digits(), b.Upper.Digits()) >= digits+margin
}

// value returns the middle.
func (b Interval) value() rational.Fraction {
	if b.Lower == b.Upper {
		return *b.Lower
	}
	return b.Lower.Add(*b.Upper).Quo(rational.FromRat(big.NewRat(2, 1)))
}

// digitsOf returns those that x is sure to have right once it is rounded to so
// many bits: significant digits, or for 0 places.
func (b Interval) digitsOf(x rational.Fraction, bits int) float64 {
	if b.Lower == nil || b.Upper == nil {
		return math.Inf(-1)
	}
	places := min(x.Sub(*b.Lower).Digits(), x.Sub(*b.Upper).Digits())
	if x.Sign() == 0 {
		return places
	}
	return sumOfDigits(places-x.Digits(), vec.PrecisionDigits(bits-2)) // two roundings: to the type, and to text
}

// Rounded returns the ends as decimals of so many digits, rounded outwards, or
// nil if there is neither. With 0 digits they keep all.
func (b Interval) Rounded(digits int) *lp.Bounds {
	if b.Lower == nil && b.Upper == nil {
		return nil
	}
	return &lp.Bounds{Lower: roundEnd(b.Lower, digits, -1), Upper: roundEnd(b.Upper, digits, 1)}
}

// roundEnd rounds down or up, by the sign of way. What no lp.Number can hold becomes infinite.
func roundEnd(end *rational.Fraction, digits, way int) lp.Number {
	rounded := lp.Num(math.Inf(way))
	switch {
	case end == nil:
		return rounded
	case digits == 0:
		rounded = lp.Num(end.Rat())
	case end.Sign() == way:
		rounded = lp.Num(end.Round(digits, rational.Outward).String())
	default:
		rounded = lp.Num(end.Round(digits, rational.Inward).String())
	}
	if rounded.Rat() == nil {
		return lp.Num(math.Inf(way))
	}
	return rounded
}
