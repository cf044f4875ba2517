package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// terms emits a loop over the pairs of factors in a sum, of which there is at least one.
type terms func(body func(a, b operand.Mem))

// addend is a term of a sum that is no product. sign holds what changes its tag's.
type addend struct {
	number, sign operand.Mem
	words        func() operand.Mem
}

// sum returns the mantissa and tag of Σ a·b, plus start if that is not nil. The sum is
// in two's complement, aligned to its largest term with room for count of them.
func (n *narrow) sum(start *addend, count operand.Op, each terms, product func(a, b operand.Mem) mantissa) (mantissa, reg.GPVirtual) {
	top, headroom := n.local(8), n.GP64()
	largest := n.survey(start, each)
	n.LZCNTQ(count, headroom)
	n.SUBQ(headroom, largest)
	n.ADDQ(operand.U8(65), largest)
	n.MOVQ(largest, top)

	// Beyond two words the sum does not fit in the registers beside a product.
	total := make([]operand.Op, n.words+1)
	for i := range total {
		if total[i] = n.GP64(); n.words > 2 {
			total[i] = n.local(8)
		}
		n.MOVQ(operand.U32(0), total[i])
	}
	if start != nil {
		tag := n.tag(start.number)
		n.ADDQ(operand.U32(scaleBias), tag)
		n.XORQ(start.sign, tag)
		n.accumulate(total, top, tag, func() {
			n.copyHead(start.words(), n.buffers[0])
			n.MOVQ(operand.U32(0), n.buffers[0].Offset(8*n.words))
		})
	}
	each(func(a, b operand.Mem) {
		tag := n.tag(a)
		n.ADDQ(b.Offset(tagOffset), tag)
		n.accumulate(total, top, tag, func() { n.spill(product(a, b), n.buffers[0]) })
	})

	w := make(mantissa, len(total))
	for i := range w {
		w[i] = n.word(total[i])
	}
	tag := n.word(w[0])
	n.SARQ(operand.U8(63), tag)
	n.negate(w, tag)
	n.ANDQ(n.format.Offset(formatSign), tag)
	n.ADDQ(top, tag)
	n.SUBQ(operand.U32(scaleBias), tag)
	return w, tag
}

// survey admits the terms of a sum, and returns the largest of their summed scales.
func (n *narrow) survey(start *addend, each terms) reg.GPVirtual {
	largest, all := n.word(operand.U32(0)), n.word(operand.U32(0))
	if start != nil {
		n.MOVQ(start.number.Offset(tagOffset), all)
		n.LEAL(pointee(all).Offset(scaleBias), largest.As32())
	}
	each(func(a, b operand.Mem) {
		x, y := n.tag(a), n.tag(b)
		n.ORQ(x, all)
		n.ORQ(y, all)
		n.ADDL(y.As32(), x.As32())
		n.CMPL(x.As32(), largest.As32())
		n.CMOVLGT(x.As32(), largest.As32())
	})
	n.admitTags(all)
	return largest
}

// accumulate adds to total the term with this tag, unless it is negligible. fill
// puts its mantissa in the first buffer.
func (n *narrow) accumulate(total []operand.Op, top operand.Mem, tag reg.GPVirtual, fill func()) {
	skip := n.newLabel("skip")
	distance := func() reg.GPVirtual {
		by := n.GP64()
		n.MOVL(tag.As32(), by.As32())
		n.SUBQ(top, by)
		return by
	}
	n.CMPQ(distance(), operand.I32(-64*(n.words+1)))
	n.JLE(skip)
	fill()
	w := n.shifted(n.buffers[0], distance(), true)
	n.spreadSign(tag)
	n.complement(w, tag)
	for i := n.words; i >= 0; i-- {
		if operand.IsMem(total[i]) {
			n.ADCQ(total[i], w[i])
			n.MOVQ(w[i], total[i])
		} else {
			n.ADCQ(w[i], total[i])
		}
	}
	n.here(skip)
}
