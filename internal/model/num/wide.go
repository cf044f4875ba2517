package num

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/xprec/xprec/internal/number/numtext"
)

// FromRat returns r.
func FromRat(r *big.Rat) Number {
	coef := new(big.Int).Set(r.Num())
	if r.IsInt() {
		return fromParts(coef, nil, 0)
	}
	return fromCoprime(coef, new(big.Int).Set(r.Denom()), 0)
}

// Rat returns x as a new fraction, or nil if x is infinite.
func (x Number) Rat() *big.Rat {
	if x.IsInf() {
		return nil
	}
	coef, den := x.Fraction()
	if den.BitLen() == 1 {
		return new(big.Rat).SetInt(coef)
	}
	return new(big.Rat).SetFrac(coef, den)
}

// Fraction returns new integers with x = coef/den and den > 0, for a finite x.
// They may share a power of 2 or 5, which saves the gcd of [Number.Rat].
func (x Number) Fraction() (coef, den *big.Int) {
	coef, den, exp := x.Parts()
	if den == nil {
		den = big.NewInt(1)
	}
	if exp > 0 {
		coef.Mul(coef, numtext.Pow10(exp))
	} else if exp < 0 {
		den.Mul(den, numtext.Pow10(-exp))
	}
	return coef, den
}

// Parts returns new integers with x = coef/den·10^exp, for a finite x.
// A decimal has a nil den.
func (x Number) Parts() (coef, den *big.Int, exp int) {
	coef, den = x.magnitudes()
	if x.wide != nil {
		coef = new(big.Int).Set(coef)
		if den != nil {
			den = new(big.Int).Set(den)
		}
	}
	if x.coef < 0 {
		coef.Neg(coef)
	}
	return coef, den, int(x.exp)
}

// magnitudes returns |coef| and den, which a wide number shares with the caller.
func (x Number) magnitudes() (coef, den *big.Int) {
	if x.wide != nil {
		return &x.wide.coef, x.wide.den
	}
	if x.den1 != 0 {
		den = new(big.Int).SetUint64(x.den())
	}
	return new(big.Int).SetUint64(magnitude(x.coef)), den
}

// Bits returns the length of x's coefficient and denominator together, which
// measures the cost of arithmetic on x.
func (x Number) Bits() int {
	switch {
	case x.wide == nil:
		return bits.Len64(magnitude(x.coef)) + bits.Len32(x.den1)
	case x.wide.den == nil:
		return x.wide.coef.BitLen()
	}
	return x.wide.coef.BitLen() + x.wide.den.BitLen()
}

// addWide returns x + y for x.exp ≥ y.exp.
func addWide(x, y Number) Number {
	a, xDen, xExp := x.Parts()
	b, yDen, yExp := y.Parts()
	if xExp > yExp {
		a.Mul(a, numtext.Pow10(xExp-yExp))
	}
	a.Add(product(a, yDen), product(b, xDen))
	if xDen == nil || yDen == nil {
		return fromCoprime(a, product(xDen, yDen), yExp)
	}
	return fromParts(a, product(xDen, yDen), yExp)
}

func mulWide(x, y Number) Number {
	a, xDen, xExp := x.Parts()
	b, yDen, yExp := y.Parts()
	return fromParts(product(a, b), product(xDen, yDen), xExp+yExp)
}

func quoWide(x, y Number) Number {
	if y.Sign() < 0 {
		x, y = x.Neg(), y.Neg()
	}
	a, xDen, xExp := x.Parts()
	b, yDen, yExp := y.Parts()
	return fromParts(product(a, yDen), product(b, xDen), xExp-yExp)
}

// product returns a·b, overwriting a. Nil stands for 1.
func product(a, b *big.Int) *big.Int {
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	}
	return a.Mul(a, b)
}

// fromParts returns coef/den·10^exp, taking over both integers. The
// denominator is positive, or nil for 1.
func fromParts(coef, den *big.Int, exp int) Number {
	if den != nil {
		if common := new(big.Int).GCD(nil, nil, coef, den); common.BitLen() > 1 {
			coef.Quo(coef, common)
			den.Quo(den, common)
		}
	}
	return fromCoprime(coef, den, exp)
}

// fromCoprime is fromParts for a fraction in its lowest terms.
func fromCoprime(coef, den *big.Int, exp int) Number {
	sign := int64(coef.Sign())
	if sign == 0 {
		return Number{}
	}
	coef.Abs(coef)
	if den != nil {
		twos := int(den.TrailingZeroBits())
		fives := removeFives(den.Rsh(den, uint(twos)), math.MaxInt)
		tens := max(twos, fives)
		coef.Mul(coef, powerOfFive(tens-fives)).Lsh(coef, uint(tens-twos))
		exp -= tens
	}
	tens := removeFives(coef, int(coef.TrailingZeroBits()))
	coef.Rsh(coef, uint(tens))
	exp += tens

	if den == nil || den.BitLen() == 1 {
		if coef.IsInt64() {
			return compact(sign*coef.Int64(), 1, exp)
		}
		den = nil
	} else if coef.IsInt64() && den.BitLen() <= 32 {
		return compact(sign*coef.Int64(), den.Uint64(), exp)
	}
	return Number{coef: sign, exp: int32(exp), wide: &wide{coef: *coef, den: den}}
}

// removeFives divides the positive n by 5 as often as it can, up to most
// times, and returns how often.
func removeFives(n *big.Int, most int) int {
	const stride, fiveToStride = 13, 1220703125 // the largest power in 31 bits
	count := 0
	for count < most {
		var rest uint
		words := n.Bits()
		for i := len(words) - 1; i >= 0; i-- {
			_, rest = bits.Div(rest, uint(words[i]), fiveToStride)
		}
		step := 0
		for ; step < min(stride, most-count) && rest%5 == 0; step++ {
			rest /= 5
		}
		if step > 0 {
			n.Quo(n, powerOfFive(step))
		}
		if count += step; step < stride {
			break
		}
	}
	return count
}

func powerOfFive(exp int) *big.Int { return new(big.Int).Rsh(numtext.Pow10(exp), uint(exp)) }
