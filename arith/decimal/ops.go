package decimal

import (
	"math"
	"math/big"

	"github.com/ericlagergren/decimal"

	"github.com/xprec/xprec/internal/number/vec"
)

func init() {
	vec.Register(func(like Float) vec.Ops[Float] { return ops{vec.Generic(like), like.FromRat(new(big.Rat))} })
}

// ops replaces the generic conversions that would go through exact fractions.
type ops struct {
	vec.Ops[Float]
	zero Float
}

func (ops) MaxExponent() int    { return 3 * maxExponent }
func (ops) Finite(x Float) bool { return x.IsFinite() }

func (o ops) FromDecimal(coef int64, exp int) Float {
	return o.zero.round(big.NewInt(coef), exp, false)
}

func (o ops) FromInt(n *big.Int) Float { return o.zero.quotient(n, big.NewInt(1), 0) }

func (o ops) Big(x Float) *big.Float {
	if !x.IsFinite() {
		return nil
	}
	return x.big(max(x.Precision(), o.Precision()) + 64)
}

func (ops) Log2(x Float) float64 {
	if x.value == nil || !x.IsFinite() {
		return math.Log2(math.Abs(x.Float64()))
	}
	// Moving the point to the first digit keeps the logarithm accurate near 1.
	order := x.order() - 1
	x.value = new(decimal.Big).CopyAbs(x.value).SetScale(x.value.Precision() - 1)
	return float64(order)*bitsPerDigit + math.Log2(x.Float64())
}

// Ldexp rounds once.
func (o ops) Ldexp(x Float, exp int) Float {
	if x.value == nil || !x.IsFinite() || exp == 0 {
		return x
	}
	const beyondRange = 7 * maxExponent
	exp = min(max(exp, -beyondRange), beyondRange)
	coef, tens := x.parts()
	return x.quotient(coef.Lsh(coef, uint(max(exp, 0))), new(big.Int).Lsh(big.NewInt(1), uint(max(-exp, 0))), tens)
}
