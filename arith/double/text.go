package double

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/number/numtext"
)

// Text returns x as described at [arith.Text]. Reading x back usually takes 32
// to 34 digits, but more the smaller its low part is.
func (x Float) Text(digits int) string {
	switch {
	case x.hi == 0:
		return "0"
	case !x.finite():
		return strconv.FormatFloat(x.hi, 'g', -1, 64)
	}
	hi, hiExp := split(x.hi)
	exact := numtext.Exact{Num: big.NewInt(hi), Exp: hiExp}
	lo, loExp := split(x.lo)
	if lo != 0 {
		exact.Num.Lsh(exact.Num, uint(hiExp-loExp)).Add(exact.Num, big.NewInt(lo))
		exact.Exp = loExp
	}
	switch {
	case digits > 0:
		return exact.Round(digits, digits)
	case lo == 0:
		// Only the whole expansion leaves no low part. Each binary place adds
		// less than a digit to it.
		return exact.Round(17+max(hiExp, -hiExp), numtext.PlainDigits)
	case lo == 1<<52 || lo == -1<<52:
		return exact.Within(loExp - 2) // the neighbour towards 0 is nearer
	}
	return exact.Within(loExp - 1)
}

// split returns f as mantissa·2^exp, with 53 bits in a mantissa that is not 0.
func split(f float64) (mantissa int64, exp int) {
	fraction, exp := math.Frexp(f)
	return int64(fraction * (1 << 53)), exp - 53
}

// String returns a short decimal that reads back as x.
func (x Float) String() string { return x.Text(0) }

// Format implements [fmt.Formatter] with the verbs and flags of [big.Float],
// correctly rounded. Without a precision %v, %s and %g give [Float.String].
func (x Float) Format(s fmt.State, verb rune) {
	if verb == 's' {
		verb = 'v'
	}
	_, hasPrecision := s.Precision()
	switch {
	case !x.finite() || x.hi == 0:
		_, _ = fmt.Fprintf(s, fmt.FormatString(s, verb), x.hi) // fmt reports its writer's errors
	case hasPrecision || !strings.ContainsRune("vgG", verb):
		x.big().Format(s, verb)
	case verb == 'G':
		numtext.WritePadded(s, strings.ToUpper(x.String()))
	default:
		numtext.WritePadded(s, x.String())
	}
}

// MarshalText returns the text of [Float.String].
func (x Float) MarshalText() ([]byte, error) { return []byte(x.String()), nil }

// UnmarshalText reads what [arith.Parse] does, and "+Inf", "-Inf" and "NaN".
func (x *Float) UnmarshalText(text []byte) error {
	if f, ok := numtext.NotFinite(string(text)); ok {
		*x = Float{hi: f}
		return nil
	}
	value, err := arith.Parse(*x, string(text))
	if err == nil {
		*x = value
	}
	return err
}
