// Package arith defines the numbers that xprec computes with.
//
// Every algorithm in xprec is generic over [Field]. The subpackages provide
// float64, double-double, binary floats of any precision and decimals; a type
// of your own works once it passes the test in package arithtest.
package arith

import "math/big"

// Field is a floating-point number with value semantics: no method changes its
// receiver or its argument, and copies may be used from several goroutines.
//
// A value carries its precision and makes constants like itself. The zero value
// of T must be the number 0; where precision varies by value, a result has the
// larger precision of its operands.
//
// No method panics. Overflow, division by zero and the root of a negative
// number give a value that is not finite, and so does arithmetic on such a value
// unless IEEE 754 would give a finite one.
type Field[T any] interface {
	Add(y T) T
	Sub(y T) T
	Mul(y T) T
	Quo(y T) T
	Neg() T
	Sqrt() T

	// Cmp returns -1, 0 or +1 as the receiver is below, equal to or above y.
	// The result is unspecified if either is not a number.
	Cmp(y T) int

	// Precision returns the number of significant bits, p. The relative error
	// of each operation is a small multiple of 2⁻ᵖ.
	Precision() int

	// FromRat returns r rounded to the receiver's precision.
	FromRat(r *big.Rat) T

	// Rat returns the exact value, or nil if it is not finite.
	Rat() *big.Rat
}
