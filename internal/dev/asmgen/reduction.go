package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// reduction describes a function that merges a term for each entry, starting
// from 0. Its running value may use pair's lo as it likes.
type reduction struct {
	name, params, operands string
	hasLow                 bool
	// term loads its constants, and returns what computes a vector of terms.
	term  func(n number) func(at []operand.Mem) pair
	merge func(n number, total, term pair) pair
	// tidy, if set, is applied to the running value after each step.
	tidy func(n number, total pair) pair
	// addLow makes hi + lo, as a float64, the result.
	addLow bool
}

func emitReductions(n number) {
	dot(n).emit(n)
	absDot(n).emit(n)
	maxAbs().emit(n)
	if !n.double { // which looks at high parts only, and gains nothing
		minRatio().emit(n)
	}
}

func dot(n number) reduction {
	return reduction{
		name: "dot", params: "x, y []Float", operands: "x y", hasLow: n.double,
		term: func(n number) func([]operand.Mem) pair {
			return func(at []operand.Mem) pair { return n.product(n.load(at[0]), n.load(at[1])) }
		},
		merge: number.looseSum, tidy: number.normalize,
	}
}

func absDot(n number) reduction {
	return reduction{
		name: "absDot", params: "x, y []Float", operands: "x y", hasLow: n.double, addLow: n.double,
		term: func(n number) func([]operand.Mem) pair {
			g, signBits, zero := n.g, n.g.constant(signBit), n.zero()
			return func(at []operand.Mem) pair {
				return pair{g.apply(g.VANDNPD, signBits, g.mul(n.loadHigh(at[0]), n.loadHigh(at[1]))), zero.lo}
			}
		},
		merge: number.looseSum,
	}
}

// maxAbs gathers x − x in lo, since VMAXPD would drop a NaN.
func maxAbs() reduction {
	return reduction{
		name: "maxAbs", params: "x []Float", operands: "x", hasLow: true, addLow: true,
		term: func(n number) func([]operand.Mem) pair {
			g, signBits := n.g, n.g.constant(signBit)
			return func(at []operand.Mem) pair {
				x := n.loadHigh(at[0])
				return pair{g.apply(g.VANDNPD, signBits, x), g.sub(x, x)}
			}
		},
		merge: func(n number, total, term pair) pair {
			return pair{n.g.apply(n.g.VMAXPD, total.hi, term.hi), n.g.apply(n.g.VORPD, total.lo, term.lo)}
		},
	}
}

// minRatio turns a NaN into 0 at once: VMINPD then gives its second operand.
func minRatio() reduction {
	return reduction{
		name: "minRatio", params: "d, x []Float", operands: "d x",
		term: func(n number) func([]operand.Mem) pair {
			g, zero := n.g, n.g.zero()
			return func(at []operand.Mem) pair {
				return pair{hi: g.apply(g.VMINPD, g.div(g.load(at[0]), g.load(at[1])), zero)}
			}
		},
		merge: func(n number, total, term pair) pair {
			return pair{hi: n.g.apply(n.g.VMINPD, total.hi, term.hi)}
		},
	}
}

func (r reduction) emit(n number) {
	n.g.function(r.name, "func("+r.params+") Float")
	g, single := n.g, n.narrowed(1)
	c := newCursor(n, r.operands)
	wide := r.running(g.zero, g.zero)
	// Merging four terms first keeps the running value's latency off the critical path.
	r.loop(n, c, wide, 4)
	r.loop(n, c, wide, 1)
	total := r.fold(n, wide)
	r.loop(single, c, total, 1)
	if r.addLow {
		total = pair{hi: single.g.add(total.hi, total.lo)}
	}
	single.setResult(total)
	g.ret()
}

func (r reduction) running(hi, lo func() reg.VecVirtual) pair {
	if r.hasLow {
		return pair{hi(), lo()}
	}
	return pair{hi: hi()}
}

// loop merges terms into total, a power of two of vectors at a time.
func (r reduction) loop(n number, c cursor, total pair, vectors int) {
	term := r.term(n)
	var tree func(first, count int) pair
	tree = func(first, count int) pair {
		if count > 1 {
			return r.merge(n, tree(first, count/2), tree(first+count/2, count/2))
		}
		var at []operand.Mem
		for _, slice := range c.slices {
			at = append(at, slice.Offset(first*n.g.lanes*n.size()))
		}
		return term(at)
	}
	c.loop(vectors*n.g.lanes, func() { n.g.assign(total, r.tidied(n, r.merge(n, total, tree(0, vectors)))) })
}

// fold merges the lanes of wide. Going through memory works at any width.
func (r reduction) fold(n number, wide pair) pair {
	g, single := n.g, n.narrowed(1)
	spill := g.AllocLocal(2 * g.bytes())
	g.store(wide.hi, spill)
	if r.hasLow {
		g.store(wide.lo, spill.Offset(g.bytes()))
	}
	var tree func(first, count int) pair
	tree = func(first, count int) pair {
		if count > 1 {
			return r.merge(single, tree(first, count/2), tree(first+count/2, count/2))
		}
		return r.running(
			func() reg.VecVirtual { return single.g.load(spill.Offset(8 * first)) },
			func() reg.VecVirtual { return single.g.load(spill.Offset(g.bytes() + 8*first)) })
	}
	return r.tidied(single, tree(0, g.lanes))
}

func (r reduction) tidied(n number, total pair) pair {
	if r.tidy == nil {
		return total
	}
	return r.tidy(n, total)
}

// assign copies a value into the registers that carry it round a loop.
func (g *generator) assign(to, from pair) {
	g.VMOVUPD(from.hi, to.hi)
	if to.lo != nil {
		g.VMOVUPD(from.lo, to.lo)
	}
}
