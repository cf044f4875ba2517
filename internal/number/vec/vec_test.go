package vec_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/decimal"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/dev/vectest"
	"github.com/xprec/xprec/internal/number/bare"
	"github.com/xprec/xprec/internal/number/vec"
)

func TestGeneric(t *testing.T) {
	t.Run("bare", func(t *testing.T) { vectest.Run(t, vec.For(bare.Float(0)), 9) })
	t.Run("double", func(t *testing.T) { vectest.Run(t, vec.Generic(double.Float{}), 9) })
	t.Run("bigfloat", func(t *testing.T) { vectest.Run(t, vec.Generic(bigfloat.Zero(200)), 9) })
	t.Run("decimal", func(t *testing.T) { vectest.Run(t, vec.Generic(decimal.Zero(30)), 9) })
}

func TestGenericFindsTheRange(t *testing.T) {
	if got := vec.For(bare.Float(0)).MaxExponent(); got < 1000 || got > 1022 {
		t.Errorf("float64 is said to reach 2^±%d", got)
	}
}

func TestConvert(t *testing.T) {
	convertFrom(t, f64.Float(0))
	convertFrom(t, double.Float{})
	convertFrom(t, bigfloat.Zero(80))
	convertFrom(t, bigfloat.Zero(300))
	convertFrom(t, decimal.Zero(40))
}

func convertFrom[S arith.Field[S]](t *testing.T, from S) {
	convert(t, from, f64.Float(0))
	convert(t, from, double.Float{})
	convert(t, from, bigfloat.Zero(300))
	convert(t, from, bare.Float(0))
}

func convert[S arith.Field[S], T arith.Field[T]](t *testing.T, from S, to T) {
	src := make([]S, 600) // more than one chunk
	for i := range src {
		src[i] = from.FromRat(big.NewRat(int64(2*i-601), 7))
	}
	src[0] = src[0].Quo(*new(S))
	ops, dst := vec.For(to), make([]T, len(src))
	vec.Convert(ops, dst, vec.For(from), src)
	if ops.Finite(dst[0]) {
		t.Errorf("%T to %T: an infinity becomes %v", from, to, dst[0])
	}
	for i := 1; i < len(src); i++ {
		miss, _ := new(big.Rat).Sub(new(big.Rat).Quo(dst[i].Rat(), src[i].Rat()), big.NewRat(1, 1)).Float64()
		if math.Abs(miss) > math.Ldexp(1, 1-min(to.Precision(), from.Precision())) {
			t.Fatalf("%T to %T: %v becomes %v", from, to, src[i], dst[i])
		}
	}
}
