package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// pair is a vector of double-doubles. The sequences here are those of
// arith/double/algorithms.go, rounding for rounding, and change no operand.
type pair struct{ hi, lo reg.VecVirtual }

// loadPairs reads g.lanes double-doubles that lie interleaved in memory. Their
// order in the lanes is shuffled, in a way that storePairs undoes.
func (g *generator) loadPairs(from operand.Mem) pair {
	if g.lanes == 1 {
		return pair{g.load(from), g.load(from.Offset(8))}
	}
	return g.unpack(g.load(from), g.load(from.Offset(g.bytes())))
}

func (g *generator) storePairs(x pair, to operand.Mem) {
	if g.lanes > 1 {
		x = g.unpack(x.hi, x.lo)
	}
	g.store(x.hi, to)
	g.store(x.lo, to.Offset(g.bytes()))
}

// unpack returns the even lanes of a and b, and their odd ones. It is its own inverse.
func (g *generator) unpack(a, b reg.VecVirtual) pair {
	return pair{g.apply(g.VUNPCKLPD, a, b), g.apply(g.VUNPCKHPD, a, b)}
}

func (g *generator) broadcastPair(from operand.Mem) pair {
	return pair{g.broadcast(from), g.broadcast(from.Offset(8))}
}

// twoSum returns a + b exactly.
func (g *generator) twoSum(a, b reg.VecVirtual) pair {
	sum := g.add(a, b)
	bPart := g.sub(sum, a)
	return pair{sum, g.add(g.sub(a, g.sub(sum, bPart)), g.sub(b, bPart))}
}

// fastTwoSum returns x.hi + x.lo normalized.
func (g *generator) fastTwoSum(x pair) pair {
	sum := g.add(x.hi, x.lo)
	return pair{sum, g.sub(x.lo, g.sub(sum, x.hi))}
}

// product returns x·y, not normalized.
func (g *generator) product(x, y pair) pair {
	hi := g.mul(x.hi, y.hi)
	lo := g.load(hi)
	g.VFMSUB231PD(y.hi, x.hi, lo)
	g.VFMADD231PD(y.lo, x.hi, lo)
	g.VFMADD231PD(y.hi, x.lo, lo)
	return pair{hi, lo}
}

// looseSum returns x + y, not normalized, with an error relative to |x| + |y|.
// Each part depends on the same part of x through one or two additions only,
// which suits x to be an accumulator.
func (g *generator) looseSum(x, y pair) pair {
	sum := g.twoSum(x.hi, y.hi)
	return pair{sum.hi, g.add(sum.lo, g.add(x.lo, y.lo))}
}

// addPairs returns x + y with an error relative to the result.
func (g *generator) addPairs(x, y pair) pair {
	high, low := g.twoSum(x.hi, y.hi), g.twoSum(x.lo, y.lo)
	z := g.fastTwoSum(pair{high.hi, g.add(high.lo, low.hi)})
	return g.fastTwoSum(pair{z.hi, g.add(z.lo, low.lo)})
}

func (g *generator) quoPairs(x, y pair) pair {
	q := g.div(x.hi, y.hi)
	rest := g.load(x.hi)
	g.VFNMADD231PD(y.hi, q, rest)
	rest = g.add(rest, x.lo)
	g.VFNMADD231PD(y.lo, q, rest)
	return g.fastTwoSum(pair{q, g.div(rest, y.hi)})
}
