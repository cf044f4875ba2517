package decimal

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/number/numtext"
)

// Text returns x as described at [arith.Text]. With digits ≤ 0 it is exact.
func (x Float) Text(digits int) string {
	if x.value == nil || !x.IsFinite() {
		return strconv.FormatFloat(x.Float64(), 'g', -1, 64)
	}
	num, den := x.fraction()
	if digits <= 0 {
		return numtext.Exact{Num: num, Den: den}.Round(x.digits, numtext.PlainDigits)
	}
	return numtext.Exact{Num: num, Den: den}.Round(digits, digits)
}

// String returns x exactly.
func (x Float) String() string { return x.Text(0) }

// Format implements [fmt.Formatter] with the verbs %e, %f, %g, %v and %s, and
// float64's flags. Without a precision %v, %s and %g give [Float.String].
func (x Float) Format(s fmt.State, verb rune) {
	if verb == 's' {
		verb = 'v'
	}
	places, hasPrecision := s.Precision()
	if !hasPrecision {
		places = 6
	}
	switch {
	case !strings.ContainsRune("eEfFgGv", verb):
		_, _ = fmt.Fprintf(s, "%%!%c(decimal.Float=%s)", verb, x.String()) // fmt reports its writer's errors
	case x.value == nil || !x.IsFinite():
		_, _ = fmt.Fprintf(s, fmt.FormatString(s, verb), x.Float64())
	case verb == 'e' || verb == 'E':
		x.formatRounded(s, verb, places+1-x.order())
	case verb == 'f' || verb == 'F':
		x.formatRounded(s, verb, places)
	case hasPrecision:
		x.formatRounded(s, verb, max(places, 1)-x.order())
	case verb == 'G':
		numtext.WritePadded(s, strings.ToUpper(x.String()))
	default:
		numtext.WritePadded(s, x.String())
	}
}

// formatRounded rounds x to so many places after the point, and lets a binary
// number that is close enough to have the same digits lay them out.
func (x Float) formatRounded(s fmt.State, verb rune, places int) {
	coef, exp := x.parts()
	kept := x.order() + places
	if drop := -places - exp; drop > 0 {
		coef, exp = dropDigits(coef, min(drop, x.digits+1)), -places
	}
	f := x.round(coef.Abs(coef), exp, false).big(4*max(kept, 0) + 64)
	if x.Sign() < 0 {
		f.Neg(f)
	}
	f.Format(s, verb)
}

// MarshalText returns the text of [Float.String]. It does not record the precision.
func (x Float) MarshalText() ([]byte, error) { return []byte(x.String()), nil }

// UnmarshalText reads what [arith.Parse] does, and "+Inf", "-Inf" and "NaN". It
// rounds to x's precision; if that is 0, it takes enough for all the digits.
func (x *Float) UnmarshalText(text []byte) error {
	like := *x
	if like.digits == 0 {
		like = Zero(max(defaultDigits, len(text)))
	}
	if f, ok := numtext.NotFinite(string(text)); ok {
		*x = like.notFinite(f)
		return nil
	}
	value, err := arith.Parse(like, string(text))
	if err == nil {
		*x = value
	}
	return err
}
