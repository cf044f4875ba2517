package f64

import (
	"math"
	"math/big"
	"strconv"

	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/cpu"
)

func init() {
	ops := kernelsAt(cpu.Best()).Over(portable{})
	vec.Register(func(Float) vec.Ops[Float] { return ops })
}

// scalars implements [vec.Scalars].
type scalars struct{}

func (scalars) Precision() int   { return vec.Float64Bits }
func (scalars) MaxExponent() int { return 1022 }

func (scalars) FromFloat64(f float64) Float  { return Float(f) }
func (scalars) FromPair(hi, _ float64) Float { return Float(hi) }

func (scalars) FromDecimal(coef int64, exp int) Float {
	const exactPowers = 22
	switch {
	case 0 <= exp && exp <= exactPowers:
		return Float(float64(coef) * math.Pow10(exp))
	case -exactPowers <= exp && exp < 0:
		return Float(float64(coef) / math.Pow10(-exp))
	}
	text := append(strconv.AppendInt(make([]byte, 0, 48), coef, 10), 'e')
	f, _ := strconv.ParseFloat(string(strconv.AppendInt(text, int64(exp), 10)), 64) // ±Inf if too large
	return Float(f)
}

func (scalars) FromInt(n *big.Int) Float {
	f, _ := n.Float64()
	return Float(f)
}

func (scalars) FromBig(b *big.Float) Float {
	f, _ := b.Float64()
	return Float(f)
}

func (scalars) Float64(x Float) float64       { return float64(x) }
func (scalars) Pair(x Float) (hi, lo float64) { return float64(x), 0 }

func (s scalars) Big(x Float) *big.Float {
	if !s.Finite(x) {
		return nil
	}
	return big.NewFloat(float64(x))
}

func (scalars) Finite(x Float) bool  { return abs(x) <= math.MaxFloat64 }
func (scalars) Sign(x Float) int     { return x.Cmp(0) }
func (scalars) Log2(x Float) float64 { return math.Log2(float64(abs(x))) }

func (scalars) Ldexp(x Float, exp int) Float {
	if max(exp, -exp) <= 1022 {
		return x * Float(math.Float64frombits(uint64(1023+exp)<<52))
	}
	return Float(math.Ldexp(float64(x), exp))
}
