package bigfloat

import "math/bits"

// The four operations on regular operands of at most 256 bits.

func (z *Float) add256(x, y *Float, yNeg bool, prec uint16) {
	neg, subtract := x.neg, x.neg != yNeg
	if x.scale < y.scale {
		x, y, neg = y, x, yNeg
	}
	exp, gap := x.exponent(), uint(x.scale-y.scale)
	y0, y1, y2, y3, rest := y.head[0], y.head[1], y.head[2], y.head[3], uint64(0)
	for gap = min(gap, 320); gap >= 64; gap -= 64 {
		y0, y1, y2, y3, rest = 0, y0, y1, y2, y3|sticky(rest)
	}
	y0, y1, y2, y3, rest = y0>>gap, shiftOut(y0, y1, gap), shiftOut(y1, y2, gap), shiftOut(y2, y3, gap),
		shiftOut(y3, rest, gap)|sticky(shiftOut(rest, 0, gap))

	if !subtract {
		m3, carry := bits.Add64(x.head[3], y3, 0)
		m2, carry := bits.Add64(x.head[2], y2, carry)
		m1, carry := bits.Add64(x.head[1], y1, carry)
		m0, carry := bits.Add64(x.head[0], y0, carry)
		s := uint(carry)
		z.round256(neg, exp+int(s), shiftOut(carry, m0, s), shiftOut(m0, m1, s), shiftOut(m1, m2, s),
			shiftOut(m2, m3, s), shiftOut(m3, rest, s)|rest&1, prec)
		return
	}
	m0, m1, m2, m3, rest, borrow := sub320(x.head[0], x.head[1], x.head[2], x.head[3], 0, y0, y1, y2, y3, rest)
	if borrow != 0 {
		m0, m1, m2, m3, rest, _ = sub320(0, 0, 0, 0, 0, m0, m1, m2, m3, rest)
		neg = !neg
	}
	z.normalize256(neg, exp, m0, m1, m2, m3, rest, prec)
}

func add320(a0, a1, a2, a3, a4, b0, b1, b2, b3, b4 uint64) (_, _, _, _, _ uint64) {
	a4, carry := bits.Add64(a4, b4, 0)
	a3, carry = bits.Add64(a3, b3, carry)
	a2, carry = bits.Add64(a2, b2, carry)
	a1, carry = bits.Add64(a1, b1, carry)
	a0, _ = bits.Add64(a0, b0, carry)
	return a0, a1, a2, a3, a4
}

func sub320(a0, a1, a2, a3, a4, b0, b1, b2, b3, b4 uint64) (_, _, _, _, _, borrow uint64) {
	a4, borrow = bits.Sub64(a4, b4, 0)
	a3, borrow = bits.Sub64(a3, b3, borrow)
	a2, borrow = bits.Sub64(a2, b2, borrow)
	a1, borrow = bits.Sub64(a1, b1, borrow)
	a0, borrow = bits.Sub64(a0, b0, borrow)
	return a0, a1, a2, a3, a4, borrow
}

func (z *Float) mul256(x, y *Float, prec uint16) {
	m0, m1, m2, m3, rest := multiplyHeads(&x.head, &y.head)
	z.normalize256(x.neg != y.neg, x.exponent()+y.exponent(), m0, m1, m2, m3, rest, prec)
}

// multiplyHeads returns x·y. It skips y's trailing zero words.
func multiplyHeads(x, y *[4]uint64) (m0, m1, m2, m3, rest uint64) {
	last := 3
	for last > 0 && y[last] == 0 {
		last--
	}
	var dropped uint64
	for i := last; i >= 0; i-- {
		dropped |= rest
		h3, l3 := bits.Mul64(x[3], y[i&3])
		h2, l2 := bits.Mul64(x[2], y[i&3])
		rest, m3, m2, m1, m0 = m3, m2, m1, m0, 0
		m0, m1, m2, m3, rest = add320(m0, m1, m2, m3, rest, 0, 0, 0, l2, l3)
		h1, l1 := bits.Mul64(x[1], y[i&3])
		h0, l0 := bits.Mul64(x[0], y[i&3])
		m0, m1, m2, m3, rest = add320(m0, m1, m2, m3, rest, 0, l0, l1, 0, 0)
		m0, m1, m2, m3, rest = add320(m0, m1, m2, m3, rest, h0, h1, h2, h3, 0)
	}
	return m0, m1, m2, m3, rest | sticky(dropped)
}

func (z *Float) quo256(x, y *Float, prec uint16) {
	d := &y.head
	var q [5]uint64
	// Dividing x/2 keeps the quotient below 1.
	r0, r1, r2, r3, r4 := x.head[0]>>1, shiftOut(x.head[0], x.head[1], 1), shiftOut(x.head[1], x.head[2], 1),
		shiftOut(x.head[2], x.head[3], 1), x.head[3]<<63
	digits := (int(prec)+2)/64 + 1
	for i := range q[:digits] {
		digit := estimateDigit(r0, r1, d[0])
		h0, l0 := bits.Mul64(digit, d[0])
		h1, l1 := bits.Mul64(digit, d[1])
		h2, l2 := bits.Mul64(digit, d[2])
		h3, l3 := bits.Mul64(digit, d[3])
		r0, r1, r2, r3, r4, _ = sub320(r0, r1, r2, r3, r4, h0, h1, h2, h3, 0)
		r0, r1, r2, r3, r4, _ = sub320(r0, r1, r2, r3, r4, 0, l0, l1, l2, l3)
		for ; r0 != 0; digit-- {
			r0, r1, r2, r3, r4 = add320(r0, r1, r2, r3, r4, 0, d[0], d[1], d[2], d[3])
		}
		q[i] = digit
		r0, r1, r2, r3, r4 = r1, r2, r3, r4, 0
	}
	z.normalize256(x.neg != y.neg, x.exponent()-y.exponent()+1, q[0], q[1], q[2], q[3], q[4]|sticky(r0|r1|r2|r3), prec)
}
