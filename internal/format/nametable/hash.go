package nametable

import (
	"encoding/binary"
	"hash/maphash"
	"math/bits"
	"math/rand/v2"
)

// The seeds are random, so that no file can make its names collide.
var (
	seed         = maphash.MakeSeed()
	seedA, seedB = rand.Uint64(), rand.Uint64()
)

// Names in a model count up, and a file mentions them nearly in order. So the
// hundred names that differ only in two last digits get neighbouring slots, which
// saves most cache misses, and a probe steps over such a run as a whole.
const probeStep = 101

func hash(name []byte) uint32 {
	stem := max(0, len(name)-2)
	var count uint32
	for _, c := range name[stem:] {
		count = 10*count + uint32(c)
	}
	return hashStem(name[:stem]) + count
}

// hashStem folds a product of two words that cover a short stem, as wyhash does.
func hashStem(stem []byte) uint32 {
	var a, b uint64
	switch n := len(stem); {
	case n > 16:
		return uint32(maphash.Bytes(seed, stem))
	case n >= 8:
		a, b = binary.LittleEndian.Uint64(stem), binary.LittleEndian.Uint64(stem[n-8:])
	case n >= 4:
		a, b = uint64(binary.LittleEndian.Uint32(stem)), uint64(binary.LittleEndian.Uint32(stem[n-4:]))
	case n > 0:
		a = uint64(stem[0]) | uint64(stem[n/2])<<8 | uint64(stem[n-1])<<16
	}
	hi, lo := bits.Mul64(a^seedA, b^seedB)
	const goldenRatio = 0x9e3779b97f4a7c15
	return uint32((hi ^ lo + uint64(len(stem))) * goldenRatio >> 32)
}
