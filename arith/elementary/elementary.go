// Package elementary provides Exp, Log and Pow in any [arith.Field], so that a
// model's data can be computed to full precision.
//
// A result is computed in [big.Float] with 64 spare bits, by
// github.com/ALTree/bigfloat, and then rounded once. To start from a *big.Float,
// wrap it with bigfloat.Float{}.FromBig.
package elementary

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/number/vec"
)

var (
	// ErrDomain is wrapped if an argument is not finite, or the function is
	// not defined for it.
	ErrDomain = errors.New("argument outside the domain")
	// ErrRange is wrapped if the result overflows the number type, or underflows to 0.
	ErrRange = errors.New("result out of range")
)

// Exp returns eˣ at x's precision.
func Exp[T arith.Field[T]](x T) (T, error) {
	return evaluate("Exp", x, x, func(x, _ *big.Float, bits uint) (*big.Float, error) { return exp(x, bits) })
}

// Log returns the natural logarithm of x > 0, at x's precision.
func Log[T arith.Field[T]](x T) (T, error) {
	return evaluate("Log", x, x, func(x, _ *big.Float, bits uint) (*big.Float, error) {
		if x.Sign() <= 0 {
			return nil, ErrDomain
		}
		return log(x, bits), nil
	})
}

// Pow returns xʸ at the larger of their precisions. A negative x needs an integer
// y, and 0 a y that is not negative; 0⁰ is 1.
func Pow[T arith.Field[T]](x, y T) (T, error) { return evaluate("Pow", x, y, pow) }

const guardBits = 64

// evaluate rounds f(x, y), which is right to the given number of bits.
func evaluate[T arith.Field[T]](name string, x, y T, f func(x, y *big.Float, bits uint) (*big.Float, error)) (T, error) {
	like := x
	if y.Precision() > x.Precision() {
		like = y
	}
	ops := vec.For(like)
	fail := func(err error) (zero T, _ error) { return zero, fmt.Errorf("elementary.%s: %w", name, err) }
	if !ops.Finite(x) || !ops.Finite(y) {
		return fail(ErrDomain)
	}
	bits := uint(ops.Precision() + guardBits)
	exact, err := f(argument(x, bits), argument(y, bits), bits)
	if err != nil {
		return fail(err)
	}
	result := ops.FromBig(exact)
	if !ops.Finite(result) || ops.Sign(result) != exact.Sign() {
		return fail(ErrRange)
	}
	return result, nil
}

// argument returns a binary x exactly. Another type, such as a decimal, gets
// enough bits for a result that is ill-conditioned, as the logarithm is near 1.
func argument[T arith.Field[T]](x T, bits uint) *big.Float {
	r := x.Rat()
	significant := uint(r.Num().BitLen()) - r.Num().TrailingZeroBits()
	if r.IsInt() || r.Denom().TrailingZeroBits() == uint(r.Denom().BitLen()-1) {
		return new(big.Float).SetPrec(max(significant, 1)).SetRat(r)
	}
	return new(big.Float).SetPrec(2 * bits).SetRat(r)
}
