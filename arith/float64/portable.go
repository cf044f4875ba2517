package f64

import (
	"math"

	"github.com/xprec/xprec/internal/number/vec"
)

// portable implements [vec.Ops] in plain Go. The conversions around products
// keep the compiler from fusing them, so that the elementwise operations agree
// with the assembly bit for bit.
type portable struct{ scalars }

func (portable) Add(dst, x, y []Float) {
	for i := range dst {
		dst[i] = x[i] + y[i]
	}
}

func (portable) Sub(dst, x, y []Float) {
	for i := range dst {
		dst[i] = x[i] - y[i]
	}
}

func (portable) Mul(dst, x, y []Float) {
	for i := range dst {
		dst[i] = x[i] * y[i]
	}
}

func (portable) Quo(dst, x, y []Float) {
	for i := range dst {
		dst[i] = x[i] / y[i]
	}
}

func (portable) AddMul(dst, x, y, z []Float) {
	for i := range dst {
		dst[i] = x[i] + Float(y[i]*z[i])
	}
}

func (portable) SubMul(dst, x, y, z []Float) {
	for i := range dst {
		dst[i] = x[i] - Float(y[i]*z[i])
	}
}

func (portable) AddScaled(dst, x []Float, a Float, y []Float) {
	for i := range dst {
		dst[i] = x[i] + Float(a*y[i])
	}
}

func (portable) Scale(dst []Float, a Float, x []Float) {
	for i := range dst {
		dst[i] = a * x[i]
	}
}

func (portable) Shift(dst []Float, a Float, x []Float) {
	for i := range dst {
		dst[i] = a + x[i]
	}
}

func (portable) Abs(dst, x []Float) {
	for i := range dst {
		dst[i] = abs(x[i])
	}
}

func (portable) Clamp(dst, x []Float, lo, hi Float) {
	for i := range dst {
		dst[i] = min(max(x[i], lo), hi)
	}
}

func (portable) Dot(x, y []Float) (sum Float) {
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}

func (portable) AbsDot(x, y []Float) (sum Float) {
	for i, v := range x {
		sum += abs(v * y[i])
	}
	return sum
}

func (portable) MaxAbs(x []Float) Float {
	// Without their signs, floats order as their bits do, with NaN last.
	var most uint64
	for _, v := range x {
		most = max(most, math.Float64bits(float64(v))<<1)
	}
	return Float(math.Float64frombits(most >> 1))
}

func (portable) MinRatio(d, x []Float) (least Float) {
	for i, v := range d {
		if ratio := v / x[i]; ratio < least {
			least = ratio
		}
	}
	return least
}

func (portable) Pairs(hi, lo []float64, x []Float) {
	for i := range hi {
		hi[i] = float64(x[i])
	}
	if lo != nil {
		clear(lo[:len(hi)])
	}
}

func (portable) FromPairs(dst []Float, hi, _ []float64) {
	for i := range dst {
		dst[i] = Float(hi[i])
	}
}

func (portable) Dots(dst []Float, from, to, index []int32, value, x []Float) {
	for k := range dst {
		var sum Float
		for p := from[k]; p < to[k]; p++ {
			sum += value[p] * x[index[p]]
		}
		dst[k] = sum
	}
}

func (portable) Combine(dst, weight []Float, from, to, index []int32, value []Float) {
	for k, w := range weight {
		for p := from[k]; p < to[k]; p++ {
			dst[index[p]] += w * value[p]
		}
	}
}

func (portable) Gather(dst, x []Float, index []int32) { vec.Gather(dst, x, index) }

func abs(x Float) Float { return Float(math.Abs(float64(x))) }
