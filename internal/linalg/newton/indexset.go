package newton

import "math/bits"

// indexSet is a set of small integers that lists its members in order without
// sorting: a bit for each integer, and above it a bit for each word in use.
type indexSet struct {
	words, used []uint64
}

func newIndexSet(size int) indexSet {
	return indexSet{make([]uint64, size>>6+1), make([]uint64, size>>12+1)}
}

func (s indexSet) add(i int32) {
	if s.words[i>>6] == 0 {
		s.used[i>>12] |= 1 << (i >> 6 & 63)
	}
	s.words[i>>6] |= 1 << (i & 63)
}

// drain empties the set, whose members are at least first, and appends each plus offset to dst.
func (s indexSet) drain(dst []int32, first, offset int32) []int32 {
	for u := int(first >> 12); u < len(s.used); u++ {
		for ; s.used[u] != 0; s.used[u] &= s.used[u] - 1 {
			w := u<<6 + bits.TrailingZeros64(s.used[u])
			for word := s.words[w]; word != 0; word &= word - 1 {
				dst = append(dst, offset+int32(w<<6+bits.TrailingZeros64(word)))
			}
			s.words[w] = 0
		}
	}
	return dst
}
