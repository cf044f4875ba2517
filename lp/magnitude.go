package lp

import (
	"fmt"
	"math"
	"strconv"
)

// Magnitude is the size of an error or a tolerance. It has few digits, but
// reaches far below the smallest float64. The zero value is exactly 0.
type Magnitude struct {
	digits  float64
	nonzero bool
}

// MagnitudeOfDigits returns 10^−digits: 0 for +Inf, and infinity for -Inf or NaN.
func MagnitudeOfDigits(digits float64) Magnitude {
	switch {
	case math.IsInf(digits, 1):
		return Magnitude{}
	case math.IsNaN(digits):
		digits = math.Inf(-1)
	}
	return Magnitude{digits, true}
}

// Digits returns −log₁₀ m, which is +Inf for 0.
func (m Magnitude) Digits() float64 {
	if !m.nonzero {
		return math.Inf(1)
	}
	return m.digits
}

// Float64 returns m, or 0 if it is below float64's range.
func (m Magnitude) Float64() float64 { return math.Pow(10, -m.Digits()) }

// String rounds m up to two significant digits, as in "0", "1e-25", "2.4e-31" or "inf".
func (m Magnitude) String() string {
	if !m.nonzero {
		return "0"
	}
	if math.IsInf(m.digits, -1) {
		return "inf"
	}
	const slack = 1e-9 // keeps the logarithm's own rounding from bumping a digit
	exponent := math.Floor(-m.digits + slack)
	tenths := math.Ceil(math.Pow(10, 1-m.digits-exponent) * (1 - slack))
	if tenths >= 100 {
		tenths, exponent = 10, exponent+1
	}
	return fmt.Sprintf("%se%d", strconv.FormatFloat(tenths/10, 'f', -1, 64), int(exponent))
}

// MarshalText returns the text of [Magnitude.String].
func (m Magnitude) MarshalText() ([]byte, error) { return []byte(m.String()), nil }
