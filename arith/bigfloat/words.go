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

// fixedSum is a sum in two's complement, of terms below 2^exp in magnitude. Its
// first word is for carries and the sign.
type fixedSum struct {
	words []uint64
	exp   int
}

// newSum returns a sum of no terms, which has length words below 2^exp. It is valid until the next.
func (w *workspace) newSum(exp, length int) *fixedSum {
	clear(resize(&w.fixed.words, 1+length))
	w.fixed.exp = exp
	return &w.fixed
}

// add adds ±0.x × 2^exp, without its bits beyond the sum's last.
func (s *fixedSum) add(x []uint64, exp int, neg bool) {
	first := 1 + (s.exp-exp+63)>>6 // where x starts before it is shifted left
	room := len(s.words) - first
	switch shift := uint(exp-s.exp) & 63; {
	case room >= len(x):
		addWords(s.words[:first+len(x)], x, shift, 0, signMask(neg))
	case room >= 0:
		addWords(s.words, x[:room], shift, x[room], signMask(neg))
	}
}

// addProduct adds to s the product of two finite numbers, or subtracts it.
func (w *workspace) addProduct(s *fixedSum, a, b *Float, subtract bool) {
	exp := a.exponent() + b.exponent()
	room := len(s.words) - 1 - (s.exp-exp)>>6
	if room <= 0 || a.scale == 0 || b.scale == 0 {
		return
	}
	product := resize(&w.scratch, room)
	if !multiplyWide(product, a, b) {
		x, y := a.words(), b.words()
		product = product[:min(room, len(x)+len(y))]
		multiplyWords(product, x, y)
	}
	s.add(product, exp, a.neg != b.neg != subtract)
}

// roundSum sets z to s, rounded. It uses s up.
func (w *workspace) roundSum(z *Float, s *fixedSum, prec uint16) {
	mask := -(s.words[0] >> 63)
	carry := mask & 1
	for i := len(s.words) - 1; i >= 0; i-- {
		s.words[i], carry = bits.Add64(s.words[i]^mask, 0, carry)
	}
	w.roundWords(z, mask != 0, s.exp+64, s.words, prec)
}

// roundWords sets z to ±0.words × 2^exp, rounded. It overwrites words, which may start with zeros.
func (w *workspace) roundWords(z *Float, neg bool, exp int, words []uint64, prec uint16) {
	for len(words) > 0 && words[0] == 0 {
		words, exp = words[1:], exp-64
	}
	if len(words) == 0 {
		*z = Float{prec: prec}
		return
	}
	zeros := uint(bits.LeadingZeros64(words[0]))
	exp -= int(zeros)
	var carried uint64
	for i := len(words) - 1; i >= 0; i-- {
		hi, lo := bits.Mul64(words[i], 1<<(zeros&63))
		words[i], carried = lo|carried, hi
	}
	if length := wordsFor(prec); length <= len(words) {
		exp += roundOff(words[:length], words[length:], prec)
		words = words[:length]
	}
	words = trim(words)
	z.finish(neg, exp, prec)
	switch {
	case !z.regular():
	case len(words) > headWords:
		z.head = [headWords]uint64{words[0], words[1], words[2], words[3] | 1}
		z.wide = w.keep(words)
	default:
		z.head = [headWords]uint64{}
		copy(z.head[:], words)
	}
}

// roundOff rounds a mantissa to prec bits, given the words beyond it, and returns
// by how much that raises the exponent.
func roundOff(kept, beyond []uint64, prec uint16) int {
	var rest, carry uint64
	for i := len(beyond) - 1; i >= 0; i-- {
		rest = beyond[i] | sticky(rest)
	}
	i := len(kept) - 1
	kept[i], carry = roundWord(kept[i], rest, prec)
	for ; carry != 0 && i > 0; i-- {
		kept[i-1], carry = bits.Add64(kept[i-1], 0, carry)
	}
	kept[0] |= topBit
	return int(carry)
}
