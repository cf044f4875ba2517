package bigfloat

import "github.com/xprec/xprec/internal/number/vec"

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
		product := w.mul(a, b)
		product.neg = product.neg != subtract
		w.add(z, w.term(x, 0), product, prec)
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
	sum.addDot(x, y[:len(x)], nil, false, nil)
	return sum
}

// AbsDot uses only the first word of each number.
func (k kernels) AbsDot(x, y []Float) (sum Float) {
	y = y[:len(x)]
	top, prec := survey(x, y, nil)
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

func (k kernels) MinRatio(d, x []Float) Float {
	least := k.like()
	var ratio Float
	for i := range d {
		// The exponents alone rule out most candidates.
		if !d[i].neg || least.regular() && x[i].regular() && d[i].scale-x[i].scale+bias+1 < least.scale {
			continue
		}
		if ratio.quo(&d[i], &x[i], nil); ratio.cmp(&least) < 0 {
			least = ratio
		}
	}
	return least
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
			dst[i].addDot(value[p:q], x, index[p:q], false, w)
		}
	}
}

func (k kernels) Combine(dst, weight []Float, from, to, index []int32, value []Float) {
	w := k.workspace(len(weight))
	defer w.release()
	for i := range weight {
		for p := from[i]; p < to[i]; p++ {
			sum := &dst[index[p]]
			sum.addProduct(sum, &weight[i], &value[p], false, w)
		}
	}
}

func (kernels) Gather(dst, x []Float, index []int32) { vec.Gather(dst, x, index) }
