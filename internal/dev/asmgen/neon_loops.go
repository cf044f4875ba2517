package main

import (
	"fmt"
	"strings"
)

const sliceBytes = 24

func emitFloat64NEON(n *neon) { n.vectors() }

func emitDoubleNEON(n *neon) {
	n.double = true
	n.vectors()
}

// vectors emits those functions of vec.Kernels that gain from two lanes.
func (n *neon) vectors() {
	n.elementwise("add", "x y", func(v []lanePair) lanePair { return n.add(v[0], v[1]) })
	n.elementwise("sub", "x y", func(v []lanePair) lanePair { return n.sub(v[0], v[1]) })
	n.elementwise("mul", "x y", func(v []lanePair) lanePair { return n.mul(v[0], v[1]) })
	n.elementwise("quo", "x y", func(v []lanePair) lanePair { return n.quo(v[0], v[1]) })
	n.elementwise("addMul", "x y z", func(v []lanePair) lanePair { return n.addMul(v[0], v[1], v[2]) })
	n.elementwise("subMul", "x y z", func(v []lanePair) lanePair { return n.subMul(v[0], v[1], v[2]) })
	n.elementwise("addScaled", "x a y", func(v []lanePair) lanePair { return n.addMul(v[0], v[1], v[2]) })
	n.elementwise("scale", "a x", func(v []lanePair) lanePair { return n.mul(v[0], v[1]) })
	n.elementwise("shift", "a x", func(v []lanePair) lanePair { return n.add(v[0], v[1]) })
	n.dot()
}

// inSteps goes through left numbers: so many vectors at a time, then one, then one lane.
func (n *neon) inSteps(left string, most int, body func(name string, vectors, lanes int)) {
	for _, step := range [][2]int{{most, 2}, {1, 2}, {1, 1}} {
		name := fmt.Sprint("by", step[0]*step[1])
		n.while(name, left, step[0]*step[1], func() { body(name, step[0], step[1]) })
	}
}

// elementwise emits a function that sets dst to f of the operands, which are slices but for a.
func (n *neon) elementwise(name, operands string, f func(v []lanePair) lanePair) {
	names, signature, offsets := strings.Fields(operands), "dst []Float", []int{sliceBytes}
	for i, operand := range names {
		if operand == "a" {
			signature, offsets = signature+", a Float", append(offsets, offsets[i]+n.size())
		} else {
			signature, offsets = signature+", "+operand+" []Float", append(offsets, offsets[i]+sliceBytes)
		}
	}
	n.function(name, "("+signature+")", offsets[len(names)])
	n.emit("MOVD dst_base+0(FP), R0")
	n.emit("MOVD dst_len+8(FP), R1")
	v := make([]lanePair, len(names))
	for i, operand := range names {
		if operand != "a" {
			n.emit("MOVD %s_base+%d(FP), R%d", operand, offsets[i], 2+i)
			continue
		}
		v[i] = n.pair()
		n.parts(v[i], "a", offsets[i], func(register int, place string) {
			n.emit("FMOVD %s, F%d", place, register)
			n.emit("VDUP V%d.D[0], V%[1]d.D2", register)
		})
	}
	used := n.used
	n.inSteps("R1", 2, func(_ string, vectors, lanes int) {
		for range vectors {
			for i, operand := range names {
				if operand != "a" {
					v[i] = n.load(fmt.Sprint("R", 2+i), lanes)
				}
			}
			n.store(f(v), "R0", lanes)
			n.used = used
		}
	})
	n.emit("RET")
}

func (n *neon) dot() {
	n.function("dot", "(x, y []Float) Float", 2*sliceBytes+n.size())
	n.emit("MOVD x_base+0(FP), R0")
	n.emit("MOVD x_len+8(FP), R1")
	n.emit("MOVD y_base+24(FP), R2")
	sums := []lanePair{n.pair(), n.pair(), n.pair(), n.pair()}
	used := n.used
	for register := range used {
		n.emit("VEOR V%d.B16, V%[1]d.B16, V%[1]d.B16", register)
	}
	assign := func(sum, value lanePair) {
		n.move(sum.hi, value.hi)
		if n.double {
			n.move(sum.lo, value.lo)
		}
		n.used = used
	}
	n.inSteps("R1", len(sums), func(_ string, vectors, lanes int) {
		for _, sum := range sums[:vectors] {
			assign(sum, n.addMul(sum, n.load("R0", lanes), n.load("R2", lanes)))
		}
	})
	for _, sum := range sums[1:] {
		assign(sums[0], n.add(sums[0], sum))
	}
	second := n.pair()
	n.emit("VDUP V%d.D[1], V%d.D2", sums[0].hi, second.hi)
	if n.double {
		n.emit("VDUP V%d.D[1], V%d.D2", sums[0].lo, second.lo)
	}
	n.parts(n.add(sums[0], second), "ret", 2*sliceBytes, func(register int, place string) { n.emit("FMOVD F%d, %s", register, place) })
	n.emit("RET")
}

func emitBlockNEON(n *neon) {
	for _, n.double = range []bool{false, true} {
		n.subProduct(1)
		n.subProduct(stripColumns)
	}
}

// subProduct emits C −= A·Bᵀ for a C of so many columns. Strides count numbers.
func (n *neon) subProduct(columns int) {
	name, element, most := "Single", "single", 4
	if n.double {
		name, element, most = "Twofold", "twofold", 2
	}
	const params = "c, a, b, cStride, aStride, bStride, rows, depth"
	n.function(fmt.Sprint("subProduct", columns, name), "(c, a, b *"+element+", cStride, aStride, bStride, rows, depth int)", 64)
	for i, param := range strings.Split(params, ", ") {
		n.emit("MOVD %s+%d(FP), R%d", param, 8*i, i)
		if strings.HasSuffix(param, "Stride") {
			n.emit("LSL $%d, R%d", 2+n.size()/8, i)
		}
	}
	n.inSteps("R6", most, func(name string, vectors, lanes int) {
		sums := make([]lanePair, columns*vectors)
		inC := func(f func(sum *lanePair)) {
			n.emit("MOVD R0, R8")
			for j := range columns {
				n.emit("MOVD R8, R9")
				for v := range vectors {
					f(&sums[j*vectors+v])
				}
				n.emit("ADD R3, R8")
			}
		}
		inC(func(sum *lanePair) { *sum = n.load("R9", lanes) })
		n.emit("MOVD R1, R10")
		n.emit("MOVD R2, R11")
		n.emit("MOVD R7, R12")
		n.while(name+"Term", "R12", 1, func() { n.subOuterProduct(sums, vectors, lanes) })
		used := n.used
		inC(func(sum *lanePair) {
			if n.double {
				*sum = n.twoSum(sum.hi, sum.lo)
			}
			n.store(*sum, "R9", lanes)
			n.used = used
		})
		n.emit("ADD $%d, R0", vectors*lanes*n.size())
		n.emit("ADD $%d, R1", vectors*lanes*n.size())
	})
	n.emit("RET")
}

// subOuterProduct takes a term off each sum of a tile, and moves R10 and R11 on to the
// next columns of A and B. It leaves a double-double to be normalized.
func (n *neon) subOuterProduct(sums []lanePair, vectors, lanes int) {
	n.emit("MOVD R10, R8")
	n.emit("MOVD R11, R9")
	n.emit("ADD R4, R10")
	n.emit("ADD R5, R11")
	column := make([]lanePair, vectors)
	for v := range column {
		column[v] = n.load("R8", lanes)
		if n.double {
			column[v] = n.negate(column[v])
		}
	}
	used := n.used
	for ; len(sums) > 0; sums, n.used = sums[vectors:], used {
		weight := n.broadcast("R9")
		for v, sum := range sums[:vectors] {
			if !n.double {
				n.subFused(sum.hi, column[v].hi, weight.hi)
				continue
			}
			p := n.product(column[v], weight)
			high := n.twoSum(sum.hi, p.hi)
			n.move(sum.hi, high.hi)
			n.set(sum.lo, "fadd", sum.lo, n.set(p.lo, "fadd", p.lo, high.lo))
			n.used = weight.lo + 1
		}
	}
}
