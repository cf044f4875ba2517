package supernodal

import (
	"unsafe"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/linalg/symbolic"
)

// Bytes predicts the most memory that New and the factor's methods use.
func Bytes[T arith.Field[T]](a *symbolic.Analysis, like T, threads int) int64 {
	p, size := classify(a, tuningFor(like.Precision())), int64(a.Size)
	numbers := p.thinEntries + p.panelEntries + 6*size // D, its inverse, its bounds and two right-hand sides

	// Indices of four bytes: the layout's, then those that making it needs for a while.
	indices := p.thinEntries + p.thinChanges + 2*p.panelRows + 2*int64(len(a.Lower.Index)) + 3*size
	indices += int64(len(a.Lower.Index)) + 12*size + 9*int64(a.Supernodes())

	workers, tallest, side := int64(min(max(threads, 1), p.panelCount+1)), int64(p.tallest), int64(p.widest)
	numbers += workers * (tallest + side*(side+narrowestPanel))
	indices += workers * (size + tallest)
	return numbers*numberBytes(like) + 4*indices + int64(p.panelCount)*int64(unsafe.Sizeof(panel{}))
}

// numberBytes estimates the memory of a number. One that is too small for its digits
// keeps them, and a header, on the heap.
func numberBytes[T arith.Field[T]](like T) int64 {
	const header = 24
	size, digits := int64(unsafe.Sizeof(like)), int64(like.Precision()+7)/8
	if digits < size {
		return size
	}
	return size + header + digits
}
