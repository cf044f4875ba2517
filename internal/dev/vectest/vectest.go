// Package vectest checks an implementation of [vec.Ops].
package vectest

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/number/vec"
)

// roundings is the error allowed of one operation, in units of 2^−precision.
const roundings = 16

// Run checks every method of ops against exact arithmetic, on vectors of each
// length up to longest.
func Run[T arith.Field[T]](t *testing.T, ops vec.Ops[T], longest int) {
	for _, part := range []struct {
		name  string
		check func(c *checker[T], longest int)
	}{
		{"Scalars", (*checker[T]).scalars},
		{"Elementwise", (*checker[T]).elementwise},
		{"Reductions", (*checker[T]).reductions},
		{"NotFinite", (*checker[T]).notFinite},
		{"Sparse", (*checker[T]).sparse},
	} {
		t.Run(part.name, func(t *testing.T) { part.check(newChecker(t, ops), longest) })
	}
}

type checker[T arith.Field[T]] struct {
	*testing.T
	ops    vec.Ops[T]
	like   T
	random *rand.Rand
}

func newChecker[T arith.Field[T]](t *testing.T, ops vec.Ops[T]) *checker[T] {
	return &checker[T]{t, ops, ops.FromFloat64(0), rand.New(rand.NewPCG(1, 2))}
}

// number returns a number of either sign that uses all its bits.
func (c *checker[T]) number() T {
	top := math.Ldexp(c.random.NormFloat64(), c.random.IntN(13)-6)
	return c.ops.FromFloat64(top).Quo(c.ops.FromFloat64(1 + c.random.Float64()))
}

// vector returns n numbers, at varying alignments.
func (c *checker[T]) vector(n int) []T {
	x := make([]T, n+3)[c.random.IntN(4):][:n:n]
	for i := range x {
		x[i] = c.number()
	}
	return x
}

// wide returns a zero with so many bits that the checks' own errors do not matter.
func (c *checker[T]) wide() *big.Float { return new(big.Float).SetPrec(uint(3*c.ops.Precision() + 64)) }

func (c *checker[T]) exact(x T) *big.Float {
	c.Helper()
	r := x.Rat()
	if r == nil {
		c.Fatalf("%v is not finite", x)
	}
	return c.wide().SetRat(r)
}

func (c *checker[T]) equal(x, y T) bool { return c.ops.Finite(x) && c.ops.Finite(y) && x.Cmp(y) == 0 }

// near requires |got − want| ≤ roundings·2^−bits·|size|.
func (c *checker[T]) near(name string, got T, want, size *big.Float, bits int) {
	c.Helper()
	miss := c.wide().Sub(c.exact(got), want)
	limit := c.wide().Mul(size, big.NewFloat(roundings))
	if miss.Abs(miss).Cmp(limit.Abs(limit.SetMantExp(limit, -bits))) > 0 {
		c.Fatalf("%s gives %v, off by %.3g; at most %.3g is allowed", name, got, miss, limit)
	}
}

// sum is an exact sum, beside that of the magnitudes of its terms.
type sum struct{ value, size *big.Float }

func (c *checker[T]) newSum() sum { return sum{c.wide(), c.wide()} }

func (s sum) addProduct(x, y *big.Float) sum {
	product := new(big.Float).Mul(x, y)
	s.value.Add(s.value, product)
	s.size.Add(s.size, product.Abs(product))
	return s
}

func (s sum) add(x *big.Float) sum { return s.addProduct(x, big.NewFloat(1)) }
