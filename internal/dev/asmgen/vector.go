package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func emitFloat64Vectors(g *generator) { emitVectors(number{g, false}) }
func emitDoubleVectors(g *generator)  { emitVectors(number{g, true}) }

// emitVectors emits the functions of vec.Kernels.
func emitVectors(n number) {
	emitElementwise(n)
	emitReductions(n)
	if n.g.lanes == runLanes {
		emitDots(n)
		emitCombine(n)
	}
}

// A formula loads what constants it needs, and returns the function that
// computes a vector of results from a vector of each operand.
type formula func(n number) func(v []pair) pair

func emitElementwise(n number) {
	binary := func(name string, op func(number, pair, pair) pair) {
		elementwise(n, name, "dst, x, y []Float", "x y", func(n number) func([]pair) pair {
			return func(v []pair) pair { return op(n, v[0], v[1]) }
		})
	}
	ternary := func(name string, op func(number, pair, pair, pair) pair) {
		elementwise(n, name, "dst, x, y, z []Float", "x y z", func(n number) func([]pair) pair {
			return func(v []pair) pair { return op(n, v[0], v[1], v[2]) }
		})
	}
	withScalar := func(name string, op func(number, pair, pair) pair) {
		elementwise(n, name, "dst []Float, a Float, x []Float", "x", func(n number) func([]pair) pair {
			a := n.scalar("a")
			return func(v []pair) pair { return op(n, a, v[0]) }
		})
	}
	binary("add", number.add)
	binary("sub", number.sub)
	binary("mul", number.mul)
	binary("quo", number.quo)
	ternary("addMul", number.addMul)
	ternary("subMul", number.subMul)
	withScalar("scale", number.mul)
	withScalar("shift", number.add)
	elementwise(n, "addScaled", "dst, x []Float, a Float, y []Float", "x y", func(n number) func([]pair) pair {
		a := n.scalar("a")
		return func(v []pair) pair { return n.addMul(v[0], a, v[1]) }
	})
	elementwise(n, "abs", "dst, x []Float", "x", func(n number) func([]pair) pair {
		signBits := n.g.constant(signBit)
		return func(v []pair) pair { return n.abs(v[0], signBits) }
	})
	elementwise(n, "clamp", "dst, x []Float, lower, upper Float", "x", func(n number) func([]pair) pair {
		lower, upper := n.scalar("lower"), n.scalar("upper")
		var quarter reg.VecVirtual
		if n.double {
			quarter = n.g.constant(math.Float64bits(0.25))
		}
		return func(v []pair) pair { return n.clamp(v[0], lower, upper, quarter) }
	})
}

// elementwise emits a function that sets dst to f of the slices named in operands.
func elementwise(n number, name, params, operands string, f formula) {
	n.g.function(name, "func("+params+")")
	c := newCursor(n, "dst "+operands)
	for _, n := range []number{n, n.narrowed(1)} {
		compute := f(n)
		c.loop(n.g.lanes, func() {
			var v []pair
			for _, slice := range c.slices[1:] {
				v = append(v, n.load(slice))
			}
			n.store(compute(v), c.slices[0])
		})
	}
	n.g.ret()
}

// cursor walks along slices as far as the first of them goes.
type cursor struct {
	number
	offset, left reg.Register  // bytes done; entries to do
	slices       []operand.Mem // at the offset
}

func newCursor(n number, names string) cursor {
	slices := strings.Fields(names)
	c := cursor{number: n, offset: n.g.GP64(), left: n.g.length(slices[0])}
	n.g.XORQ(c.offset, c.offset)
	for _, name := range slices {
		c.slices = append(c.slices, n.g.slice(name).Idx(c.offset, 1))
	}
	return c
}

// loop repeats body, which handles step entries, while that many are left.
func (c cursor) loop(step int, body func()) {
	g := c.g
	top, test := fmt.Sprint("by", step), fmt.Sprint("test", step)
	g.JMP(operand.LabelRef(test))
	g.Label(top)
	body()
	g.ADDQ(operand.U32(step*c.size()), c.offset)
	g.SUBQ(operand.U8(step), c.left)
	g.Label(test)
	g.CMPQ(c.left, operand.U8(step))
	g.JGE(operand.LabelRef(top))
}
