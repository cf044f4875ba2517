package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// blockTarget is the kernels of internal/number/block, whose type routines states their
// contracts. Only products gain from AVX-512; the rest wait for memory.
var blockTarget = target{
	neon: emitBlockNEON,
	dir:  "internal/number/block", pkg: "block", file: "routines",
	types: "type single float64; type twofold struct{ hi, lo float64 }",
	emit: func(g *generator) {
		var masks operand.Mem
		if g.lanes == 4 {
			masks = g.maskTable()
		}
		for _, words := range []int{1, 2} {
			b := &blockGenerator{generator: g, n: number{g, words == 2}, words: words, masks: masks, labels: new(int)}
			b.productRoutine()
			b.packRoutine()
			if g.lanes == 4 {
				b.scaleRoutine()
				b.subtractRoutine()
				b.sweepRoutines()
				b.thinRoutines()
			}
			if g.lanes == 4 && words == 2 {
				b.normsRoutine()
			}
		}
	},
}

// blockGenerator emits code for float64 (1 word a number) or double-double (2 words).
type blockGenerator struct {
	*generator
	n      number
	words  int
	masks  operand.Mem
	labels *int
}

// routine begins a function. In its signature, %[1]s is the number type.
func (b *blockGenerator) routine(name, signature string) {
	b.function(name+[]string{"Single", "Twofold"}[b.words-1], fmt.Sprintf(signature, []string{"single", "twofold"}[b.words-1]))
}

// size returns the bytes of a number.
func (b *blockGenerator) size() int { return 8 * b.words }

// place loads a pointer parameter.
func (b *blockGenerator) place(name string) operand.Mem { return operand.Mem{Base: b.integer(name)} }

// inBytes multiplies a count of numbers by their size, in place.
func (b *blockGenerator) inBytes(count reg.Register) reg.Register {
	b.SHLQ(operand.U8(2+b.words), count)
	return count
}

func (b *blockGenerator) clone(r reg.Register) reg.Register {
	c := b.GP64()
	b.MOVQ(r, c)
	return c
}

// pointer returns m's address in a register of its own.
func (b *blockGenerator) pointer(m operand.Mem) operand.Mem {
	r := b.GP64()
	b.LEAQ(m, r)
	return operand.Mem{Base: r}
}

// move advances a pointer or a count by a constant.
func (b *blockGenerator) move(r reg.Register, by int) { b.ADDQ(operand.I32(by), r) }

// prefetch asks for some cache lines from m on.
func (b *blockGenerator) prefetch(m operand.Mem, lines int) {
	for line := range lines {
		b.PREFETCHT0(m.Offset(64 * line))
	}
}

func (b *blockGenerator) newLabel(name string) operand.LabelRef {
	*b.labels++
	return operand.LabelRef(fmt.Sprint(name, *b.labels))
}

// when runs body if count ≥ least.
func (b *blockGenerator) when(count reg.Register, least int, body func()) {
	skip := b.newLabel("skip")
	b.CMPQ(count, operand.I32(least))
	b.JLT(skip)
	body()
	b.Label(string(skip))
}

// countDown runs body and takes step from count, as long as count ≥ step.
func (b *blockGenerator) countDown(count reg.Register, step int, body func()) {
	b.when(count, step, func() {
		loop := b.newLabel("loop")
		b.Label(string(loop))
		body()
		b.move(count, -step)
		b.CMPQ(count, operand.I32(step))
		b.JGE(loop)
	})
}

// inGroups uses count up in groups of the largest size, then of half that, and so on.
func (b *blockGenerator) inGroups(count reg.Register, largest int, body func(size int)) {
	for size := largest; size > 0; size /= 2 {
		b.countDown(count, size, func() { body(size) })
	}
}
