// Package rational is exact arithmetic on vectors and matrices without the
// greatest common divisors that make big.Rat slow: a vector's entries share one
// denominator, and nothing is reduced until somebody asks to see it.
package rational

import (
	"math"
	"math/big"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/number/numtext"
	"github.com/xprec/xprec/internal/number/vec"
)

// Fraction is an immutable quotient, not necessarily in its lowest terms.
// The zero value is 0.
type Fraction struct {
	numerator, denominator *big.Int
}

// Over returns numerator/denominator for a positive denominator. Neither may
// change afterwards.
func Over(numerator, denominator *big.Int) Fraction { return Fraction{numerator, denominator} }

// FromNumber returns the finite x.
func FromNumber(x num.Number) Fraction { return Over(x.Fraction()) }

// FromRat returns r, which may not change afterwards.
func FromRat(r *big.Rat) Fraction { return Over(r.Num(), r.Denom()) }

// FromBig returns the finite f.
func FromBig(f *big.Float) Fraction {
	exponent := f.MantExp(nil) - int(f.MinPrec())
	numerator, _ := new(big.Float).SetMantExp(f, max(-exponent, 0)).Int(nil)
	return Over(numerator, new(big.Int).Lsh(big.NewInt(1), uint(max(-exponent, 0))))
}

// Parts returns the numerator and the denominator, which must not be changed.
func (f Fraction) Parts() (numerator, denominator *big.Int) {
	if f.numerator == nil {
		return new(big.Int), big.NewInt(1)
	}
	return f.numerator, f.denominator
}

// Rat returns f in its lowest terms.
func (f Fraction) Rat() *big.Rat { return new(big.Rat).SetFrac(f.Parts()) }

// Big returns f rounded to the given number of bits.
func (f Fraction) Big(precision int) *big.Float {
	n, d := f.Parts()
	// Rounding both parts first keeps the division short.
	long := uint(precision) + 64
	quotient := new(big.Float).SetPrec(uint(precision))
	return quotient.Quo(new(big.Float).SetPrec(long).SetInt(n), new(big.Float).SetPrec(long).SetInt(d))
}

// Sign returns -1, 0 or +1.
func (f Fraction) Sign() int {
	if f.numerator == nil {
		return 0
	}
	return f.numerator.Sign()
}

// Abs returns |f|.
func (f Fraction) Abs() Fraction {
	if f.Sign() < 0 {
		return f.Neg()
	}
	return f
}

// Neg returns −f.
func (f Fraction) Neg() Fraction {
	n, d := f.Parts()
	return Over(new(big.Int).Neg(n), d)
}

// Add returns f + g.
func (f Fraction) Add(g Fraction) Fraction {
	switch {
	case g.Sign() == 0:
		return f
	case f.Sign() == 0:
		return g
	}
	sum := product(f.numerator, g.denominator)
	return Over(sum.Add(sum, product(g.numerator, f.denominator)), product(f.denominator, g.denominator))
}

// Sub returns f − g.
func (f Fraction) Sub(g Fraction) Fraction { return f.Add(g.Neg()) }

// Quo returns f/g for a positive g.
func (f Fraction) Quo(g Fraction) Fraction {
	if f.Sign() == 0 {
		return Fraction{}
	}
	return Over(product(f.numerator, g.denominator), product(f.denominator, g.numerator))
}

// Cmp returns -1, 0 or +1 as f is below, equal to or above g.
func (f Fraction) Cmp(g Fraction) int {
	if s, t := f.Sign(), g.Sign(); s != t || s == 0 {
		return max(-1, min(1, s-t))
	}
	if bits := f.bitLen() - g.bitLen(); max(bits, -bits) > 1 {
		return max(-1, min(1, bits)) * f.Sign()
	}
	return product(f.numerator, g.denominator).Cmp(product(g.numerator, f.denominator))
}

// bitLen is within 1 of log₂|f|.
func (f Fraction) bitLen() int { return f.numerator.BitLen() - f.denominator.BitLen() }

// Digits returns −log₁₀|f|, which is +Inf for 0.
func (f Fraction) Digits() float64 {
	if f.Sign() == 0 {
		return math.Inf(1)
	}
	var mantissa big.Float
	exponent := f.Big(vec.Float64Bits).MantExp(&mantissa)
	m, _ := mantissa.Float64()
	return -(math.Log2(math.Abs(m)) + float64(exponent)) * (math.Ln2 / math.Ln10)
}

func product(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }

// Rounding is a way to round a magnitude.
type Rounding uint8

const (
	Inward Rounding = iota
	Nearest
	Outward
)

// Round returns f as a decimal of so many significant digits.
func (f Fraction) Round(digits int, way Rounding) num.Number {
	if f.Sign() == 0 {
		return num.Number{}
	}
	numerator, denominator := f.Abs().Parts()
	places := digits - 1 + int(math.Ceil(f.Digits()))
	scaled, divisor := product(numerator, numtext.Pow10(max(places, 0))), product(denominator, numtext.Pow10(max(-places, 0)))
	_, rest := scaled.QuoRem(scaled, divisor, new(big.Int))
	if way == Outward && rest.Sign() != 0 || way == Nearest && rest.Lsh(rest, 1).Cmp(divisor) >= 0 {
		scaled.Add(scaled, big.NewInt(1))
	}
	if scaled.IsInt64() {
		return num.Decimal(int64(f.Sign())*scaled.Int64(), -places)
	}
	return num.FromRat(new(big.Rat).SetInt(scaled)).Mul(num.Decimal(int64(f.Sign()), -places))
}
