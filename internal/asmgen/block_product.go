package main

import (
	"math"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These are the constants of the same names in internal/block.
const (
	stripColumns = 4
	stripRows    = 96
)

// tileVectors returns the height of the tile whose sums fit in 16 registers.
func (b *blockGenerator) tileVectors() int { return 4 - b.words }

// factors is where a product's operands are.
type factors struct {
	a, b          operand.Mem
	stride, depth reg.Register
}

// along runs body for each column of A, from the given vector down, and row of Bᵀ.
func (b *blockGenerator) along(f factors, vector int, body func(a, weights operand.Mem)) {
	a, weights, left := b.pointer(f.a.Offset(vector*b.lanes*b.size())), b.pointer(f.b), b.clone(f.depth)
	loop := b.newLabel("depth")
	b.Label(string(loop))
	body(a, weights)
	b.ADDQ(f.stride, a.Base)
	b.move(weights.Base, stripColumns*b.size())
	b.DECQ(left)
	b.JNE(loop)
}

// inStrip returns the place of a vector of a strip's column.
func (b *blockGenerator) inStrip(strip operand.Mem, vector, column int) operand.Mem {
	return strip.Offset((vector*b.lanes + column*stripRows) * b.size())
}

func (b *blockGenerator) productRoutine() {
	b.routine("product", "func(strip, a, b *%[1]s, stride, rows, depth int)")
	strip, rows := operand.Mem{Base: b.integer("strip")}, b.integer("rows")
	f := factors{operand.Mem{Base: b.integer("a")}, operand.Mem{Base: b.integer("b")}, b.inBytes(b.integer("stride")), b.integer("depth")}
	b.move(rows, b.lanes-1)
	for vectors := b.tileVectors(); vectors > 0; vectors-- {
		b.countDown(rows, vectors*b.lanes, func() {
			if b.words == 1 {
				b.plainTile(strip, f, vectors, b.load, b.broadcast)
			} else {
				b.twofoldTile(strip, f, vectors)
			}
			b.move(f.a.Base, vectors*b.lanes*b.size())
			b.move(strip.Base, vectors*b.lanes*b.size())
		})
	}
	b.ret()
}

// plainTile stores a float64 product of what readA and readB make of the operands.
func (b *blockGenerator) plainTile(strip operand.Mem, f factors, vectors int, readA, readB func(operand.Op) reg.VecVirtual) {
	sums := make([]reg.VecVirtual, vectors*stripColumns)
	for i := range sums {
		sums[i] = b.zero()
	}
	b.along(f, 0, func(a, weights operand.Mem) {
		column := make([]reg.VecVirtual, vectors)
		for v := range column {
			column[v] = readA(a.Offset(v * b.lanes * b.size()))
		}
		for j := range stripColumns {
			weight := readB(weights.Offset(j * b.size()))
			for v := range column {
				b.VFMADD231PD(column[v], weight, sums[j*vectors+v])
			}
		}
	})
	for i, sum := range sums {
		b.VMOVUPD(sum, b.inStrip(strip, i%vectors, i/vectors))
	}
}

// twofoldTile first finds s = Σ|aₗ·bₗ| for each entry in float64, then sums the
// products from an offset of 4s. A partial sum is then within a factor of two of
// the next, so their difference is exact, and one more fused operation recovers
// what the addition lost: seven operations a term in all, in place of twelve.
func (b *blockGenerator) twofoldTile(strip operand.Mem, f factors, vectors int) {
	magnitude := b.constant(math.MaxInt64)
	b.plainTile(strip, f, vectors,
		func(from operand.Op) reg.VecVirtual {
			return b.apply(b.VANDPD, b.n.loadHigh(from.(operand.Mem)), magnitude)
		},
		func(from operand.Op) reg.VecVirtual { return b.apply(b.VANDPD, b.broadcast(from), magnitude) })
	for v := range vectors {
		offset := func(j int) reg.VecVirtual {
			s := b.load(b.inStrip(strip, v, j))
			s = b.add(s, s)
			return b.add(s, s)
		}
		var sums [stripColumns]pair
		for j := range sums {
			sums[j] = pair{offset(j), b.zero()}
		}
		b.along(f, v, func(a, weights operand.Mem) {
			x := b.loadPairs(a)
			for j, sum := range sums {
				b.addFromOffset(sum, x, b.broadcastPair(weights.Offset(j*b.size())))
			}
		})
		for j, sum := range sums {
			b.storePairs(pair{b.sub(sum.hi, offset(j)), sum.lo}, b.inStrip(strip, v, j))
		}
	}
}

// addFromOffset sets sum += x·y, where the product is less than a third of the sum.
func (b *blockGenerator) addFromOffset(sum, x, y pair) {
	lost := b.load(sum.hi)
	b.VFMADD231PD(x.hi, y.hi, sum.hi)
	b.VSUBPD(sum.hi, lost, lost)
	b.VFMADD231PD(x.hi, y.hi, lost)
	b.VFMADD231PD(x.hi, y.lo, lost)
	b.VFMADD231PD(x.lo, y.hi, lost)
	b.VADDPD(lost, sum.lo, sum.lo)
}

// packRoutine reads A down its columns, and fetches a few columns ahead because
// the processor cannot foresee the jumps.
func (b *blockGenerator) packRoutine() {
	b.routine("pack", "func(packed, a *%[1]s, stride, tiles, depth int)")
	packed, a := b.integer("packed"), b.integer("a")
	stride, tiles, depth := b.inBytes(b.integer("stride")), b.integer("tiles"), b.integer("depth")
	height := b.tileVectors() * b.lanes * b.size()
	tileBytes := b.GP64()
	b.IMUL3Q(operand.U32(height), depth, tileBytes)
	b.countDown(depth, 1, func() {
		from, to, left := operand.Mem{Base: b.clone(a)}, operand.Mem{Base: b.clone(packed)}, b.clone(tiles)
		b.countDown(left, 1, func() {
			for at := 0; at < height; at += b.bytes() {
				if at%64 == 0 {
					b.PREFETCHT0(from.Offset(at).Idx(stride, 4))
				}
				b.VMOVUPD(b.load(from.Offset(at)), to.Offset(at))
			}
			b.move(from.Base, height)
			b.ADDQ(tileBytes, to.Base)
		})
		b.ADDQ(stride, a)
		b.move(packed, height)
	})
	b.ret()
}

func (b *blockGenerator) scaleRoutine() {
	b.routine("scale", "func(packed, b, d *%[1]s, stride, rows, depth int)")
	packed, source, d := operand.Mem{Base: b.integer("packed")}, operand.Mem{Base: b.integer("b")}, operand.Mem{Base: b.integer("d")}
	stride, rows := b.inBytes(b.integer("stride")), b.partial(b.integer("rows"))
	b.countDown(b.integer("depth"), 1, func() {
		b.whole().store(b.n.normalize(b.n.product(rows.load(source), b.lone().load(d))), packed)
		b.ADDQ(stride, source.Base)
		b.move(d.Base, b.size())
		b.move(packed.Base, stripColumns*b.size())
	})
	b.ret()
}

func (b *blockGenerator) subtractRoutine() {
	b.routine("subtract", "func(c, strip *%[1]s, rowList, columnList *int32, stride, rows, columns int)")
	strip, columnList := operand.Mem{Base: b.integer("strip")}, operand.Mem{Base: b.integer("columnList")}
	b.inGroups(b.integer("columns"), stripColumns, func(size int) {
		targets := make([]operand.Mem, size)
		for j := range targets {
			targets[j].Base = b.GP64()
			b.MOVLQSX(columnList.Offset(4*j), targets[j].Base)
			b.IMULQ(address(b.Param("stride")), targets[j].Base)
			b.ADDQ(address(b.Param("c")), b.inBytes(targets[j].Base))
		}
		rowList, rows, from := b.integer("rowList"), b.integer("rows"), b.pointer(strip)
		scattered, done := b.newLabel("scattered"), b.newLabel("done")
		b.TESTQ(rowList, rowList)
		b.JNE(scattered)
		b.subtractAdjacent(targets, from, rows)
		b.JMP(done)
		b.Label(string(scattered))
		b.subtractScattered(targets, from, operand.Mem{Base: rowList}, rows)
		b.Label(string(done))
		b.move(columnList.Base, 4*size)
		b.move(strip.Base, size*stripRows*b.size())
	})
	b.ret()
}

// subtractAt subtracts some rows of the strip from those of each target at an offset in words.
func (b *blockGenerator) subtractAt(rows access, targets []operand.Mem, offset reg.Register, strip operand.Mem) {
	for j, target := range targets {
		to := target.Idx(offset, 8)
		rows.store(b.n.normalize(b.minus(rows.load(to), rows.load(b.inStrip(strip, 0, j)))), to)
	}
}

func (b *blockGenerator) subtractAdjacent(targets []operand.Mem, strip operand.Mem, rows reg.Register) {
	offset := b.GP64()
	b.XORQ(offset, offset)
	b.countDown(rows, b.lanes, func() {
		b.subtractAt(b.whole(), targets, offset, strip)
		b.move(offset, b.lanes*b.words)
		b.move(strip.Base, b.lanes*b.size())
	})
	b.when(rows, 1, func() { b.subtractAt(b.partial(rows), targets, offset, strip) })
}

// subtractScattered takes four rows at a time, as a vector where they are adjacent.
func (b *blockGenerator) subtractScattered(targets []operand.Mem, strip, rowList operand.Mem, rows reg.Register) {
	subtractListed := func(first, count int) {
		listed := b.listed(rowList.Offset(4*first), count)
		for j, target := range targets {
			change := b.adjacent(count).load(b.inStrip(strip, 0, j).Offset(first * b.size()))
			listed.store(b.n.normalize(b.minus(listed.load(target), change)), target)
		}
	}
	advance := func(count int) {
		b.move(rowList.Base, 4*count)
		b.move(strip.Base, count*b.size())
	}
	b.countDown(rows, 4, func() {
		apart, done, span := b.newLabel("apart"), b.newLabel("done"), b.GP32()
		b.MOVL(rowList.Offset(12), span)
		b.SUBL(rowList, span)
		b.CMPL(span, operand.U8(3))
		b.JNE(apart)
		b.subtractAt(b.whole(), targets, b.wordIndex(rowList), strip)
		b.JMP(done)
		b.Label(string(apart))
		for i := 0; i < 4; i += b.listedCount() {
			subtractListed(i, b.listedCount())
		}
		b.Label(string(done))
		advance(4)
	})
	b.countDown(rows, 1, func() {
		subtractListed(0, 1)
		advance(1)
	})
}
