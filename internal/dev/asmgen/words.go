package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// emitWords emits the loops over mantissas of any length, whose twins are in
// arith/bigfloat/words.go.
func emitWords(g *generator) {
	emitMultiplyWords(g)
	emitMultiplyHigh(g)
	emitAddWords(g)
}

// emitMultiplyWords sums the product a column at a time, from the last on.
func emitMultiplyWords(g *generator) {
	g.function("multiplyWordsBMI", "func(z, x, y []uint64)")
	z, x, y := g.slice("z"), g.slice("x"), g.slice("y")
	column := g.length("z")
	s0, s1, s2 := g.word(operand.U32(0)), g.word(operand.U32(0)), g.word(operand.U32(0))
	g.DECQ(column)
	g.Label("column")
	// x[i]·y[column−i], for i from min(column, len(x)−1) down to max(0, column−len(y)+1).
	i, j, count := g.length("x"), g.word(column), g.length("y")
	g.DECQ(i)
	g.CMPQ(column, i)
	g.CMOVQLT(column, i)
	g.SUBQ(i, j)
	g.SUBQ(j, count)
	most := g.lea(pointee(i).Offset(1))
	g.CMPQ(most, count)
	g.CMOVQLT(most, count)
	g.LEAQ(x.Idx(i, 8), i)
	g.LEAQ(y.Idx(j, 8), j)
	multiply := func(k int) {
		lo, hi := g.GP64(), g.GP64()
		g.MOVQ(pointee(i).Offset(-8*k), reg.RDX)
		g.MULXQ(pointee(j).Offset(8*k), lo, hi)
		g.ADDQ(lo, s2)
		g.ADCQ(hi, s1)
		g.ADCQ(operand.U8(0), s0)
	}
	step := func(count int) {
		for k := range count {
			multiply(k)
		}
		g.SUBQ(operand.U8(8*count), i)
		g.ADDQ(operand.U8(8*count), j)
	}
	for _, part := range []struct {
		count int
		after string
	}{{1, "pair"}, {2, "fours"}} {
		g.TESTQ(operand.U32(part.count), count)
		g.JZ(operand.LabelRef(part.after))
		step(part.count)
		g.Label(part.after)
	}
	g.SHRQ(operand.U8(2), count)
	g.JZ(operand.LabelRef("summed"))
	g.Label("four")
	step(4)
	g.DECQ(count)
	g.JNZ(operand.LabelRef("four"))
	g.Label("summed")
	// The low word belongs to z[column+1], which the last column does not have.
	next := g.lea(pointee(column).Offset(1))
	g.CMPQ(next, address(g.Param("z").Len()))
	g.JEQ(operand.LabelRef("stored"))
	g.MOVQ(s2, z.Idx(next, 8))
	g.Label("stored")
	g.MOVQ(s1, s2)
	g.MOVQ(s0, s1)
	g.XORL(s0.As32(), s0.As32())
	g.DECQ(column)
	g.JNS(operand.LabelRef("column"))
	g.MOVQ(s2, z)
	g.RET()
}

func emitAddWords(g *generator) {
	g.function("addWordsBMI", "func(z, x []uint64, shift uint, below, mask uint64)")
	z, x, mask := g.slice("z"), g.slice("x"), g.integer("mask")
	at, left := g.length("z"), g.length("x")
	g.setPower(g.integer("shift"))
	lo, hi, carried := g.GP64(), g.GP64(), g.GP64()
	g.MULXQ(g.argument("below"), lo, carried)
	carry := g.word(mask) // all ones for a carry, kept here while XORQ has the flags
	add := func(w reg.Register) {
		g.XORQ(mask, w)
		g.NEGQ(carry)
		g.ADCQ(z.Idx(at, 8).Offset(-8), w)
		g.SBBQ(carry, carry)
		g.MOVQ(w, z.Idx(at, 8).Offset(-8))
		g.DECQ(at)
	}
	g.TESTQ(left, left)
	g.JZ(operand.LabelRef("above"))
	g.Label("next")
	g.MULXQ(x.Idx(left, 8).Offset(-8), lo, hi)
	g.ORQ(carried, lo)
	g.MOVQ(hi, carried)
	add(lo)
	g.DECQ(left)
	g.JNZ(operand.LabelRef("next"))
	g.Label("above")
	add(carried)
	g.MOVL(operand.U32(0), carried.As32())
	g.JNZ(operand.LabelRef("above"))
	g.RET()
}

// emitMultiplyHigh adds rows of 1, 2, 3, … products, so one unrolled triangle serves every length.
func emitMultiplyHigh(g *generator) {
	const longest = 33
	g.function("multiplyHighADX", "func(z, x, y *uint64, length int)")
	z, x, y, row := pointee(g.integer("z")), pointee(g.integer("x")), pointee(g.integer("y")), g.integer("length")
	g.LEAQ(z.Idx(row, 8), z.Base)
	zero := g.GP64()
	for length := 1; length <= longest; length++ {
		g.SUBQ(operand.U8(8), z.Base)
		g.MOVQ(x.Idx(row, 8).Offset(-8), reg.RDX)
		g.XORL(zero.As32(), zero.As32()) // clears both carries
		carried := g.GP64()
		g.MULXQ(y.Offset(8*(length-1)), carried, carried)
		for j := length - 2; j >= 0; j-- {
			lo, hi := g.GP64(), g.GP64()
			g.MULXQ(y.Offset(8*j), lo, hi)
			g.ADCXQ(carried, lo)
			g.ADOXQ(z.Offset(8*(j+1)), lo)
			g.MOVQ(lo, z.Offset(8*(j+1)))
			carried = hi
		}
		g.ADCXQ(zero, carried)
		g.ADOXQ(zero, carried)
		g.MOVQ(carried, z)
		g.DECQ(row)
		g.JZ(operand.LabelRef("done"))
	}
	g.Label("done")
	g.RET()
}
