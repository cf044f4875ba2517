package main

import (
	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// access reads and writes some numbers at a place in memory.
type access struct {
	load  func(from operand.Mem) pair
	store func(x pair, to operand.Mem)
}

// whole accesses as many numbers as there are lanes.
func (b *blockGenerator) whole() access { return access{b.n.load, b.n.store} }

// maskTable declares eight set words followed by eight clear ones.
func (g *generator) maskTable() operand.Mem {
	table := g.StaticGlobal("masks")
	g.DataAttributes(attr.RODATA | attr.NOPTR)
	for i := range 16 {
		g.AppendDatum(operand.I64(i/8 - 1))
	}
	return table
}

// partial accesses count ≤ 4 numbers, and reads zeros for the other lanes.
func (b *blockGenerator) partial(count reg.Register) access {
	start := b.pointer(b.masks.Offset(64))
	b.SUBQ(b.inBytes(b.clone(count)), start.Base)
	mask := func(w int) reg.VecVirtual { return b.load(start.Offset(w * b.bytes())) }
	load := func(w int, from operand.Mem) reg.VecVirtual {
		v := mask(w)
		b.VMASKMOVPD(from.Offset(w*b.bytes()), v, v)
		return v
	}
	return access{
		load: func(from operand.Mem) pair {
			if b.words == 1 {
				return pair{hi: load(0, from)}
			}
			return b.unpack(load(0, from), load(1, from))
		},
		store: func(x pair, to operand.Mem) {
			if b.words == 2 {
				x = b.unpack(x.hi, x.lo)
				b.VMASKMOVPD(x.lo, mask(1), to.Offset(b.bytes()))
			}
			b.VMASKMOVPD(x.hi, mask(0), to)
		},
	}
}

// lone accesses one number, which it reads into every lane.
func (b *blockGenerator) lone() access {
	return access{
		load: b.n.broadcast,
		store: func(x pair, to operand.Mem) {
			if b.words == 1 {
				b.VMOVSD(x.hi.AsX(), to)
			} else {
				b.VMOVUPD(b.apply(b.VUNPCKLPD, x.hi, x.lo).AsX(), to)
			}
		},
	}
}

// wordIndex loads an int32 index, in words.
func (b *blockGenerator) wordIndex(from operand.Mem) reg.Register {
	index := b.GP64()
	b.MOVLQSX(from, index)
	if b.words == 2 {
		b.ADDQ(index, index)
	}
	return index
}

// listed accesses the numbers whose indices are in list: one, or four double-doubles.
func (b *blockGenerator) listed(list operand.Mem, count int) access {
	index := make([]reg.Register, count)
	for i := range index {
		index[i] = b.wordIndex(list.Offset(4 * i))
	}
	if count == 1 {
		return access{
			load:  func(from operand.Mem) pair { return b.lone().load(from.Idx(index[0], 8)) },
			store: func(x pair, to operand.Mem) { b.lone().store(x, to.Idx(index[0], 8)) },
		}
	}
	return access{
		load: func(from operand.Mem) pair {
			return b.n.gather(func(lane int) operand.Mem { return from.Idx(index[lane], 8) })
		},
		store: func(x pair, to operand.Mem) {
			x = b.unpack(x.hi, x.lo)
			for i, v := range []reg.VecVirtual{x.hi, x.lo} {
				b.VMOVUPD(v.AsX(), to.Idx(index[2*i], 8))
				b.VEXTRACTF128(operand.U8(1), v, to.Idx(index[2*i+1], 8))
			}
		},
	}
}

// adjacent accesses one number or a whole vector.
func (b *blockGenerator) adjacent(count int) access {
	if count == 1 {
		return b.lone()
	}
	return b.whole()
}

// listedCount returns how many listed numbers are best accessed at once.
func (b *blockGenerator) listedCount() int { return 3*b.words - 2 }

// The methods below compute in either type. Sums of double-doubles are left loose,
// with an error relative to their terms, until they are normalized.

func (b *blockGenerator) minus(x, y pair) pair {
	if b.words == 1 {
		return pair{hi: b.sub(x.hi, y.hi)}
	}
	hi := b.sub(x.hi, y.hi)
	yPart := b.sub(x.hi, hi)
	lost := b.add(b.sub(x.hi, b.add(hi, yPart)), b.sub(yPart, y.hi))
	return pair{hi, b.add(b.sub(x.lo, y.lo), lost)}
}

// deduct sets sum −= x·y in place.
func (b *blockGenerator) deduct(sum, x, y pair) {
	if b.words == 1 {
		b.VFNMADD231PD(x.hi, y.hi, sum.hi)
		return
	}
	b.assign(sum, b.minus(sum, b.product(x, y)))
}

// total returns the sum of x's four lanes in each of them.
func (b *blockGenerator) total(x pair) pair {
	x = b.n.looseSum(x, b.n.each(x, x, func(v, _ reg.VecVirtual) reg.VecVirtual {
		swapped := b.vector()
		b.VPERM2F128(operand.U8(1), v, v, swapped)
		return swapped
	}))
	return b.n.looseSum(x, b.n.each(x, x, func(v, _ reg.VecVirtual) reg.VecVirtual { return b.apply(b.VPERMILPD, v, operand.U8(5)) }))
}
