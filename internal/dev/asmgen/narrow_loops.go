package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

var bigfloatTarget = target{
	dir: "arith/bigfloat", pkg: "bigfloat", file: "routines",
	types: "type Float struct{}; type format struct{}; type tileShape struct{}; type modulus struct{}",
	emit:  emitBigfloat,
}

// emitBigfloat emits the routines that arith/bigfloat declares and describes. They
// are the same at every level.
func emitBigfloat(g *generator) {
	if g.lanes != 4 {
		return
	}
	emitLimbs(g)
	scalar := *g
	scalar.suffix = ""
	emitWords(&scalar)
	emitMedium(&scalar)
	n := &narrow{generator: &scalar, suffix: "Narrow", fewestWords: 2, mostWords: headWords, frameSize: 192}
	n.routine("add", "z, x, y *Float, step, count int, sign uint64", "left int", n.emitAdd)
	n.routine("mul", "z, x, y *Float, step, count int", "left int", n.emitMul)
	n.routine("addMul", "z, x, a, y *Float, step, count int, sign uint64", "left int", n.emitAddMul)
	n.routine("combine", "z, weight *Float, from, to, index *int32, value *Float, count int, sign uint64", "left, entries int", n.emitCombine)
	n.routine("subTimes", "z *Float, rows *int32, a, x *Float, step, depth, count int", "left int", n.emitSubTimes)
	n.routine("subSums", "z *Float, rows *int32, sums *uint64, scales *int32, offset, length int, lanes uint64", "left uint64", n.emitSubSums)
	const runs = "z *Float, from, to, index *int32, value, x *Float, count int"
	n.routine("dots", runs, "left int", n.emitDots)
	n.routine("subDotsBackward", runs, "left int", n.emitSubDotsBackward)
}

// label names a place that occurs once in each body.
func (n *narrow) label(name string) operand.LabelRef {
	return operand.LabelRef(fmt.Sprintf("%s_%d", name, 64*n.words))
}

// each emits a loop of count turns, and returns how many are left when it stops.
// The pointers move on by a number each turn, but for y, which moves by step bytes.
func (n *narrow) each(pointers []string, body func(y operand.Mem, others []operand.Mem)) {
	y := n.integer("y")
	var others []operand.Mem
	for _, name := range pointers {
		others = append(others, pointee(n.integer(name)))
	}
	n.here(n.label("outer"))
	n.admitTarget(others[0])
	body(pointee(y), others)
	for _, p := range others {
		n.ADDQ(operand.U8(floatSize), p.Base)
	}
	n.ADDQ(n.argument("step"), y)
	n.countDown()
}

// unlessZero emits body, and instead of it, for a tag that belongs to 0, otherwise.
// Zeros are common, and tend to come in runs.
func (n *narrow) unlessZero(tag reg.GPVirtual, body, otherwise func()) {
	zero, done := n.newLabel("zero"), n.newLabel("done")
	n.CMPL(tag.As32(), operand.U32(scaleBias/2))
	n.JLT(zero)
	body()
	n.here(done)
	n.rare = append(n.rare, func() {
		n.here(zero)
		otherwise()
		n.JMP(done)
	})
}

func (n *narrow) setZero(z operand.Mem) {
	for i := range headWords {
		n.MOVQ(operand.U32(0), z.Offset(8*i))
	}
	n.MOVQ(n.word(n.format.Offset(formatPrecision)), z.Offset(tagOffset))
}

// assign sets z to an admitted x, at the format's precision.
func (n *narrow) assign(z, x operand.Mem) {
	for i := range headWords {
		n.MOVQ(n.word(x.Offset(8*i)), z.Offset(8*i))
	}
	tag := n.tag(x)
	n.ORQ(n.format.Offset(formatPrecision), tag)
	n.MOVQ(tag, z.Offset(tagOffset))
}

// addNumber sets z to x plus the number in the second buffer, whose first word and tag are given.
func (n *narrow) addNumber(z, x operand.Mem, first, tag reg.GPVirtual) {
	n.addTo(n.into(z), n.copyHead(x, n.buffers[0]), n.tag(x), first, tag)
}

func (n *narrow) emitAdd() {
	n.clearBuffers(2)
	n.each([]string{"z", "x"}, func(y operand.Mem, p []operand.Mem) {
		n.admit(p[1], y)
		tag := n.tag(y)
		n.XORQ(n.argument("sign"), tag)
		n.unlessZero(tag, func() { n.addNumber(p[0], p[1], n.copyHead(y, n.buffers[1]), tag) }, func() { n.assign(p[0], p[1]) })
	})
}

func (n *narrow) emitMul() {
	n.each([]string{"z", "x"}, func(y operand.Mem, p []operand.Mem) { n.setProduct(p[0], y, p[1]) })
}

func (n *narrow) setProduct(z, a, b operand.Mem) {
	n.admit(a, b)
	tag := n.productTag(a, b)
	n.unlessZero(tag, func() { n.finish(n.into(z), n.productByData(a, b), tag) }, func() { n.setZero(z) })
}

// addProduct sets z to x plus a·b with the argument's sign.
func (n *narrow) addProduct(z, x, a, b operand.Mem) {
	n.admit(x, a, b)
	tag := n.productTag(a, b)
	n.XORQ(n.argument("sign"), tag)
	n.unlessZero(tag, func() {
		w := n.productByData(a, b)
		n.spill(w, n.buffers[1])
		n.addNumber(z, x, w[0], tag)
	}, func() { n.assign(z, x) })
}

func (n *narrow) emitAddMul() {
	n.clearBuffers(2)
	n.each([]string{"z", "x", "a"}, func(y operand.Mem, p []operand.Mem) { n.addProduct(p[0], p[1], y, p[2]) })
}

// run returns where the current run's indices and values start. It stores where its
// indices end, and leaves flags that compare the start with that.
func (n *narrow) run(end operand.Mem) (index reg.GPVirtual, value operand.Mem) {
	from, to := pointee(n.integer("from")), n.GP64()
	value = n.element(n.argument("value"), from)
	index = n.word(n.argument("index"))
	n.MOVLQSX(pointee(n.integer("to")), to)
	n.LEAQ(pointee(index).Idx(to, 4), to)
	n.MOVQ(to, end)
	start := n.GP64()
	n.MOVLQSX(from, start)
	n.LEAQ(pointee(index).Idx(start, 4), index)
	n.CMPQ(index, to)
	return index, value
}

// countDown goes back to the label "outer" until count is used up, and then returns what is left of it.
func (n *narrow) countDown() {
	n.DECQ(n.argument("count"))
	n.JNZ(n.label("outer"))
	n.here(n.stop)
	n.Store(n.integer("count"), n.ReturnIndex(0))
}

func (n *narrow) emitCombine() {
	n.clearBuffers(2)
	end, weight := n.local(8), pointee(n.integer("weight"))
	n.here(n.label("outer"))
	index, value := n.run(end)
	n.JAE(n.label("done"))
	n.here(n.label("next"))
	z := n.element(n.argument("z"), pointee(index))
	n.addProduct(z, z, value, weight) // admitting z shows that it holds no pointer
	n.ADDQ(operand.U8(floatSize), value.Base)
	n.ADDQ(operand.U8(4), index)
	n.CMPQ(index, end)
	n.JB(n.label("next"))
	n.here(n.label("done"))
	n.ADDQ(operand.U8(floatSize), weight.Base)
	n.ADDQ(operand.U8(4), n.argument("from"))
	n.ADDQ(operand.U8(4), n.argument("to"))
	n.countDown()
	entries := n.word(end)
	n.SUBQ(index, entries)
	n.SHRQ(operand.U8(2), entries)
	n.Store(entries, n.ReturnIndex(1))
}

// subSum sets the number that the pointer at target points to, z, to z − Σ a·b.
func (n *narrow) subSum(target operand.Mem, count operand.Op, each terms, product func(a, b operand.Mem) mantissa) {
	z := pointee(n.word(target))
	w, tag := n.sum(&addend{z, n.format.Offset(formatSign), func() operand.Mem { return z }}, count, each, product)
	n.XORQ(n.format.Offset(formatSign), tag)
	n.finish(n.into(pointee(n.word(target))), w, tag)
}

func (n *narrow) emitDots() {
	target := func() operand.Mem {
		z := pointee(n.integer("z"))
		n.admitTarget(z)
		return z
	}
	n.eachRun(1, func(length operand.Op, each terms) {
		n.CMPQ(length, operand.U8(1))
		n.JE(n.label("single"))
		w, tag := n.sum(nil, length, each, n.productByData)
		n.finish(n.into(target()), w, tag)
		n.rare = append(n.rare, func() {
			n.here(n.label("single"))
			each(func(a, b operand.Mem) { n.setProduct(target(), a, b) })
			n.JMP(n.label("done"))
		})
	}, func() { n.setZero(target()) })
}

func (n *narrow) emitSubDotsBackward() {
	n.eachRun(-1, func(length operand.Op, each terms) { n.subSum(n.argument("z"), length, each, n.product) }, func() {})
}

// eachRun completes a routine that goes through runs and z in the given direction.
func (n *narrow) eachRun(direction int, body func(length operand.Op, each terms), empty func()) {
	n.clearBuffers(1)
	end, length := n.local(8), n.local(8)
	firstIndex, firstValue := n.local(8), n.local(8)
	n.here(n.label("outer"))
	index, value := n.run(end)
	n.JAE(n.label("empty"))
	n.MOVQ(index, firstIndex)
	n.MOVQ(value.Base, firstValue)
	n.SUBQ(end, index)
	n.NEGQ(index)
	n.SHRQ(operand.U8(2), index)
	n.MOVQ(index, length)
	body(length, func(term func(a, b operand.Mem)) {
		index, value, next := n.word(firstIndex), n.word(firstValue), n.newLabel("next")
		n.here(next)
		term(pointee(value), n.element(n.argument("x"), pointee(index)))
		n.ADDQ(operand.U8(floatSize), value)
		n.ADDQ(operand.U8(4), index)
		n.CMPQ(index, end)
		n.JB(next)
	})
	n.here(n.label("done"))
	n.ADDQ(operand.I8(direction*floatSize), n.argument("z"))
	n.ADDQ(operand.I8(direction*4), n.argument("from"))
	n.ADDQ(operand.I8(direction*4), n.argument("to"))
	n.countDown()
	n.rare = append(n.rare, func() {
		n.here(n.label("empty"))
		empty()
		n.JMP(n.label("done"))
	})
}

func (n *narrow) emitSubTimes() {
	n.clearBuffers(1)
	target := n.local(8)
	n.here(n.label("outer"))
	n.MOVQ(n.element(n.argument("z"), pointee(n.integer("rows"))).Base, target)
	n.subSum(target, n.argument("depth"), func(term func(a, b operand.Mem)) {
		a, x, left, next := n.integer("a"), n.integer("x"), n.integer("depth"), n.newLabel("next")
		n.here(next)
		term(pointee(a), pointee(x))
		n.ADDQ(n.argument("step"), a)
		n.ADDQ(operand.U8(floatSize), x)
		n.DECQ(left)
		n.JNZ(next)
	}, n.product)
	n.ADDQ(operand.U8(floatSize), n.argument("a"))
	n.ADDQ(operand.U8(4), n.argument("rows"))
	n.countDown()
}

func (n *narrow) emitSubSums() {
	n.clearBuffers(2)
	n.here(n.label("next"))
	lane := n.GP64()
	n.TZCNTQ(n.argument("lanes"), lane)
	z := n.element(n.argument("z"), pointee(n.integer("rows")).Idx(lane, 4))
	n.admit(z)
	scale := n.GP64()
	n.MOVLQSX(pointee(n.integer("scales")).Idx(lane, 4), scale)
	n.ADDQ(n.argument("offset"), scale)
	from := pointee(n.lea(pointee(n.integer("sums")).Idx(lane, 8)))
	tag := n.word(from)
	n.NOTQ(tag)
	n.ANDQ(n.format.Offset(formatSign), tag)

	left := n.integer("length")
	n.ADDQ(operand.U8(64), scale)
	n.here(n.label("search"))
	n.DECQ(left)
	n.JS(n.label("done"))
	n.ADDQ(operand.U32(tileBytes), from.Base)
	n.SUBQ(operand.U8(64), scale)
	n.CMPQ(from, operand.U8(0))
	n.JE(n.label("search"))

	w, zeros := make(mantissa, n.words+2), n.GP64()
	for i := range w {
		w[i] = n.word(from.Offset(i * tileBytes))
	}
	n.LZCNTQ(w[0], zeros)
	n.setPower(zeros)
	n.SUBQ(zeros, scale)
	n.shiftLeft(w)
	n.spill(w[:n.words+1], n.buffers[1])
	n.CMPQ(scale, operand.U32(scaleBias-maxExponent))
	n.JLT(n.stop)
	n.ORQ(scale, tag)
	n.addNumber(z, z, w[0], tag)

	n.here(n.label("done"))
	lanes := n.GP64()
	n.BLSRQ(n.argument("lanes"), lanes)
	n.MOVQ(lanes, n.argument("lanes"))
	n.JNZ(n.label("next"))
	n.here(n.stop)
	n.Store(n.integer("lanes"), n.ReturnIndex(0))
}
