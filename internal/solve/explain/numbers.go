package explain

import (
	"math"
	"math/big"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/numtext"
	"github.com/xprec/xprec/lp"
)

// rounding is a way to round a magnitude, as the halves of a unit to add before cutting.
type rounding int64

const (
	inward rounding = iota
	nearest
	outward
)

// round returns f as a decimal of so many significant digits.
func round(f rational.Fraction, digits int, way rounding) num.Number {
	if f.Sign() == 0 {
		return num.Number{}
	}
	numerator, denominator := f.Abs().Parts()
	places := digits - 1 + int(math.Ceil(f.Digits()))
	scaled := new(big.Int).Mul(numerator, numtext.Pow10(max(places, 0)))
	divisor := new(big.Int).Mul(denominator, numtext.Pow10(max(-places, 0)))
	_, rest := scaled.QuoRem(scaled, divisor, new(big.Int))
	if way == outward && rest.Sign() != 0 || way == nearest && rest.Lsh(rest, 1).Cmp(divisor) >= 0 {
		scaled.Add(scaled, big.NewInt(1))
	}
	if scaled.IsInt64() {
		return num.Decimal(int64(f.Sign())*scaled.Int64(), -places)
	}
	return num.FromRat(new(big.Rat).SetInt(scaled)).Mul(num.Decimal(int64(f.Sign()), -places))
}

func public(x num.Number) lp.Number { return lp.Num(x.String()) }

func smaller(x, y num.Number) num.Number {
	if y.Cmp(x) < 0 {
		return y
	}
	return x
}
