package double

import (
	"math"
	"math/big"

	"github.com/xprec/xprec/internal/number/numtext"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/cpu"
)

func init() {
	ops := kernelsAt(cpu.Best()).Over(portable{})
	vec.Register(func(Float) vec.Ops[Float] { return ops })
}

// scalars implements [vec.Scalars].
type scalars struct{}

func (scalars) Precision() int   { return vec.DoubleBits }
func (scalars) MaxExponent() int { return 968 }

func (scalars) FromFloat64(f float64) Float   { return Float{hi: f} }
func (scalars) FromPair(hi, lo float64) Float { return fromPair(hi, lo) }

func (s scalars) FromDecimal(coef int64, exp int) Float {
	const exactPowers = 22 // in float64
	const beyondRange = 400
	if f := float64(coef); -exactPowers <= exp && exp < 0 && math.Abs(f) < 1<<53 {
		// Most data come here. The quotient is correctly rounded and its remainder exact.
		power := math.Pow10(-exp)
		hi := f / power
		return Float{hi, math.FMA(-hi, power, f) / power}
	}
	x := fastTwoSum(float64(coef&^0xffff), float64(coef&0xffff))
	switch {
	case exp == 0:
		return x
	case 0 < exp && exp <= exactPowers:
		return mul(x, Float{hi: math.Pow10(exp)})
	case -exactPowers <= exp && exp < 0:
		return quo(x, Float{hi: math.Pow10(-exp)})
	}
	n, power := big.NewInt(coef), numtext.Pow10(min(max(exp, -exp), beyondRange))
	if exp > 0 {
		return s.FromInt(n.Mul(n, power))
	}
	return s.FromBig(new(big.Float).SetPrec(128).Quo(new(big.Float).SetInt(n), new(big.Float).SetInt(power)))
}

func (s scalars) FromInt(n *big.Int) Float { return s.FromBig(new(big.Float).SetInt(n)) }

func (scalars) FromBig(f *big.Float) Float {
	hi, accuracy := f.Float64()
	if accuracy == big.Exact || hi == 0 || math.IsInf(hi, 0) {
		return Float{hi: hi}
	}
	lo, _ := new(big.Float).Sub(f, big.NewFloat(hi)).Float64()
	return fromPair(hi, lo)
}

func (scalars) Float64(x Float) float64       { return x.hi }
func (scalars) Pair(x Float) (hi, lo float64) { return x.hi, x.lo }

func (scalars) Big(x Float) *big.Float {
	if !x.finite() {
		return nil
	}
	return x.big()
}

func (scalars) Finite(x Float) bool  { return x.finite() }
func (scalars) Sign(x Float) int     { return x.Cmp(Float{}) }
func (scalars) Log2(x Float) float64 { return math.Log2(math.Abs(x.hi)) }

func (scalars) Ldexp(x Float, exp int) Float {
	if max(exp, -exp) <= 1022 {
		x = x.times(math.Float64frombits(uint64(1023+exp) << 52))
	} else {
		x = Float{math.Ldexp(x.hi, exp), math.Ldexp(x.lo, exp)}
	}
	if !x.finite() {
		return Float{hi: x.hi}
	}
	return x
}
