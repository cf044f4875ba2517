package decimal

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/xprec/xprec/internal/number/numtext"
	"github.com/xprec/xprec/internal/number/vec"
)

// digitCounts surround the lengths at which the library changes representation.
var digitCounts = []int{1, 2, 8, 16, 18, 19, 20, 21, 34, 38, 39, 40, 100}

func rat(t *testing.T, text string) *big.Rat {
	t.Helper()
	r, ok := new(big.Rat).SetString(text)
	if !ok {
		t.Fatalf("%q is not a number", text)
	}
	return r
}

// randomFloat returns a number rich in runs of 0 and 9, and in fives.
func randomFloat(rng *rand.Rand, digits, spread int) Float {
	text := strconv.Itoa(1 + rng.IntN(9))
	if rng.IntN(16) == 0 {
		text = []string{"18446744073709551615", "18446744073709551616", "9", "1"}[rng.IntN(4)]
	}
	for len(text) < digits {
		text += strings.Repeat(string("0099512345678"[rng.IntN(13)]), 1+rng.IntN(1+rng.IntN(2)*digits))
	}
	length := []int{digits, digits, 1 + rng.IntN(digits)}[rng.IntN(3)]
	coef, _ := new(big.Int).SetString([]string{"", "-"}[rng.IntN(2)]+text[:length], 10)
	return Zero(digits).round(coef, rng.IntN(2*spread+1)-spread-length, false)
}

// nearest rounds r by the way of its text, which shares no code with the library.
func nearest(t *testing.T, r *big.Rat, digits int) *big.Rat {
	t.Helper()
	return rat(t, numtext.Exact{Num: r.Num(), Den: r.Denom()}.Round(digits, digits))
}

func TestOperationsAreCorrectlyRounded(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, digits := range digitCounts {
		for range 800 {
			other := digits
			if rng.IntN(4) == 0 {
				other = 1 + rng.IntN(digits)
			}
			spread := []int{0, 1, digits + 3}[rng.IntN(3)]
			x, y := randomFloat(rng, digits, spread), randomFloat(rng, other, spread)
			a, b := x.Rat(), y.Rat()
			check := func(what string, got Float, exact *big.Rat) {
				if want := nearest(t, exact, digits); got.Rat().Cmp(want) != 0 || got.Cmp(x.FromRat(want)) != 0 {
					t.Fatalf("%s of %v and %v at %d digits = %v, want %v", what, x, y, digits, got.value, x.FromRat(want))
				}
			}
			check("sum", x.Add(y), new(big.Rat).Add(a, b))
			check("difference", x.Sub(y), new(big.Rat).Sub(a, b))
			check("product", x.Mul(y), new(big.Rat).Mul(a, b))
			check("quotient", x.Quo(y), new(big.Rat).Quo(a, b))
			check("reverse quotient", y.Quo(x), new(big.Rat).Quo(b, a))
			check("fraction", x.FromRat(new(big.Rat).Quo(a, b)), new(big.Rat).Quo(a, b))
			for op, got := range []Float{x.Add(y), x.Sub(y), x.Mul(y), x.Quo(y)} {
				if twin := x.applyPortably(operation(op), y); twin.Cmp(got) != 0 {
					t.Fatalf("operation %d on %v and %v = %v without the library, want %v", op, x, y, twin, got)
				}
			}
			if x.Cmp(y) != a.Cmp(b) {
				t.Fatalf("%v against %v gives %d", x, y, x.Cmp(y))
			}
		}
	}
}

func TestSqrtIsNearest(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, digits := range digitCounts {
		for range 200 {
			x := randomFloat(rng, digits, 9)
			if x.Sign() < 0 {
				x = x.Neg()
			}
			root, _ := new(big.Float).Sqrt(x.big(10*digits + 100)).Rat(nil)
			if got := x.Sqrt(); got.Rat().Cmp(nearest(t, root, digits)) != 0 {
				t.Fatalf("root of %v at %d digits = %v", x, digits, got)
			}
		}
	}
}

func TestDecimalDataIsExact(t *testing.T) {
	ops := vec.For(Zero(34))
	if sum := ops.FromDecimal(1, -1).Add(ops.FromDecimal(2, -1)); sum.Cmp(ops.FromDecimal(3, -1)) != 0 {
		t.Errorf("0.1 + 0.2 = %v", sum)
	}
}

func TestEndsOfTheRange(t *testing.T) {
	ops := vec.For(Zero(34))
	huge, tiny := ops.FromDecimal(3, maxExponent-1), ops.FromDecimal(7, 1-maxExponent)
	if huge.Add(tiny).Cmp(huge) != 0 || huge.Sub(huge).Add(tiny).Cmp(tiny) != 0 || tiny.Sub(huge).Cmp(huge.Neg()) != 0 {
		t.Error("a negligible term changes a sum")
	}
	if huge.Mul(huge).IsFinite() || tiny.Mul(tiny).Sign() != 0 || huge.Mul(tiny).String() != "21" {
		t.Error("wrong overflow or underflow")
	}
	if got, want := ops.Log2(huge), (maxExponent-1)*bitsPerDigit+math.Log2(3); math.Abs(got-want) > 1e-6 {
		t.Errorf("Log2 = %v, want %v", got, want)
	}
}

// Small multiples of 2⁻⁶ are exact in both bases, and many are ties.
func TestFormatAgreesWithFloat64(t *testing.T) {
	ops := vec.For(Zero(34))
	for _, format := range []string{"%v", "%e", "%f", "%.0f", "%.2f", "%+.1e", "%.3g", "%10.2E", "%-8.1f", "%08.3f", "%9v"} {
		for n := -700; n < 700; n += 3 {
			f := float64(n) / 64
			if got, want := fmt.Sprintf(format, ops.FromFloat64(f)), fmt.Sprintf(format, f); got != want {
				t.Fatalf("%s of %v = %q, want %q", format, f, got, want)
			}
		}
	}
	if got := fmt.Sprintf("%.1f %.25f", ops.FromDecimal(25, -2), ops.FromDecimal(1, -1)); got != "0.2 0.1"+strings.Repeat("0", 24) {
		t.Errorf("decimal ties and long fractions give %q", got)
	}
}
