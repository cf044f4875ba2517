package num

import (
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/vec"
)

// To returns the finite x: a compact decimal to within two roundings, and any
// other number to within eight.
func To[T arith.Field[T]](ops vec.Ops[T], x Number) T {
	if x.wide == nil && x.den1 == 0 {
		return ops.FromDecimal(x.coef, int(x.exp))
	}
	return fractionTo(ops, x)
}

// ToSlice applies [To] to each of x. Infinite entries become 0.
func ToSlice[T arith.Field[T]](ops vec.Ops[T], dst []T, x []Number) {
	var previous Number // models repeat their numbers in runs
	converted := ops.FromDecimal(0, 0)
	for i, v := range x {
		if v.IsInf() {
			v = Number{}
		}
		if v != previous {
			previous, converted = v, To(ops, v)
		}
		dst[i] = converted
	}
}

// fractionTo converts what is not a compact decimal.
func fractionTo[T arith.Field[T]](ops vec.Ops[T], x Number) T {
	const (
		safeExponent = 18 // the numerator stays in any number type's range
		float64Bits  = 53
	)
	if x.wide == nil && max(x.exp, -x.exp) <= safeExponent {
		return ops.FromDecimal(x.coef, int(x.exp)).Quo(ops.FromDecimal(int64(x.den()), 0))
	}
	if ops.Precision() <= float64Bits {
		if f := x.Approx(); isNormal(f) {
			return ops.FromFloat64(f)
		}
	}
	return ops.FromBig(x.Big(ops.Precision()))
}
