package vectest

import (
	"math"
	"math/big"

	"github.com/xprec/xprec/internal/number/numtext"
	"github.com/xprec/xprec/internal/number/vec"
)

func (c *checker[T]) scalars(int) {
	for range 100 {
		c.inspect(c.ops.Ldexp(c.number(), c.random.IntN(101)-50))
		c.construct()
	}
	c.pairs()
	c.extremes()
}

func (c *checker[T]) inspect(x T) {
	ops, exact := c.ops, c.exact(x)
	want, _ := exact.Float64()
	if got := ops.Float64(x); got != want {
		c.Fatalf("Float64(%v) = %v", x, got)
	}
	if got := ops.Log2(x); math.Abs(got-math.Log2(math.Abs(want))) > 1e-12 {
		c.Fatalf("Log2(%v) = %v", x, got)
	}
	if ops.Sign(x) != exact.Sign() || !ops.Finite(x) {
		c.Fatalf("Sign or Finite is wrong about %v", x)
	}
	c.near("Big", x, ops.Big(x), exact, ops.Precision())
	c.near("FromBig", ops.FromBig(exact), exact, exact, ops.Precision())
	c.near("Ldexp", ops.Ldexp(x, -7), c.wide().SetMantExp(exact, -7), exact, ops.Precision()+7)
	hi, lo := ops.Pair(x)
	pair := c.wide().Add(big.NewFloat(hi), big.NewFloat(lo))
	c.near("Pair", x, pair, exact, min(vec.DoubleBits, ops.Precision()))
	c.near("FromPair", ops.FromPair(hi, lo), pair, pair, ops.Precision())
}

func (c *checker[T]) construct() {
	coef, exp := int64(c.random.Uint64())>>c.random.IntN(63), c.random.IntN(121)-60
	if c.ops.MaxExponent() < 300 {
		exp /= 6
	}
	want, power := c.wide().SetInt64(coef), c.wide().SetInt(numtext.Pow10(max(exp, -exp)))
	if exp < 0 {
		want.Quo(want, power)
	} else {
		want.Mul(want, power)
		n, _ := want.Int(nil)
		c.near("FromInt", c.ops.FromInt(n), want, want, c.ops.Precision())
	}
	c.near("FromDecimal", c.ops.FromDecimal(coef, exp), want, want, c.ops.Precision())
}

// pairs checks the vector conversions against the scalar ones.
func (c *checker[T]) pairs() {
	const n = 9
	x, whole, rough := c.vector(n), make([]T, n), make([]T, n)
	hi, lo, only := make([]float64, n), make([]float64, n), make([]float64, n)
	c.ops.Pairs(hi, lo, x)
	c.ops.Pairs(only, nil, x)
	c.ops.FromPairs(whole, hi, lo)
	c.ops.FromPairs(rough, hi, nil)
	for i, v := range x {
		h, l := c.ops.Pair(v)
		if hi[i] != h || lo[i] != l || only[i] != h {
			c.Fatalf("Pairs differs from Pair at %v", v)
		}
		if !c.equal(whole[i], c.ops.FromPair(h, l)) || !c.equal(rough[i], c.ops.FromFloat64(h)) {
			c.Fatalf("FromPairs differs from FromPair at %v", v)
		}
	}
}

func (c *checker[T]) extremes() {
	ops, third := c.ops, c.like.FromRat(big.NewRat(4, 3))
	limit := min(ops.MaxExponent(), 5000)
	for _, exp := range []int{limit, -limit} {
		far := ops.Ldexp(third, exp)
		c.near("Ldexp to MaxExponent and back", ops.Ldexp(far, -exp), c.exact(third), c.exact(third), ops.Precision())
		if got := ops.Log2(far); math.Abs(got-float64(exp)-math.Log2(4.0/3)) > 1e-6 {
			c.Errorf("Log2(4/3·2^%d) = %v", exp, got)
		}
	}
	if !math.IsInf(ops.Log2(c.like), -1) || ops.Sign(c.like) != 0 {
		c.Error("Log2 or Sign is wrong about 0")
	}
	infinite := third.Quo(c.like)
	if ops.Finite(infinite) || ops.Big(infinite) != nil || ops.Float64(infinite) <= math.MaxFloat64 {
		c.Error("Finite, Big or Float64 takes 4/3 ÷ 0 for finite")
	}
}
