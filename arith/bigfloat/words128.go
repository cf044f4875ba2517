package bigfloat

import "math/bits"

// The four operations on regular operands of at most 128 bits.

func (z *Float) add128(x, y *Float, yNeg bool, prec uint16) {
	neg, subtract := x.neg, x.neg != yNeg
	if x.scale < y.scale {
		x, y, neg = y, x, yNeg
	}
	exp, gap := x.exponent(), uint(x.scale-y.scale)
	y0, y1, rest := y.head[0], y.head[1], uint64(0)
	for gap = min(gap, 192); gap >= 64; gap -= 64 {
		y0, y1, rest = 0, y0, y1|sticky(rest)
	}
	y0, y1, rest = y0>>gap, shiftOut(y0, y1, gap), shiftOut(y1, rest, gap)|sticky(shiftOut(rest, 0, gap))

	if !subtract {
		m1, carry := bits.Add64(x.head[1], y1, 0)
		m0, carry := bits.Add64(x.head[0], y0, carry)
		s := uint(carry)
		z.round128(neg, exp+int(s), shiftOut(carry, m0, s), shiftOut(m0, m1, s), shiftOut(m1, rest, s)|rest&1, prec)
		return
	}
	rest, borrow := bits.Sub64(0, rest, 0)
	m1, borrow := bits.Sub64(x.head[1], y1, borrow)
	m0, borrow := bits.Sub64(x.head[0], y0, borrow)
	if borrow != 0 { // only if the gap is 0, and so rest is too
		m1, borrow = bits.Sub64(0, m1, 0)
		m0, neg = -m0-borrow, !neg
	}
	z.normalize128(neg, exp, m0, m1, rest, prec)
}

func (z *Float) mul128(x, y *Float, prec uint16) {
	m0, m1 := bits.Mul64(x.head[0], y.head[0])
	m2, m3 := bits.Mul64(x.head[1], y.head[1])
	aHi, aLo := bits.Mul64(x.head[0], y.head[1])
	bHi, bLo := bits.Mul64(x.head[1], y.head[0])
	m0, m1, m2 = add192(m0, m1, m2, 0, aHi, aLo)
	m0, m1, m2 = add192(m0, m1, m2, 0, bHi, bLo)
	s := uint(^m0 >> 63)
	z.round128(x.neg != y.neg, x.exponent()+y.exponent()-int(s),
		shiftIn(m0, m1, s), shiftIn(m1, m2, s), m2<<s|sticky(m3), prec)
}

func add192(a0, a1, a2, b0, b1, b2 uint64) (s0, s1, s2 uint64) {
	s2, carry := bits.Add64(a2, b2, 0)
	s1, carry = bits.Add64(a1, b1, carry)
	s0, _ = bits.Add64(a0, b0, carry)
	return s0, s1, s2
}

func (z *Float) quo128(x, y *Float, prec uint16) {
	d0, d1 := y.head[0], y.head[1]
	// Halving a dividend that is not below the divisor puts the quotient in [½, 1).
	_, below := bits.Sub64(x.head[1], d1, 0)
	_, below = bits.Sub64(x.head[0], d0, below)
	s := uint(below ^ 1)
	m0, r0, r1 := divide192(x.head[0]>>s, shiftOut(x.head[0], x.head[1], s), shiftOut(x.head[1], 0, s), d0, d1)
	m1, r0, r1 := divide192(r0, r1, 0, d0, d1)

	// The next bit is set if the remainder is at least the divisor minus it.
	e1, borrow := bits.Sub64(d1, r1, 0)
	e0, _ := bits.Sub64(d0, r0, borrow)
	_, borrow = bits.Sub64(r1, e1, 0)
	_, borrow = bits.Sub64(r0, e0, borrow)
	z.round128(x.neg != y.neg, x.exponent()-y.exponent()+int(s), m0, m1, (borrow^1)<<63|sticky(r0|r1), prec)
}

// estimateDigit returns the word u0u1/d0, capped. In long division by a divisor
// that starts with d0 ≥ 2⁶³ it is at most 2 too large (Knuth's Algorithm D).
func estimateDigit(u0, u1, d0 uint64) uint64 {
	if u0 >= d0 {
		return 1<<64 - 1
	}
	q, _ := bits.Div64(u0, u1, d0)
	return q
}

// divide192 divides u by d, given that the quotient fits one word.
func divide192(u0, u1, u2, d0, d1 uint64) (q, r0, r1 uint64) {
	q = estimateDigit(u0, u1, d0)
	p0, p1 := bits.Mul64(q, d0)
	hi, p2 := bits.Mul64(q, d1)
	p0, p1, p2 = add192(p0, p1, p2, 0, hi, 0)
	r1, borrow := bits.Sub64(u2, p2, 0)
	r0, borrow = bits.Sub64(u1, p1, borrow)
	for over := u0 - p0 - borrow; over != 0; q-- {
		over, r0, r1 = add192(over, r0, r1, 0, d0, d1)
	}
	return q, r0, r1
}
