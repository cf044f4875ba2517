package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The sizes of arith/bigfloat's products in fixed point, which limbs_amd64.go there explains.
const (
	limbBits    = 28
	limbRows    = 8
	limbColumns = 4
	tileVectors = limbRows * limbColumns / 4
	tileBytes   = 32 * tileVectors // of a word for each entry
	stepBytes   = 4 * limbRows     // of a limb, or a scale, for each row
)

func emitLimbs(g *generator) {
	emitSurvey(g)
	emitAlign(g)
	emitCutLimb(g)
	emitTiles(g)
	emitLargestTerms(g)
	emitMultiplyLimbs(g)
	emitResolve(g)
}

func emitLargestTerms(g *generator) {
	g.function("largestTerms", "func(largest, a, b *int32, depth int, none int32) (least int32)")
	a, b, left := pointee(g.integer("a")), pointee(g.integer("b")), g.integer("depth")
	none, word := g.YMM(), g.XMM()
	g.VMOVD(g.Load(g.Param("none"), g.GP32()), word)
	g.VPBROADCASTD(word, none)
	var largest [limbColumns]reg.VecVirtual
	for j := range largest {
		largest[j] = g.load(none)
	}
	g.Label("next")
	rows := g.load(a)
	for j, most := range largest {
		term := g.YMM()
		g.VPBROADCASTD(b.Offset(4*j), term)
		g.VPADDD(rows, term, term)
		g.VPMAXSD(term, most, most)
	}
	g.ADDQ(operand.U8(stepBytes), a.Base)
	g.ADDQ(operand.U8(stepBytes), b.Base)
	g.DECQ(left)
	g.JNZ(operand.LabelRef("next"))

	out, least := pointee(g.integer("largest")), g.load(none)
	g.VPABSD(least, least)
	absent := g.load(least)
	for j, most := range largest {
		g.store(most, out.Offset(j*stepBytes))
		empty := g.YMM()
		g.VPCMPEQD(none, most, empty)
		g.VPBLENDVB(empty, absent, most, most)
		g.VPMINSD(most, least, least)
	}
	g.VEXTRACTI128(operand.U8(1), least, word)
	for _, order := range []operand.U8{0x4e, 0xb1} {
		g.VPMINSD(word, least.AsX(), least.AsX())
		g.VPSHUFD(order, least.AsX(), word)
	}
	g.VPMINSD(word, least.AsX(), word)
	result := g.GP32()
	g.VMOVD(word, result)
	g.Store(result, g.ReturnIndex(0))
	g.ret()
}

// emitMultiplyLimbs goes through the diagonals s = i+j of the products of limbs aᵢ·bⱼ.
// Its sums start at 2⁶³, so that a logical shift takes their upper parts.
func emitMultiplyLimbs(g *generator) {
	g.function("multiplyLimbs", "func(sums *int64, a, b *int32, depth, limbs, batch int)")
	out, lastB := pointee(g.integer("sums")), g.integer("b")
	limbBytes := g.integer("depth")
	g.SHLQ(operand.U8(5), limbBytes)
	g.ADDQ(limbBytes, lastB) // a and b point to the ends of their limbs
	offset, mask, excess := g.constant(signBit), g.constant(1<<limbBits-1), g.constant(signBit>>limbBits)
	clearNext := func() {
		g.ADDQ(operand.U32(tileBytes), out.Base)
		zero := g.zero()
		for v := range tileVectors {
			g.store(zero, out.Offset(32*v))
		}
	}
	g.SUBQ(operand.U32(tileBytes), out.Base)
	clearNext()
	clearNext()
	length := g.word(operand.U32(0))

	g.Label("diagonal")
	clearNext()
	g.INCQ(length)
	a, b, pairs := pointee(g.integer("a")), pointee(g.word(lastB)), g.word(length)
	g.Label("batch")
	var sums [tileVectors]reg.VecVirtual
	for v := range sums {
		sums[v] = g.load(offset)
	}
	room := g.integer("batch")
	g.Label("pair")
	at := g.word(limbBytes)
	g.ADDQ(limbBytes, a.Base)
	g.NEGQ(at)
	g.Label("term")
	addOuterProduct(g, &sums, a.Idx(at, 1), b.Idx(at, 1))
	g.ADDQ(operand.U8(stepBytes), at)
	g.JNZ(operand.LabelRef("term"))
	g.SUBQ(limbBytes, b.Base)
	g.DECQ(pairs)
	g.JZ(operand.LabelRef("flush"))
	g.DECQ(room)
	g.JNZ(operand.LabelRef("pair"))

	g.Label("flush")
	for v, sum := range sums {
		low, high := out.Offset(32*v), out.Offset(32*v-tileBytes)
		g.store(g.apply(g.VPADDQ, g.apply(g.VANDPD, sum, mask), low), low)
		g.VPSRLQ(operand.U8(limbBits), sum, sum)
		g.store(g.apply(g.VPADDQ, g.apply(g.VPSUBQ, sum, excess), high), high)
	}
	g.TESTQ(pairs, pairs)
	g.JNZ(operand.LabelRef("batch"))
	g.ADDQ(limbBytes, lastB)
	g.CMPQ(length, g.argument("limbs"))
	g.JLT(operand.LabelRef("diagonal"))
	g.ret()
}

// emitResolve carries twice through the sums: to find their signs, and then to
// gather their magnitudes into words. It takes half a tile at a time.
func emitResolve(g *generator) {
	g.function("resolve", "func(words *uint64, sums *int64, limbs, length int)")
	const half = tileVectors / 2
	// A carry is kept with this added, so that it is not negative and a logical shift serves.
	const excess = 1 << 34
	lift, mask := g.constant(excess<<limbBits-excess), g.constant(1<<limbBits-1)
	halves := g.word(operand.U32(2))
	var carries, signs, words [half]reg.VecVirtual
	pass := func(name string, limb func(v int, sum operand.Mem), after func()) {
		start := g.constant(excess)
		for v := range carries {
			carries[v] = g.load(start)
		}
		at := g.integer("limbs")
		g.SHLQ(operand.U8(8), at)
		sums := pointee(g.integer("sums")).Idx(at, 1).Offset(-tileBytes)
		g.Label(name)
		for v, carry := range carries {
			g.VPADDQ(lift, carry, carry)
			limb(v, sums.Offset(32*v))
			g.VPSRLQ(operand.U8(limbBits), carry, carry)
		}
		after()
		g.SUBQ(operand.U32(tileBytes), at)
		g.JNZ(operand.LabelRef(name))
	}

	g.Label("half")
	pass("sign", func(v int, sum operand.Mem) { g.VPADDQ(sum, carries[v], carries[v]) }, func() {})
	first, threshold := pointee(g.integer("words")), g.constant(excess)
	for v := range signs {
		signs[v] = g.apply(g.VPCMPGTQ, threshold, carries[v])
		g.store(signs[v], first.Offset(32*v))
	}

	out := pointee(g.integer("length"))
	g.SHLQ(operand.U8(8), out.Base)
	g.ADDQ(first.Base, out.Base)
	filled, count := g.word(operand.U32(0)), g.XMM()
	g.VMOVQ(filled, count)
	for v := range words {
		words[v] = g.zero()
	}
	// A limb that straddles two words is needed again for the second, so it waits in its sum's place.
	var places [half]operand.Mem
	pass("gather", func(v int, sum operand.Mem) {
		sign := first.Offset(32 * v)
		g.VPADDQ(g.apply(g.VPSUBQ, g.apply(g.VXORPD, g.load(sum), sign), sign), carries[v], carries[v])
		limb := g.apply(g.VANDPD, carries[v], mask)
		g.store(limb, sum)
		g.VPOR(g.apply(g.VPSLLQ, limb, count), words[v], words[v])
		places[v] = sum
	}, func() {
		g.ADDQ(operand.U8(limbBits), filled)
		g.CMPQ(filled, operand.U8(64))
		g.JLT(operand.LabelRef("room"))
		g.SUBQ(operand.U8(64), filled)
		used := g.word(operand.U32(limbBits))
		g.SUBQ(filled, used)
		g.VMOVQ(used, count)
		for v, word := range words {
			g.store(word, out.Offset(32*v))
			g.VPSRLQ(count, g.load(places[v]), word)
		}
		g.SUBQ(operand.U32(tileBytes), out.Base)
		g.Label("room")
		g.VMOVQ(filled, count)
	})
	for v, word := range words {
		g.store(word, out.Offset(32*v))
	}
	g.ADDQ(operand.U32(32*half), g.argument("words"))
	g.ADDQ(operand.U32(32*half), g.argument("sums"))
	g.DECQ(halves)
	g.JNZ(operand.LabelRef("half"))
	g.ret()
}
