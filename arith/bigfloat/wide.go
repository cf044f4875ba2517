package bigfloat

import (
	"math/big"
	"math/bits"
	"sync"
)

// Beyond 256 bits an operation is done exactly on integers, then rounded.

const (
	wordBits     = bits.UintSize
	wordsPerHead = headBits / wordBits
	maxSlabWords = 4096 // bounds the memory that one surviving value keeps alive
)

// term is the number ±mag·2^exp. It does not own mag.
type term struct {
	mag *big.Int
	exp int
	neg bool
}

// top returns e such that 2ᵉ⁻¹ ≤ |t| < 2ᵉ.
func (t term) top() int { return t.exp + t.mag.BitLen() }

// workspace holds the temporaries of wide operations, and slabs from which the
// mantissas of their results are cut.
type workspace struct {
	views                            [2]big.Int
	viewWords                        [2][wordsPerHead]big.Word
	product, shifted, sum, remainder big.Int

	expected int // results still to come
	headers  []big.Int
	words    []big.Word
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// newWorkspace returns a workspace for about the given number of results.
func newWorkspace(results int) *workspace {
	w := workspaces.Get().(*workspace)
	w.expected = results
	return w
}

func (w *workspace) release() {
	if w != nil {
		w.headers, w.words = nil, nil
		workspaces.Put(w)
	}
}

// term returns the regular number x. It is valid until the view is used again.
func (w *workspace) term(x *Float, view int) term {
	if x.wide != nil {
		return term{x.wide, x.exponent() - len(x.wide.Bits())*wordBits, x.neg}
	}
	words := w.viewWords[view][:]
	for i := range words {
		words[i] = big.Word(x.head[3-i*wordBits/64] >> (i * wordBits % 64))
	}
	words = trim(words)
	return term{w.views[view].SetBits(words), x.exponent() - len(words)*wordBits, x.neg}
}

// trim drops the least significant zero words of a nonzero number.
func trim(words []big.Word) []big.Word {
	for words[0] == 0 {
		words = words[1:]
	}
	return words
}

// keep returns a lasting copy of words.
func (w *workspace) keep(words []big.Word) *big.Int {
	n := len(words)
	if len(w.words) < n || len(w.headers) == 0 {
		count := max(1, min(w.expected, maxSlabWords/n))
		w.words, w.headers = make([]big.Word, count*n), make([]big.Int, count)
	}
	copy(w.words, words)
	kept := w.headers[0].SetBits(w.words[:n:n])
	w.words, w.headers = w.words[n:], w.headers[1:]
	w.expected--
	return kept
}

// round sets z to t rounded to prec bits. If inexact, the true magnitude is above
// t's by less than 2^t.exp, and t has more than prec bits.
func (w *workspace) round(z *Float, t term, inexact bool, prec uint16) {
	length := t.mag.BitLen()
	if length == 0 {
		*z = Float{prec: prec}
		return
	}
	exp := t.exp + length
	words := w.shifted.Lsh(t.mag, uint(-length)%wordBits).Bits()
	if drop := uint(len(words)*wordBits) - uint(prec); int(drop) > 0 {
		bit := func(i uint) bool { return words[i/wordBits]>>(i%wordBits)&1 == 1 }
		up := bit(drop-1) && (inexact || bit(drop) || w.shifted.TrailingZeroBits() < drop-1)
		words = words[drop/wordBits:]
		unit := big.Word(1) << (drop % wordBits)
		words[0] &^= unit - 1
		if up && increment(words, unit) {
			words[len(words)-1] = 1 << (wordBits - 1)
			exp++
		}
	}
	words = trim(words)

	z.head = [4]uint64{}
	for i := range min(len(words), wordsPerHead) {
		z.head[i*wordBits/64] |= uint64(words[len(words)-1-i]) << (64 - wordBits - i*wordBits%64)
	}
	z.finish(t.neg, exp, prec)
	if len(words) > wordsPerHead && z.regular() {
		z.head[3] |= 1
		z.wide = w.keep(words)
	}
}

// increment adds unit, which divides words[0], and reports whether that overflows.
func increment(words []big.Word, unit big.Word) bool {
	for i := range words {
		if words[i] += unit; words[i] != 0 {
			return false
		}
		unit = 1
	}
	return true
}

// add sets z to the rounded sum of two nonzero terms.
func (w *workspace) add(z *Float, a, b term, prec uint16) {
	if a.exp < b.exp {
		a, b = b, a
	}
	// Below both a's last bit and the rounding position, only b's sign matters.
	if limit := min(a.exp, a.top()-int(prec)) - 2; b.top() < limit {
		b.mag, b.exp = one, limit-1
	}
	w.sum.Lsh(a.mag, uint(a.exp-b.exp))
	if a.neg == b.neg {
		w.sum.Add(&w.sum, b.mag)
	} else {
		w.sum.Sub(&w.sum, b.mag)
	}
	w.round(z, term{&w.sum, b.exp, a.neg != (w.sum.Sign() < 0)}.abs(), false, prec)
}

var one = big.NewInt(1)

// abs drops the sign of t.mag, a temporary.
func (t term) abs() term {
	t.mag.Abs(t.mag)
	return t
}

// mul returns the exact product of two regular numbers. It leaves the first view free.
func (w *workspace) mul(x, y *Float) term {
	if x.isPowerOfTwo() {
		x, y = y, x
	}
	if y.isPowerOfTwo() {
		t := w.term(x, 1)
		return term{t.mag, t.exp + y.exponent() - 1, x.neg != y.neg}
	}
	a, b := w.term(x, 0), w.term(y, 1)
	return term{w.product.Mul(a.mag, b.mag), a.exp + b.exp, a.neg != b.neg}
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
	b := w.term(y, 1)
	b.neg = yNeg
	w.add(z, w.term(x, 0), b, prec)
}

func (z *Float) mulWide(x, y *Float, prec uint16, w *workspace) {
	if w == nil {
		w = newWorkspace(0)
		defer w.release()
	}
	w.round(z, w.mul(x, y), false, prec)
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

// cmpWide compares the magnitudes of numbers with the same scale and head.
func (x *Float) cmpWide(y *Float) int {
	w := newWorkspace(0)
	defer w.release()
	a, b := w.term(x, 0), w.term(y, 1)
	low := min(a.exp, b.exp)
	return w.sum.Lsh(a.mag, uint(a.exp-low)).Cmp(w.shifted.Lsh(b.mag, uint(b.exp-low)))
}
