package bigfloat

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

// precisions lie on and around every boundary between the representations.
var precisions = []int{1, 2, 24, 53, 63, 64, 65, 127, 128, 129, 189, 190, 191, 192, 193, 253, 254, 255, 256, 257, 320, 512, 1000}

// randomBig returns a number whose mantissa has long runs of equal bits, which
// bring out carries, ties and corrections of quotient digits.
func randomBig(rng *rand.Rand, prec, spread int) *big.Float {
	mantissa := big.NewInt(1)
	for mantissa.BitLen() < prec {
		run := uint(1 + rng.IntN([]int{1, 3, 64, 64, prec}[rng.IntN(5)]))
		fill := new(big.Int)
		switch rng.IntN(3) {
		case 0:
			fill.Lsh(one, run).Sub(fill, one)
		case 1:
			fill.SetUint64(rng.Uint64() >> (64 - min(run, 64)))
		}
		mantissa.Lsh(mantissa, run).Or(mantissa, fill)
	}
	f := new(big.Float).SetMode(big.ToZero).SetPrec(uint(prec)).SetInt(mantissa).SetMode(big.ToNearestEven)
	f.SetMantExp(f, rng.IntN(2*spread+1)-spread-mantissa.BitLen())
	if rng.IntN(2) == 0 {
		f.Neg(f)
	}
	return f
}

func fromBig(f *big.Float) Float { return Float{}.FromBig(f) }

func requireSame(t *testing.T, what string, got Float, want *big.Float, operands ...*big.Float) {
	t.Helper()
	if f := got.Big(); f == nil || f.Cmp(want) != 0 || f.Prec() != want.Prec() || got.Cmp(fromBig(want)) != 0 {
		for _, x := range operands {
			t.Logf("operand %s of %d bits", x.Text('p', 0), x.Prec())
		}
		t.Fatalf("%s = %x of %d bits, want %x of %d", what, got, got.Precision(), want, want.Prec())
	}
}

func TestAgreesWithBigFloat(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, prec := range precisions {
		for range 2000 {
			other := prec
			if rng.IntN(4) == 0 {
				other = precisions[rng.IntN(len(precisions))]
			}
			spread := []int{0, 1, 40, prec + 70}[rng.IntN(4)]
			a, b := randomBig(rng, prec, spread), randomBig(rng, other, spread)
			switch rng.IntN(8) {
			case 0: // nearly equal
				b.Add(a, b.SetMantExp(b, -rng.IntN(prec+1)))
			case 1: // a power of two
				b.SetPrec(1).SetPrec(uint(other))
			case 2: // few significant bits
				a.SetPrec(min(a.Prec(), 128)).SetPrec(uint(prec))
				b.SetPrec(min(b.Prec(), 128)).SetPrec(uint(other))
			}
			x, y := fromBig(a), fromBig(b)
			requireSame(t, "sum", x.Add(y), new(big.Float).Add(a, b), a, b)
			requireSame(t, "difference", x.Sub(y), new(big.Float).Sub(a, b), a, b)
			requireSame(t, "product", x.Mul(y), new(big.Float).Mul(a, b), a, b)
			requireSame(t, "quotient", y.Quo(x), new(big.Float).Quo(b, a), b, a)
			requireSame(t, "rounding", x.Round(other), new(big.Float).SetPrec(uint(other)).Set(a), a)
			if x.Cmp(y) != a.Cmp(b) {
				t.Fatalf("%x against %x gives %d", a, b, x.Cmp(y))
			}
		}
	}
}

func TestSqrtIsNearest(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 1))
	for _, prec := range precisions {
		for range 100 {
			a := randomBig(rng, prec, 100)
			a.Abs(a)
			// A root is never this close to a tie, so rounding twice does no harm.
			want := new(big.Float).SetPrec(uint(2*prec + 64)).Sqrt(a).SetPrec(uint(prec))
			requireSame(t, "root", fromBig(a).Sqrt(), want, a)
		}
	}
}

// Zeros, infinities and NaN behave as in float64, but for the sign of zero.
func TestSpecialValues(t *testing.T) {
	values := []float64{0, 1, -2, math.Inf(1), math.Inf(-1), math.NaN()}
	for _, like := range []Float{Zero(64), Zero(256), Zero(512)} {
		for _, a := range values {
			for _, b := range values {
				x, y := like.FromFloat64(a), like.FromFloat64(b)
				for i, got := range []Float{x.Add(y), x.Sub(y), x.Mul(y), x.Quo(y), x.Neg(), x.Mul(x).Sqrt()} {
					want := like.FromFloat64([]float64{a + b, a - b, a * b, a / b, -a, math.Sqrt(a * a)}[i])
					if got != want {
						t.Errorf("operation %d on %v and %v = %v, want %v", i, a, b, got, want)
					}
				}
			}
		}
	}
}

func TestEndsOfTheRange(t *testing.T) {
	for _, prec := range []int{128, 256, 512} {
		third := Zero(prec).FromRat(big.NewRat(1, 3))
		huge, tiny := kernels{}.Ldexp(third, maxExponent-2), kernels{}.Ldexp(third, 2-maxExponent)
		if huge.Add(tiny).Cmp(huge) != 0 || tiny.Sub(huge).Cmp(huge.Neg()) != 0 {
			t.Errorf("%d bits: a negligible term changes a sum", prec)
		}
		if huge.Mul(huge).IsFinite() || huge.Quo(tiny).IsFinite() || tiny.Mul(tiny).Sign() != 0 {
			t.Errorf("%d bits: no overflow or underflow", prec)
		}
		if huge.Mul(tiny).Cmp(third.Mul(third)) != 0 {
			t.Errorf("%d bits: precision is lost within the range", prec)
		}
	}
}

func TestConversions(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 1))
	for _, prec := range precisions {
		k := kernels{uint16(prec)}
		rounded := func() *big.Float { return new(big.Float).SetPrec(uint(prec)) }
		for range 300 {
			a := randomBig(rng, prec, []int{30, 1100}[rng.IntN(2)])
			x := fromBig(a)
			r, _ := a.Rat(nil)
			if got := x.Rat(); got.String() != r.String() {
				t.Fatalf("Rat of %x = %v", a, got)
			}
			r.Quo(r, big.NewRat(rng.Int64N(100)+1, 1))
			requireSame(t, "FromRat", x.FromRat(r), rounded().SetRat(r), a)

			hi, lo := k.Pair(x)
			if want, _ := a.Float64(); hi != want {
				t.Fatalf("Float64 of %x = %x", a, hi)
			}
			if math.Abs(hi) > 1e-250 && !math.IsInf(hi, 0) {
				pair := new(big.Float).SetPrec(4000).Add(big.NewFloat(hi), big.NewFloat(lo))
				requireSame(t, "FromPair", k.FromPair(hi, lo), rounded().Set(pair), a)
				if miss := pair.Sub(pair, a); miss.Sign() != 0 && miss.MantExp(nil) > a.MantExp(nil)-106 {
					t.Fatalf("Pair of %x = %x, %x", a, hi, lo)
				}
				if math.Abs(k.Log2(x)-math.Log2(math.Abs(hi))) > 1e-12 {
					t.Fatalf("Log2 of %x = %v", a, k.Log2(x))
				}
			}
			if !math.IsInf(hi, 0) {
				requireSame(t, "FromFloat64", k.FromFloat64(hi), rounded().SetFloat64(hi), a)
			}

			coef, exp := int64(rng.Uint64())>>rng.IntN(64), rng.IntN(81)-40
			r.SetString(big.NewInt(coef).String() + "e" + big.NewInt(int64(exp)).String())
			requireSame(t, "FromDecimal", k.FromDecimal(coef, exp), rounded().SetRat(r))

			back := Zero(prec)
			if err := back.UnmarshalText([]byte(x.String())); err != nil {
				t.Fatal(err)
			}
			requireSame(t, "text read back", back, a)
		}
	}
}

func TestZeroValueAdoptsPrecision(t *testing.T) {
	for _, prec := range precisions {
		x := Zero(prec).FromRat(big.NewRat(1, 3))
		if got := (Float{}).Add(x); got.Precision() != prec || got.Cmp(x) != 0 {
			t.Errorf("0 + x = %v of %d bits, want %v of %d", got, got.Precision(), x, prec)
		}
	}
}

func TestNarrowArithmeticDoesNotAllocate(t *testing.T) {
	for _, prec := range []int{53, 128, 256} {
		x := Zero(prec).FromRat(big.NewRat(1, 3))
		if n := testing.AllocsPerRun(10, func() { x = x.Add(x).Mul(x).Quo(x).Sub(x) }); n != 0 {
			t.Errorf("%d bits: %v allocations", prec, n)
		}
	}
}

// A tie is broken to even wherever the smaller term starts.
func TestTiesAtEveryGap(t *testing.T) {
	for _, prec := range precisions[2:] {
		for gap := 1; gap <= prec; gap++ {
			for _, sign := range []float64{1, -1} {
				a, half := big.NewFloat(1.5).SetPrec(uint(prec)), new(big.Float).SetMantExp(big.NewFloat(sign), -prec)
				for _, last := range []float64{0, 2} {
					b := new(big.Float).SetPrec(uint(prec)).SetMantExp(big.NewFloat(sign), -gap).SetPrec(uint(prec))
					b.Add(b, half).Add(b, new(big.Float).Mul(half, big.NewFloat(last)))
					requireSame(t, "sum", fromBig(a).Add(fromBig(b)), new(big.Float).Add(a, b), a, b)
				}
			}
		}
	}
}
