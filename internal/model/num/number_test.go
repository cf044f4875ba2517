package num

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
)

func randomDigits(rng *rand.Rand) string {
	lengths := [...]int{1, 1, 2, 3, 5, 9, 10, 18, 19, 20, 45}
	digits := []byte{byte('1' + rng.IntN(9))}
	for range lengths[rng.IntN(len(lengths))] - 1 {
		digits = append(digits, "01234567890059"[rng.IntN(14)])
	}
	return string(digits)
}

// randomNumber returns a parsed number and big.Rat's reading of the same text.
func randomNumber(t *testing.T, rng *rand.Rand) (Number, *big.Rat) {
	text := randomDigits(rng)
	switch rng.IntN(8) {
	case 0, 1:
		text += "/" + randomDigits(rng)
	case 2, 3:
		text += "." + randomDigits(rng)
	case 4:
		text = fmt.Sprintf("0.00%se%d", text, rng.IntN(60)-30)
	case 5:
		text += fmt.Sprintf("E%+d", rng.IntN(1400)-700)
	case 6:
		text = []string{"0", "1", "9223372036854775807", "9223372036854775808", "1/4294967295", "1/4294967297"}[rng.IntN(6)]
	}
	text = []string{"", "-", "+"}[rng.IntN(3)] + text
	x, err := Parse([]byte(text))
	r, ok := new(big.Rat).SetString(text)
	if err != nil || !ok {
		t.Fatalf("Parse(%q): %v", text, err)
	}
	return x, r
}

func TestArithmeticIsExactAndCanonical(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 10000 {
		x, a := randomNumber(t, rng)
		y, b := randomNumber(t, rng)
		check := func(op string, got Number, want *big.Rat) {
			if got.Rat().Cmp(want) != 0 || !got.Equal(FromRat(want)) || got.Sign() != want.Sign() {
				t.Fatalf("%v %s %v = %#v, want %v", x, op, y, got, want)
			}
		}
		check("and", x, a)
		check("+", x.Add(y), new(big.Rat).Add(a, b))
		check("-", x.Sub(y), new(big.Rat).Sub(a, b))
		check("+-", x.Add(y).Sub(y), a)
		check("*", x.Mul(y), new(big.Rat).Mul(a, b))
		if !y.IsZero() {
			check("/", x.Quo(y), new(big.Rat).Quo(a, b))
			check("/*", x.Quo(y).Mul(y), a)
		}
		if x.Cmp(y) != a.Cmp(b) || x.Add(y).Cmp(x) != b.Sign() || x.Equal(y) != (a.Cmp(b) == 0) {
			t.Fatalf("comparing %v with %v", x, y)
		}
	}
}

func TestTextAndFloatsKeepTheValue(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 10000 {
		x, r := randomNumber(t, rng)
		if back, err := Parse(x.Append(nil)); err != nil || !back.Equal(x) {
			t.Fatalf("%v reads back as %v, %v", r, back, err)
		}
		f, _ := r.Float64()
		if x.Float64() != f || Shortest(f).Float64() != f || FromFloat64(f).Float64() != f {
			t.Fatalf("%v: Float64 = %v, want %v", x, x.Float64(), f)
		}
		if isNormal(f) && (math.Abs(x.Approx()/f-1) > ApproxError || math.Abs(x.Log2()-math.Log2(math.Abs(f))) > 1e-9) {
			t.Fatalf("%v: Approx = %v, Log2 = %v", x, x.Approx(), x.Log2())
		}
		rounded, _ := x.Big(100).Rat(nil)
		if miss := FromRat(rounded).Sub(x); !miss.IsZero() && miss.Log2() > x.Log2()-100 {
			t.Fatalf("%v: Big misses by %v", x, miss)
		}
	}
}

func TestParseForms(t *testing.T) {
	for text, want := range map[string]string{
		"1.5D2": "150", "1d-2": "0.01", ".5": "0.5", "5.": "5", "010/08": "1.25", "-2/6": "-1/3",
		"-0": "0", "0e999999999999": "0", "-Infinity": "-inf", "+INF": "inf", "1e20000": "1e20000",
		"100.000000000000000000000": "100", "0.000012": "1.2e-5",
	} {
		if x, err := Parse([]byte(text)); err != nil || x.String() != want {
			t.Errorf("Parse(%q) = %v, %v; want %s", text, x, err, want)
		}
	}
	long := strings.Repeat("7", MaxDigits+1)
	for want, texts := range map[error][]string{
		ErrSyntax: {"", "-", ".", "e5", "1e", "1e+", "0x10", "1_0", "NaN", "1,5", "1.2.3", "--1", " 1", "1 ",
			"1/", "/2", "1/-2", "1.5/2", "1/2/3", "1e1.5", "infinite"},
		ErrDigits:          {long, "1/" + long},
		ErrExponent:        {"1e999999999999999999999", "10e20000", "0.1e-20000"},
		ErrZeroDenominator: {"1/0", "0/00"},
	} {
		for _, text := range texts {
			if _, err := Parse([]byte(text)); !errors.Is(err, want) {
				t.Errorf("Parse(%.20q): %v, want %v", text, err, want)
			}
		}
	}
}

func TestInfinities(t *testing.T) {
	inf, two := Inf(1), Int(2)
	for i, pair := range [][2]Number{
		{inf.Add(two), inf}, {two.Sub(inf), Inf(-1)}, {inf.Mul(two.Neg()), Inf(-1)},
		{inf.Mul(Number{}), {}}, {two.Quo(inf), {}}, {inf.Quo(two.Neg()), Inf(-1)},
	} {
		if pair[0] != pair[1] {
			t.Errorf("case %d: %v, want %v", i, pair[0], pair[1])
		}
	}
	if inf.Cmp(Decimal(1, 9999)) != 1 || Inf(-1).Cmp(two.Neg()) != -1 || inf.Cmp(inf) != 0 || Inf(-1).Cmp(inf) != -1 {
		t.Error("infinities are out of order")
	}
}

func BenchmarkParse(b *testing.B) {
	for _, text := range []string{"-1.", "0.301", "1.2345678901234e-05", "0.1234567890123456789012345678901234567891"} {
		b.Run(text, func(b *testing.B) {
			input := []byte(text)
			b.SetBytes(int64(len(input)))
			for b.Loop() {
				_, _ = Parse(input)
			}
		})
	}
}
