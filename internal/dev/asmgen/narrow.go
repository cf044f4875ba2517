package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout of a bigfloat.Float. Its tag is the word that holds its scale, in the
// low half, its precision and its sign. The tag's last byte is padding of any content.
const (
	floatSize   = 48
	headWords   = 4
	wideOffset  = 32
	tagOffset   = 40
	tagSignBit  = 48
	scaleBias   = 1 << 27
	maxExponent = 1 << 24
)

// The fields of a bigfloat.format, in order.
const (
	formatReject = 8 * iota
	formatPrecision
	formatSign
	formatHalfLast
	formatHalfGuard
	formatKeep
	formatWords
	formatSize = formatWords // of the part that is copied
)

// narrow emits arithmetic on big floats whose mantissa has a fixed number of words.
// An intermediate result has a guard word more. Words are listed from the most
// significant on. Shifts are multiplications by a power of two, which need no
// special case for a count of zero, and moves by whole words are loads from a
// buffer padded with zeros; so only rare events take a branch.
type narrow struct {
	*generator
	suffix                 string // of its routines' names
	fewestWords, mostWords int
	frameSize              int // the room for a body's variables

	words   int
	format  operand.Mem    // a copy of the argument
	buffers [2]operand.Mem // each with words+1 zeros before it and one after
	rare    []func()       // code to emit after the function's return
	labels  int
	stop    operand.LabelRef
	frame   operand.Mem
	used    int // bytes of the frame
}

type mantissa []reg.GPVirtual

// routine emits a function that has a body for each length of mantissa. A body jumps
// to n.stop at an operand that it leaves to Go.
func (n *narrow) routine(name, params, results string, body func()) {
	n.function(name+n.suffix, "func(f *format, "+params+") ("+results+")")
	n.labels, n.format = 0, n.AllocLocal(formatSize)
	f, v := pointee(n.integer("f")), n.XMM()
	for at := 0; at < formatSize; at += 16 {
		n.MOVUPS(f.Offset(at), v)
		n.MOVUPS(v, n.format.Offset(at))
	}
	n.frame = n.AllocLocal(n.frameSize)
	for n.words = n.fewestWords; n.words <= n.mostWords; n.words++ {
		longer := n.newLabel("longer")
		if n.words < n.mostWords {
			n.CMPQ(f.Offset(formatWords), operand.U8(n.words))
			n.JNE(longer)
		}
		n.used, n.stop = 0, n.newLabel("stop")
		body()
		n.RET()
		for i := 0; i < len(n.rare); i++ {
			n.rare[i]()
		}
		n.rare = nil
		if n.words < n.mostWords {
			n.here(longer)
		}
	}
}

func (n *narrow) local(size int) operand.Mem {
	n.used += size
	if n.used > n.frameSize {
		panic("frameSize is too small")
	}
	return n.frame.Offset(n.used - size)
}

// clearBuffers makes room for the first count buffers.
func (n *narrow) clearBuffers(count int) {
	span := 2 * (n.words + 1)
	size := 8 * (count*span + 2)
	area, zero := n.local(size), n.XMM()
	n.XORPS(zero, zero)
	for at := 0; at < size; at += 16 {
		n.MOVUPS(zero, area.Offset(at))
	}
	for i := range count {
		n.buffers[i] = area.Offset(8 * (i*span + n.words + 1))
	}
}

func (n *narrow) newLabel(name string) operand.LabelRef {
	n.labels++
	return operand.LabelRef(fmt.Sprint(name, n.labels))
}

func (n *narrow) here(label operand.LabelRef) { n.Label(string(label)) }

// rarely runs body, out of line, if the jump is taken, and then carries on.
func (n *narrow) rarely(name string, jump func(operand.Op), body func()) {
	away, back := n.newLabel(name), n.newLabel("back")
	jump(away)
	n.here(back)
	n.rare = append(n.rare, func() {
		n.here(away)
		body()
		n.JMP(back)
	})
}

// word returns a new register that holds a copy of from.
func (g *generator) word(from operand.Op) reg.GPVirtual {
	r := g.GP64()
	g.MOVQ(from, r)
	return r
}

func (g *generator) lea(of operand.Mem) reg.GPVirtual {
	r := g.GP64()
	g.LEAQ(of, r)
	return r
}

// argument returns where a parameter is. Routines keep their slower counters there.
func (g *generator) argument(name string) operand.Mem { return address(g.Param(name)) }

func pointee(r reg.Register) operand.Mem { return operand.Mem{Base: r} }

// element returns the number whose index is the int32 at index, in the array at base.
func (n *narrow) element(base operand.Op, index operand.Mem) operand.Mem {
	r := n.GP64()
	n.MOVLQSX(index, r)
	n.LEAQ(pointee(r).Idx(r, 2), r)
	n.SHLQ(operand.U8(4), r)
	n.ADDQ(base, r)
	return pointee(r)
}

func (n *narrow) tag(x operand.Mem) reg.GPVirtual { return n.word(x.Offset(tagOffset)) }

// admit stops unless the operands are finite and no more precise than the format.
func (n *narrow) admit(operands ...operand.Mem) {
	all := n.tag(operands[0])
	for _, x := range operands[1:] {
		n.ORQ(x.Offset(tagOffset), all)
	}
	n.admitTags(all)
}

func (n *narrow) admitTags(all reg.Register) {
	n.TESTQ(all, n.format.Offset(formatReject))
	n.JNZ(n.stop)
}

// admitTarget stops if z holds a pointer, which only Go may overwrite.
func (n *narrow) admitTarget(z operand.Mem) {
	n.CMPQ(z.Offset(wideOffset), operand.U8(0))
	n.JNE(n.stop)
}

// productTag returns a tag with the scale and sign of a·b, whose mantissa may start with a zero bit.
func (n *narrow) productTag(a, b operand.Mem) reg.GPVirtual {
	tag := n.tag(a)
	n.ADDQ(b.Offset(tagOffset), tag)
	n.SUBQ(operand.U32(scaleBias), tag)
	return tag
}

// product returns the leading words of a·b, short by less than 2·words units of the last.
func (n *narrow) product(a, b operand.Mem) mantissa {
	w, last := make(mantissa, n.words+1), n.words
	lo := n.GP64()
	w[last], w[last-1] = n.GP64(), n.GP64()
	n.MOVQ(a.Offset(8*(last-1)), reg.RDX)
	n.MULXQ(b.Offset(8), lo, w[last])
	n.MULXQ(b, lo, w[last-1])
	n.ADDQ(lo, w[last])
	n.ADCQ(operand.U8(0), w[last-1])
	for i := last - 2; i >= 0; i-- {
		w[i] = n.GP64()
		n.MOVQ(a.Offset(8*i), reg.RDX)
		n.XORL(lo.As32(), lo.As32()) // clears both carries
		for j := min(last-i, last-1); j > 0; j-- {
			n.MULXQ(b.Offset(8*j), lo, w[i])
			if i+j < last {
				n.ADCXQ(lo, w[i+j+1])
			}
			n.ADOXQ(w[i], w[i+j])
		}
		n.MULXQ(b, lo, w[i])
		n.ADCXQ(lo, w[i+1])
		n.MOVL(operand.U32(0), lo.As32())
		n.ADOXQ(lo, w[i])
		n.ADCXQ(lo, w[i])
	}
	return w
}

// productByData is product for an a that often has one word, as a model's entries do.
func (n *narrow) productByData(a, b operand.Mem) mantissa {
	if n.words == 2 {
		return n.product(a, b)
	}
	short, done := n.newLabel("short"), n.newLabel("multiplied")
	rest := n.word(a.Offset(8))
	for i := 2; i < n.words; i++ {
		n.ORQ(a.Offset(8*i), rest)
	}
	n.JZ(short)
	w := n.product(a, b)
	n.here(done)
	n.rare = append(n.rare, func() {
		n.here(short)
		n.MOVQ(a, reg.RDX)
		n.XORL(w[n.words].As32(), w[n.words].As32())
		for j := n.words - 1; j >= 0; j-- {
			lo := n.GP64()
			n.MULXQ(b.Offset(8*j), lo, w[j])
			n.ADCQ(lo, w[j+1])
		}
		n.ADCQ(operand.U8(0), w[0])
		n.JMP(done)
	})
	return w
}

func (n *narrow) spill(w mantissa, to operand.Mem) {
	for i, r := range w {
		n.MOVQ(r, to.Offset(8*i))
	}
}

// copyHead copies x's mantissa to a buffer, and returns its first word.
func (n *narrow) copyHead(x, to operand.Mem) (first reg.GPVirtual) {
	for i := n.words - 1; i >= 0; i-- {
		first = n.word(x.Offset(8 * i))
		n.MOVQ(first, to.Offset(8*i))
	}
	return first
}

// setPower sets RDX to 2^(count mod 64).
func (g *generator) setPower(count reg.Register) {
	g.MOVL(operand.U32(1), reg.EDX)
	g.SHLXQ(count, reg.RDX, reg.RDX)
}

// shifted returns words+1 words of the buffer at from, times 2^by. by, which is
// lost, is from −64·(words+1) to 0, and below 0 if strictly is set.
func (n *narrow) shifted(from operand.Mem, by reg.GPVirtual, strictly bool) mantissa {
	n.setPower(by)
	n.SARQ(operand.U8(6), by)
	from = from.Idx(by, 8)
	w := make(mantissa, n.words+1)
	if !strictly {
		from = pointee(n.lea(from))
		w[0] = n.word(from)
		n.IMULQ(reg.RDX, w[0])
	}
	for i := range w {
		lo, hi := n.GP64(), n.GP64()
		n.MULXQ(from.Offset(8*i+8), lo, hi)
		if w[i] == nil {
			w[i] = hi
		} else {
			n.ORQ(hi, w[i])
		}
		if i < n.words {
			w[i+1] = lo
		}
	}
	return w
}

// spreadSign turns a tag into all ones if its sign is set, and else into zero.
func (n *narrow) spreadSign(tag reg.Register) {
	n.SHLQ(operand.U8(63-tagSignBit), tag)
	n.SARQ(operand.U8(63), tag)
}

// complement prepares w for a chain of ADCQs that subtracts it if mask is all ones.
func (n *narrow) complement(w mantissa, mask reg.Register) {
	for _, r := range w {
		n.XORQ(mask, r)
	}
	n.BTQ(operand.U8(0), mask)
}

// swapIfLess exchanges two registers if the flags say "less".
func (n *narrow) swapIfLess(a, b reg.Register) {
	old := n.word(a)
	n.CMOVQLT(b, a)
	n.CMOVQLT(old, b)
}

// setAside frees registers until the function that it returns is called.
func (n *narrow) setAside(registers ...reg.GPVirtual) (restore func()) {
	saved := n.local(8 * len(registers))
	n.spill(registers, saved)
	return func() {
		for i, r := range registers {
			n.MOVQ(saved.Offset(8*i), r)
		}
	}
}

// addTo stores the sum of the numbers in the two buffers, given the first word and the tag of each.
func (n *narrow) addTo(store storer, xFirst, large, first, small reg.GPVirtual) {
	larger, smaller := n.lea(n.buffers[0]), n.lea(n.buffers[1])
	n.CMPQ(xFirst, first)
	n.MOVL(large.As32(), xFirst.As32())
	n.SBBL(small.As32(), xFirst.As32())
	n.swapIfLess(large, small)
	n.swapIfLess(larger, smaller)

	by, least := n.word(small), n.word(operand.I32(-64*(n.words+1)))
	n.SUBL(large.As32(), by.As32())
	n.MOVLQSX(by.As32(), by)
	n.CMPQ(by, least)
	n.CMOVQLT(least, by)
	restore := func() {}
	if n.words >= mostMediumWords-1 {
		restore = n.setAside(larger, large, small)
	} else if n.words >= headWords {
		restore = n.setAside(larger)
	}
	w := n.shifted(pointee(smaller), by, false)
	restore()

	carry := small
	n.XORQ(large, carry)
	n.spreadSign(carry)
	n.complement(w, carry)
	for i := n.words; i >= 0; i-- {
		n.ADCQ(pointee(larger).Offset(8*i), w[i])
	}
	n.ADCQ(operand.U8(0), carry)
	n.rarely("negative", n.JS, func() {
		n.negate(w, carry)
		n.XORQ(n.format.Offset(formatSign), large)
		n.XORL(carry.As32(), carry.As32())
	})
	// A carry becomes the first word. Of the guard word only the bit that decides the rounding is left.
	for i := n.words; i > 0; i-- {
		n.CMOVQNE(w[i-1], w[i])
	}
	n.CMOVQNE(carry, w[0])
	n.SHLL(operand.U8(6), carry.As32())
	n.ADDQ(carry, large)
	n.finish(store, w, large)
}

// negate negates w if mask is all ones.
func (n *narrow) negate(w mantissa, mask reg.Register) {
	n.complement(w, mask)
	for i := len(w) - 1; i >= 0; i-- {
		n.ADCQ(operand.U8(0), w[i])
	}
}

// shiftLeft multiplies w by RDX, a power of two.
func (n *narrow) shiftLeft(w mantissa) {
	n.IMULQ(reg.RDX, w[0])
	for i := 1; i < len(w); i++ {
		hi := n.GP64()
		n.MULXQ(w[i], w[i], hi)
		n.ORQ(hi, w[i-1])
	}
}

// storer emits the store of a finished mantissa and tag.
type storer func(w mantissa, tag reg.Register)

// into returns what stores a result in z, whose head holds it.
func (n *narrow) into(z operand.Mem) storer {
	return func(w mantissa, tag reg.Register) {
		n.spill(w, z)
		for i := n.words; i < headWords; i++ {
			n.MOVQ(operand.U32(0), z.Offset(8*i))
		}
		n.MOVQ(tag, z.Offset(tagOffset))
	}
}

// finish normalizes and rounds w, and stores it with the scale and sign of tag.
func (n *narrow) finish(store storer, w mantissa, tag reg.GPVirtual) {
	zeros, ready := n.GP64(), n.newLabel("ready")
	n.TESTQ(w[0], w[0])
	n.rarely("cancelled", n.JZ, func() { n.skipZeroWords(w, tag, ready) })
	n.LZCNTQ(w[0], zeros)
	n.setPower(zeros)
	n.shiftLeft(w)

	scale := n.GP64()
	n.MOVL(tag.As32(), scale.As32())
	n.SUBL(zeros.As32(), scale.As32())
	n.ADDQ(n.format.Offset(formatHalfGuard), w[n.words])
	n.ADCQ(n.format.Offset(formatHalfLast), w[n.words-1])
	for i := n.words - 2; i >= 0; i-- {
		n.ADCQ(operand.U8(0), w[i])
	}
	n.rarely("power", n.JC, func() {
		n.BTSQ(operand.U8(63), w[0])
		n.INCL(scale.As32())
	})
	n.ANDQ(n.format.Offset(formatKeep), w[n.words-1])

	n.ANDQ(n.format.Offset(formatSign), tag)
	n.ORQ(scale, tag)
	n.SUBL(operand.U32(scaleBias-maxExponent), scale.As32())
	n.CMPL(scale.As32(), operand.U32(2*maxExponent))
	n.JA(n.stop)
	n.here(ready)
	n.ORQ(n.format.Offset(formatPrecision), tag)
	store(w[:n.words], tag)
}

// skipZeroWords moves w up until its first word is not 0. If all are, it clears tag and jumps to zero.
func (n *narrow) skipZeroWords(w mantissa, tag reg.GPVirtual, zero operand.LabelRef) {
	again, some := n.newLabel("again"), n.word(w[1])
	for _, r := range w[2:] {
		n.ORQ(r, some)
	}
	n.CMOVQEQ(some, tag)
	n.JZ(zero)
	n.here(again)
	for i := range n.words {
		n.MOVQ(w[i+1], w[i])
	}
	n.XORL(w[n.words].As32(), w[n.words].As32())
	n.SUBQ(operand.U8(64), tag)
	n.TESTQ(w[0], w[0])
	n.JZ(again)
}
