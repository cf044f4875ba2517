package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// number emits the arithmetic of a number type on vectors, so that each vector
// kernel is written once for both types. A float64 is a pair without lo.
type number struct {
	g      *generator
	double bool
}

const signBit = 1 << 63

func (n number) narrowed(lanes int) number { return number{n.g.narrowed(lanes), n.double} }

// size returns the bytes of one number.
func (n number) size() int {
	if n.double {
		return 16
	}
	return 8
}

// each applies f to the high parts and, if there are any, to the low parts.
func (n number) each(x, y pair, f func(x, y reg.VecVirtual) reg.VecVirtual) pair {
	z := pair{hi: f(x.hi, y.hi)}
	if n.double {
		z.lo = f(x.lo, y.lo)
	}
	return z
}

func (n number) zero() pair {
	return n.each(pair{}, pair{}, func(_, _ reg.VecVirtual) reg.VecVirtual { return n.g.zero() })
}

func (n number) load(from operand.Mem) pair {
	if n.double {
		return n.g.loadPairs(from)
	}
	return pair{hi: n.g.load(from)}
}

// loadHigh returns only the high parts of what load does.
func (n number) loadHigh(from operand.Mem) reg.VecVirtual {
	v := n.g.load(from)
	if !n.double || n.g.lanes == 1 {
		return v
	}
	return n.g.apply(n.g.VUNPCKLPD, v, from.Offset(n.g.bytes()))
}

func (n number) store(x pair, to operand.Mem) {
	if n.double {
		n.g.storePairs(x, to)
	} else {
		n.g.store(x.hi, to)
	}
}

func (n number) broadcast(from operand.Mem) pair {
	if n.double {
		return n.g.broadcastPair(from)
	}
	return pair{hi: n.g.broadcast(from)}
}

// argument returns the addresses of the parts of a parameter or result.
func (n number) argument(name string) (hi, lo operand.Mem) {
	offset := n.g.offsets[name]
	if n.double {
		return operand.NewParamAddr(name+"_hi", offset), operand.NewParamAddr(name+"_lo", offset+8)
	}
	return operand.NewParamAddr(name, offset), operand.Mem{}
}

// scalar returns a parameter in every lane.
func (n number) scalar(name string) pair {
	hi, lo := n.argument(name)
	if n.double {
		return pair{n.g.broadcast(hi), n.g.broadcast(lo)}
	}
	return pair{hi: n.g.broadcast(hi)}
}

// setResult stores the first lane of x, whose lo may be nil.
func (n number) setResult(x pair) {
	hi, lo := n.argument("ret")
	n.g.VMOVSD(x.hi.AsX(), hi)
	if n.double {
		if x.lo == nil {
			x.lo = n.g.zero()
		}
		n.g.VMOVSD(x.lo.AsX(), lo)
	}
}

func (n number) add(x, y pair) pair {
	if n.double {
		return n.g.addPairs(x, y)
	}
	return pair{hi: n.g.add(x.hi, y.hi)}
}

func (n number) sub(x, y pair) pair {
	if n.double {
		return n.g.addPairs(x, n.negate(y))
	}
	return pair{hi: n.g.sub(x.hi, y.hi)}
}

func (n number) negate(x pair) pair {
	zero := n.g.zero()
	return n.each(x, x, func(x, _ reg.VecVirtual) reg.VecVirtual { return n.g.sub(zero, x) })
}

func (n number) mul(x, y pair) pair { return n.normalize(n.product(x, y)) }

func (n number) quo(x, y pair) pair {
	if n.double {
		return n.g.quoPairs(x, y)
	}
	return pair{hi: n.g.div(x.hi, y.hi)}
}

// addMul returns x + y·z. In float64 it rounds twice, as the portable twin does.
func (n number) addMul(x, y, z pair) pair { return n.normalize(n.looseSum(x, n.product(y, z))) }

func (n number) subMul(x, y, z pair) pair {
	if n.double {
		return n.addMul(x, n.negate(y), z)
	}
	return n.sub(x, n.mul(y, z))
}

// product and looseSum leave a double-double to be normalized.

func (n number) product(x, y pair) pair {
	if n.double {
		return n.g.product(x, y)
	}
	return pair{hi: n.g.mul(x.hi, y.hi)}
}

func (n number) looseSum(x, y pair) pair {
	if n.double {
		return n.g.looseSum(x, y)
	}
	return n.add(x, y)
}

func (n number) normalize(x pair) pair {
	if n.double {
		return n.g.fastTwoSum(x)
	}
	return x
}

// abs returns |x|, given signBit in every lane.
func (n number) abs(x pair, signBits reg.VecVirtual) pair {
	g := n.g
	sign := g.apply(g.VANDPD, x.hi, signBits)
	return n.each(x, x, func(x, _ reg.VecVirtual) reg.VecVirtual { return g.apply(g.VXORPD, x, sign) })
}

// clamp returns min(max(x, lower), upper), given 0.25 in every lane. It keeps a NaN.
func (n number) clamp(x, lower, upper pair, quarter reg.VecVirtual) pair {
	g := n.g
	raised := pair{hi: g.apply(g.VMAXPD, lower.hi, x.hi)}
	clamped := pair{hi: g.apply(g.VMINPD, upper.hi, raised.hi)}
	if n.double {
		raised.lo = g.choose(g.less(x, lower, quarter), lower.lo, x.lo)
		clamped.lo = g.choose(g.less(upper, raised, quarter), upper.lo, raised.lo)
	}
	return clamped
}

// less returns all ones where x < y, and zeros where x > y. The two widths have
// no comparison in common, so it spreads the sign of a difference in which the
// low parts count too little to outweigh unequal high parts.
func (g *generator) less(x, y pair, quarter reg.VecVirtual) reg.VecVirtual {
	difference := g.sub(x.hi, y.hi)
	g.VFMADD231PD(g.sub(x.lo, y.lo), quarter, difference)
	g.VPSRLQ(operand.U8(63), difference, difference)
	return g.apply(g.VPSUBQ, g.zero(), difference)
}

// choose returns a where mask is set, and b elsewhere.
func (g *generator) choose(mask, a, b reg.VecVirtual) reg.VecVirtual {
	return g.apply(g.VORPD, g.apply(g.VANDPD, mask, a), g.apply(g.VANDNPD, mask, b))
}
