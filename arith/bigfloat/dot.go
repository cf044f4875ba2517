package bigfloat

import "math/bits"

// A sum of products is accumulated in fixed point, aligned to its own largest
// term and a word wider than the precision, and rounded once. So the bound at
// addDot holds entry by entry, however far the magnitudes are spread.

// leastProductScale separates the summed scales of regular factors from those
// with a zero among them.
const leastProductScale = 2 * (bias - maxExponent)

// partners lists the second factors of a sum: the entries of y that index names,
// or if that is nil every stride-th.
type partners struct {
	y      []Float
	index  []int32
	stride int
}

func (p *partners) at(i int) *Float {
	if p.index != nil {
		return &p.y[p.index[i]]
	}
	return &p.y[i*p.stride]
}

// survey returns the largest summed scale of the products, and the largest precision.
func survey(x []Float, y *partners) (top int32, prec uint16) {
	var widest uint32
	for i := range x {
		a, b := &x[i], y.at(i)
		top, widest = max(top, a.scale+b.scale), max(widest, uint32(a.prec), uint32(b.prec))
	}
	return top, uint16(widest)
}

// addDot adds to z the products of x and y, or subtracts them.
//
// With p bits and n terms, z being one of them, the result is the correct
// rounding of a number within n²·2^−(p+56)·max|term| of the exact sum.
func (z *Float) addDot(x []Float, y *partners, subtract bool, w *workspace) {
	if w != nil && z.prec > headBits && z.quickDot(x, y, subtract, w) {
		return
	}
	top, prec := survey(x, y)
	z.prec = max(z.prec, prec)
	switch {
	case top >= infScale || !z.IsFinite():
		for i := range x {
			z.addProduct(z, &x[i], y.at(i), subtract, w)
		}
		return
	case top < leastProductScale:
		return
	}
	// Every term is below 2^(top−2·bias); the headroom takes carries and the sign.
	top = max(top, z.scale+bias)
	headroom := int32(bits.Len(uint(len(x)))) + 1
	switch {
	case z.prec <= shortBits:
		z.addDot128(x, y, subtract, top+headroom)
	case z.prec <= headBits:
		z.addDot256(x, y, subtract, top+headroom)
	default:
		z.addDotWide(x, y, subtract, top, w)
	}
}

// signMask returns all ones if neg.
func signMask(neg bool) uint64 {
	var bit uint64
	if neg {
		bit = 1
	}
	return -bit
}

// addDot128 accumulates in two's complement. It negates the sum rather than each
// term to subtract, so that equal and opposite terms always cancel exactly.
func (z *Float) addDot128(x []Float, y *partners, subtract bool, top int32) {
	s0, s1, s2 := accumulate192(0, 0, 0, z.head[0], z.head[1], 0, uint(top-bias-z.scale), signMask(z.neg != subtract))
	for i := range x {
		a, b := &x[i], y.at(i)
		shift := uint(top - a.scale - b.scale)
		if shift >= 192 {
			continue
		}
		p0, p1 := bits.Mul64(a.head[0], b.head[0])
		p2, _ := bits.Mul64(a.head[1], b.head[1])
		hi, lo := bits.Mul64(a.head[0], b.head[1])
		p0, p1, p2 = add192(p0, p1, p2, 0, hi, lo)
		hi, lo = bits.Mul64(a.head[1], b.head[0])
		p0, p1, p2 = add192(p0, p1, p2, 0, hi, lo)

		// accumulate192, which is too long to be inlined.
		for ; shift >= 64; shift -= 64 {
			p0, p1, p2 = 0, p0, p1
		}
		mask := signMask(a.neg != b.neg)
		p0, p1, p2 = p0>>shift^mask, shiftOut(p0, p1, shift)^mask, shiftOut(p1, p2, shift)^mask
		var carry uint64
		s2, carry = bits.Add64(s2, p2, mask&1)
		s1, carry = bits.Add64(s1, p1, carry)
		s0, _ = bits.Add64(s0, p0, carry)
	}
	mask := -(s0 >> 63)
	s0, s1, s2 = add192(s0^mask, s1^mask, s2^mask, 0, 0, mask&1)
	z.normalize128((mask != 0) != subtract, int(top-2*bias), s0, s1, s2, z.prec)
}

// accumulate192 returns s + (p >> shift), or the difference if mask is all ones.
func accumulate192(s0, s1, s2, p0, p1, p2 uint64, shift uint, mask uint64) (_, _, _ uint64) {
	for shift = min(shift, 192); shift >= 64; shift -= 64 {
		p0, p1, p2 = 0, p0, p1
	}
	s0, s1, s2 = add192(s0, s1, s2, 0, 0, mask&1)
	return add192(s0, s1, s2, p0>>shift^mask, shiftOut(p0, p1, shift)^mask, shiftOut(p1, p2, shift)^mask)
}

func (z *Float) addDot256(x []Float, y *partners, subtract bool, top int32) {
	var sum fixed320
	sum.accumulate(z.head[0], z.head[1], z.head[2], z.head[3], 0, uint(top-bias-z.scale), signMask(z.neg != subtract))
	for i := range x {
		a, b := &x[i], y.at(i)
		if shift := uint(top - a.scale - b.scale); shift < 320 {
			p0, p1, p2, p3, p4 := multiplyHeads(&b.head, &a.head)
			sum.accumulate(p0, p1, p2, p3, p4, shift, signMask(a.neg != b.neg))
		}
	}
	mask := -(sum[0] >> 63)
	s0, s1, s2, s3, s4 := add320(sum[0]^mask, sum[1]^mask, sum[2]^mask, sum[3]^mask, sum[4]^mask, 0, 0, 0, 0, mask&1)
	z.normalize256((mask != 0) != subtract, int(top-2*bias), s0, s1, s2, s3, s4, z.prec)
}

type fixed320 [5]uint64

// accumulate adds p >> shift, or subtracts it if mask is all ones.
func (s *fixed320) accumulate(p0, p1, p2, p3, p4 uint64, shift uint, mask uint64) {
	for shift = min(shift, 320); shift >= 64; shift -= 64 {
		p0, p1, p2, p3, p4 = 0, p0, p1, p2, p3
	}
	p0, p1, p2, p3, p4 = p0>>shift^mask, shiftOut(p0, p1, shift)^mask, shiftOut(p1, p2, shift)^mask,
		shiftOut(p2, p3, shift)^mask, shiftOut(p3, p4, shift)^mask
	var carry uint64
	s[4], carry = bits.Add64(s[4], p4, mask&1)
	s[3], carry = bits.Add64(s[3], p3, carry)
	s[2], carry = bits.Add64(s[2], p2, carry)
	s[1], carry = bits.Add64(s[1], p1, carry)
	s[0], _ = bits.Add64(s[0], p0, carry)
}

func (z *Float) addDotWide(x []Float, y *partners, subtract bool, top int32, w *workspace) {
	if w == nil {
		w = newWorkspace(0)
		defer w.release()
	}
	sum := w.newSum(nil, int(top-2*bias), false, guardedWords(z.prec))
	if z.regular() {
		sum.add(z.words(), z.exponent(), z.neg)
	}
	for i := range x {
		w.addProduct(sum, &x[i], y.at(i), subtract)
	}
	w.roundSum(z, sum, z.prec)
}

// setAbsDot sets z to Σ|x[i]·y[i]| to about 60 bits, given survey's top.
func (z *Float) setAbsDot(x, y []Float, top int32) {
	var s0, s1, s2 uint64
	for i := range x {
		hi, lo := bits.Mul64(x[i].head[0], y[i].head[0])
		shift := uint(top - x[i].scale - y[i].scale)
		if shift >= 64 {
			hi, lo, shift = 0, hi>>(shift-64), 0
		}
		s0, s1, s2 = add192(s0, s1, s2, 0, hi>>shift, shiftOut(hi, lo, shift))
	}
	prec := z.prec
	z.normalize128(false, int(top-2*bias)+64, s0, s1, s2, min(prec, shortBits))
	z.prec = prec
}
