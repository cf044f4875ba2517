package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (b *blockGenerator) thinRoutines() {
	for sides := 1; sides <= 2; sides++ {
		b.forwardThinRoutine(sides)
		b.backwardThinRoutine(sides)
	}
	b.eliminateRoutine()
	b.subOuterRoutine()
}

// entries is a place in a list of numbers and in the list of their indices.
type entries struct{ value, index operand.Mem }

// walk moves e forward (direction 1) or backward (-1) until its value is at end, and
// calls body for the entries passed, of which it gets the count.
func (b *blockGenerator) walk(e entries, end reg.Register, direction, count int, body func(count int)) {
	limit := end
	if count > 1 {
		limit = b.pointer(operand.Mem{Base: end, Disp: -direction * (count - 1) * b.size()}).Base
	}
	stop, repeat := b.JCC, b.JCS
	if direction < 0 {
		stop, repeat = b.JLS, b.JHI
	}
	loop, done := b.newLabel("entry"), b.newLabel("done")
	b.CMPQ(e.value.Base, limit)
	stop(done)
	b.Label(string(loop))
	if direction > 0 {
		body(count)
	}
	b.move(e.value.Base, direction*count*b.size())
	b.move(e.index.Base, direction*count*4)
	if direction < 0 {
		body(count)
	}
	b.CMPQ(e.value.Base, limit)
	repeat(loop)
	b.Label(string(done))
}

// subScaled subtracts the entries up to end, times each weight, from their places in each y.
func (b *blockGenerator) subScaled(e entries, end reg.Register, ys []operand.Mem, weights []pair) {
	for count := b.listedCount(); count > 0; count -= 3 {
		b.walk(e, end, 1, count, func(count int) {
			listed, values := b.listed(e.index, count), b.adjacent(count).load(e.value)
			for i, y := range ys {
				sum := listed.load(y)
				b.deduct(sum, values, weights[i])
				listed.store(b.n.normalize(sum), y)
			}
		})
	}
}

// thinSolve is the state of a solve with thin columns.
type thinSolve struct {
	entries
	xs            []operand.Mem
	start, values operand.Mem
	column, count reg.Register // column is in words
}

// newThinSolve begins a routine at the entry that *start gives.
func (b *blockGenerator) newThinSolve(name string, sides int) thinSolve {
	b.routine(fmt.Sprint(name, sides), "func(x1, x2, value *%[1]s, index, start *int32, column, count int)")
	t := thinSolve{start: b.place("start"), values: b.place("value"), column: b.integer("column"), count: b.integer("count")}
	for side := range sides {
		t.xs = append(t.xs, b.place(fmt.Sprint("x", side+1)))
	}
	if b.words == 2 {
		b.ADDQ(t.column, t.column)
	}
	position := b.GP64()
	b.MOVLQSX(t.start, position)
	t.index = b.pointer(b.place("index").Idx(position, 4))
	t.value = b.valueAt(t.values, t.start)
	return t
}

// valueAt returns the place of the value whose position is stored at m.
func (b *blockGenerator) valueAt(values, m operand.Mem) operand.Mem {
	return b.pointer(values.Idx(b.wordIndex(m), 8))
}

func (b *blockGenerator) forwardThinRoutine(sides int) {
	t := b.newThinSolve("forwardThin", sides)
	b.countDown(t.count, 1, func() {
		b.move(t.start.Base, 4)
		var weights []pair
		for _, x := range t.xs {
			weights = append(weights, b.lone().load(x.Idx(t.column, 8)))
		}
		b.subScaled(t.entries, b.valueAt(t.values, t.start).Base, t.xs, weights)
		b.move(t.column, b.words)
	})
	b.ret()
}

// backwardThinRoutine goes up each column, as the first rows were solved last.
func (b *blockGenerator) backwardThinRoutine(sides int) {
	t := b.newThinSolve("backwardThin", sides)
	b.countDown(t.count, 1, func() {
		b.move(t.start.Base, -4)
		b.move(t.column, -b.words)
		end, sums := b.valueAt(t.values, t.start).Base, make([]pair, sides)
		step := func(count int) {
			listed, values := b.listed(t.index, count), b.adjacent(count).load(t.value)
			for i, x := range t.xs {
				b.deduct(sums[i], values, listed.load(x))
			}
		}
		for i, x := range t.xs {
			sums[i] = b.lone().load(x.Idx(t.column, 8))
		}
		if b.listedCount() > 1 {
			b.sumInLanes(t.entries, end, sums, step)
		}
		b.walk(t.entries, end, -1, 1, step)
		for i, x := range t.xs {
			b.lone().store(b.n.normalize(sums[i]), x.Idx(t.column, 8))
		}
	})
	b.ret()
}

// sumInLanes walks backward four entries at a time, if there are so many, with each
// of the sums spread over the lanes meanwhile.
func (b *blockGenerator) sumInLanes(e entries, end reg.Register, sums []pair, step func(count int)) {
	bytes := b.clone(e.value.Base)
	b.SUBQ(end, bytes)
	b.when(bytes, b.lanes*b.size(), func() {
		for _, sum := range sums {
			b.VBLENDPD(operand.U8(1), sum.hi, b.zero(), sum.hi)
			b.VBLENDPD(operand.U8(1), sum.lo, b.zero(), sum.lo)
		}
		b.walk(e, end, -1, b.lanes, step)
		for _, sum := range sums {
			b.assign(sum, b.total(sum))
		}
	})
}

// subOuter subtracts the columns of l·d·lᵀ's lower triangle for the entries of l before
// stop. It moves l to stop, and target past what it used.
func (b *blockGenerator) subOuter(values, target, l operand.Mem, stop, end reg.Register, d pair) {
	loop, done := b.newLabel("column"), b.newLabel("done")
	b.CMPQ(l.Base, stop)
	b.JCC(done)
	b.Label(string(loop))
	b.subScaled(entries{b.pointer(l), target}, end, []operand.Mem{values}, []pair{b.n.mul(b.lone().load(l), d)})
	b.move(l.Base, b.size())
	b.CMPQ(l.Base, stop)
	b.JCS(loop)
	b.Label(string(done))
}

func (b *blockGenerator) subOuterRoutine() {
	b.routine("subOuter", "func(value, l, d *%[1]s, target *int32, rows, columns int)")
	l := b.place("l")
	stop, end := b.pointer(l.Idx(b.inBytes(b.integer("columns")), 1)), b.pointer(l.Idx(b.inBytes(b.integer("rows")), 1))
	d := b.lone().load(b.place("d"))
	b.subOuter(b.place("value"), b.place("target"), l, stop.Base, end.Base, d)
	b.ret()
}

func (b *blockGenerator) eliminateRoutine() {
	b.routine("eliminate", "func(value, d, inverse, floor, substitute *%[1]s, start, target *int32, late *uint8, count int) (done, used int)")
	values, target, j := b.place("value"), b.place("target"), b.GP64()
	element := func(name string) operand.Mem { return b.place(name).Idx(b.inBytes(b.clone(j)), 1) }
	one := b.n.zero()
	one.hi = b.constant(math.Float64bits(1))
	limits := pivotLimits{b.constant(signBit), b.constant(math.Float64bits(0x1p-900)), b.constant(math.Float64bits(0x1p900))}
	loop, done := b.newLabel("pivot"), b.newLabel("done")
	b.XORQ(j, j)
	b.Label(string(loop))
	d := b.lone().load(element("d"))
	b.checkPivot(d.hi, element, limits, done)
	inverse := b.n.quo(one, d)
	b.lone().store(inverse, element("inverse"))

	start := b.place("start").Idx(j, 4)
	l, end := b.valueAt(values, start), b.valueAt(values, start.Offset(4)).Base
	unscaled := entries{b.pointer(l), b.pointer(l)}
	for count := b.listedCount(); count > 0; count -= 3 {
		b.walk(unscaled, end, 1, count, func(count int) {
			b.adjacent(count).store(b.n.mul(b.adjacent(count).load(unscaled.value), inverse), unscaled.value)
		})
	}
	late := func() reg.Register {
		count := b.GP64()
		b.MOVBQZX(b.place("late").Idx(j, 1), count)
		return count
	}
	stop := b.clone(end)
	b.SUBQ(b.inBytes(late()), stop)
	b.subOuter(values, target, l, stop, end, d)
	skipped := late()
	b.IMULQ(b.pointer(operand.Mem{Base: skipped, Disp: 1}).Base, skipped)
	b.LEAQ(target.Idx(skipped, 2), target.Base)
	b.INCQ(j)
	b.CMPQ(j, address(b.Param("count")))
	b.JLT(loop)

	b.Label(string(done))
	b.SUBQ(address(b.Param("target")), target.Base)
	b.SHRQ(operand.U8(2), target.Base)
	b.Store(j, b.Return("done"))
	b.Store(target.Base, b.Return("used"))
	b.ret()
}

// pivotLimits are the constants of checkPivot.
type pivotLimits struct{ sign, least, most reg.VecVirtual }

// checkPivot jumps to doubtful unless d has its substitute's sign, is above its floor
// and is far from the ends of the range.
func (b *blockGenerator) checkPivot(d reg.VecVirtual, element func(string) operand.Mem, limits pivotLimits, doubtful operand.LabelRef) {
	sign := b.apply(b.VANDPD, b.broadcast(element("substitute")), limits.sign)
	size, floor := b.apply(b.VXORPD, d, sign), b.apply(b.VXORPD, b.broadcast(element("floor")), sign)
	b.VUCOMISD(b.apply(b.VMAXPD, limits.least, floor).AsX(), size.AsX())
	b.JLS(doubtful)
	b.VUCOMISD(size.AsX(), limits.most.AsX())
	b.JLS(doubtful)
}
