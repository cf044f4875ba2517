package vec

import (
	"sync"

	"github.com/xprec/xprec/arith"
)

// The precisions of the hardware types.
const Float64Bits, DoubleBits = 53, 106

// openers holds a func(T) Ops[T] for each registered T.
var openers []any

// Register makes [For] use open for T. It may be called only from an init function.
func Register[T arith.Field[T]](open func(like T) Ops[T]) {
	openers = append(openers, open)
}

// For returns the operations at the precision of like: those registered for T,
// or else [Generic]. Call it once for an object, not in a loop.
func For[T arith.Field[T]](like T) Ops[T] {
	for _, opener := range openers {
		if open, ok := opener.(func(T) Ops[T]); ok {
			return open(like)
		}
	}
	return Generic(like)
}

const pairChunk = 512

var pairBuffers = sync.Pool{New: func() any { return new([2][pairChunk]float64) }}

// Convert sets each entry of dst to that of src, rounded.
func Convert[S, T any](to Ops[T], dst []T, from Ops[S], src []S) {
	if same, ok := any(&src).(*[]T); ok && to.Precision() == from.Precision() {
		copy(dst, (*same)[:len(dst)])
		return
	}
	if fitsPair(from) || fitsPair(to) {
		convertByPairs(to, dst, from, src)
		return
	}
	for i := range dst {
		if f := from.Big(src[i]); f != nil {
			dst[i] = to.FromBig(f)
		} else {
			dst[i] = to.FromFloat64(from.Float64(src[i]))
		}
	}
}

// fitsPair reports whether two float64s have the precision and the range of T.
func fitsPair[T any](ops Ops[T]) bool {
	return ops.Precision() <= DoubleBits && ops.MaxExponent() <= 1023
}

func convertByPairs[S, T any](to Ops[T], dst []T, from Ops[S], src []S) {
	buffer := pairBuffers.Get().(*[2][pairChunk]float64)
	defer pairBuffers.Put(buffer)
	for i := 0; i < len(dst); i += pairChunk {
		n := min(pairChunk, len(dst)-i)
		hi, lo := buffer[0][:n], buffer[1][:n]
		from.Pairs(hi, lo, src[i:i+n])
		to.FromPairs(dst[i:i+n], hi, lo)
	}
}
