package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Most runs of a sparse matrix are short, and a loop over their entries would
// spend its time on mispredicted exits. These kernels take four entries at a
// time, and start with the 1 to 4 that leave a multiple of four, filling the
// lanes with repeats. Wider vectors would only idle, so AVX-512 uses them too.
const runLanes = 4

// runs holds the parameters that describe the runs.
type runs struct {
	number
	from, to, index, value operand.Mem
	k, count               reg.Register // the current run, and how many there are
}

// chunk is four positions in the index and value arrays, each a register plus a constant.
type chunk [runLanes]struct {
	base reg.Register
	plus int
}

func newRuns(n number, counted string) runs {
	g := n.g
	r := runs{n, g.slice("from"), g.slice("to"), g.slice("index"), g.slice("value"), g.GP64(), g.length(counted)}
	g.XORQ(r.k, r.k)
	return r
}

// walk emits the pass over run k+plus. It calls head for the first last+1
// entries, and full for each four after them. An empty run gets neither.
func (r runs) walk(label string, plus int, head func(c chunk, last reg.Register), full func(c chunk)) {
	g := r.g
	loop, done := label+"Loop", label+"Done"
	p, end, last := g.GP64(), g.GP64(), g.GP64()
	g.MOVLQSX(r.from.Idx(r.k, 4).Offset(4*plus), p)
	g.MOVLQSX(r.to.Idx(r.k, 4).Offset(4*plus), end)
	g.LEAQ(operand.Mem{Base: end, Disp: -1}, last)
	g.SUBQ(p, last)
	g.JLT(operand.LabelRef(done))
	g.ANDQ(operand.U8(runLanes-1), last)

	// The positions first + {0, ⌊last/2⌋, ⌈last/2⌉, last} cover the head.
	first, below, above := g.GP64(), g.GP64(), g.GP64()
	g.MOVQ(p, first)
	g.ADDQ(last, p)
	g.LEAQ(operand.Mem{Base: first, Index: p, Scale: 1}, below)
	g.LEAQ(operand.Mem{Base: first, Index: p, Scale: 1, Disp: 1}, above)
	g.SHRQ(operand.U8(1), below)
	g.SHRQ(operand.U8(1), above)
	head(chunk{{first, 0}, {below, 0}, {above, 0}, {p, 0}}, last)
	g.INCQ(p)
	g.CMPQ(p, end)
	g.JGE(operand.LabelRef(done))

	g.Label(loop)
	full(chunk{{p, 0}, {p, 1}, {p, 2}, {p, 3}})
	g.ADDQ(operand.U8(runLanes), p)
	g.CMPQ(p, end)
	g.JLT(operand.LabelRef(loop))
	g.Label(done)
}

// entry returns the address of slice[i], using a new register if it must.
func (n number) entry(slice operand.Mem, i reg.Register) operand.Mem {
	if !n.double {
		return slice.Idx(i, 8)
	}
	twice := n.g.GP64()
	n.g.LEAQ(operand.Mem{Base: i, Index: i, Scale: 1}, twice)
	return slice.Idx(twice, 8)
}

// indexed returns the address of x[index[p]] for the position in a lane.
func (r runs) indexed(x operand.Mem, c chunk, lane int) operand.Mem {
	i := r.g.GP64()
	r.g.MOVLQSX(r.index.Idx(c[lane].base, 4).Offset(4*c[lane].plus), i)
	return r.entry(x, i)
}

func (r runs) valueAt(c chunk, lane int) operand.Mem {
	return r.entry(r.value, c[lane].base).Offset(c[lane].plus * r.size())
}

func (r runs) values(c chunk) pair {
	if c[0].base == c[1].base {
		return r.load(r.valueAt(c, 0))
	}
	return r.gather(func(lane int) operand.Mem { return r.valueAt(c, lane) })
}

// gather reads four numbers into the lanes that load would give them.
func (n number) gather(at func(lane int) operand.Mem) pair {
	g := n.g
	if !n.double {
		v := g.broadcast(at(0))
		for lane := 1; lane < runLanes; lane++ {
			g.VBLENDPD(operand.U8(1<<lane), g.broadcast(at(lane)), v, v)
		}
		return pair{hi: v}
	}
	a, b := g.vector(), g.vector()
	for i, v := range []reg.VecVirtual{a, b} {
		g.VBROADCASTF128(at(2*i), v)
		g.VINSERTF128(operand.U8(1), at(2*i+1), v, v)
	}
	return g.unpack(a, b)
}

// laneOrder returns which of four consecutive numbers each lane holds.
func (n number) laneOrder() [runLanes]int {
	if n.double {
		return [runLanes]int{0, 2, 1, 3}
	}
	return [runLanes]int{0, 1, 2, 3}
}

// headMasks declares, for each last, the vector that keeps one of each repeated position.
func headMasks(n number) operand.Mem {
	table := n.g.StaticGlobal("headMasks")
	n.g.DataAttributes(attr.RODATA | attr.NOPTR)
	for last := range runLanes {
		positions := [runLanes]int{0, last / 2, (last + 1) / 2, last}
		for _, lane := range n.laneOrder() {
			var mask operand.U64
			if lane == 0 || positions[lane] != positions[lane-1] {
				mask = ^mask
			}
			n.g.AppendDatum(mask)
		}
	}
	return table
}

// emitDots sums across lanes for four runs at once, which takes three additions in all.
func emitDots(n number) {
	g, table := n.g, headMasks(n)
	g.function("dots", "func(dst []Float, from, to, index []int32, value, x []Float)")
	r, x := newRuns(n, "dst"), g.slice("x")
	dst := func() operand.Mem { return n.entry(g.slice("dst"), r.k) }

	g.SUBQ(operand.U8(runLanes), r.count)
	r.loop("fours", runLanes, func() {
		sums := func(i int) pair { return r.laneSums(fmt.Sprint("run", i), n.laneOrder()[i], x, table) }
		n.store(n.sumHalves(n.sumNeighbours(sums(0), sums(1)), n.sumNeighbours(sums(2), sums(3))), dst())
	})
	g.ADDQ(operand.U8(runLanes-1), r.count)
	r.loop("ones", 1, func() {
		sums := r.laneSums("run", 0, x, table)
		sums = n.sumNeighbours(sums, sums)
		sum := n.sumHalves(sums, sums)
		to := dst()
		g.VMOVSD(sum.hi.AsX(), to)
		if n.double {
			g.VMOVSD(sum.lo.AsX(), to.Offset(8))
		}
	})
	g.ret()
}

// loop repeats body while k ≤ count.
func (r runs) loop(label string, step int, body func()) {
	g := r.g
	g.JMP(operand.LabelRef(label + "Test"))
	g.Label(label)
	body()
	g.ADDQ(operand.U8(step), r.k)
	g.Label(label + "Test")
	g.CMPQ(r.k, r.count)
	g.JLE(operand.LabelRef(label))
}

// laneSums returns a vector that adds up to the product of run k+plus with x.
func (r runs) laneSums(label string, plus int, x, masks operand.Mem) pair {
	g, sums := r.g, r.zero()
	products := func(c chunk) pair {
		return r.product(r.values(c), r.gather(func(lane int) operand.Mem { return r.indexed(x, c, lane) }))
	}
	r.walk(label, plus, func(c chunk, last reg.Register) {
		table := g.GP64()
		g.LEAQ(masks, table)
		g.SHLQ(operand.U8(5), last)
		mask, terms := g.load(operand.Mem{Base: table, Index: last, Scale: 1}), products(c)
		g.VANDPD(mask, terms.hi, sums.hi)
		if r.double {
			g.VANDPD(mask, terms.lo, sums.lo)
		}
	}, func(c chunk) { g.assign(sums, r.looseSum(sums, products(c))) })
	return sums
}

// sumNeighbours returns (a₀+a₁, b₀+b₁, a₂+a₃, b₂+b₃).
func (n number) sumNeighbours(a, b pair) pair {
	shuffled := func(op func(...operand.Op)) pair {
		return n.each(a, b, func(a, b reg.VecVirtual) reg.VecVirtual { return n.g.apply(op, a, b) })
	}
	return n.looseSum(shuffled(n.g.VUNPCKLPD), shuffled(n.g.VUNPCKHPD))
}

// sumHalves returns (a₀+a₂, a₁+a₃, b₀+b₂, b₁+b₃), normalized.
func (n number) sumHalves(a, b pair) pair {
	halves := func(which operand.U8) pair {
		return n.each(a, b, func(a, b reg.VecVirtual) reg.VecVirtual {
			v := n.g.vector()
			n.g.VPERM2F128(which, b, a, v)
			return v
		})
	}
	return n.normalize(n.looseSum(halves(0x20), halves(0x31)))
}

// emitCombine needs no masks: a repeated entry is computed and stored twice.
func emitCombine(n number) {
	g := n.g
	g.function("combine", "func(dst, weight []Float, from, to, index []int32, value []Float)")
	r, dst := newRuns(n, "weight"), g.slice("dst")
	g.DECQ(r.count)
	r.loop("runs", 1, func() {
		weight := n.broadcast(n.entry(g.slice("weight"), r.k))
		update := func(c chunk) {
			if n.double {
				r.updateTogether(dst, weight, c)
			} else {
				r.updateApart(dst, weight, c)
			}
		}
		r.walk("run", 0, func(c chunk, _ reg.Register) { update(c) }, update)
	})
	g.ret()
}

// updateApart adds to four float64s, which is not worth gathering them for.
func (r runs) updateApart(dst operand.Mem, weight pair, c chunk) {
	g := r.g.narrowed(1)
	var at [runLanes]operand.Mem
	var sums [runLanes]reg.VecVirtual
	for lane := range c {
		value := r.valueAt(c, lane)
		at[lane] = r.indexed(dst, c, lane)
		sums[lane] = g.load(at[lane])
		g.VFMADD231SD(value, weight.hi.AsX(), sums[lane])
	}
	for lane := range c {
		g.store(sums[lane], at[lane])
	}
}

// updateTogether adds to four double-doubles.
func (r runs) updateTogether(dst operand.Mem, weight pair, c chunk) {
	g, values := r.g, r.values(c)
	var at [runLanes]operand.Mem
	old := r.gather(func(lane int) operand.Mem {
		at[lane] = r.indexed(dst, c, lane)
		return at[lane]
	})
	sums := r.addMul(old, weight, values)
	packed := g.unpack(sums.hi, sums.lo)
	for i, v := range []reg.VecVirtual{packed.hi, packed.lo} {
		g.VMOVUPD(v.AsX(), at[2*i])
		g.VEXTRACTF128(operand.U8(1), v, at[2*i+1])
	}
}
