package bigfloat

import "math/bits"

// fixedSum is a sum of terms below 2^exp in magnitude: words, in two's complement and
// negated if neg. The first word is for carries and the sign.
type fixedSum struct {
	words []uint64
	exp   int
	neg   bool
}

// newSum returns the sum ±0.x × 2^exp, with room for length words, or as many as x
// has. It is valid until the next.
func (w *workspace) newSum(x []uint64, exp int, neg bool, length int) *fixedSum {
	s := &w.fixed
	words := resize(&s.words, 1+max(length, len(x)))
	words[0], s.exp, s.neg = 0, exp, neg
	for i := 1 + copy(words[1:], x); i < len(words); i++ {
		words[i] = 0
	}
	return s
}

// add adds ±0.x × 2^exp, without its bits beyond the sum's last.
func (s *fixedSum) add(x []uint64, exp int, neg bool) {
	first := 1 + (s.exp-exp+63)>>6 // where x starts before it is shifted left
	end, below := first+len(x), uint64(0)
	if first > len(s.words) {
		return
	}
	if end > len(s.words) {
		end = len(s.words)
		x, below = x[:end-first], x[end-first]
	}
	addWords(s.words[:end], x, uint(exp-s.exp)&63, below, signMask(neg != s.neg))
}

// addProduct adds to s the product of two finite numbers, or subtracts it.
func (w *workspace) addProduct(s *fixedSum, a, b *Float, subtract bool) {
	exp := a.exponent() + b.exponent()
	room := len(s.words) - 1 - (s.exp-exp)>>6
	if room <= 0 || a.scale == 0 || b.scale == 0 {
		return
	}
	product := resize(&w.scratch, room)
	setLeadingProduct(product, a, b)
	s.add(product, exp, a.neg != b.neg != subtract)
}

// sumWithProduct returns x + a·b, or x − a·b, for regular numbers. It starts from the
// larger term, which needs no shift.
func (w *workspace) sumWithProduct(x, a, b *Float, subtract bool, length int) *fixedSum {
	exp := a.exponent() + b.exponent()
	if x.exponent() >= exp {
		s := w.newSum(x.words(), x.exponent(), x.neg, length)
		w.addProduct(s, a, b, subtract)
		return s
	}
	s := &w.fixed
	words := resize(&s.words, 1+length)
	words[0], s.exp, s.neg = 0, exp, a.neg != b.neg != subtract
	setLeadingProduct(words[1:], a, b)
	s.add(x.words(), x.exponent(), x.neg)
	return s
}

// roundSum sets z to s, rounded. It uses s up.
func (w *workspace) roundSum(z *Float, s *fixedSum, prec uint16) {
	if words := s.words; words[0] >= topBit {
		var borrow uint64
		for i := len(words) - 1; i >= 0; i-- {
			words[i], borrow = bits.Sub64(0, words[i], borrow)
		}
		s.neg = !s.neg
	}
	w.roundWords(z, s.neg, s.exp+64, s.words, prec)
}
