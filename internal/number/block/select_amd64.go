//go:build !purego

package block

import "github.com/xprec/xprec/internal/sys/cpu"

// routinesFor returns T's routines for an instruction set, or nil if it has none.
func routinesFor[T any](level cpu.Level) *routines[T] {
	if level == cpu.Portable {
		return nil
	}
	r := new(routines[T])
	switch r := any(r).(type) {
	case *routines[single]:
		setSingleRoutines(r, level)
	case *routines[twofold]:
		setTwofoldRoutines(r, level)
	default:
		return nil
	}
	return r
}

func setSingleRoutines(r *routines[single], level cpu.Level) {
	r.tile, r.lanes, r.product, r.pack = 12, 4, productSingleAVX2, packSingleAVX2
	if level == cpu.AVX512 {
		r.tile, r.lanes, r.product, r.pack = 24, 8, productSingleAVX512, packSingleAVX512
	}
	r.scale, r.subtract = scaleSingleAVX2, subtractSingleAVX2
	r.subTimes, r.subTransposedTimes = subTimesSingleAVX2, subTransposedTimesSingleAVX2
	r.forward, r.backward = forwardSingleAVX2, backwardSingleAVX2
	r.forwardThin[0], r.forwardThin[1] = forwardThin1SingleAVX2, forwardThin2SingleAVX2
	r.backwardThin[0], r.backwardThin[1] = backwardThin1SingleAVX2, backwardThin2SingleAVX2
	r.eliminate, r.subOuter = eliminateSingleAVX2, subOuterSingleAVX2
}

func setTwofoldRoutines(r *routines[twofold], level cpu.Level) {
	r.tile, r.lanes, r.product, r.pack = 8, 4, productTwofoldAVX2, packTwofoldAVX2
	if level == cpu.AVX512 {
		r.tile, r.lanes, r.product, r.pack = 16, 8, productTwofoldAVX512, packTwofoldAVX512
	}
	r.norms, r.scale, r.subtract = normsTwofoldAVX2, scaleTwofoldAVX2, subtractTwofoldAVX2
	r.subTimes, r.subTransposedTimes = subTimesTwofoldAVX2, subTransposedTimesTwofoldAVX2
	r.forward, r.backward = forwardTwofoldAVX2, backwardTwofoldAVX2
	r.forwardThin[0], r.forwardThin[1] = forwardThin1TwofoldAVX2, forwardThin2TwofoldAVX2
	r.backwardThin[0], r.backwardThin[1] = backwardThin1TwofoldAVX2, backwardThin2TwofoldAVX2
	r.eliminate, r.subOuter = eliminateTwofoldAVX2, subOuterTwofoldAVX2
}

func productsFor(cpu.Level) (product[single], product[twofold]) { return singleProduct, twofoldProduct }
