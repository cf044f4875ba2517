package main

import (
	"math"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These are the constants of the same names in internal/number/block.
const (
	stripColumns = 4
	stripRows    = 96
)

// tileVectors returns the height of the tile that a pass over B makes, or two passes in double-double.
func (b *blockGenerator) tileVectors() int { return 4 - b.words }

// factors is where a product's operands are.
type factors struct {
	a, b, aNorms, bNorms operand.Mem
	stride, depth        reg.Register
	bStride              int
}

// along runs body for each column of A, from the given vector down, and row of Bᵀ.
func (b *blockGenerator) along(f factors, vector int, body func(a, weights operand.Mem)) {
	a, weights, left := b.pointer(f.a.Offset(vector*b.lanes*b.size())), b.pointer(f.b), b.clone(f.depth)
	loop := b.newLabel("depth")
	b.Label(string(loop))
	body(a, weights)
	b.ADDQ(f.stride, a.Base)
	b.move(weights.Base, f.bStride*b.size())
	b.DECQ(left)
	b.JNE(loop)
}

// inStrip returns the place of a vector of a strip's column.
func (b *blockGenerator) inStrip(strip operand.Mem, vector, column int) operand.Mem {
	return strip.Offset((vector*b.lanes + column*stripRows) * b.size())
}

func (b *blockGenerator) productRoutine() {
	b.routine("product", "func(strip, a, b, aNorms, bNorms *%[1]s, stride, rows, depth int)")
	strip, rows := b.place("strip"), b.integer("rows")
	f := factors{a: b.place("a"), b: b.place("b"), stride: b.inBytes(b.integer("stride")), depth: b.integer("depth"), bStride: stripColumns}
	if b.words == 2 {
		f.aNorms, f.bNorms = b.place("aNorms"), b.place("bNorms")
	}
	b.move(rows, b.lanes-1)
	for vectors := b.tileVectors(); vectors > 0; vectors-- {
		b.countDown(rows, vectors*b.lanes, func() {
			if b.words == 1 {
				b.singleTile(strip, f, vectors)
			} else {
				b.twofoldTile(strip, f, vectors)
			}
			b.move(f.a.Base, vectors*b.lanes*b.size())
			b.move(strip.Base, vectors*b.lanes*b.size())
		})
	}
	b.ret()
}

func (b *blockGenerator) singleTile(strip operand.Mem, f factors, vectors int) {
	sums := make([]reg.VecVirtual, vectors*stripColumns)
	for i := range sums {
		sums[i] = b.zero()
	}
	b.along(f, 0, func(a, weights operand.Mem) {
		b.prefetch(a.Offset((vectors+1)*b.bytes()), (vectors*b.bytes()+63)/64)
		column := make([]reg.VecVirtual, vectors)
		for v := range column {
			column[v] = b.load(a.Offset(v * b.bytes()))
		}
		for j := range stripColumns {
			weight := b.broadcast(weights.Offset(j * b.size()))
			for v := range column {
				b.VFMADD231PD(column[v], weight, sums[j*vectors+v])
			}
		}
	})
	for i, sum := range sums {
		b.VMOVUPD(sum, b.inStrip(strip, i%vectors, i/vectors))
	}
}

// twofoldTile sums each entry's products from an offset, the product of the norms of
// its rows of A and B, which is over twice Σ|aₗ·bₗ|. A partial sum is then within a
// factor of two of the next, so their difference is exact, and one more fused operation
// recovers what the addition lost: six operations a term in place of twelve.
func (b *blockGenerator) twofoldTile(strip operand.Mem, f factors, vectors int) {
	for v := range vectors {
		offset := func(j int) reg.VecVirtual {
			return b.mul(b.n.loadHigh(b.inStrip(f.aNorms, v, 0)), b.broadcast(f.bNorms.Offset(j*b.size())))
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
	b.move(f.aNorms.Base, vectors*b.lanes*b.size())
}

// normsRoutine adds a floor to each sum of squares, to cover those that underflow.
func (b *blockGenerator) normsRoutine() {
	b.routine("norms", "func(norms, a, d *%[1]s, stride, rows, depth int)")
	norms, rows := b.place("norms"), b.integer("rows")
	f := factors{a: b.place("a"), b: b.place("d"), bStride: 1}
	f.stride, f.depth = b.inBytes(b.integer("stride")), b.integer("depth")
	magnitude, floor, margin := b.constant(math.MaxInt64), b.constant(math.Float64bits(0x1p-1000)), b.constant(math.Float64bits(1.5))
	measure := func(vectors int, read access) {
		sums := make([]reg.VecVirtual, vectors)
		for v := range sums {
			sums[v] = b.load(floor)
		}
		b.along(f, 0, func(a, d operand.Mem) {
			weight := b.apply(b.VANDPD, b.broadcast(d), magnitude)
			for v, sum := range sums {
				x := read.load(b.inStrip(a, v, 0)).hi
				b.VFMADD231PD(b.mul(x, weight), x, sum)
			}
		})
		for v, sum := range sums {
			b.VSQRTPD(sum, sum)
			sum := b.mul(sum, margin)
			b.storePairs(pair{sum, sum}, b.inStrip(norms, v, 0))
		}
		b.move(f.a.Base, vectors*b.lanes*b.size())
		b.move(norms.Base, vectors*b.lanes*b.size())
	}
	for _, vectors := range []int{4, 1} {
		b.countDown(rows, vectors*b.lanes, func() { measure(vectors, b.whole()) })
	}
	b.when(rows, 1, func() { measure(1, b.partial(rows)) })
	b.ret()
}

// addFromOffset sets sum += x·y, where the product is smaller than the sum before and after.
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
	packed, source, d := b.place("packed"), b.place("b"), b.place("d")
	stride, rows := b.inBytes(b.integer("stride")), b.partial(b.integer("rows"))
	b.countDown(b.integer("depth"), 1, func() {
		b.prefetch(source.Offset(64), 1)
		b.whole().store(b.n.normalize(b.n.product(rows.load(source), b.lone().load(d))), packed)
		b.ADDQ(stride, source.Base)
		b.move(d.Base, b.size())
		b.move(packed.Base, stripColumns*b.size())
	})
	b.ret()
}

func (b *blockGenerator) subtractRoutine() {
	b.routine("subtract", "func(c, strip *%[1]s, rowList, columnList *int32, stride, rows, columns int)")
	strip, columnList := b.place("strip"), b.place("columnList")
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
