package elementary_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/decimal"
	"github.com/xprec/xprec/arith/double"
	"github.com/xprec/xprec/arith/elementary"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/number/vec"
)

func Example() {
	like := bigfloat.Zero(128)
	e, err := elementary.Exp(like.FromFloat64(1))
	fmt.Printf("%.30f %v\n", e, err)

	_, err = elementary.Log(like)
	fmt.Println(err)
	// Output:
	// 2.718281828459045235360287471353 <nil>
	// elementary.Log: argument outside the domain
}

// seriesExp sums the Taylor series at x/2⁴⁰, and squares the result 40 times.
func seriesExp(x *big.Float, bits uint) *big.Float {
	const halvings = 40
	small := new(big.Float).SetMantExp(x, -halvings)
	sum, term := big.NewFloat(1).SetPrec(bits+2*halvings), big.NewFloat(1).SetPrec(bits+2*halvings)
	for n := 1.0; term.Sign() != 0 && term.MantExp(nil) > -int(sum.Prec()); n++ {
		sum.Add(sum, term.Mul(term, small).Quo(term, big.NewFloat(n)))
	}
	for range halvings {
		sum.Mul(sum, sum)
	}
	return sum
}

func TestIdentities(t *testing.T) {
	t.Run("float64", func(t *testing.T) { testIdentities(t, f64.Float(0)) })
	t.Run("double", func(t *testing.T) { testIdentities(t, double.Float{}) })
	t.Run("decimal", func(t *testing.T) { testIdentities(t, decimal.Zero(34)) })
	for _, bits := range []int{24, 128, 300, 1200} {
		t.Run(fmt.Sprint(bits), func(t *testing.T) { testIdentities(t, bigfloat.Zero(bits)) })
	}
}

func testIdentities[T arith.Field[T]](t *testing.T, like T) {
	ops, p := vec.For(like), like.Precision()
	long := uint(3*p + 100)
	exact := func(x T) *big.Float { return new(big.Float).SetPrec(long).SetRat(x.Rat()) }
	must := func(x T, err error) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return x
	}
	// requireClose allows a unit in the last place of scale.
	requireClose := func(what string, x T, got, want, scale *big.Float) {
		t.Helper()
		miss := new(big.Float).Sub(got, want)
		if miss.Sign() != 0 && miss.Quo(miss, scale).MantExp(nil) > 1-p {
			t.Fatalf("%s at %v is off by %.3g", what, x, miss)
		}
	}
	rng := rand.New(rand.NewPCG(1, 3))
	one := ops.FromFloat64(1)
	for i := range 12 {
		x := ops.Ldexp(like.FromRat(big.NewRat(rng.Int64N(2000)-1000, 997)), []int{0, 8, -p / 2, 3 - p}[i%4])
		want := seriesExp(exact(x), long)
		requireClose("Exp", x, exact(must(elementary.Exp(x))), want, want)

		for _, y := range []T{must(elementary.Exp(x)), x.Mul(x).Add(one)} {
			logarithm := exact(must(elementary.Log(y)))
			back := seriesExp(logarithm, long)
			requireClose("Log", y, back.Quo(back, exact(y)), big.NewFloat(1), logarithm)
		}

		square := x.Mul(x).Add(one)
		want.Sqrt(exact(square)).Mul(want, exact(square))
		requireClose("Pow", square, exact(must(elementary.Pow(square, ops.FromFloat64(1.5)))), want, want)
	}
	for _, c := range [][3]float64{{2, 10, 1024}, {-2, 3, -8}, {-2, -2, 0.25}, {9, 0.5, 3}, {0, 0, 1}, {0, 2, 0}, {1, 1e30, 1}, {-1, 1e30, 1}} {
		if got := must(elementary.Pow(ops.FromFloat64(c[0]), ops.FromFloat64(c[1]))); got.Cmp(ops.FromFloat64(c[2])) != 0 {
			t.Errorf("Pow(%v, %v) = %v", c[0], c[1], got)
		}
	}
}

func TestExtremeArguments(t *testing.T) {
	like := bigfloat.Zero(128)
	x := like.FromFloat64(-1e7)
	tiny, err := elementary.Exp(x)
	if err != nil {
		t.Fatal(err)
	}
	if back, err := elementary.Log(tiny); err != nil || back.Cmp(x) != 0 {
		t.Errorf("Log(Exp(%v)) = %v, %v", x, back, err)
	}
	if got, err := elementary.Exp(tiny); err != nil || got.Float64() != 1 {
		t.Errorf("Exp of nearly 0 = %v, %v", got, err)
	}
}

func TestErrors(t *testing.T) {
	number := vec.For(double.Float{}).FromFloat64
	errorOf := func(_ double.Float, err error) error { return err }
	for i, c := range []struct{ got, want error }{
		{errorOf(elementary.Log(number(0))), elementary.ErrDomain},
		{errorOf(elementary.Log(number(-1))), elementary.ErrDomain},
		{errorOf(elementary.Exp(number(math.NaN()))), elementary.ErrDomain},
		{errorOf(elementary.Pow(number(2), number(math.Inf(1)))), elementary.ErrDomain},
		{errorOf(elementary.Pow(number(-2), number(0.5))), elementary.ErrDomain},
		{errorOf(elementary.Pow(number(0), number(-1))), elementary.ErrDomain},
		{errorOf(elementary.Exp(number(710))), elementary.ErrRange},
		{errorOf(elementary.Exp(number(-800))), elementary.ErrRange},
		{errorOf(elementary.Exp(number(1e300))), elementary.ErrRange},
		{errorOf(elementary.Pow(number(1e300), number(-1e300))), elementary.ErrRange},
	} {
		if !errors.Is(c.got, c.want) {
			t.Errorf("case %d: got %v, want %v", i, c.got, c.want)
		}
	}
}

// Above 1024 bits the library updates a cache, which the race detector watches here.
func TestUseFromManyThreads(t *testing.T) {
	var group sync.WaitGroup
	for i := range 4 {
		group.Go(func() {
			got, err := elementary.Log(bigfloat.Zero(1500 + 100*i).FromFloat64(2))
			if err != nil || got.Float64() != math.Ln2 {
				t.Errorf("Log(2) = %.20g, %v", got, err)
			}
		})
	}
	group.Wait()
}
