//go:build !purego

package bigfloat

import "unsafe"

// narrowKernels implements loops in assembly, from 65 to 256 bits. It differs from
// its twin, kernels, only within an ulp: it rounds a result that is right to about
// 60 more bits, it rounds ties away from zero, and it rounds x + y·z once.
//
// A routine returns how many results are left when it meets one that it cannot
// make: an operand is not finite or has another precision, the result leaves the
// range, or its place holds a pointer. The twin makes that one.
type narrowKernels struct {
	kernels
	format format
}

// format describes a precision to the routines. A tag is the last word of a Float.
type format struct {
	reject, precision, sign uint64 // the bits of a tag that stop a routine; those of a result's; the sign's
	halfLast, halfGuard     uint64 // half an ulp, in the last word and the next
	keep                    uint64 // the significant bits of the last word
	words                   int
}

const (
	floatSize = int(unsafe.Sizeof(Float{}))
	tagSign   = 1 << 48
)

func formatOf(prec uint16) format {
	ulp := uint64(1) << (-prec & 63)
	return format{
		reject: uint64(^prec)<<32 | infScale, precision: uint64(prec) << 32, sign: tagSign,
		halfLast: ulp >> 1, halfGuard: ulp << 63, keep: -ulp, words: wordsFor(prec),
	}
}

// signOf returns what negates a tag if neg is set.
func signOf(neg bool) uint64 { return signMask(neg) & tagSign }

func (k *narrowKernels) Add(dst, x, y []Float)                 { k.add(dst, x, y[:len(dst)], 1, false) }
func (k *narrowKernels) Sub(dst, x, y []Float)                 { k.add(dst, x, y[:len(dst)], 1, true) }
func (k *narrowKernels) Shift(dst []Float, a Float, x []Float) { k.add(dst, x, []Float{a}, 0, false) }
func (k *narrowKernels) Mul(dst, x, y []Float)                 { k.mul(dst, x, y[:len(dst)], 1) }
func (k *narrowKernels) Scale(dst []Float, a Float, x []Float) { k.mul(dst, x, []Float{a}, 0) }
func (k *narrowKernels) AddMul(dst, x, y, z []Float)           { k.addMul(dst, x, y, z[:len(dst)], 1, false) }
func (k *narrowKernels) SubMul(dst, x, y, z []Float)           { k.addMul(dst, x, y, z[:len(dst)], 1, true) }

func (k *narrowKernels) AddScaled(dst, x []Float, a Float, y []Float) {
	if a.isPowerOfTwo() && a.exponent() == 1 && a.prec <= k.prec { // ±1
		k.add(dst, x, y[:len(dst)], 1, a.neg)
	} else {
		k.addMul(dst, x, y, []Float{a}, 0, false)
	}
}

// In add, mul and addMul the i-th result takes y[i·step].

func (k *narrowKernels) add(dst, x, y []Float, step int, subtract bool) {
	x = x[:len(dst)]
	for i := 0; i < len(dst); i++ {
		i = len(dst) - addNarrow(&k.format, &dst[i], &x[i], &y[i*step], step*floatSize, len(dst)-i, signOf(subtract))
		if i < len(dst) {
			dst[i].add(&x[i], &y[i*step], y[i*step].neg != subtract, nil)
		}
	}
}

func (k *narrowKernels) mul(dst, x, y []Float, step int) {
	x = x[:len(dst)]
	for i := 0; i < len(dst); i++ {
		i = len(dst) - mulNarrow(&k.format, &dst[i], &x[i], &y[i*step], step*floatSize, len(dst)-i)
		if i < len(dst) {
			dst[i].mul(&x[i], &y[i*step], nil)
		}
	}
}

func (k *narrowKernels) addMul(dst, x, a, y []Float, step int, subtract bool) {
	x, a = x[:len(dst)], a[:len(dst)]
	for i := 0; i < len(dst); i++ {
		i = len(dst) - addMulNarrow(&k.format, &dst[i], &x[i], &a[i], &y[i*step], step*floatSize, len(dst)-i, signOf(subtract))
		if i < len(dst) {
			dst[i].addProduct(&x[i], &a[i], &y[i*step], subtract, nil)
		}
	}
}

func (k *narrowKernels) Dot(x, y []Float) Float {
	if len(x) == 0 {
		return k.like()
	}
	var negated [1]Float
	k.subTimes(negated[:], []int32{0}, y, 1, x)
	return negated[0].Neg()
}

func (k *narrowKernels) Dots(dst []Float, from, to, index []int32, value, x []Float) {
	from, to = from[:len(dst)], to[:len(dst)]
	for i := 0; i < len(dst); i++ {
		i = len(dst) - dotsNarrow(&k.format, &dst[i], &from[i], &to[i], unsafe.SliceData(index), unsafe.SliceData(value), unsafe.SliceData(x), len(dst)-i)
		if i < len(dst) {
			k.kernels.Dots(dst[i:i+1], from[i:], to[i:], index, value, x)
		}
	}
}

func (k *narrowKernels) subDotsBackward(dst []Float, from, to, index []int32, value, x []Float) {
	for i := len(dst) - 1; i >= 0; i-- {
		i = subDotsBackwardNarrow(&k.format, &dst[i], &from[i], &to[i], unsafe.SliceData(index), unsafe.SliceData(value), unsafe.SliceData(x), i+1) - 1
		if i >= 0 {
			k.kernels.subDotsBackward(dst[i:i+1], from[i:], to[i:], index, value, x)
		}
	}
}

func (k *narrowKernels) Combine(dst, weight []Float, from, to, index []int32, value []Float) {
	combineByBlocks(k, dst, weight, from, to, index, value)
}

func (k *narrowKernels) combine(dst, weight []Float, from, to, index []int32, value []Float, subtract bool) {
	from, to = from[:len(weight)], to[:len(weight)]
	for i := 0; i < len(weight); i++ {
		left, entries := combineNarrow(&k.format, unsafe.SliceData(dst), &weight[i], &from[i], &to[i],
			unsafe.SliceData(index), unsafe.SliceData(value), len(weight)-i, signOf(subtract))
		i = len(weight) - left
		if left > 0 {
			k.kernels.combine(dst, weight[i:i+1], []int32{to[i] - int32(entries)}, to[i:], index, value, subtract)
		}
	}
}

func (k *narrowKernels) subTimes(y []Float, rows []int32, a []Float, stride int, x []Float) {
	_, _ = y[rows[len(rows)-1]], a[len(rows)-1+(len(x)-1)*stride]
	for i := 0; i < len(rows); i++ {
		i = len(rows) - subTimesNarrow(&k.format, &y[0], &rows[i], &a[i], &x[0], stride*floatSize, len(x), len(rows)-i)
		if i < len(rows) {
			k.kernels.subTimes(y, rows[i:i+1], a[i:], stride, x)
		}
	}
}
