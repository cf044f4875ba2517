package arith

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/xprec/xprec/internal/number/numtext"
)

// maxDigits limits both a text's length and its exponent, and so the time to read it.
const maxDigits = 100_000

// Parse returns the number s, correctly rounded to the precision of like. It is
// a decimal such as -1.25e-3, or a fraction of decimal integers such as -2/3.
//
// The error wraps [strconv.ErrSyntax] for any other form, and [strconv.ErrRange]
// if the number overflows T, or its length or its exponent exceeds 100,000.
func Parse[T Field[T]](like T, s string) (T, error) {
	r, err := parseRat(s)
	if err == nil {
		if x := like.FromRat(r); x.Sub(x).Rat() != nil {
			return x, nil
		}
		err = strconv.ErrRange
	}
	var zero T
	return zero, fmt.Errorf("number %.60q: %w", s, err)
}

// parseRat stands in for big.Rat.SetString, which also takes other bases and
// underscores, and can spend minutes on a short text.
func parseRat(s string) (*big.Rat, error) {
	if len(s) > maxDigits {
		return nil, strconv.ErrRange
	}
	if top, bottom, found := strings.Cut(s, "/"); found {
		num, den := parseInteger(top), parseInteger(bottom)
		if num == nil || !isDigits(bottom) || den.Sign() == 0 {
			return nil, strconv.ErrSyntax
		}
		return new(big.Rat).SetFrac(num, den), nil
	}
	mantissa, exponent := s, "0"
	if i := strings.IndexAny(s, "eE"); i >= 0 {
		mantissa, exponent = s[:i], s[i+1:]
	}
	whole, fraction, _ := strings.Cut(mantissa, ".")
	num, exp := parseInteger(whole+fraction), parseInteger(exponent)
	if num == nil || exp == nil || fraction != "" && !isDigits(fraction) {
		return nil, strconv.ErrSyntax
	}
	if exp.CmpAbs(big.NewInt(maxDigits)) > 0 {
		return nil, strconv.ErrRange
	}
	scale := int(exp.Int64()) - len(fraction)
	if scale < 0 {
		return new(big.Rat).SetFrac(num, numtext.Pow10(-scale)), nil
	}
	return new(big.Rat).SetInt(num.Mul(num, numtext.Pow10(scale))), nil
}

// parseInteger returns nil unless s is an optional sign and decimal digits.
func parseInteger(s string) *big.Int {
	n, _ := new(big.Int).SetString(s, 10)
	return n
}

func isDigits(s string) bool {
	return s != "" && strings.Trim(s, "0123456789") == ""
}
