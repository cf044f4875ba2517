package arithtest_test

import (
	"cmp"
	"math"
	"math/big"
	"testing"

	"github.com/xprec/xprec/arith/arithtest"
)

// single makes float32 a number type.
type single float32

func (x single) Add(y single) single { return x + y }
func (x single) Sub(y single) single { return x - y }
func (x single) Mul(y single) single { return x * y }
func (x single) Quo(y single) single { return x / y }
func (x single) Neg() single         { return -x }
func (x single) Sqrt() single        { return single(math.Sqrt(float64(x))) }
func (x single) Cmp(y single) int    { return cmp.Compare(x, y) }
func (x single) Precision() int      { return 24 }
func (x single) Rat() *big.Rat       { return new(big.Rat).SetFloat64(float64(x)) }

func (single) FromRat(r *big.Rat) single {
	f, _ := r.Float32()
	return single(f)
}

func ExampleRun() {
	// In a test file of the type's package:
	_ = func(t *testing.T) { arithtest.Run(t, single(0)) }
}
