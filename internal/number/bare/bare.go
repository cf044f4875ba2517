// Package bare gives tests a number type that has nothing but the methods of
// arith.Field, as a user's own might.
package bare

import (
	"cmp"
	"math"
	"math/big"
)

// Float is a float64 without kernels or optional methods.
type Float float64

func (x Float) Add(y Float) Float { return x + y }
func (x Float) Sub(y Float) Float { return x - y }
func (x Float) Mul(y Float) Float { return x * y }
func (x Float) Quo(y Float) Float { return x / y }
func (x Float) Neg() Float        { return -x }
func (x Float) Sqrt() Float       { return Float(math.Sqrt(float64(x))) }
func (x Float) Cmp(y Float) int   { return cmp.Compare(x, y) }
func (x Float) Precision() int    { return 53 }
func (x Float) Rat() *big.Rat     { return new(big.Rat).SetFloat64(float64(x)) }

func (Float) FromRat(r *big.Rat) Float {
	f, _ := r.Float64()
	return Float(f)
}
