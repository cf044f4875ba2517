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
// the last limb are left out. In a large block residues do the same with less work.
//
// An entry's largest term may lie far below the product of its rows' largest
// entries. So each tile first finds that deficit from the exponents, and takes as
// many more limbs as make up for it. Entries that would need too many go term by
// term. With p bits and n terms, an entry is the rounding of a number within
// n·2^−(p+2)·max|term| of the exact sum.
type limbProduct struct {
	*piece
	left, right []strip    // A and B
	leftPieces  pieces     // of the strip of A in hand
	balance     [2][]int32 // what turns a scale into an exponent, in each column of A and of B
	fewest      int        // the limbs of a tile without a deficit
	tiles       []tile     // by rows

	largest  [tileSize]int32 // minus each entry's deficit, or absent
	residues []int32
	sums     []int64  // of a tile, a limb at a time
	words    []uint64 // their signs, then their magnitudes a word at a time
	scratch  []uint64
}

const (
	limbBits    = 28
	carryLimbs  = 2 // above those of a product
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
		m.loadRight()
	}
	m.tiles = m.tiles[:0]
	for s := range resize(&m.left, strips(len(p.rows))) {
		i := s * tileRows
		m.left[s].load(p.a.Data[i:], min(tileRows, len(p.rows)-i), 1, p.a.Stride, m.balance[0], p.prec)
		for j := 0; j < len(m.right)*tileRows; j += tileColumns {
			m.tiles = append(m.tiles, m.planTile(i, j))
		}
	}
	m.carryOut(m.planResidues())
	return true
}

func strips(rows int) int { return (rows + tileRows - 1) / tileRows }

// loadRight shares each d evenly between the factors. In a symmetric update the rows
// of both then look alike, which keeps deficits small.
func (m *limbProduct) loadRight() {
	depth := m.a.Columns
	forA, forB := resize(&m.balance[0], depth), resize(&m.balance[1], depth)
	for l := range depth {
		var half int32
		if m.d != nil && m.d[l].regular() {
			half = int32(m.d[l].exponent() >> 1)
		}
		forA[l], forB[l] = half-bias, -half-bias
	}
	for s := range resize(&m.right, strips(len(m.columns))) {
		b := &m.right[s]
		b.load(m.b[s*tileRows*depth:], min(tileRows, len(m.columns)-s*tileRows), depth, 1, m.balance[1], m.prec)
		if b.pieces == nil {
			b.pieces = new(pieces)
		}
		b.reset()
	}
	m.fresh = false
}

// carryOut does the tiles: by residues, those that need no more than residueLimbs.
func (m *limbProduct) carryOut(residueLimbs int) {
	w := kernels{m.prec}.workspace(len(m.rows) * len(m.columns))
	defer w.release()
	most := residueLimbs
	for _, t := range m.tiles {
		most = max(most, t.limbs)
	}
	tiles := m.tiles
	for s := range m.left {
		a := &m.left[s]
		a.pieces = &m.leftPieces
		a.reset()
		for r := range m.right {
			b, multiplied := &m.right[r], false
			for half, t := range tiles[:2] {
				switch {
				case t.chosen == 0:
				case t.limbs <= residueLimbs:
					m.sumByResidues(a, b, half, basisFor(residueLimbs), multiplied)
					t.limbs, multiplied = residueLimbs, true
				default:
					a.cut(most, &m.scratch)
					b.cut(most, &m.scratch)
					sums := resize(&m.sums, (carryLimbs+t.limbs)*tileSize)
					multiplyLimbsAVX2(&sums[0], &a.limbs[0], &b.limbs[half], a.depth, t.limbs, maxDepth/a.depth)
				}
				m.subtractTile(s*tileRows, r*tileRows+half*tileColumns, t, w)
			}
			tiles = tiles[2:]
		}
	}
}

// sumByResidues sets sums to one half of a·bᵀ. multiplied says that it has just done the other.
func (m *limbProduct) sumByResidues(a, b *strip, half int, basis *residueBasis, multiplied bool) {
	if !multiplied {
		a.reduce(basis, &m.scratch)
		b.reduce(basis, &m.scratch)
		basis.multiply(&m.residues, a, b)
	}
	basis.reconstruct(resize(&m.sums, groups(carryLimbs+basis.limbs)*tileColumns*tileSize), m.residues[half*tileSize:])
}

// subtractTile subtracts from C the tile whose first entry is (i, j), given its sums.
func (m *limbProduct) subtractTile(i, j int, t tile, w *workspace) {
	if t.chosen != 0 {
		length := (carryLimbs+t.limbs)*limbBits/64 + 1
		words := resize(&m.words, (1+length+headWords+1)*tileSize)
		clear(words[(1+length)*tileSize:]) // subSumsNarrow reads a mantissa from any word on
		resolveAVX2(&words[0], &m.sums[0], carryLimbs+t.limbs, length)
		t.others |= m.subtractWords(i, j, t.chosen, t.limbs, length, w)
	}
	for ; t.others != 0; t.others &= t.others - 1 {
		entry := bits.TrailingZeros32(t.others)
		m.subtractSums(i+entry%tileRows, i+entry%tileRows+1, j+entry/tileRows)
	}
}

// subtractWords subtracts the chosen sums from C, and returns those that it cannot.
func (m *limbProduct) subtractWords(i, j int, chosen uint32, limbs, length int, w *workspace) (rest uint32) {
	narrow, _ := m.loops.(*narrowKernels)
	a := &m.left[i/tileRows]
	rows := m.rows[i:][:a.count]
	for column := 0; column < tileColumns; column++ {
		lanes := uint64(uint8(chosen >> (column * tileRows)))
		if lanes == 0 {
			continue
		}
		c, sums := m.column(j+column), m.words[column*tileRows:]
		exp := int(m.right[j/tileRows].top[j%tileRows+column]) + 64*length - limbBits*(limbs+1)
		if narrow != nil {
			_ = c[rows[len(rows)-1]]
			lanes = subSumsNarrow(&narrow.format, unsafe.SliceData(c), &rows[0], &sums[0], &a.top[0], exp+bias, length, lanes)
		}
		for ; lanes != 0; lanes &= lanes - 1 {
			row := bits.TrailingZeros64(lanes)
			if z := &c[rows[row]]; w != nil && z.IsFinite() && z.prec <= m.prec {
				w.subtractSum(z, sums[row:], length, exp+int(a.top[row]), m.prec)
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
	total := w.newSum(nil, max(exp, z.exponent()), false, guardedWords(prec)+1)
	total.add(words, exp, sum[0] == 0)
	if z.regular() {
		total.add(z.words(), z.exponent(), z.neg)
	}
	w.roundSum(z, total, prec)
}
