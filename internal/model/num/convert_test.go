package num

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/number/bare"
	"github.com/xprec/xprec/internal/number/vec"
)

func testTo[T arith.Field[T]](t *testing.T, like T) {
	const eightRoundings = 3 // bits
	rng, ops := rand.New(rand.NewPCG(3, 3)), vec.For(like)
	for range 1000 {
		x, _ := randomNumber(t, rng)
		if math.Abs(x.Log2()) > 900 {
			continue
		}
		converted := make([]T, 3)
		ToSlice(ops, converted, []Number{x, Inf(1), x})
		miss := FromRat(converted[2].Rat()).Sub(x)
		if ops.Sign(converted[1]) != 0 || miss.Log2()-x.Log2() > float64(eightRoundings-ops.Precision()) {
			t.Fatalf("%T: %v becomes %v", like, x, converted)
		}
	}
}

func TestALongSliceConvertsLikeItsElements(t *testing.T) {
	rng, ops := rand.New(rand.NewPCG(4, 4)), vec.For(double.Float{})
	x := make([]Number, 1000)
	for k := range x {
		x[k] = Decimal((rng.Int64()-rng.Int64())>>rng.IntN(63), rng.IntN(61)-30)
	}
	converted := make([]double.Float, len(x))
	ToSlice(ops, converted, x)
	for k := range x {
		if miss := FromRat(converted[k].Rat()).Sub(x[k]); miss.Log2()-x[k].Log2() > 3-106 {
			t.Errorf("%v becomes %v", x[k], converted[k])
		}
	}
}

func TestToKeepsItsBound(t *testing.T) {
	testTo(t, f64.Float(0))
	testTo(t, double.Float{})
	testTo(t, bigfloat.Zero(24))
	testTo(t, bigfloat.Zero(300))
	testTo(t, bare.Float(0))
}

func TestSum(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for length := range 30 {
		terms, want := make([]Number, length), new(big.Rat)
		for i := range terms {
			terms[i], _ = randomNumber(t, rng)
			want.Add(want, terms[i].Rat())
		}
		if got := Sum(terms); got.Rat().Cmp(want) != 0 {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}

func benchmarkTo[T arith.Field[T]](b *testing.B, like T) {
	ops := vec.For(like)
	for _, text := range []string{"0.301", "1000/301", "0.1234567890123456789012345678901234567891"} {
		x, _ := Parse([]byte(text))
		b.Run(fmt.Sprintf("%T/%.8s", like, text), func(b *testing.B) {
			for b.Loop() {
				To(ops, x)
			}
		})
	}
}

func BenchmarkTo(b *testing.B) {
	benchmarkTo(b, f64.Float(0))
	benchmarkTo(b, double.Float{})
}
