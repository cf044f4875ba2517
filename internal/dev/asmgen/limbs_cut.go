package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The routines that arith/bigfloat's strips are made with. Row r of a strip starts
// offsets[r] bytes after data, and its entries are step bytes apart.

const rowWordsBytes = 8 * limbRows // of a word for each row

// repeat emits a loop of as many turns as left says, which is positive.
func (g *generator) repeat(name string, left operand.Op, body func()) {
	g.Label(name)
	body()
	g.DECQ(left)
	g.JNZ(operand.LabelRef(name))
}

// dwords returns a vector with this int32 in each place.
func (g *generator) dwords(value int32) reg.VecVirtual {
	return g.constant(uint64(uint32(value)) * (1<<32 + 1))
}

// interleave returns the upper halves of the words of a and b, in turns.
func (g *generator) interleave(a, b reg.VecVirtual) reg.VecVirtual {
	v := g.vector()
	g.VPSRLQ(operand.U8(32), a, v)
	g.VPBLENDD(operand.U8(0xaa), b, v, v)
	return v
}

func emitSurvey(g *generator) {
	const zeroExponent = -1 << 29
	g.function("survey", "func(data *Float, offsets *int, step, depth int, balance, exponents, signs, top *int32) (largest uint64)")
	data, offsets := pointee(g.integer("data")), pointee(g.integer("offsets"))
	var rows [limbRows]operand.Mem
	for r := range rows {
		rows[r] = data.Idx(g.word(offsets.Offset(8*r)), 1).Offset(tagOffset)
	}
	tags := func(rows []operand.Mem) reg.VecVirtual {
		low, high := g.YMM(), g.XMM()
		g.VMOVQ(rows[0], low.AsX())
		g.VPINSRQ(operand.U8(1), rows[1], low.AsX(), low.AsX())
		g.VMOVQ(rows[2], high)
		g.VPINSRQ(operand.U8(1), rows[3], high, high)
		g.VINSERTI128(operand.U8(1), high, low, low)
		return low
	}
	balance, exponents, signs := pointee(g.integer("balance")), pointee(g.integer("exponents")), pointee(g.integer("signs"))
	none, ones, zero := g.dwords(zeroExponent), g.dwords(1), g.zero()
	top, largest := g.load(none), g.zero()
	g.repeat("column", g.integer("depth"), func() {
		first, second := tags(rows[:4]), tags(rows[4:])
		g.VPMAXUW(first, largest, largest)
		g.VPMAXUW(second, largest, largest)
		sign := g.interleave(first, second)
		g.VPSLLD(operand.U8(63-tagSignBit), sign, sign)
		g.store(g.apply(g.VORPD, sign, ones), signs)

		scales, shift, isZero := g.YMM(), g.YMM(), g.YMM()
		g.VSHUFPS(operand.U8(0x88), second, first, scales)
		g.VPERMQ(operand.U8(0xd8), scales, scales)
		g.VPCMPEQD(zero, scales, isZero)
		g.VPBROADCASTD(balance, shift)
		g.VPADDD(shift, scales, scales)
		g.VPBLENDVB(isZero, none, scales, scales)
		g.VPMAXSD(scales, top, top)
		g.store(scales, exponents)
		g.ADDQ(g.argument("step"), data.Base)
		g.ADDQ(operand.U8(4), balance.Base)
		g.ADDQ(operand.U8(stepBytes), exponents.Base)
		g.ADDQ(operand.U8(stepBytes), signs.Base)
	})
	g.VPCMPEQD(top, none, none)
	top = g.apply(g.VANDNPD, none, top)
	g.store(top, pointee(g.integer("top")))
	g.repeat("relative", g.integer("depth"), func() {
		g.SUBQ(operand.U8(stepBytes), exponents.Base)
		g.store(g.apply(g.VPSUBD, g.load(exponents), top), exponents)
	})
	other, result := g.XMM(), g.GP64()
	g.VEXTRACTI128(operand.U8(1), largest, other)
	g.VPMAXUW(largest.AsX(), other, other)
	g.VPSHUFD(operand.U8(0x4e), other, largest.AsX())
	g.VPMAXUW(largest.AsX(), other, other)
	g.VMOVQ(other, result)
	g.Store(result, g.ReturnIndex(0))
	g.ret()
}

func emitAlign(g *generator) {
	g.function("align", "func(words *uint64, data *Float, offsets *int, step, depth int, exponents *int32, length, headLength int)")
	words, data, exponents := g.integer("words"), g.integer("data"), pointee(g.integer("exponents"))
	g.repeat("column", g.argument("depth"), func() {
		row := g.word(operand.U32(limbRows - 1))
		g.Label("row")
		skipped := g.GP64()
		g.MOVLQSX(exponents.Idx(row, 4), skipped)
		g.setPower(g.lea(pointee(skipped).Offset(63)))
		g.NEGQ(skipped)
		g.SHRQ(operand.U8(6), skipped)
		room := g.integer("length")
		g.SUBQ(skipped, room)
		g.JLE(operand.LabelRef("done"))

		from, count := g.word(pointee(g.integer("offsets")).Idx(row, 8)), g.integer("headLength")
		g.ADDQ(data, from)
		wide := g.word(pointee(from).Offset(wideOffset))
		g.TESTQ(wide, wide)
		g.JZ(operand.LabelRef("found"))
		g.MOVQ(pointee(wide), count)
		g.LEAQ(pointee(wide).Offset(8), from)
		g.Label("found")
		g.CMPQ(room, count)
		g.CMOVQLT(room, count)
		g.LEAQ(pointee(row).Idx(skipped, limbRows), skipped)
		to, carried := pointee(g.lea(pointee(words).Idx(skipped, 8))), g.word(operand.U32(0))
		g.repeat("word", count, func() {
			lo, hi := g.GP64(), g.GP64()
			g.MULXQ(pointee(from), lo, hi)
			g.ORQ(carried, hi)
			g.MOVQ(hi, to)
			g.MOVQ(lo, carried)
			g.ADDQ(operand.U8(8), from)
			g.ADDQ(operand.U8(rowWordsBytes), to.Base)
		})
		g.MOVQ(carried, to)
		g.Label("done")
		g.DECQ(row)
		g.JNS(operand.LabelRef("row"))

		length := g.integer("length")
		g.SHLQ(operand.U8(6), length)
		g.LEAQ(pointee(words).Idx(length, 1).Offset(rowWordsBytes), words)
		g.ADDQ(g.argument("step"), data)
		g.ADDQ(operand.U8(stepBytes), exponents.Base)
	})
	g.RET()
}

func emitCutLimb(g *generator) {
	g.function("cutLimb", "func(limb *int32, words *uint64, signs *int32, step, depth, shift int)")
	limb, words, signs := pointee(g.integer("limb")), pointee(g.integer("words")), pointee(g.integer("signs"))
	shift, rest, left, right := g.integer("shift"), g.word(operand.U32(64)), g.XMM(), g.XMM()
	g.SUBQ(shift, rest)
	g.VMOVQ(shift, left)
	g.VMOVQ(rest, right)
	bits := func(at operand.Mem) reg.VecVirtual {
		return g.apply(g.VORPD, g.apply(g.VPSLLQ, g.load(at), left), g.apply(g.VPSRLQ, g.load(at.Offset(rowWordsBytes)), right))
	}
	g.repeat("column", g.integer("depth"), func() {
		v := g.interleave(bits(words), bits(words.Offset(32)))
		g.VPSRLD(operand.U8(32-limbBits), v, v)
		g.VPSIGND(signs, v, v)
		g.store(v, limb)
		g.ADDQ(g.argument("step"), words.Base)
		g.ADDQ(operand.U8(stepBytes), limb.Base)
		g.ADDQ(operand.U8(stepBytes), signs.Base)
	})
	g.ret()
}
