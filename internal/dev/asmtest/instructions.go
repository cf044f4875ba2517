package asmtest

import (
	"cmp"
	"math"
)

type semantics = func(m *machine, o []operand)

func instructionSet() map[string]semantics {
	return map[string]semantics{
		"MOVQ":   moveWord,
		"LEAQ":   func(m *machine, o []operand) { m.write(o[1], 1, lanes{m.address(o[0])}) },
		"ADDQ":   integer(func(x, y uint64) uint64 { return x + y }),
		"SUBQ":   integer(func(x, y uint64) uint64 { return x - y }),
		"XORQ":   integer(func(x, y uint64) uint64 { return x ^ y }),
		"SHLQ":   integer(func(x, y uint64) uint64 { return x << y }),
		"DECQ":   integer(func(x, _ uint64) uint64 { return x - 1 }),
		"IMUL3Q": func(m *machine, o []operand) { m.write(o[2], 1, lanes{m.word(o[1]) * m.word(o[0])}) },
		"CMPQ":   func(m *machine, o []operand) { m.order = cmp.Compare(int64(m.word(o[0])), int64(m.word(o[1]))) },

		"JMP": jump(func(int) bool { return true }),
		"JNE": jump(func(order int) bool { return order != 0 }),
		"JLT": jump(func(order int) bool { return order < 0 }),
		"JGE": jump(func(order int) bool { return order >= 0 }),
		"RET": func(m *machine, _ []operand) { m.next = -1 },

		"PREFETCHT0": func(*machine, []operand) {},
		"VZEROUPPER": func(m *machine, _ []operand) {
			for i := range 16 {
				clear(m.vectors[i][2:])
			}
		},

		"VMOVQ":  moveWord,
		"VMOVSD": moveWord,
		"VMOVUPD": func(m *machine, o []operand) {
			n := max(o[0].lanes, o[1].lanes)
			m.write(o[1], n, m.read(o[0], n))
		},
		"VBROADCASTSD": broadcast,
		"VMOVDDUP":     broadcast, // of two lanes only
		"VUNPCKLPD":    unpack(0),
		"VUNPCKHPD":    unpack(1),

		"VANDPD":  bitwise(func(x, y, _ uint64) uint64 { return x & y }),
		"VANDNPD": bitwise(func(x, y, _ uint64) uint64 { return ^x & y }),
		"VORPD":   bitwise(func(x, y, _ uint64) uint64 { return x | y }),
		"VXORPD":  bitwise(func(x, y, _ uint64) uint64 { return x ^ y }),
		"VPSUBQ":  bitwise(func(x, y, _ uint64) uint64 { return x - y }),
		"VPSRLQ":  bitwise(func(x, y, _ uint64) uint64 { return x >> y }),

		"VADDPD":       floating(func(x, y, _ float64) float64 { return x + y }),
		"VSUBPD":       floating(func(x, y, _ float64) float64 { return x - y }),
		"VMULPD":       floating(func(x, y, _ float64) float64 { return x * y }),
		"VDIVPD":       floating(func(x, y, _ float64) float64 { return x / y }),
		"VMAXPD":       floating(func(x, y, _ float64) float64 { return choose(x > y, x, y) }),
		"VMINPD":       floating(func(x, y, _ float64) float64 { return choose(x < y, x, y) }),
		"VFMADD231PD":  floating(math.FMA),
		"VFMSUB231PD":  floating(func(x, y, old float64) float64 { return math.FMA(x, y, -old) }),
		"VFNMADD231PD": floating(func(x, y, old float64) float64 { return math.FMA(-x, y, old) }),
	}
}

func moveWord(m *machine, o []operand) { m.write(o[1], 1, m.read(o[0], 1)) }

func broadcast(m *machine, o []operand) { m.write(o[1], o[1].lanes, spread(m.word(o[0]))) }

// integer updates the last operand with the first.
func integer(f func(x, y uint64) uint64) semantics {
	return func(m *machine, o []operand) {
		to := o[len(o)-1]
		result := f(m.word(to), m.word(o[0]))
		m.write(to, 1, lanes{result})
		m.order = cmp.Compare(int64(result), 0)
	}
}

func jump(taken func(order int) bool) semantics {
	return func(m *machine, o []operand) {
		if taken(m.order) {
			m.next = int(o[0].value)
		}
	}
}

// bitwise applies f to each lane of "OP y, x, destination".
func bitwise(f func(x, y, old uint64) uint64) semantics {
	return func(m *machine, o []operand) {
		n := o[2].lanes
		x, y, result := m.read(o[1], n), m.read(o[0], n), &m.vectors[o[2].register]
		if o[0].kind == immediate {
			y = spread(y[0])
		}
		for i := range n {
			result[i] = f(x[i], y[i], result[i])
		}
		clear(result[n:])
	}
}

func floating(f func(x, y, old float64) float64) semantics {
	return bitwise(func(x, y, old uint64) uint64 {
		return math.Float64bits(f(math.Float64frombits(x), math.Float64frombits(y), math.Float64frombits(old)))
	})
}

// unpack interleaves the even lanes of its operands, or the odd ones.
func unpack(odd int) semantics {
	return func(m *machine, o []operand) {
		n := o[2].lanes
		x, y := m.read(o[1], n), m.read(o[0], n)
		for i := 0; i < n; i += 2 {
			x[i], x[i+1] = x[i+odd], y[i+odd]
		}
		m.write(o[2], n, x)
	}
}

func choose(first bool, x, y float64) float64 {
	if first {
		return x
	}
	return y
}
