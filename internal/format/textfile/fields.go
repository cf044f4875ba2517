package textfile

import (
	"encoding/binary"
	"math/bits"
)

// IsBlank reports whether c separates fields: a space or a control character.
func IsBlank(c byte) bool { return c <= ' ' }

// Fields overwrites dst with the blank-separated fields of line, and returns it.
func Fields(dst [][]byte, line []byte) [][]byte {
	dst = dst[:0]
	padded := (len(line) + 7) &^ 7
	if len(line) >= 64 || padded > cap(line) {
		return appendFields(dst, line)
	}
	// A bit for each byte finds the fields without a branch on each byte.
	var filled uint64
	for at, words := 0, line[:padded]; len(words) >= 8; at, words = at+8, words[8:] {
		filled |= nonBlanks(binary.LittleEndian.Uint64(words)) << (at & 63)
	}
	filled &= 1<<len(line) - 1
	for edges := filled ^ filled<<1; edges != 0; edges &= edges - 1 {
		start := bits.TrailingZeros64(edges)
		edges &= edges - 1
		dst = append(dst, line[start:bits.TrailingZeros64(edges)])
	}
	return dst
}

// nonBlanks sets bit k if byte k of word is not blank.
func nonBlanks(word uint64) uint64 {
	const (
		carryAboveSpace = 0x5f5f5f5f5f5f5f5f
		gatherHighBits  = 0x0002040810204081
	)
	return ((word&^highBits + carryAboveSpace) | word) & highBits * gatherHighBits >> 56
}

// MaxFields is the most fields that [Fields] returns. The last then holds the
// rest of the line, so that a huge line costs no more than its own size.
const MaxFields = 1 << 16

func appendFields(dst [][]byte, line []byte) [][]byte {
	for at := 0; at < len(line); at++ {
		if IsBlank(line[at]) {
			continue
		}
		if len(dst) == MaxFields-1 {
			return append(dst, line[at:])
		}
		start := at
		for at < len(line) && !IsBlank(line[at]) {
			at++
		}
		dst = append(dst, line[start:at])
	}
	return dst
}

// IsWord reports whether field is word in any case. The word is in lower-case ASCII.
func IsWord(field []byte, word string) bool {
	if len(field) != len(word) {
		return false
	}
	for k, c := range field {
		if 'A' <= c && c <= 'Z' {
			c += 'a' - 'A'
		}
		if c != word[k] {
			return false
		}
	}
	return true
}

// IsAnyWord reports whether [IsWord] holds for one of words.
func IsAnyWord(field []byte, words ...string) bool {
	for _, word := range words {
		if IsWord(field, word) {
			return true
		}
	}
	return false
}
