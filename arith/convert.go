package arith

import (
	"math"
	"math/big"
	"strconv"

	"github.com/xprec/xprec/internal/number/numtext"
)

// Text returns x correctly rounded to so many significant digits, in the style
// of fmt's %g. With digits ≤ 0 it gives enough of them for [Parse] to return x.
// A value that is not finite is "+Inf", "-Inf" or "NaN".
//
// If T has a method Text(digits int) string, Text calls it.
func Text[T Field[T]](x T, digits int) string {
	if own, ok := any(x).(interface{ Text(digits int) string }); ok {
		return own.Text(digits)
	}
	r := x.Rat()
	if r == nil {
		return strconv.FormatFloat(notFinite(x), 'g', -1, 64)
	}
	exact := numtext.Exact{Num: r.Num(), Den: r.Denom()}
	if digits > 0 {
		return exact.Round(digits, digits)
	}
	// Any decimal of this length survives rounding to T, and 3 more digits tell
	// any two values of T apart.
	digits = max(1, int(float64(x.Precision()-1)*math.Ln2/math.Ln10))
	for more := 0; ; more++ {
		s := exact.Round(digits+more, numtext.PlainDigits)
		if back, err := Parse(x, s); more == 3 || err == nil && back.Cmp(x) == 0 {
			return s
		}
	}
}

// Float64 returns the float64 nearest to x.
//
// If T has a method Float64() float64, Float64 calls it.
func Float64[T Field[T]](x T) float64 {
	if own, ok := any(x).(interface{ Float64() float64 }); ok {
		return own.Float64()
	}
	r := x.Rat()
	if r == nil {
		return notFinite(x)
	}
	f, _ := r.Float64()
	return f
}

// Convert returns x correctly rounded to the type and precision of like.
// A value that is not finite stays so.
func Convert[S Field[S], T Field[T]](x S, like T) T {
	if r := x.Rat(); r != nil {
		return like.FromRat(r)
	}
	sign := new(big.Rat)
	if f := notFinite(x); !math.IsNaN(f) {
		sign.SetFloat64(math.Copysign(1, f))
	}
	var zero T
	return like.FromRat(sign).Quo(zero)
}

// notFinite returns the float64 like x, which is not finite. Only an infinity
// has a finite reciprocal.
func notFinite[T Field[T]](x T) float64 {
	if x.FromRat(big.NewRat(1, 1)).Quo(x).Rat() == nil {
		return math.NaN()
	}
	var zero T
	return math.Inf(x.Cmp(zero))
}
