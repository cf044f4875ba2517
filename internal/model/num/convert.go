package num

import (
	"math"
	"sync"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/double"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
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
	if bits := ops.Precision(); (bits == ladder.Float64Bits || bits == ladder.DoubleBits) && ops.MaxExponent() <= 1024 {
		byPairs(ops, dst, x)
		return
	}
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

// pairs holds short decimals as sums of two float64s.
type pairs struct {
	hi, lo [256]float64
	others []int // the places of the numbers that are not short
}

var sparePairs = sync.Pool{New: func() any { return new(pairs) }}

// byPairs is ToSlice for the hardware types, without a call for each number.
func byPairs[T arith.Field[T]](ops vec.Ops[T], dst []T, x []Number) {
	p := sparePairs.Get().(*pairs)
	defer sparePairs.Put(p)
	for from := 0; from < len(x); from += len(p.hi) {
		part := x[from:min(from+len(p.hi), len(x))]
		p.set(part)
		ops.FromPairs(dst[from:from+len(part)], p.hi[:len(part)], p.lo[:len(part)])
		for _, k := range p.others {
			dst[from+k] = To(ops, part[k])
		}
	}
}

func (p *pairs) set(x []Number) {
	p.others = p.others[:0]
	for k := range x {
		v, hi, lo := &x[k], 0.0, 0.0
		switch short := v.wide == nil && v.den1 == 0 && magnitude(v.coef) < 1<<53; {
		case v.exp == infinite || v.coef == 0:
		case short && v.exp == 0:
			hi = float64(v.coef)
		case short && v.exp < 0 && int(-v.exp) < len(exactPowers):
			coef, power := float64(v.coef), exactPowers[-v.exp]
			hi = coef / power // correctly rounded, so the remainder is exact
			lo = math.FMA(-hi, power, coef) / power
		case short && v.exp > 0 && int(v.exp) < len(exactPowers):
			coef, power := float64(v.coef), exactPowers[v.exp]
			hi = float64(coef * power)
			lo = math.FMA(coef, power, -hi)
		case v.wide == nil && v.den1 == 0 && v.exp < 0 && int(-v.exp) < len(exactPowers):
			// A printed float64 has up to 17 digits, which take two float64s themselves.
			high, low, power := float64(v.coef&^0xffff), float64(v.coef&0xffff), exactPowers[-v.exp]
			coef := high + low
			hi = coef / power
			lo = (math.FMA(-hi, power, coef) + (low - (coef - high))) / power
		default:
			p.others = append(p.others, k)
		}
		p.hi[k], p.lo[k] = hi, lo
	}
}

// fractionTo converts what is not a compact decimal.
func fractionTo[T arith.Field[T]](ops vec.Ops[T], x Number) T {
	const safeExponent = 18 // the numerator stays in any number type's range
	if x.wide == nil && max(x.exp, -x.exp) <= safeExponent {
		return ops.FromDecimal(x.coef, int(x.exp)).Quo(ops.FromDecimal(int64(x.den()), 0))
	}
	if ops.Precision() <= ladder.Float64Bits {
		if f := x.Approx(); isNormal(f) {
			return ops.FromFloat64(f)
		}
	}
	if x.wide == nil {
		return ops.FromBig(x.Big(ops.Precision()))
	}
	var magnitude T
	switch target := any(&magnitude).(type) {
	case *double.Float:
		*target = x.asDouble()
	case *bigfloat.Float:
		*target = x.asBigfloat(ops.Precision())
	default:
		return ops.FromBig(x.Big(ops.Precision()))
	}
	if x.coef < 0 {
		return magnitude.Neg()
	}
	return magnitude
}

// asDouble returns the wide x's magnitude.
func (x Number) asDouble() double.Float {
	kept := x.wide.asDouble.Load()
	if kept == nil {
		kept = new(vec.For(double.Float{}).FromBig(x.Abs().Big(ladder.DoubleBits)))
		x.wide.asDouble.Store(kept)
	}
	return *kept
}

// asBigfloat returns the wide x's magnitude. One rounding serves all precisions
// up to commonBits, so that the result does not depend on what was asked before.
func (x Number) asBigfloat(bits int) bigfloat.Float {
	const commonBits = 768
	const inlineBits = 256 // up to which a big float has no storage of its own
	if latest := x.wide.latest.Load(); latest != nil && latest.Precision() == bits {
		return *latest
	}
	var rounded bigfloat.Float
	if kept := x.wide.asBigfloat.Load(); bits > commonBits {
		rounded = bigfloat.Zero(bits).FromBig(x.Abs().Big(bits))
	} else if kept != nil {
		rounded = kept.Round(bits)
	} else {
		kept = new(bigfloat.Zero(commonBits).FromBig(x.Abs().Big(commonBits)))
		x.wide.asBigfloat.Store(kept)
		rounded = kept.Round(bits)
	}
	if bits > inlineBits {
		x.wide.latest.Store(new(rounded))
	}
	return rounded
}
