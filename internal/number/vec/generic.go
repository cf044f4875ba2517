package vec

import (
	"math"
	"math/big"
	"sort"
	"sync"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/number/numtext"
)

// Generic returns operations that use only the methods of [arith.Field].
func Generic[T arith.Field[T]](like T) Ops[T] {
	g := &generic[T]{zero: like.FromRat(new(big.Rat))}
	g.maxExponent = sync.OnceValue(g.probeRange)
	return g
}

type generic[T arith.Field[T]] struct {
	zero        T // at the working precision
	maxExponent func() int
}

func (g *generic[T]) Precision() int   { return g.zero.Precision() }
func (g *generic[T]) MaxExponent() int { return g.maxExponent() }

// probeRange finds where T overflows or starts to lose digits. It looks no
// further than exact fractions stay cheap.
func (g *generic[T]) probeRange() int {
	third := g.zero.FromRat(big.NewRat(4, 3))
	slack := g.Ldexp(third, 3-g.Precision())
	survives := func(exp int) bool {
		change := g.Ldexp(g.Ldexp(third, exp), -exp).Sub(third)
		return g.Finite(change) && g.abs(change).Cmp(slack) <= 0
	}
	limit := sort.Search(1<<16, func(e int) bool { return !survives(e) || !survives(-e) })
	// The slack lets a few lost bits pass.
	return max(0, limit-8)
}

func (g *generic[T]) FromFloat64(f float64) T { return g.FromPair(f, 0) }

func (g *generic[T]) FromPair(hi, lo float64) T {
	r := new(big.Rat).SetFloat64(hi)
	switch {
	case math.IsNaN(hi + lo):
		return g.zero.Quo(g.zero)
	case math.IsInf(hi+lo, 0):
		return g.FromFloat64(math.Copysign(1, hi+lo)).Quo(g.zero)
	case lo != 0:
		r.Add(r, new(big.Rat).SetFloat64(lo))
	}
	return g.zero.FromRat(r)
}

func (g *generic[T]) FromDecimal(coef int64, exp int) T {
	n := big.NewInt(coef)
	if exp >= 0 {
		return g.FromInt(n.Mul(n, numtext.Pow10(exp)))
	}
	return g.zero.FromRat(new(big.Rat).SetFrac(n, numtext.Pow10(-exp)))
}

func (g *generic[T]) FromInt(n *big.Int) T { return g.zero.FromRat(new(big.Rat).SetInt(n)) }

func (g *generic[T]) FromBig(f *big.Float) T {
	if f.IsInf() {
		return g.FromFloat64(math.Inf(f.Sign()))
	}
	r, _ := f.Rat(nil)
	return g.zero.FromRat(r)
}

func (g *generic[T]) Float64(x T) float64 { return arith.Float64(x) }

func (g *generic[T]) Pair(x T) (hi, lo float64) {
	hi = arith.Float64(x)
	head := new(big.Rat).SetFloat64(hi)
	if head == nil {
		return hi, 0
	}
	lo, _ = head.Sub(x.Rat(), head).Float64()
	return hi, lo
}

func (g *generic[T]) Big(x T) *big.Float {
	r := x.Rat()
	if r == nil {
		return nil
	}
	return new(big.Float).SetPrec(uint(max(g.Precision(), x.Precision()) + 64)).SetRat(r)
}

// Finite looks at x − x, whose fraction is cheap however large x's is.
func (g *generic[T]) Finite(x T) bool { return x.Sub(x).Rat() != nil }
func (g *generic[T]) Sign(x T) int    { return x.Cmp(g.zero) }

func (g *generic[T]) Log2(x T) float64 {
	f := g.Big(x)
	if f == nil {
		return math.Abs(arith.Float64(x))
	}
	exp := f.MantExp(f)
	mantissa, _ := f.Float64()
	return float64(exp) + math.Log2(math.Abs(mantissa))
}

func (g *generic[T]) Ldexp(x T, exp int) T {
	r := x.Rat()
	if r == nil || exp == 0 {
		return x
	}
	power := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(max(exp, -exp))))
	if exp < 0 {
		power.Inv(power)
	}
	return g.zero.FromRat(power.Mul(power, r))
}

func (g *generic[T]) abs(x T) T {
	if g.Sign(x) < 0 {
		return x.Neg()
	}
	return x
}
