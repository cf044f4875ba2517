package bigfloat

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/number/numtext"
)

// Text returns x as described at [arith.Text].
func (x Float) Text(digits int) string {
	if !x.regular() {
		return strconv.FormatFloat(x.float64(), 'g', -1, 64)
	}
	w := newWorkspace(0)
	defer w.release()
	t := w.term(&x, 0)
	exact := numtext.Exact{Num: t.mag, Exp: t.exp}
	if x.neg {
		exact.Num = w.sum.Neg(t.mag)
	}
	if digits > 0 {
		return exact.Round(digits, digits)
	}
	const fewestBits = 21 // that Within accepts
	radius := x.exponent() - max(int(x.prec), fewestBits) - 1
	if x.isPowerOfTwo() {
		radius-- // the neighbour towards 0 is nearer
	}
	return exact.Within(radius)
}

// String returns a short decimal that reads back as x at its precision.
func (x Float) String() string { return x.Text(0) }

// Format implements [fmt.Formatter] with the verbs and flags of [big.Float].
// Without a precision %v, %s and %g give [Float.String].
func (x Float) Format(s fmt.State, verb rune) {
	if verb == 's' {
		verb = 'v'
	}
	_, hasPrecision := s.Precision()
	switch {
	case !x.regular():
		_, _ = fmt.Fprintf(s, fmt.FormatString(s, verb), x.float64()) // fmt reports its writer's errors
	case hasPrecision || !strings.ContainsRune("vgG", verb):
		x.Big().Format(s, verb)
	case verb == 'G':
		numtext.WritePadded(s, strings.ToUpper(x.String()))
	default:
		numtext.WritePadded(s, x.String())
	}
}

// MarshalText returns the text of [Float.String]. It does not record the precision.
func (x Float) MarshalText() ([]byte, error) { return []byte(x.String()), nil }

// UnmarshalText reads what [arith.Parse] does, and "+Inf", "-Inf" and "NaN". It
// rounds to x's precision; if that is 0, it takes enough bits for all the digits.
func (x *Float) UnmarshalText(text []byte) error {
	like := *x
	if like.prec == 0 {
		like = Zero(max(defaultPrecision, 4*len(text)))
	}
	if f, ok := numtext.NotFinite(string(text)); ok {
		*x = like.FromFloat64(f)
		return nil
	}
	value, err := arith.Parse(like, string(text))
	if err == nil {
		*x = value
	}
	return err
}
