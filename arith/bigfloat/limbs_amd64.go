//go:build !purego

package bigfloat

import (
	"math/bits"
	"unsafe"
)

// limbProduct multiplies blocks in fixed point, after Ozaki, Ogita, Oishi and Rump.
// Each row of A and of B is aligned to its largest entry and cut into limbs of 28
// bits. Products of limbs are then exact integer matrix products, which vector
// instructions do many times faster than products of words; those that lie beyond
// the last limb are left out.
//
// An entry's largest term may lie far below the product of its rows' largest
// entries. So each tile first finds that deficit from the exponents, and takes as
// many more limbs as make up for it. Entries that would need too many go term by
// term. With p bits and n terms, an entry is the rounding of a number within
// n·2^−(p+2)·max|term| of the exact sum.
type limbProduct struct {
	*piece
	right   []strip // B
	left    strip   // the part of A in hand
	balance []int32 // column l of A is multiplied by 2^balance[l], and that of B divided
	fewest  int     // the limbs of a tile without a deficit

	largest [tileSize]int32 // minus each entry's deficit, or absent
	sums    []int64
	words   []uint64 // the signs of a tile's sums, then their magnitudes a word at a time
	scratch []uint64
}

const (
	limbBits    = 28
	tileRows    = 8
	tileColumns = 4
	tileSize    = tileRows * tileColumns

	// The exponent of a zero, relative to its row's; and of a product with one.
	zeroExponent = -1 << 29
	absent       = zeroExponent / 2
)

// Below these sizes, cutting the factors and joining the sums cost more than they save.
const minLimbDepth, minLimbRows, minLimbColumns = 6, 6, 3

// subtract does p, unless it reports that p is too small.
func (m *limbProduct) subtract(p *piece) bool {
	if !accelerated || p.prec <= 64 || p.a.Columns < minLimbDepth || len(p.rows) < minLimbRows || len(p.columns) < minLimbColumns {
		return false
	}
	m.piece, m.fewest = p, limbsFor(p.prec, 0)
	if p.fresh {
		m.loadColumns()
	}
	w := kernels{p.prec}.workspace(len(p.rows) * len(p.columns))
	defer w.release()
	for i := 0; i < len(p.rows); i += tileRows {
		m.left.load(p.a.Data[i:], min(tileRows, len(p.rows)-i), 1, p.a.Stride, m.balance, 1, p.prec)
		for j := 0; j < min(len(p.columns), i+m.left.count+p.above); j += tileColumns {
			m.subtractTile(i, j, w)
		}
	}
	return true
}

// loadColumns shares each d evenly between the factors. In a symmetric update the
// rows of both then look alike, which keeps deficits small.
func (m *limbProduct) loadColumns() {
	depth := m.a.Columns
	clear(resize(&m.balance, depth))
	for l := range m.d {
		if m.d[l].regular() {
			m.balance[l] = int32(m.d[l].exponent() >> 1)
		}
	}
	for s := range resize(&m.right, (len(m.columns)+tileRows-1)/tileRows) {
		m.right[s].load(m.b[s*tileRows*depth:], min(tileRows, len(m.columns)-s*tileRows), depth, 1, m.balance, -1, m.prec)
	}
	m.fresh = false
}

// limbsFor returns the limbs that an entry with this deficit needs. With n of them a
// term is off by n+1 units of the last, and the largest term's mantissa is at least ¼.
func limbsFor(prec uint16, deficit int32) int {
	needed := int(prec) + int(deficit) + 4
	return (needed + bits.Len(uint(needed/limbBits+2)) + limbBits - 1) / limbBits
}

// subtractTile does the tile whose first entry is (i, j).
func (m *limbProduct) subtractTile(i, j int, w *workspace) {
	a, b, depth := &m.left, &m.right[j/tileRows], m.a.Columns
	first := j % tileRows // of b's rows
	wanted := m.wanted(i, j)
	rest := wanted
	if a.plain && b.plain {
		least := largestTermsAVX2(&m.largest[0], &a.exponents[0], &b.exponents[first], depth, absent)
		if least > 0 {
			return
		}
		limbs, chosen := limbsFor(m.prec, -least), wanted
		if limbs > m.fewest+1 {
			limbs, chosen = m.choose(i, j, wanted)
		}
		if chosen != 0 {
			length := m.multiply(b, first/tileColumns, limbs)
			rest = wanted&^chosen | m.subtractWords(i, j, chosen, limbs, length, w)
		}
	}
	for ; rest != 0; rest &= rest - 1 {
		entry := bits.TrailingZeros32(rest)
		m.subtractSums(i+entry%tileRows, i+entry%tileRows+1, j+entry/tileRows)
	}
}

// wanted returns the entries of a tile that matter. Such a set has a byte for each column.
func (m *limbProduct) wanted(i, j int) (set uint32) {
	all := uint32(1)<<m.left.count - 1
	for column := range min(tileColumns, len(m.columns)-j) {
		set |= all &^ (1<<min(max(j+column-m.above-i, 0), tileRows) - 1) << (column * tileRows)
	}
	return set
}

// choose returns the number of limbs that makes a tile cheapest, and the entries
// that they are enough for. An entry of C that dwarfs its terms lowers their deficit.
func (m *limbProduct) choose(i, j int, wanted uint32) (limbs int, chosen uint32) {
	const choices = 32
	var enough [choices]uint32 // the entries that need just fewest+k limbs
	for set := wanted; set != 0; set &= set - 1 {
		entry := bits.TrailingZeros32(set)
		row, column := entry%tileRows, j+entry/tileRows
		largest := m.largest[entry]
		if largest == absent {
			largest = 0
		} else if c := &m.column(column)[m.rows[i+row]]; c.regular() {
			largest = max(largest, int32(c.exponent())-m.left.top[row]-m.right[column/tileRows].top[column%tileRows])
		}
		if more := limbsFor(m.prec, max(-largest, 0)) - m.fewest; more < choices {
			enough[more] |= 1 << entry
		}
	}
	// As measured, a tile of n limbs costs as much as 6·(n/fewest)² entries done term by term.
	cost := func(limbs int, set uint32) int {
		return 6*limbs*limbs + bits.OnesCount32(wanted&^set)*m.fewest*m.fewest
	}
	var set uint32
	for more, entries := range enough {
		set |= entries
		if entries != 0 && cost(m.fewest+more, set) < cost(limbs, chosen) {
			limbs, chosen = m.fewest+more, set
		}
	}
	return limbs, chosen
}

// multiply fills words from the rows in hand and one half of b's, and returns the
// length of each sum.
func (m *limbProduct) multiply(b *strip, half, limbs int) (length int) {
	const carryLimbs = 2
	a, depth := &m.left, m.a.Columns
	a.cut(limbs, &m.scratch)
	b.cut(limbs, &m.scratch)
	sums := resize(&m.sums, (carryLimbs+limbs)*tileSize)
	multiplyLimbsAVX2(&sums[0], &a.limbs[0], &b.limbs[half], depth, limbs, maxDepth/depth)

	length = (carryLimbs+limbs)*limbBits/64 + 1
	words := resize(&m.words, (1+length+headWords+1)*tileSize)
	clear(words[(1+length)*tileSize:]) // subSums reads a mantissa from any word on
	resolveAVX2(&words[0], &sums[0], carryLimbs+limbs, length)
	return length
}

// subtractWords subtracts the chosen sums from C, and returns those that it cannot.
func (m *limbProduct) subtractWords(i, j int, chosen uint32, limbs, length int, w *workspace) (rest uint32) {
	narrow, _ := m.loops.(*narrowKernels)
	rows := m.rows[i:][:m.left.count]
	for column := 0; column < tileColumns; column++ {
		lanes := uint64(uint8(chosen >> (column * tileRows)))
		if lanes == 0 {
			continue
		}
		c, sums := m.column(j+column), m.words[column*tileRows:]
		exp := int(m.right[j/tileRows].top[j%tileRows+column]) + 64*length - limbBits*(limbs+1)
		if narrow != nil {
			_ = c[rows[len(rows)-1]]
			lanes = subSumsNarrow(&narrow.format, unsafe.SliceData(c), &rows[0], &sums[0], &m.left.top[0], exp+bias, length, lanes)
		}
		for ; lanes != 0; lanes &= lanes - 1 {
			row := bits.TrailingZeros64(lanes)
			if z := &c[rows[row]]; w != nil && z.IsFinite() && z.prec <= m.prec {
				w.subtractSum(z, sums[row:], length, exp+int(m.left.top[row]), m.prec)
			} else {
				rest |= 1 << (column*tileRows + row)
			}
		}
	}
	return rest
}

// subtractSum subtracts from z a number whose sign and then words are tileSize apart.
func (w *workspace) subtractSum(z *Float, sum []uint64, length, exp int, prec uint16) {
	words := resize(&w.scratch, length)
	for i := range words {
		words[i] = sum[(1+i)*tileSize]
	}
	for len(words) > 0 && words[0] == 0 {
		words, exp = words[1:], exp-64
	}
	if len(words) == 0 {
		z.prec = prec
		return
	}
	// The first word may be nearly all zeros, hence one more.
	total := w.newSum(max(exp, z.exponent()), guardedWords(prec)+1)
	total.add(words, exp, sum[0] == 0)
	if z.regular() {
		total.add(z.words(), z.exponent(), z.neg)
	}
	w.roundSum(z, total, prec)
}
