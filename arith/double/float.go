// Package double provides double-double numbers: unevaluated sums of two
// float64s, with 106 bits (about 32 digits) and nearly the range of float64.
//
// The error bounds below are relative, in units of u² = 2⁻¹⁰⁶, and hold for
// operands and results of magnitude from 2⁻⁹¹⁶ up. Below that the low part
// becomes subnormal, and from 2⁻⁹⁶⁸ down precision fades to that of float64.
// Infinities and NaN arise and propagate as in float64.
package double

import (
	"math"
	"math/big"

	"github.com/xprec/xprec/internal/number/vec"
)

// Float is a double-double number and an [arith.Field]. The zero value is 0.
type Float struct {
	// The value is hi + lo, and hi is that sum rounded. Assembly relies on this layout.
	hi, lo float64
}

// FromFloat64 returns f exactly.
func FromFloat64(f float64) Float { return Float{hi: f} }

// Add returns x + y to within 3u², however much cancels.
func (x Float) Add(y Float) Float {
	if z := add(x, y); z.finite() {
		return z
	}
	return atEdge(add(x.times(0.25), y.times(0.25)), x.hi+y.hi)
}

// Sub returns x − y to within 3u², however much cancels.
func (x Float) Sub(y Float) Float { return x.Add(y.Neg()) }

// Mul returns x·y to within 6u².
func (x Float) Mul(y Float) Float {
	if z := mul(x, y); z.finite() {
		return z
	}
	return atEdge(mul(x.times(0.25), y), x.hi*y.hi)
}

// Quo returns x/y to within 12u².
func (x Float) Quo(y Float) Float {
	if z := quo(x, y); z.finite() {
		return z
	}
	return atEdge(quo(x.times(0.25), y), x.hi/y.hi)
}

// atEdge finishes an operation that overflowed midway or met an operand that is
// not finite, given a quarter of its result and the result for the high parts.
func atEdge(quarter Float, rough float64) Float {
	if !quarter.finite() {
		return Float{hi: rough}
	}
	return fromPair(4*quarter.hi, 4*quarter.lo)
}

// Neg returns −x.
func (x Float) Neg() Float { return Float{-x.hi, -x.lo} }

// Sqrt returns √x to within 4u².
func (x Float) Sqrt() Float {
	root := math.Sqrt(x.hi)
	if root == 0 || !x.finite() || x.hi < 0 {
		return Float{hi: root}
	}
	rest := math.FMA(-root, root, x.hi) + x.lo
	return fastTwoSum(root, rest/(2*root))
}

// Cmp returns -1, 0 or +1 as x is below, equal to or above y.
func (x Float) Cmp(y Float) int {
	switch {
	case less(x, y):
		return -1
	case less(y, x):
		return 1
	}
	return 0
}

// Precision returns 106.
func (Float) Precision() int { return vec.DoubleBits }

// FromRat returns the Float nearest to r.
func (Float) FromRat(r *big.Rat) Float {
	hi, exact := r.Float64()
	if exact || hi == 0 || math.IsInf(hi, 0) {
		return Float{hi: hi}
	}
	// The remainder is (num − hi·den)/den, taken without reducing a fraction.
	// Rounding it to odd in 64 bits keeps the second rounding right.
	num, den := new(big.Float).SetInt(r.Num()), new(big.Float).SetInt(r.Denom())
	rest := new(big.Float).SetPrec(num.Prec() + den.Prec() + 64)
	rest.Sub(num, rest.Mul(big.NewFloat(hi), den))
	quotient := new(big.Float).SetPrec(63).SetMode(big.ToZero).Quo(rest, den)
	if quotient.Acc() != big.Exact {
		lastBit := new(big.Float).SetMantExp(big.NewFloat(float64(quotient.Sign())), quotient.MantExp(nil)-64)
		quotient.SetPrec(64).Add(quotient, lastBit)
	}
	lo, _ := quotient.Float64()
	return fromPair(hi, lo)
}

// Rat returns the exact value of x, or nil if it is not finite.
func (x Float) Rat() *big.Rat {
	if !x.finite() {
		return nil
	}
	r, _ := x.big().Rat(nil)
	return r
}

// Float64 returns the float64 nearest to x.
func (x Float) Float64() float64 { return x.hi }

// big returns the exact value of x, which is not NaN.
func (x Float) big() *big.Float {
	sum := big.NewFloat(x.hi).SetPrec(vec.DoubleBits)
	if x.lo == 0 {
		return sum
	}
	gap := math.Ilogb(x.hi) - math.Ilogb(x.lo)
	return sum.SetPrec(uint(gap+54)).Add(sum, big.NewFloat(x.lo))
}

func (x Float) finite() bool { return math.Abs(x.hi) <= math.MaxFloat64 }

// times returns x·power for a power of two.
func (x Float) times(power float64) Float { return Float{x.hi * power, x.lo * power} }

// fromPair returns hi + lo for |lo| ≤ |hi|, keeping an infinity.
func fromPair(hi, lo float64) Float {
	z := fastTwoSum(hi, lo)
	if !z.finite() {
		return Float{hi: z.hi}
	}
	return z
}
