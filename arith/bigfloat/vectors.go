package bigfloat

import (
	"math"

	"github.com/xprec/xprec/internal/number/vec"
)

// workspace returns nil if the precision needs none. Operands of a larger
// precision then still work, each borrowing its own.
func (k kernels) workspace(results int) *workspace {
	if k.prec <= headBits {
		return nil
	}
	return newWorkspace(results)
}

// addProduct sets z to x + a·b, or to x − a·b if subtract. It rounds twice up to
// 256 bits, and once beyond.
func (z *Float) addProduct(x, a, b *Float, subtract bool, w *workspace) {
	if prec := max(x.prec, a.prec, b.prec); prec > headBits && w != nil && x.regular() && a.regular() && b.regular() {
		w.roundSum(z, w.sumWithProduct(x, a, b, subtract, guardedWords(prec)), prec)
		return
	}
	var product Float
	product.mul(a, b, w)
	z.add(x, &product, product.neg != subtract, w)
}

func (k kernels) Add(dst, x, y []Float) {
	w := k.workspace(len(dst))
	defer w.release()
	for i := range dst {
		dst[i].add(&x[i], &y[i], y[i].neg, w)
	}
}

func (k kernels) Sub(dst, x, y []Float) {
	w := k.workspace(len(dst))
	defer w.release()
	for i := range dst {
		dst[i].add(&x[i], &y[i], !y[i].neg, w)
	}
}

func (k kernels) Mul(dst, x, y []Float) {
	w := k.workspace(len(dst))
	defer w.release()
	for i := range dst {
		dst[i].mul(&x[i], &y[i], w)
	}
}

func (k kernels) Quo(dst, x, y []Float) {
	w := k.workspace(len(dst))
	defer w.release()
	for i := range dst {
		dst[i].quo(&x[i], &y[i], w)
	}
}

func (k kernels) AddMul(dst, x, y, z []Float) { k.addProducts(dst, x, y, z, false) }
func (k kernels) SubMul(dst, x, y, z []Float) { k.addProducts(dst, x, y, z, true) }

func (k kernels) addProducts(dst, x, y, z []Float, subtract bool) {
	w := k.workspace(len(dst))
	defer w.release()
	for i := range dst {
		dst[i].addProduct(&x[i], &y[i], &z[i], subtract, w)
	}
}

func (k kernels) AddScaled(dst, x []Float, a Float, y []Float) {
	w := k.workspace(len(dst))
	defer w.release()
	for i := range dst {
		dst[i].addProduct(&x[i], &y[i], &a, false, w)
	}
}

func (k kernels) Scale(dst []Float, a Float, x []Float) {
	w := k.workspace(len(dst))
	defer w.release()
	for i := range dst {
		dst[i].mul(&x[i], &a, w)
	}
}

func (k kernels) Shift(dst []Float, a Float, x []Float) {
	w := k.workspace(len(dst))
	defer w.release()
	for i := range dst {
		dst[i].add(&x[i], &a, a.neg, w)
	}
}

func (kernels) Abs(dst, x []Float) {
	for i := range dst {
		dst[i] = x[i]
		dst[i].neg = false
	}
}

func (kernels) Clamp(dst, x []Float, lo, hi Float) {
	for i := range dst {
		v := &x[i]
		if v.cmp(&lo) < 0 {
			v = &lo
		}
		if v.cmp(&hi) > 0 {
			v = &hi
		}
		dst[i] = *v
	}
}

func (k kernels) Dot(x, y []Float) (sum Float) {
	sum.prec = k.prec
	w := k.workspace(1)
	defer w.release()
	sum.addDot(x, &partners{y: y, stride: 1}, false, w)
	return sum
}

// AbsDot uses only the first word of each number.
func (k kernels) AbsDot(x, y []Float) (sum Float) {
	y = y[:len(x)]
	top, prec := survey(x, &partners{y: y, stride: 1})
	sum.prec = max(k.prec, prec)
	if top >= infScale {
		return nan(sum.prec)
	}
	if top >= leastProductScale {
		sum.setAbsDot(x, y, top)
	}
	return sum
}

func (k kernels) MaxAbs(x []Float) Float {
	most := &Float{prec: k.prec}
	for i := range x {
		if x[i].scale >= most.scale && x[i].cmpAbs(most) > 0 {
			most = &x[i]
		}
	}
	return most.Abs()
}

// MinRatio divides only where the first words leave a doubt.
func (k kernels) MinRatio(d, x []Float) Float {
	const doubt = 1 << 6 // several times the error of roughRatio
	steepest := int64(math.MinInt64 + doubt)
	for i := range d {
		if d[i].neg && d[i].regular() && x[i].regular() && !x[i].neg {
			steepest = max(steepest, roughRatio(&d[i], &x[i]))
		}
	}
	least := k.like()
	var ratio Float
	for i := range d {
		if !d[i].neg || d[i].regular() && x[i].regular() && roughRatio(&d[i], &x[i]) < steepest-doubt {
			continue
		}
		if ratio.quo(&d[i], &x[i], nil); ratio.cmp(&least) < 0 {
			least = ratio
		}
	}
	return least
}

// roughRatio returns the exponent of |x/y| followed by 32 bits of its mantissa, which
// ascend with it.
func roughRatio(x, y *Float) int64 {
	quotient := float64(int64(x.head[0]>>1)) / float64(int64(y.head[0]>>1))
	return int64(x.scale-y.scale)<<32 + int64(math.Float64bits(quotient)>>20)
}

func (kernels) Pairs(hi, lo []float64, x []Float) {
	for i := range hi {
		if lo == nil {
			hi[i] = x[i].float64()
		} else {
			hi[i], lo[i] = x[i].pair()
		}
	}
}

func (k kernels) FromPairs(dst []Float, hi, lo []float64) {
	prec := k.target()
	for i := range dst {
		if lo == nil {
			dst[i].setFloat64(hi[i], prec)
		} else {
			dst[i].setPair(hi[i], lo[i], prec)
		}
	}
}

func (k kernels) Dots(dst []Float, from, to, index []int32, value, x []Float) {
	w := k.workspace(len(dst))
	defer w.release()
	for i := range dst {
		dst[i] = k.like()
		if p, q := from[i], to[i]; p < q {
			dst[i].addDot(value[p:q], &partners{y: x, index: index[p:q]}, false, w)
		}
	}
}

func (k kernels) Combine(dst, weight []Float, from, to, index []int32, value []Float) {
	combineByBlocks(k, dst, weight, from, to, index, value)
}

func (k kernels) combine(dst, weight []Float, from, to, index []int32, value []Float, subtract bool) {
	w := k.workspace(len(weight))
	defer w.release()
	for i := range weight {
		if w != nil {
			w.expected = max(w.expected, int(to[i]-from[i]))
		}
		for p := from[i]; p < to[i]; p++ {
			sum := &dst[index[p]]
			sum.addProduct(sum, &weight[i], &value[p], subtract, w)
		}
	}
}

func (k kernels) subDotsBackward(dst []Float, from, to, index []int32, value, x []Float) {
	w := k.workspace(len(dst))
	defer w.release()
	for i := len(dst) - 1; i >= 0; i-- {
		if p, q := from[i], to[i]; p < q {
			dst[i].addDot(value[p:q], &partners{y: x, index: index[p:q]}, true, w)
		}
	}
}

func (k kernels) subTimes(y []Float, rows []int32, a []Float, stride int, x []Float) {
	w := k.workspace(len(rows))
	defer w.release()
	for i, row := range rows {
		y[row].prec = max(y[row].prec, k.prec)
		y[row].addDot(x, &partners{y: a[i:], stride: stride}, true, w)
	}
}

func (kernels) Gather(dst, x []Float, index []int32) { vec.Gather(dst, x, index) }
