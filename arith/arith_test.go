package arith_test

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/number/bare"
)

func TestParseRefuses(t *testing.T) {
	for want, texts := range map[error][]string{
		strconv.ErrSyntax: {"", ".", "-", "e5", "1e", "0x10", "1_0", ".-5", "1.2.3", "1/0", "1/-2", "1.5/2", "/2", " 1", "Inf", "NaN", "1e1.5", "1p3"},
		strconv.ErrRange:  {"1e309", "1e999999999", "1e-99999999999999999999", strings.Repeat("1", 200_000)},
	} {
		for _, text := range texts {
			if _, err := arith.Parse(f64.Float(0), text); !errors.Is(err, want) {
				t.Errorf("%.20q gives %v, want %v", text, err, want)
			}
		}
	}
}

func TestParseReadsFractionsInDecimal(t *testing.T) {
	if x, err := arith.Parse(f64.Float(0), "-010/04"); x != -2.5 {
		t.Errorf("got %v, %v", x, err)
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range []string{"1", "+.5", "-5.E+2", "1e-400", "4.9e-324", "9007199254740993", "0.1"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, err := arith.Parse(f64.Float(0), text)
		want, theirs := strconv.ParseFloat(text, 64)
		plain := strings.Trim(text, "0123456789+-.eE") == ""
		if !plain || errors.Is(err, strconv.ErrRange) {
			return
		}
		if (err == nil) != (theirs == nil) || err == nil && float64(got) != want {
			t.Errorf("%q gives %v, %v; strconv gives %v, %v", text, got, err, want, theirs)
		}
	})
}

func TestTextWithoutHelpFromTheType(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	values := []float64{0, 2.5, 3.5, 0.125, 999.5, 1e21, 1e-5, 100, math.MaxFloat64, math.Inf(1), math.Inf(-1), math.NaN()}
	for range 300 {
		values = append(values, math.Ldexp(random.NormFloat64(), random.IntN(200)-100))
	}
	for _, f := range values {
		for digits := range 20 {
			if got, want := arith.Text(bare.Float(f), digits), f64.Float(f).Text(digits); got != want {
				t.Errorf("%d digits of %v are %s, want %s", digits, f, got, want)
			}
		}
	}
}

func TestConvertKeepsEveryFloat64(t *testing.T) {
	for _, f := range []float64{0, 0.1, -1e300, 5e-324, math.Inf(1), math.Inf(-1), math.NaN()} {
		got := arith.Float64(arith.Convert(arith.Convert(f64.Float(f), double.Float{}), bare.Float(0)))
		if cmp.Compare(got, f) != 0 {
			t.Errorf("%v becomes %v", f, got)
		}
	}
}
