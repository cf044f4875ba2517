package double

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestTextIsCorrectlyRoundedAndReadsBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 4000 {
		exp := random.IntN(200) - 100
		if i%8 == 0 {
			exp = random.IntN(2098) - 1074
		}
		x, digits := sample(random, exp), 1+random.IntN(40)
		if got, want := x.Text(digits), x.big().Text('g', digits); got != want {
			t.Fatalf("Text(%d) = %s, want %s", digits, got, want)
		}
		var back Float
		if err := back.UnmarshalText([]byte(x.String())); err != nil || back != x {
			t.Fatalf("%v reads back as %v, %v", x, back, err)
		}
	}
}

func TestShortDecimalsStayShort(t *testing.T) {
	for _, text := range []string{"0", "0.1", "-464.753", "1e-25", "1e+300", "123456789012", "0.0001", "+Inf", "-Inf", "NaN"} {
		var x Float
		if err := x.UnmarshalText([]byte(text)); err != nil {
			t.Fatal(err)
		}
		if got, _ := x.MarshalText(); string(got) != text {
			t.Errorf("%s comes back as %s", text, got)
		}
	}
}

func TestFormatAgreesWithFloat64(t *testing.T) {
	for _, format := range []string{"%v", "%g", "%G", "%e", "%.30f", "%.3g", "%+9.1f", "%-9v|", "%09g", "% g", "%12.4E"} {
		for _, f := range []float64{0, 2.5, -0.375, 0x1p-20, math.Inf(1), math.NaN()} {
			if got, want := fmt.Sprintf(format, FromFloat64(f)), fmt.Sprintf(format, f); got != want {
				t.Errorf("%s gives %q, want %q", format, got, want)
			}
		}
	}
}

func BenchmarkText(b *testing.B) {
	x := Float{}.FromRat(big.NewRat(1000, 7))
	for _, digits := range []int{0, 25} {
		b.Run(fmt.Sprint(digits), func(b *testing.B) {
			for b.Loop() {
				_ = x.Text(digits)
			}
		})
	}
}
