package bigfloat

import (
	"math/big"
	"math/bits"
)

// Beyond 256 bits the methods of Float work exactly on integers, and then round.

const wordBits = bits.UintSize

// term is the number ±mag·2^exp. It does not own mag.
type term struct {
	mag *big.Int
	exp int
	neg bool
}

// term returns the regular number x. It is valid until the view is used again.
func (w *workspace) term(x *Float, view int) term {
	words := x.words()
	digits := resize(&w.viewWords[view], len(words)*64/wordBits)
	for i := range uint(len(digits)) {
		digits[i] = big.Word(words[uint(len(words))-1-i/(64/wordBits)] >> (i * wordBits % 64))
	}
	return term{w.views[view].SetBits(digits), x.exponent() - 64*len(words), x.neg}
}

// round sets z to t rounded to prec bits. If inexact, the true magnitude is above
// t's by less than 2^t.exp, and t has more than prec bits.
func (w *workspace) round(z *Float, t term, inexact bool, prec uint16) {
	digits := t.mag.Bits()
	length := (len(digits)*wordBits + 63) / 64
	words := resize(&w.scratch, length+1)
	clear(words)
	for i, digit := range digits {
		words[length-1-i/(64/wordBits)] |= uint64(digit) << (uint(i) * wordBits % 64)
	}
	if inexact {
		words[length] = 1
	}
	w.roundWords(z, t.neg, t.exp+64*length, words, prec)
}

var one = big.NewInt(1)

// abs drops the sign of t.mag, a temporary.
func (t term) abs() term {
	t.mag.Abs(t.mag)
	return t
}

// quo sets z to the rounded quotient of two terms, of which b is not zero.
func (w *workspace) quo(z *Float, a, b term, prec uint16) {
	shift := max(0, int(prec)+2+b.mag.BitLen()-a.mag.BitLen())
	w.sum.QuoRem(w.shifted.Lsh(a.mag, uint(shift)), b.mag, &w.remainder)
	w.round(z, term{&w.sum, a.exp - b.exp - shift, a.neg != b.neg}, w.remainder.Sign() != 0, prec)
}

func (w *workspace) sqrt(z, x *Float) {
	t := w.term(x, 0)
	shift := max(0, 2*int(x.prec)+4-t.mag.BitLen())
	shift += (t.exp - shift) & 1
	w.sum.Sqrt(w.shifted.Lsh(t.mag, uint(shift)))
	inexact := w.product.Mul(&w.sum, &w.sum).Cmp(&w.shifted) != 0
	w.round(z, term{&w.sum, (t.exp - shift) / 2, false}, inexact, x.prec)
}

func (z *Float) addWide(x, y *Float, yNeg bool, prec uint16, w *workspace) {
	if w == nil {
		w = newWorkspace(0)
		defer w.release()
	}
	xNeg := x.neg
	if x.scale < y.scale {
		x, y, xNeg, yNeg = y, x, yNeg, xNeg
	}
	// Two words below both x's last bit and the rounding position, only y's sign matters.
	a, b := x.words(), y.words()
	gap := min(int(x.scale-y.scale), 64*(max(len(a), wordsFor(prec))+2))
	sum := w.newSum(a, x.exponent(), xNeg, (gap+63)/64+len(b))
	sum.add(b, x.exponent()-gap, yNeg)
	w.roundSum(z, sum, prec)
}

func (z *Float) mulWide(x, y *Float, prec uint16, w *workspace) {
	if w == nil {
		w = newWorkspace(0)
		defer w.release()
	}
	// The leading words decide, unless what they lack could reach a point where the
	// rounding changes. Such points are multiples of a quarter in the last word.
	const quarter = 1 << 62
	product := resize(&w.scratch, wordsFor(prec)+1)
	setLeadingProduct(product, x, y)
	if last := product[len(product)-1] % quarter; last == 0 || last >= quarter-2*uint64(len(product)) {
		a, b := x.words(), y.words()
		product = resize(&w.scratch, len(a)+len(b))
		multiplyWords(product, a, b)
	}
	w.roundWords(z, x.neg != y.neg, x.exponent()+y.exponent(), product, prec)
}

func (z *Float) quoWide(x, y *Float, prec uint16, w *workspace) {
	if w == nil {
		w = newWorkspace(0)
		defer w.release()
	}
	w.quo(z, w.term(x, 0), w.term(y, 1), prec)
}

func (z *Float) roundWide(x *Float, prec uint16, w *workspace) {
	if w == nil {
		w = newWorkspace(0)
		defer w.release()
	}
	w.round(z, w.term(x, 0), false, prec)
}
