//go:build !purego

package bigfloat

import "slices"

// strip is up to tileRows rows of a factor of a limbProduct.
type strip struct {
	data             []Float
	count, depth     int
	rowStep, colStep int
	plain            bool // all are finite, and none is too precise

	top       [tileRows]int32 // the largest exponent in each row, once balanced
	exponents []int32         // relative to top, by columns
	// limbs holds a matrix, by columns, for each limb that is cut so far. The rows are
	// in the order 0, 4, 1, 5, …, as a vector product takes every other element.
	limbs []int32
}

// load surveys the rows whose entry (r, l) is data[r·rowStep+l·colStep]·2^(sign·balance[l]).
func (s *strip) load(data []Float, count, rowStep, colStep int, balance []int32, sign int32, prec uint16) {
	s.data, s.count, s.depth, s.rowStep, s.colStep = data, count, len(balance), rowStep, colStep
	s.limbs = s.limbs[:0]
	exponents := resize(&s.exponents, tileRows*s.depth)
	var scales int32
	var widest uint16
	for r := range tileRows {
		top := int32(zeroExponent)
		for l, shift := range balance {
			exp := int32(zeroExponent)
			if r < count {
				x := &data[r*rowStep+l*colStep]
				scales, widest = scales|x.scale, max(widest, x.prec)
				if balanced := x.scale - bias + sign*shift; x.scale != 0 {
					exp = balanced
				}
			}
			exponents[l*tileRows+r], top = exp, max(top, exp)
		}
		if top == zeroExponent {
			top = 0
		}
		s.top[r] = top
	}
	for at := range exponents {
		exponents[at] -= s.top[at%tileRows]
	}
	s.plain = scales < infScale && widest <= prec
}

// cut makes sure that there are so many limbs. It cuts them in pairs.
func (s *strip) cut(limbs int, scratch *[]uint64) {
	size := tileRows * s.depth
	done := len(s.limbs) / size
	if done >= limbs {
		return
	}
	limbs += limbs & 1
	s.limbs = slices.Grow(s.limbs, (limbs-done)*size)[:limbs*size]
	clear(s.limbs[done*size:])
	for l := range s.depth {
		for r := range s.count {
			if gap := -int(s.exponents[l*tileRows+r]); gap < limbs*limbBits {
				cutNumber(s.limbs[l*tileRows+r%4*2+r/4:], size, done, limbs, &s.data[r*s.rowStep+l*s.colStep], gap)
			}
		}
	}
}

// cutNumber sets out[i·stride] to limb i of x's mantissa shifted right by gap, for i in [from, to).
func cutNumber(out []int32, stride, from, to int, x *Float, gap int) {
	words, mask := x.words(), int32(signMask(x.neg))
	for i := from; i < to; i += 2 {
		bit := i*limbBits - gap
		var hi, lo uint64
		if at := bit >> 6; uint(at) < uint(len(words)) {
			hi = words[at]
		}
		if at := bit>>6 + 1; uint(at) < uint(len(words)) {
			lo = words[at]
		}
		pair := shiftIn(hi, lo, uint(bit))
		out[i*stride] = int32(pair>>(64-limbBits)) ^ mask - mask
		out[(i+1)*stride] = int32(pair<<limbBits>>(64-limbBits)) ^ mask - mask
	}
}
