package double

import (
	"cmp"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

// sample returns a value near 2^exp. Its parts often lie next to a power of
// two, where relative errors are largest.
func sample(random *rand.Rand, exp int) Float {
	part := func(exp int) float64 {
		steps := float64(random.Uint64() >> (12 + random.IntN(2)*random.IntN(53)))
		mantissa := [...]float64{1 + steps*0x1p-52, 2 - (steps+1)*0x1p-52}[random.IntN(2)]
		return math.Ldexp(math.Copysign(mantissa, random.NormFloat64()), exp)
	}
	for {
		gap := [...]int{54, 54, 55, 54 + random.IntN(70), 3000}[random.IntN(5)]
		if x := fastTwoSum(part(exp), part(exp-gap)); x.finite() {
			return x
		}
	}
}

func exact() *big.Float { return new(big.Float).SetPrec(2400) }

// checkBound requires got to be normalized and within bound·u² of want, or
// infinite just if want overflows.
func checkBound(t *testing.T, name string, x, y, got Float, want *big.Float, bound float64) {
	t.Helper()
	if rounded, _ := want.Float64(); !got.finite() {
		if math.Abs(rounded) < math.MaxFloat64 || got != (Float{hi: math.Inf(want.Sign())}) {
			t.Fatalf("%s(%x, %x) = %x, want %g", name, [2]float64{x.hi, x.lo}, [2]float64{y.hi, y.lo}, got.hi, rounded)
		}
		return
	}
	miss := exact().Sub(got.big(), want)
	limit := new(big.Float).Mul(want, big.NewFloat(bound*0x1p-106))
	if want.MantExp(nil) < -916 {
		limit.Abs(limit).Add(limit, big.NewFloat(0x1p-1072))
	}
	if got.hi+got.lo != got.hi || miss.Abs(miss).Cmp(limit.Abs(limit)) > 0 {
		t.Fatalf("%s(%x, %x) is off by %.3g, more than %.3g", name, [2]float64{x.hi, x.lo}, [2]float64{y.hi, y.lo}, miss, limit)
	}
}

func checkOperations(t *testing.T, x, y Float) {
	t.Helper()
	a, b := x.big(), y.big()
	checkBound(t, "Add", x, y, x.Add(y), exact().Add(a, b), 3)
	checkBound(t, "Sub", x, y, x.Sub(y), exact().Sub(a, b), 3)
	checkBound(t, "Mul", x, y, x.Mul(y), exact().Mul(a, b), 6)
	checkBound(t, "Quo", x, y, x.Quo(y), new(big.Float).SetPrec(200).Quo(a, b), 12)
	if x.hi > 0 {
		checkBound(t, "Sqrt", x, x, x.Sqrt(), new(big.Float).SetPrec(200).Sqrt(a), 4)
	}
}

func TestErrorBounds(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 12000 {
		checkOperations(t, sample(random, 0), sample(random, random.IntN(3)*(random.IntN(120)-60)))
	}
}

func TestErrorBoundsUnderCancellation(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 12000 {
		x := sample(random, 0)
		y := x.Add(sample(random, -2-random.IntN(120)))
		checkOperations(t, x, y)
		checkOperations(t, x, y.Neg())
	}
}

func TestErrorBoundsAtTheEndsOfTheRange(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	exponents := []int{1023, 1023, 1022, 970, 512, 511, 1, 0, -1, -107, -458, -512, -916}
	for range 12000 {
		checkOperations(t, sample(random, exponents[random.IntN(len(exponents))]), sample(random, exponents[random.IntN(len(exponents))]))
	}
}

func TestAddMulBound(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for range 12000 {
		y, z := sample(random, 0), sample(random, 0)
		x := sample(random, 5-random.IntN(120)).Sub(y.Mul(z).times(float64(random.IntN(2))))
		product := exact().Mul(y.big(), z.big())
		got := addMul(x, y, z)
		miss := exact().Sub(got.big(), x.big())
		size, _ := miss.Sub(miss, product).Float64()
		if got.hi+got.lo != got.hi || math.Abs(size) > 14*0x1p-106*(math.Abs(x.hi)+math.Abs(y.hi*z.hi)) {
			t.Fatalf("%v + %v·%v is off by %g", x, y, z, size)
		}
	}
}

func TestSpecialValuesBehaveAsInFloat64(t *testing.T) {
	values := []float64{0, 1, -4, 0x1p1022, -0x1p1022, 0x1p-1074, math.Inf(1), math.Inf(-1), math.NaN()}
	for _, a := range values {
		for _, b := range values {
			x, y := FromFloat64(a), FromFloat64(b)
			got := []Float{x.Add(y), x.Sub(y), x.Mul(y), x.Quo(y), x.Sqrt()}
			for i, want := range []float64{a + b, a - b, a * b, a / b, math.Sqrt(a)} {
				if cmp.Compare(got[i].hi, want) != 0 {
					t.Errorf("operation %d on %g and %g gives %v, want %g", i, a, b, got[i], want)
				}
			}
		}
	}
}

func TestFromRatIsNearest(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	for range 3000 {
		// Just off a tie between two low parts, or on it.
		x := sample(random, []int{0, 1000, -1000, -1060}[random.IntN(4)])
		r := new(big.Rat).SetFloat64(math.Nextafter(x.lo, 1) - x.lo)
		r.Mul(r, big.NewRat(3<<60+random.Int64N(3)-1, 6<<60)).Add(r, x.Rat())
		hi, _ := r.Float64()
		lo, _ := new(big.Rat).Sub(r, new(big.Rat).SetFloat64(hi)).Float64()
		if got := x.FromRat(r); got != fastTwoSum(hi, lo) {
			t.Fatalf("FromRat gives %x + %x, want %x + %x", got.hi, got.lo, hi, lo)
		}
	}
}
