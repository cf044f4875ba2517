// Package numtext turns exact binary and rational numbers into decimal text.
package numtext

import (
	"bytes"
	"math"
	"math/big"
	"strconv"
	"sync"
)

const (
	log10Of2 = math.Ln2 / math.Ln10

	// PlainDigits is the most digits before the point in text of no set
	// precision; larger numbers get an exponent, as with fmt's %v.
	PlainDigits = 21
)

// smallPowers covers the scalings of numbers of everyday size.
var smallPowers = sync.OnceValue(func() *[128]big.Int {
	var powers [128]big.Int
	powers[0].SetInt64(1)
	for n := 1; n < len(powers); n++ {
		powers[n].Mul(&powers[n-1], big.NewInt(10))
	}
	return &powers
})

// Pow10 returns 10ⁿ for n ≥ 0. The caller must not change it.
func Pow10(n int) *big.Int {
	if powers := smallPowers(); n < len(powers) {
		return &powers[n]
	}
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil)
}

// Exact is the number Num/Den·2^Exp. A nil Den is 1.
type Exact struct {
	Num, Den *big.Int
	Exp      int
}

// Round returns x rounded to digits > 0 significant digits, ties to even, in
// the style of fmt's %g. It has an exponent if it needs more than plain digits
// before the point.
func (x Exact) Round(digits, plain int) string {
	if x.Num.Sign() == 0 {
		return "0"
	}
	bits := x.Num.BitLen() + x.Exp
	if x.Den != nil {
		bits -= x.Den.BitLen()
	}
	// |x| > 2^(bits−1), so this leaves at least one digit to round off.
	scale := digits + 1 - int(math.Floor(float64(bits-1)*log10Of2))
	d, inexact := x.truncate(scale)
	rest := d.digits[digits:]
	beyondTie := inexact || len(bytes.TrimRight(rest[1:], "0")) > 0
	odd := d.digits[digits-1]&1 == 1
	d.cut(digits, rest[0] > '5' || rest[0] == '5' && (beyondTie || odd))
	return d.text(plain)
}

// Within returns a short decimal that is nearer to x than 2^radius, which is
// at most |x|/2²⁰.
func (x Exact) Within(radius int) string {
	scale := 2 - int(math.Floor(float64(radius)*log10Of2))
	d, _ := x.truncate(scale)
	// In units of the last digit the radius is from 100 to 1000, so at most one
	// multiple of 10⁴ is in reach, and some multiple of 10 always is.
	reach := int(math.Pow(10, float64(radius)*log10Of2+float64(scale))) - 1
	keep := len(d.digits) - 4
	tail := 0
	for _, c := range d.digits[keep:] {
		tail = 10*tail + int(c-'0')
	}
	unit := 10000
	for min(tail%unit+1, unit-tail%unit) > reach {
		unit /= 10
		keep++
	}
	d.cut(keep, 2*(tail%unit) >= unit)
	return d.text(PlainDigits)
}

// truncate returns x without what follows its scale-th decimal place, and
// whether that was anything.
func (x Exact) truncate(scale int) (d decimal, inexact bool) {
	num, den := new(big.Int).Abs(x.Num), x.Den
	switch {
	case scale >= 0:
		num.Mul(num, Pow10(scale))
	case den == nil:
		den = Pow10(-scale)
	default:
		den = new(big.Int).Mul(den, Pow10(-scale))
	}
	if x.Exp >= 0 {
		num.Lsh(num, uint(x.Exp))
	} else {
		inexact = num.TrailingZeroBits() < uint(-x.Exp)
		num.Rsh(num, uint(-x.Exp))
	}
	if den != nil {
		_, rest := num.QuoRem(num, den, new(big.Int))
		inexact = inexact || rest.Sign() != 0
	}
	digits := num.Append(nil, 10)
	return decimal{x.Num.Sign() < 0, digits, len(digits) - scale}, inexact
}

// decimal is ±0.digits·10^point.
type decimal struct {
	negative bool
	digits   []byte
	point    int
}

// cut keeps n digits, adds one to the last if up is set, and drops trailing zeros.
func (d *decimal) cut(n int, up bool) {
	if !up {
		d.digits = bytes.TrimRight(d.digits[:n], "0")
		return
	}
	d.digits = bytes.TrimRight(d.digits[:n], "9")
	if len(d.digits) == 0 {
		d.digits = []byte{'0'}
		d.point++
	}
	d.digits[len(d.digits)-1]++
}

func (d *decimal) text(plain int) string {
	out := make([]byte, 0, 64)
	if d.negative {
		out = append(out, '-')
	}
	exp := d.point - 1
	if exp >= -4 && exp < plain {
		return string(appendPlain(out, d.digits, d.point))
	}
	out = append(appendPlain(out, d.digits, 1), 'e', '+')
	if exp < 0 {
		out[len(out)-1], exp = '-', -exp
	}
	if exp < 10 {
		out = append(out, '0')
	}
	return string(strconv.AppendInt(out, int64(exp), 10))
}

func appendPlain(out, digits []byte, point int) []byte {
	switch {
	case point <= 0:
		return append(append(out, "0.000"[:2-point]...), digits...)
	case point < len(digits):
		return append(append(append(out, digits[:point]...), '.'), digits[point:]...)
	}
	out = append(out, digits...)
	for range point - len(digits) {
		out = append(out, '0')
	}
	return out
}

// NotFinite returns the value of "+Inf", "-Inf" or "NaN", and whether s is one of them.
func NotFinite(s string) (float64, bool) {
	switch s {
	case "+Inf":
		return math.Inf(1), true
	case "-Inf":
		return math.Inf(-1), true
	case "NaN":
		return math.NaN(), true
	}
	return 0, false
}
