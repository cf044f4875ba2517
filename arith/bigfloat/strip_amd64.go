//go:build !purego

package bigfloat

// strip is up to tileRows rows of a factor of a limbProduct. Its first row stands in
// for those that are missing.
type strip struct {
	data         *Float
	offsets      [tileRows]int // of the rows, in bytes
	step         int           // from one column to the next, in bytes
	count, depth int
	prec         uint16
	plain        bool // all are finite, and none is too precise

	top       [tileRows]int32 // the largest exponent in each row, once balanced
	exponents []int32         // relative to top, by columns

	// The rows of what follows are in the order 0, 4, 1, 5, …, as a vector product
	// takes every other element.
	signs []int32
	*pieces
}

// pieces holds a strip's matrices of int32, each by columns.
type pieces struct {
	limbs    []int32 // one for each limb that is cut
	residues []int32 // one for each modulus of basis
	basis    *residueBasis
}

func (p *pieces) reset() { p.limbs, p.basis = p.limbs[:0], nil }

// load surveys the rows whose entry (r, l) is data[r·rowStep+l·columnStep], with the
// exponent scale + balance[l].
func (s *strip) load(data []Float, count, rowStep, columnStep int, balance []int32, prec uint16) {
	_ = data[(count-1)*rowStep+(len(balance)-1)*columnStep]
	s.data, s.step, s.count, s.depth, s.prec = &data[0], columnStep*floatSize, count, len(balance), prec
	s.offsets = [tileRows]int{}
	for r := range count {
		s.offsets[r] = r * rowStep * floatSize
	}
	resize(&s.exponents, s.size())
	resize(&s.signs, s.size())
	// Each 16 bits of largest are the largest such in a tag.
	largest := surveyAVX2(s.data, &s.offsets[0], s.step, s.depth, &balance[0], &s.exponents[0], &s.signs[0], &s.top[0])
	s.plain = uint32(largest) < infScale && uint16(largest>>32) <= prec
}

func (s *strip) size() int { return tileRows * s.depth }

// cut makes sure that there are so many limbs.
func (s *strip) cut(limbs int, scratch *[]uint64) {
	if len(s.limbs) >= limbs*s.size() {
		return
	}
	// words has each column in turn, a word of every row at a time. Its numbers are
	// shifted right by one bit more than their exponents say.
	length := limbs*limbBits/64 + 1
	words := resize(scratch, (length+1)*s.size())
	clear(words)
	alignAVX2(&words[0], s.data, &s.offsets[0], s.step, s.depth, &s.exponents[0], length, min(wordsFor(s.prec), headWords))
	resize(&s.limbs, limbs*s.size())
	for i := range limbs {
		bit := 1 + i*limbBits
		cutLimbAVX2(&s.limbs[i*s.size()], &words[bit/64*tileRows], &s.signs[0], 8*tileRows*(length+1), s.depth, bit%64)
	}
}
