package num

import "github.com/xprec/xprec/internal/vec"

// To returns the finite x to within four roundings, and a compact decimal to
// within two.
func To[T any](ops vec.Ops[T], x Number) T {
	if x.wide == nil && x.den1 == 0 {
		return ops.FromDecimal(x.coef, int(x.exp))
	}
	return fractionTo(ops, x)
}

// ToSlice applies [To] to each of x. Infinite entries become 0.
func ToSlice[T any](ops vec.Ops[T], dst []T, x []Number) {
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
func fractionTo[T any](ops vec.Ops[T], x Number) T {
	const safeExponent = 18 // the numerator stays in any number type's range
	if x.wide != nil || max(x.exp, -x.exp) > safeExponent {
		return ops.FromBig(x.Big(ops.Precision()))
	}
	parts := []T{ops.FromDecimal(x.coef, int(x.exp)), ops.FromDecimal(int64(x.den()), 0)}
	ops.Quo(parts[:1], parts[:1], parts[1:])
	return parts[0]
}
