package double

import (
	"math"

	"github.com/xprec/xprec/internal/number/vec"
)

// portable implements [vec.Ops] in plain Go. The elementwise operations agree
// with the assembly bit for bit; like it, they turn an infinity into NaN.
type portable struct{ scalars }

func (portable) Add(dst, x, y []Float) {
	for i := range dst {
		dst[i] = add(x[i], y[i])
	}
}

func (portable) Sub(dst, x, y []Float) {
	for i := range dst {
		dst[i] = add(x[i], y[i].Neg())
	}
}

func (portable) Mul(dst, x, y []Float) {
	for i := range dst {
		dst[i] = mul(x[i], y[i])
	}
}

func (portable) Quo(dst, x, y []Float) {
	for i := range dst {
		dst[i] = quo(x[i], y[i])
	}
}

func (portable) AddMul(dst, x, y, z []Float) {
	for i := range dst {
		dst[i] = addMul(x[i], y[i], z[i])
	}
}

func (portable) SubMul(dst, x, y, z []Float) {
	for i := range dst {
		dst[i] = addMul(x[i], y[i].Neg(), z[i])
	}
}

func (portable) AddScaled(dst, x []Float, a Float, y []Float) {
	for i := range dst {
		dst[i] = addMul(x[i], a, y[i])
	}
}

func (portable) Scale(dst []Float, a Float, x []Float) {
	for i := range dst {
		dst[i] = mul(a, x[i])
	}
}

func (portable) Shift(dst []Float, a Float, x []Float) {
	for i := range dst {
		dst[i] = add(a, x[i])
	}
}

func (portable) Abs(dst, x []Float) {
	for i, v := range x[:len(dst)] {
		sign := math.Copysign(1, v.hi)
		dst[i] = Float{sign * v.hi, sign * v.lo}
	}
}

func (portable) Clamp(dst, x []Float, lo, hi Float) {
	for i, v := range x[:len(dst)] {
		if less(v, lo) {
			v = lo
		}
		if less(hi, v) {
			v = hi
		}
		dst[i] = v
	}
}

func (portable) Dot(x, y []Float) (sum Float) {
	for i, v := range x {
		sum = addMul(sum, v, y[i])
	}
	return sum
}

// AbsDot compensates its sum, which keeps 40 bits at any length.
func (portable) AbsDot(x, y []Float) Float {
	var sum, lost float64
	for i, v := range x {
		s := twoSum(sum, math.Abs(v.hi*y[i].hi))
		sum, lost = s.hi, lost+s.lo
	}
	return Float{hi: sum + lost}
}

func (portable) MaxAbs(x []Float) Float {
	// Without their signs, floats order as their bits do, with NaN last.
	var most uint64
	for _, v := range x {
		most = max(most, math.Float64bits(v.hi)<<1)
	}
	return Float{hi: math.Float64frombits(most >> 1)}
}

func (portable) MinRatio(d, x []Float) (least Float) {
	for i, v := range d {
		// The high parts rule out all but the close contenders.
		if v.hi < least.hi*(1-0x1p-48)*x[i].hi {
			if ratio := v.Quo(x[i]); less(ratio, least) {
				least = ratio
			}
		}
	}
	return least
}

func (portable) Pairs(hi, lo []float64, x []Float) {
	for i := range hi {
		hi[i] = x[i].hi
		if lo != nil {
			lo[i] = x[i].lo
		}
	}
}

func (portable) FromPairs(dst []Float, hi, lo []float64) {
	for i := range dst {
		if lo == nil {
			dst[i] = Float{hi: hi[i]}
		} else {
			dst[i] = fromPair(hi[i], lo[i])
		}
	}
}

func (portable) Dots(dst []Float, from, to, index []int32, value, x []Float) {
	for k := range dst {
		var sum Float
		for p := from[k]; p < to[k]; p++ {
			sum = addMul(sum, value[p], x[index[p]])
		}
		dst[k] = sum
	}
}

func (portable) Combine(dst, weight []Float, from, to, index []int32, value []Float) {
	for k, w := range weight {
		for p := from[k]; p < to[k]; p++ {
			dst[index[p]] = addMul(dst[index[p]], w, value[p])
		}
	}
}

func (portable) Gather(dst, x []Float, index []int32) { vec.Gather(dst, x, index) }
