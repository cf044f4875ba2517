// Package f64 makes float64 an [arith.Field].
//
// Every operation is that of IEEE 754, correctly rounded to 53 bits.
package f64

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"strconv"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/number/numtext"
	"github.com/xprec/xprec/internal/number/vec"
)

// Float is a float64 with the methods of [arith.Field].
type Float float64

// Add returns x + y.
func (x Float) Add(y Float) Float { return x + y }

// Sub returns x − y.
func (x Float) Sub(y Float) Float { return x - y }

// Mul returns x·y, which is never fused with a following addition.
func (x Float) Mul(y Float) Float { return Float(x * y) }

// Quo returns x/y.
func (x Float) Quo(y Float) Float { return x / y }

// Neg returns −x.
func (x Float) Neg() Float { return -x }

// Sqrt returns √x.
func (x Float) Sqrt() Float { return Float(math.Sqrt(float64(x))) }

// Cmp returns -1, 0 or +1 as x is below, equal to or above y.
func (x Float) Cmp(y Float) int { return cmp.Compare(x, y) }

// Precision returns 53.
func (Float) Precision() int { return vec.Float64Bits }

// FromRat returns the Float nearest to r.
func (Float) FromRat(r *big.Rat) Float {
	f, _ := r.Float64()
	return Float(f)
}

// Rat returns the exact value of x, or nil if it is not finite.
func (x Float) Rat() *big.Rat { return new(big.Rat).SetFloat64(float64(x)) }

// Float64 returns x.
func (x Float) Float64() float64 { return float64(x) }

// Text returns x as described at [arith.Text].
func (x Float) Text(digits int) string {
	switch size := abs(x); {
	case size == 0:
		return "0"
	case digits > 0:
		return strconv.FormatFloat(float64(x), 'g', digits, 64)
	case size >= 1e-4 && size < 1e21:
		return strconv.FormatFloat(float64(x), 'f', -1, 64)
	}
	return strconv.FormatFloat(float64(x), 'e', -1, 64)
}

// String returns the shortest decimal that reads back as x.
func (x Float) String() string { return x.Text(0) }

// Format implements [fmt.Formatter] with the verbs of float64, and %s for %v.
func (x Float) Format(s fmt.State, verb rune) {
	if verb == 's' {
		verb = 'v'
	}
	_, _ = fmt.Fprintf(s, fmt.FormatString(s, verb), float64(x)) // fmt reports its writer's errors
}

// MarshalText returns the text of [Float.String].
func (x Float) MarshalText() ([]byte, error) { return []byte(x.String()), nil }

// UnmarshalText reads what [arith.Parse] does, and "+Inf", "-Inf" and "NaN".
func (x *Float) UnmarshalText(text []byte) error {
	if f, ok := numtext.NotFinite(string(text)); ok {
		*x = Float(f)
		return nil
	}
	value, err := arith.Parse(*x, string(text))
	if err == nil {
		*x = value
	}
	return err
}
