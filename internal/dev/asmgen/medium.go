package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// mostMediumWords is the longest mantissa whose product fits the registers.
const mostMediumWords = 8

// medium emits narrow's arithmetic for mantissas that lie outside their numbers. Its
// loops keep their state in memory. arith/bigfloat's medium_amd64.go describes them.
type medium struct{ *narrow }

func emitMedium(g *generator) {
	m := medium{&narrow{generator: g, fewestWords: headWords + 1, mostWords: mostMediumWords, frameSize: 640, suffix: "Medium"}}
	m.routine("fused", "out *uint64, z, x, a, y *Float, rows *int32, step, count int, sign uint64", "left int", m.emitFused)
	m.routine("sum", "out *uint64, z, a, y *Float, index *int32, step, count int, sign uint64", "ok bool", m.emitSum)
}

// mantissaOf returns where all of x's words are: in the given room, if it keeps fewer.
func (m medium) mantissaOf(x, room operand.Mem) operand.Mem {
	from := m.word(x.Offset(wideOffset))
	inHead, shorter, found := m.newLabel("inHead"), m.newLabel("shorter"), m.newLabel("found")
	m.TESTQ(from, from)
	m.JZ(inHead)
	m.CMPQ(pointee(from), operand.U8(m.words))
	m.JNE(shorter)
	m.here(found)
	pad := func(label operand.LabelRef, fill func()) {
		m.here(label)
		for i := headWords; i < m.words; i++ {
			m.MOVQ(operand.U32(0), room.Offset(8*i))
		}
		fill()
		m.LEAQ(room.Offset(-8), from)
		m.JMP(found)
	}
	m.rare = append(m.rare, func() {
		pad(inHead, func() {
			for i := range headWords {
				m.MOVQ(m.word(x.Offset(8*i)), room.Offset(8*i))
			}
		})
		pad(shorter, func() {
			i := m.word(pointee(from))
			m.repeat(string(m.newLabel("copy")), i, func() { m.MOVQ(m.word(pointee(from).Idx(i, 8)), room.Idx(i, 8).Offset(-8)) })
		})
	})
	return pointee(from).Offset(8)
}

// multiplier returns a function that gives the leading words of a·b, where a is often short.
func (m medium) multiplier() func(a, b operand.Mem) mantissa {
	first, second := m.local(8*m.words), m.local(8*m.words)
	return func(a, b operand.Mem) mantissa {
		return m.productByData(m.mantissaOf(a, first), m.mantissaOf(b, second))
	}
}

// intoSlab returns what stores a result: its mantissa at out, and its head and tag in
// the number that target points to.
func (m medium) intoSlab(target operand.Mem) storer {
	return func(w mantissa, tag reg.Register) {
		out, z := pointee(m.integer("out")), pointee(m.word(target))
		m.MOVQ(operand.U32(m.words), out)
		m.spill(w, out.Offset(8))
		m.MOVQ(operand.U32(0), out.Offset(8+8*m.words))
		m.ORQ(operand.U8(1), w[headWords-1])
		m.spill(w[:headWords], z)
		m.MOVQ(tag, z.Offset(tagOffset))
	}
}

// ifNil emits then for when a pointer argument is nil, and else otherwise.
func (m medium) ifNil(name string, then, otherwise func()) {
	given, done := m.newLabel("given"), m.newLabel("endIf")
	m.CMPQ(m.argument(name), operand.U8(0))
	m.JNE(given)
	then()
	m.JMP(done)
	m.here(given)
	otherwise()
	m.here(done)
}

// place returns list[i] if the argument of that name is not nil, and else i.
func (m medium) place(list string, i operand.Mem) reg.GPVirtual {
	at := m.word(i)
	m.ifNil(list, func() {}, func() { m.MOVLQSX(pointee(m.integer(list)).Idx(at, 4), at) })
	return at
}

// stepped returns the number that lies at steps of so many bytes after the argument of that name.
func (m medium) stepped(name string, at operand.Op, bytes operand.Op) operand.Mem {
	r := m.word(bytes)
	m.IMULQ(at, r)
	m.ADDQ(m.argument(name), r)
	return pointee(r)
}

func (m medium) emitFused() {
	m.clearBuffers(2)
	i, row, target, savedTag := m.local(8), m.local(8), m.local(8), m.local(8)
	room, multiply, store, size := m.local(8*m.words), m.multiplier(), m.intoSlab(target), operand.U32(floatSize)
	m.MOVQ(operand.U32(0), i)
	m.here(m.label("outer"))
	m.MOVQ(m.place("rows", i), row)
	m.MOVQ(m.stepped("z", row, size).Base, target)

	// The term goes to the second buffer, unless it is the whole result.
	y := m.stepped("y", i, m.argument("step"))
	noteTag := func(tag reg.GPVirtual) {
		m.XORQ(m.argument("sign"), tag)
		m.MOVQ(tag, savedTag)
		m.CMPL(tag.As32(), operand.U32(scaleBias/2))
		m.JLT(m.label("zeroTerm"))
	}
	m.ifNil("a", func() {
		m.admit(y)
		noteTag(m.tag(y))
		m.copyHead(m.mantissaOf(y, room), m.buffers[1])
	}, func() {
		a := m.stepped("a", i, size)
		m.admit(a, y)
		noteTag(m.productTag(a, y))
		w := multiply(a, y)
		m.ifNil("x", func() {
			m.finish(store, w, m.word(savedTag))
			m.JMP(m.label("done"))
		}, func() { m.spill(w, m.buffers[1]) })
	})
	x := m.stepped("x", row, size)
	m.admit(x)
	large := m.tag(x)
	m.addTo(store, m.copyHead(m.mantissaOf(x, room), m.buffers[0]), large, m.word(m.buffers[1]), m.word(savedTag))

	m.here(m.label("done"))
	m.ADDQ(operand.U8(8*(m.words+2)), m.argument("out"))
	m.INCQ(i)
	m.countDown()
	m.rare = append(m.rare, func() {
		m.here(m.label("zeroTerm"))
		m.MOVQ(operand.U32(0), pointee(m.integer("out")))
		m.JMP(m.label("done"))
	})
}

func (m medium) emitSum() {
	m.clearBuffers(1)
	i, room := m.local(8), m.local(8*m.words)
	each := func(term func(a, b operand.Mem)) {
		next := m.newLabel("next")
		m.MOVQ(operand.U32(0), i)
		m.here(next)
		term(m.stepped("a", i, operand.U32(floatSize)), m.stepped("y", m.place("index", i), m.argument("step")))
		done := m.word(i)
		m.INCQ(done)
		m.MOVQ(done, i)
		m.CMPQ(done, m.argument("count"))
		m.JLT(next)
	}
	z := pointee(m.integer("z"))
	start := &addend{z, m.argument("sign"), func() operand.Mem { return m.mantissaOf(z, room) }}
	w, tag := m.sum(start, m.argument("count"), each, m.multiplier())
	m.XORQ(m.argument("sign"), tag)
	m.finish(m.intoSlab(m.argument("z")), w, tag)
	result := address(m.ReturnIndex(0))
	m.MOVB(operand.U8(1), result)
	m.RET()
	m.here(m.stop)
	m.MOVB(operand.U8(0), result)
}
