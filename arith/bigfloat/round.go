package bigfloat

import "math/bits"

// Mantissas are passed as words, most significant first. A word named rest holds
// what lies beyond them: its last bit is sticky, set if any later bit is.

// sticky returns 1 if w is not 0.
func sticky(w uint64) uint64 { return (w | -w) >> 63 }

// shiftIn returns hi shifted left by s < 64, filled from lo.
func shiftIn(hi, lo uint64, s uint) uint64 { return hi<<(s&63) | lo>>1>>(^s&63) }

// shiftOut returns lo shifted right by s < 64, filled from hi.
func shiftOut(hi, lo uint64, s uint) uint64 { return lo>>(s&63) | hi<<1<<(^s&63) }

// roundWord rounds the word in which a mantissa of prec bits ends.
func roundWord(w, rest uint64, prec uint16) (rounded, carry uint64) {
	drop := uint(-prec) & 63
	kept := w >> drop
	_, up := bits.Add64(shiftOut(w, rest, drop)|sticky(rest<<1)|kept&1, topBit-1, 0)
	return bits.Add64(kept<<drop, up<<drop, 0)
}

// roundWhole is roundWord for a mantissa that fills the word.
func roundWhole(w, rest uint64) (rounded, carry uint64) {
	_, up := bits.Add64(rest|w&1, topBit-1, 0)
	return bits.Add64(w, 0, up)
}

// round128 sets z to ±0.m0m1 × 2^exp, rounded to prec ≤ 128 bits. The first bit
// of m0 is set.
func (z *Float) round128(neg bool, exp int, m0, m1, rest uint64, prec uint16) {
	var carry uint64
	switch {
	case prec == shortBits:
		m1, carry = roundWhole(m1, rest)
		m0, carry = bits.Add64(m0, 0, carry)
	case prec > 64:
		m1, carry = roundWord(m1, rest, prec)
		m0, carry = bits.Add64(m0, 0, carry)
	default:
		m0, carry = roundWord(m0, m1|sticky(rest), prec)
		m1 = 0
	}
	z.head[0], z.head[1], z.head[2], z.head[3] = m0|topBit, m1, 0, 0
	z.finish(neg, exp+int(carry), prec)
}

// round256 is round128 for four words and prec ≤ 256.
func (z *Float) round256(neg bool, exp int, m0, m1, m2, m3, rest uint64, prec uint16) {
	var carry uint64
	switch {
	case prec == headBits:
		m3, carry = roundWhole(m3, rest)
		m2, carry = bits.Add64(m2, 0, carry)
	case prec > 192:
		m3, carry = roundWord(m3, rest, prec)
		m2, carry = bits.Add64(m2, 0, carry)
	case prec > shortBits:
		m2, carry = roundWord(m2, m3|sticky(rest), prec)
		m3 = 0
	default:
		z.round128(neg, exp, m0, m1, m2|sticky(m3|rest), prec)
		return
	}
	m1, carry = bits.Add64(m1, 0, carry)
	m0, carry = bits.Add64(m0, 0, carry)
	z.head[0], z.head[1], z.head[2], z.head[3] = m0|topBit, m1, m2, m3
	z.finish(neg, exp+int(carry), prec)
}

// finish completes a value whose head holds all its bits.
func (z *Float) finish(neg bool, exp int, prec uint16) {
	z.wide, z.scale, z.prec, z.neg = nil, int32(exp+bias), prec, neg
	if uint(exp+maxExponent) > 2*maxExponent {
		z.leaveRange(exp)
	}
}

//go:noinline
func (z *Float) leaveRange(exp int) {
	if exp > 0 {
		*z = inf(z.neg, z.prec)
	} else {
		*z = Float{prec: z.prec}
	}
}

// normalize128 is round128 for a mantissa that may start with zeros, or be 0.
func (z *Float) normalize128(neg bool, exp int, m0, m1, rest uint64, prec uint16) {
	for m0 == 0 {
		if m1|rest == 0 {
			*z = Float{prec: prec}
			return
		}
		m0, m1, rest, exp = m1, rest, 0, exp-64
	}
	s := uint(bits.LeadingZeros64(m0))
	z.round128(neg, exp-int(s), shiftIn(m0, m1, s), shiftIn(m1, rest, s), rest<<(s&63), prec)
}

// normalize256 is round256 for a mantissa that may start with zeros, or be 0.
func (z *Float) normalize256(neg bool, exp int, m0, m1, m2, m3, rest uint64, prec uint16) {
	for m0 == 0 {
		if m1|m2|m3|rest == 0 {
			*z = Float{prec: prec}
			return
		}
		m0, m1, m2, m3, rest, exp = m1, m2, m3, rest, 0, exp-64
	}
	s := uint(bits.LeadingZeros64(m0))
	z.round256(neg, exp-int(s),
		shiftIn(m0, m1, s), shiftIn(m1, m2, s), shiftIn(m2, m3, s), shiftIn(m3, rest, s), rest<<(s&63), prec)
}

// round sets z to x rounded to prec > 0 bits.
func (z *Float) round(x *Float, prec uint16, w *workspace) {
	switch {
	case !x.regular(), prec >= x.prec, prec >= headBits && x.wide == nil:
		*z = *x
		z.prec = prec
	case prec <= headBits-2, x.wide == nil:
		z.round256(x.neg, x.exponent(), x.head[0], x.head[1], x.head[2], x.head[3], 0, prec)
	default:
		z.roundWide(x, prec, w)
	}
}

// ldexp multiplies z by 2^by.
func (z *Float) ldexp(by int) {
	if !z.regular() {
		return
	}
	exp := z.exponent() + min(max(by, -4*maxExponent), 4*maxExponent)
	wide := z.wide
	z.finish(z.neg, exp, z.prec)
	if z.regular() {
		z.wide = wide
	}
}
