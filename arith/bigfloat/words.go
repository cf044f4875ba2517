package bigfloat

import "math/bits"

// Arithmetic on mantissas of any length, which are listed from the most significant word on.

// wordsFor returns the length of a mantissa of prec bits.
func wordsFor(prec uint16) int { return (int(prec) + 63) / 64 }

// guardedWords returns the length of a sum that keeps the bound at addDot. A
// truncated product is short by twice its length in units of its last word, which
// one guard word absorbs only up to a point.
func guardedWords(prec uint16) int {
	if prec > 4096 {
		return wordsFor(prec) + 2
	}
	return wordsFor(prec) + 1
}

// trim drops the trailing zero words of a nonzero mantissa.
func trim(words []uint64) []uint64 {
	for words[len(words)-1] == 0 {
		words = words[:len(words)-1]
	}
	return words
}

// multiplyWordsPortably sets z to the first words of x·y. It leaves out the products of
// words that lie beyond z, so it is exact only if z is as long as x and y together.
func multiplyWordsPortably(z, x, y []uint64) {
	var s0, s1, s2 uint64
	for column := len(z) - 1; column >= 0; column-- {
		for i := max(0, column-len(y)+1); i < min(column+1, len(x)); i++ {
			hi, lo := bits.Mul64(x[i], y[column-i])
			s0, s1, s2 = add192(s0, s1, s2, 0, hi, lo)
		}
		if column+1 < len(z) {
			z[column+1] = s2
		}
		s0, s1, s2 = 0, s0, s1
	}
	z[0] = s2
}

// addWordsPortably adds x·2^shift to z, or subtracts it if mask is all ones. Both are
// integers, and z is longer. The bits shifted in come from below, and shift is under 64.
func addWordsPortably(z, x []uint64, shift uint, below, mask uint64) {
	carry, above := mask&1, len(z)-len(x)
	for i := len(z) - 1; i >= 0; i-- {
		var word uint64
		if i >= above {
			word = x[i-above]
		}
		z[i], carry = bits.Add64(z[i], shiftIn(word, below, shift)^mask, carry)
		below = word
	}
}

// multiplyWords is multiplyWordsPortably, as quickly as this processor can.
func multiplyWords(z, x, y []uint64) {
	if len(x) == 1 {
		x, y = y, x
	}
	if len(y) > 1 {
		multiplyColumns(z, x, y)
		return
	}
	var carried uint64
	for i := min(len(x), len(z)) - 1; i >= 0; i-- {
		hi, lo := bits.Mul64(x[i], y[0])
		lo, carry := bits.Add64(lo, carried, 0)
		if i+1 < len(z) {
			z[i+1] = lo
		}
		carried = hi + carry
	}
	z[0] = carried
}

// setLeadingProduct sets z to the first words of the product of two regular numbers'
// mantissas. It is short by less than 2·len(z) units of the last.
func setLeadingProduct(z []uint64, a, b *Float) {
	if multiplyWide(z, a, b) {
		return
	}
	x, y := a.words(), b.words()
	length := min(len(z), len(x)+len(y))
	multiplyWords(z[:length], x, y)
	clear(z[length:])
}

// roundWords sets z to ±0.words × 2^exp, rounded. words may start with zeros.
func (w *workspace) roundWords(z *Float, neg bool, exp int, words []uint64, prec uint16) {
	for len(words) > 0 && words[0] == 0 {
		words, exp = words[1:], exp-64
	}
	if len(words) == 0 {
		*z = Float{prec: prec}
		return
	}
	zeros := bits.LeadingZeros64(words[0])
	exp -= zeros
	length := wordsFor(prec)
	kept := w.reserve(min(length, len(words)))
	mantissa := kept[1 : len(kept)-1]
	rest := shiftInto(mantissa, words, uint(zeros))
	if len(mantissa) == length {
		exp += roundOff(mantissa, rest, prec)
	}
	mantissa = trim(mantissa)
	if len(mantissa) <= headWords || uint(exp+maxExponent) > 2*maxExponent {
		z.head = [headWords]uint64{}
		copy(z.head[:], mantissa)
		z.finish(neg, exp, prec)
		return
	}
	z.head[0], z.head[1], z.head[2], z.head[3] = mantissa[0], mantissa[1], mantissa[2], mantissa[3]|1
	z.wide, z.scale, z.prec, z.neg = w.keep(len(mantissa)), int32(exp+bias), prec, neg
}

// shiftInto sets z to the first words of x, which is no shorter, shifted left by s < 64. It returns the rest.
func shiftInto(z, x []uint64, s uint) (rest uint64) {
	power, carried := uint64(1)<<(s&63), uint64(0)
	for i := len(x) - 1; i >= len(z); i-- {
		hi, lo := bits.Mul64(x[i], power)
		rest, carried = lo|carried|sticky(rest), hi
	}
	x = x[:len(z)]
	for i := len(x) - 1; i >= 0; i-- {
		hi, lo := bits.Mul64(x[i], power)
		z[i], carried = lo|carried, hi
	}
	return rest
}

// roundOff rounds a mantissa to prec bits, and returns by how much that raises the exponent.
func roundOff(mantissa []uint64, rest uint64, prec uint16) int {
	var carry uint64
	i := len(mantissa) - 1
	mantissa[i], carry = roundWord(mantissa[i], rest, prec)
	for ; carry != 0 && i > 0; i-- {
		mantissa[i-1], carry = bits.Add64(mantissa[i-1], 0, carry)
	}
	mantissa[0] |= topBit
	return int(carry)
}
