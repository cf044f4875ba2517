package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The fields of a bigfloat.tileShape, in order.
const (
	shapeCount = 8 * iota
	shapeDepth
	shapeAStep
	shapeBStep
	shapeANext
	shapeBNext
	shapeOutNext
	shapeOutColumn
	shapeModulusStep
)

// emitTiles emits the integer matrix products that arith/bigfloat's residues.go is made of.
func emitTiles(g *generator) {
	g.function("multiplyTiles", "func(shape *tileShape, out *int64, a, b *int32)")
	eachTile(g, func(_ int, even, odd reg.VecVirtual, to operand.Mem, _ operand.Mem) {
		g.store(even, to)
		g.store(odd, to.Offset(32))
	})

	g.function("reduceTiles", "func(shape *tileShape, out, a, b *int32, moduli *modulus)")
	var moduli operand.Mem
	eachTile(g, func(column int, even, odd reg.VecVirtual, to, shape operand.Mem) {
		if column == 0 {
			moduli = pointee(g.integer("moduli"))
		} else {
			g.ADDQ(shape.Offset(shapeModulusStep), moduli.Base)
		}
		modulus, inverse, factor := g.broadcast(moduli), g.broadcast(moduli.Offset(8)), g.broadcast(moduli.Offset(16))
		// Montgomery's reduction leaves v/2³² in the upper half of each word.
		reduce := func(v reg.VecVirtual) {
			g.VPSUBQ(g.apply(g.VPMULDQ, g.apply(g.VPMULDQ, v, inverse), modulus), v, v)
		}
		for _, v := range []reg.VecVirtual{even, odd} {
			reduce(v)
			g.VPSRLQ(operand.U8(32), v, v)
			g.VPMULDQ(factor, v, v)
			reduce(v)
		}
		g.store(g.interleave(even, odd), to)
	})
}

// eachTile completes a function. finish stores a column of a tile.
func eachTile(g *generator, finish func(column int, even, odd reg.VecVirtual, to, shape operand.Mem)) {
	shape, out, firstA, firstB := pointee(g.integer("shape")), g.integer("out"), g.integer("a"), g.integer("b")
	aStep, bStep := g.word(shape.Offset(shapeAStep)), g.word(shape.Offset(shapeBStep))
	g.repeat("tile", g.word(shape.Offset(shapeCount)), func() {
		var sums [tileVectors]reg.VecVirtual
		for v := range sums {
			sums[v] = g.zero()
		}
		a, b := g.word(firstA), g.word(firstB)
		g.repeat("term", g.word(shape.Offset(shapeDepth)), func() {
			addOuterProduct(g, &sums, pointee(a), pointee(b))
			g.ADDQ(aStep, a)
			g.ADDQ(bStep, b)
		})
		to := g.word(out)
		for j := range limbColumns {
			finish(j, sums[2*j], sums[2*j+1], pointee(to), shape)
			g.ADDQ(shape.Offset(shapeOutColumn), to)
		}
		g.ADDQ(shape.Offset(shapeANext), firstA)
		g.ADDQ(shape.Offset(shapeBNext), firstB)
		g.ADDQ(shape.Offset(shapeOutNext), out)
	})
	g.ret()
}

// addOuterProduct adds to a tile the products of eight int32s with every other of another eight.
func addOuterProduct(g *generator, sums *[tileVectors]reg.VecVirtual, a, b operand.Mem) {
	even, odd := g.load(a), g.YMM()
	g.VMOVSHDUP(a, odd)
	for j := range limbColumns {
		weight, product := g.YMM(), g.YMM()
		g.VPBROADCASTD(b.Offset(8*j), weight)
		g.VPMULDQ(weight, even, product)
		g.VPADDQ(product, sums[2*j], sums[2*j])
		g.VPMULDQ(weight, odd, weight)
		g.VPADDQ(weight, sums[2*j+1], sums[2*j+1])
	}
}
