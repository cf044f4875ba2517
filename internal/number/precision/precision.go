// Package precision names the built-in arithmetics, and turns a name chosen at
// run time into a call of generic code.
package precision

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/decimal"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/number/ladder"
)

// The sizes that Parse accepts. The decimal ones span the same precisions.
const (
	MinBits, MaxBits     = 24, 16384
	MinDigits, MaxDigits = 8, 4932

	decimalPrefix = "decimal:"
)

// Precision is an arithmetic. The zero value is "no cap": a [bigfloat.Float] of
// precision 0.
type Precision struct {
	bits   int // if binary
	digits int // if decimal
}

// Parse reads "53" or "float64", "106" or "double", another number of bits, or
// "decimal:" and a number of digits.
func Parse(word string) (Precision, error) {
	switch word {
	case "float64":
		return Precision{bits: ladder.Float64Bits}, nil
	case "double":
		return Precision{bits: ladder.DoubleBits}, nil
	}
	size, isDecimal := strings.CutPrefix(word, decimalPrefix)
	n, err := strconv.Atoi(size)
	switch {
	case err == nil && isDecimal && n >= MinDigits && n <= MaxDigits:
		return Precision{digits: n}, nil
	case err == nil && !isDecimal && n >= MinBits && n <= MaxBits:
		return Precision{bits: n}, nil
	}
	return Precision{}, fmt.Errorf("precision %q is not float64, double, a number of bits from %d to %d, or decimal:N with N from %d to %d",
		word, MinBits, MaxBits, MinDigits, MaxDigits)
}

// String names p as lp.Rung does: "float64", "double", "256" or "decimal:34".
// It is empty for the zero value.
func (p Precision) String() string {
	switch {
	case p.digits > 0:
		return decimalPrefix + strconv.Itoa(p.digits)
	case p.bits == 0:
		return ""
	case p.bits == ladder.Float64Bits:
		return "float64"
	case p.bits == ladder.DoubleBits:
		return "double"
	}
	return strconv.Itoa(p.bits)
}

// Bits returns the Precision of p's numbers.
func (p Precision) Bits() int {
	if p.digits > 0 {
		return decimal.Zero(p.digits).Precision()
	}
	return p.bits
}

// Rung returns p as a ladder's top.
func (p Precision) Rung() ladder.Rung {
	rung, _ := Dispatch(p, struct{}{}, rungOf, rungOf, rungOf, rungOf)
	return rung
}

func rungOf[T arith.Field[T]](like T, _ struct{}) (ladder.Rung, error) { return ladder.Of(like), nil }

// Dispatch calls the one function that takes p's number type, with a zero of
// that precision. Go cannot pass a generic function, so name it four times:
//
//	func solve[T arith.Field[T]](like T, j job) (report, error)
//
//	r, err := precision.Dispatch(p, j, solve, solve, solve, solve)
func Dispatch[A, R any](p Precision, arg A,
	inFloat64 func(f64.Float, A) (R, error),
	inDouble func(double.Float, A) (R, error),
	inBigfloat func(bigfloat.Float, A) (R, error),
	inDecimal func(decimal.Float, A) (R, error),
) (R, error) {
	switch {
	case p.digits > 0:
		return inDecimal(decimal.Zero(p.digits), arg)
	case p.bits == ladder.Float64Bits:
		return inFloat64(0, arg)
	case p.bits == ladder.DoubleBits:
		return inDouble(double.Float{}, arg)
	}
	return inBigfloat(bigfloat.Zero(p.bits), arg)
}
