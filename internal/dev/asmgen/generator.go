package main

import (
	"go/token"
	"go/types"
	"slices"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// generator emits code for one vector width. Kernels are written once, against
// its methods, and use only instructions that AVX2+FMA and AVX-512 F+DQ share.
// As everywhere in Go assembly, an instruction's destination comes last.
type generator struct {
	*build.Context
	scope  *types.Package
	suffix string // of function names
	lanes  int    // float64s in a vector
	// offsets locates the current function's parameters, and its result "ret".
	// avo itself cannot address one of a named float type.
	offsets map[string]int
}

// function begins the function name+suffix, which keeps no pointer it is given.
func (g *generator) function(name, signature string) {
	expression, err := types.Eval(token.NewFileSet(), g.scope, token.NoPos, signature)
	if err != nil {
		panic(err)
	}
	parsed := expression.Type.(*types.Signature)
	params := append(slices.Collect(parsed.Params().Variables()), types.NewParam(token.NoPos, nil, "ret", types.Typ[types.Int]))
	g.offsets = map[string]int{}
	for i, offset := range gotypes.Sizes.Offsetsof(params) {
		g.offsets[params[i].Name()] = int(offset)
	}
	g.Function(name + g.suffix)
	g.Attributes(attr.NOSPLIT)
	g.Pragma("noescape")
	g.Signature(gotypes.NewSignature(g.scope, parsed))
}

// ret returns, leaving the vector registers as Go's SSE code needs them.
func (g *generator) ret() {
	g.VZEROUPPER()
	g.RET()
}

// narrowed returns a generator for vectors of 1, 2 or 4 lanes in the same
// function. With one lane, only load, store and broadcast may touch memory.
func (g *generator) narrowed(lanes int) *generator {
	narrow := *g
	narrow.lanes = lanes
	return &narrow
}

// bytes returns the size of a vector.
func (g *generator) bytes() int { return 8 * g.lanes }

// vector returns a new vector register.
func (g *generator) vector() reg.VecVirtual {
	switch g.lanes {
	case 8:
		return g.ZMM()
	case 4:
		return g.YMM()
	}
	return g.XMM()
}

// integer loads an integer or pointer parameter.
func (g *generator) integer(name string) reg.Register { return g.Load(g.Param(name), g.GP64()) }

// slice returns the start of a slice parameter, through a register of its own.
func (g *generator) slice(name string) operand.Mem {
	return operand.Mem{Base: g.Load(g.Param(name).Base(), g.GP64())}
}

// length loads the length of a slice parameter.
func (g *generator) length(name string) reg.Register { return g.Load(g.Param(name).Len(), g.GP64()) }

// address returns where a scalar parameter or result is.
func address(c gotypes.Component) operand.Mem {
	basic, err := c.Resolve()
	if err != nil {
		panic(err)
	}
	return basic.Addr
}

// The methods below return their result in a new register. An operand.Op may be memory.

func (g *generator) zero() reg.VecVirtual {
	v := g.vector()
	g.VXORPD(v, v, v)
	return v
}

// load also copies a register.
func (g *generator) load(from operand.Op) reg.VecVirtual {
	v := g.vector()
	if g.lanes == 1 && operand.IsMem(from) {
		g.VMOVSD(from, v)
	} else {
		g.VMOVUPD(from, v)
	}
	return v
}

func (g *generator) store(v reg.VecVirtual, to operand.Mem) {
	if g.lanes == 1 {
		g.VMOVSD(v, to)
	} else {
		g.VMOVUPD(v, to)
	}
}

func (g *generator) broadcast(from operand.Op) reg.VecVirtual {
	v := g.vector()
	if g.lanes <= 2 {
		g.VMOVDDUP(from, v)
	} else {
		g.VBROADCASTSD(from, v)
	}
	return v
}

// constant returns a vector with these bits in each lane.
func (g *generator) constant(bits uint64) reg.VecVirtual {
	word, low := g.GP64(), g.XMM()
	g.MOVQ(operand.U64(bits), word)
	g.VMOVQ(word, low)
	return g.broadcast(low)
}

// apply returns x op y.
func (g *generator) apply(op func(...operand.Op), x reg.VecVirtual, y operand.Op) reg.VecVirtual {
	v := g.vector()
	op(y, x, v)
	return v
}

func (g *generator) add(x reg.VecVirtual, y operand.Op) reg.VecVirtual {
	return g.apply(g.VADDPD, x, y)
}
func (g *generator) sub(x reg.VecVirtual, y operand.Op) reg.VecVirtual {
	return g.apply(g.VSUBPD, x, y)
}
func (g *generator) mul(x reg.VecVirtual, y operand.Op) reg.VecVirtual {
	return g.apply(g.VMULPD, x, y)
}
func (g *generator) div(x reg.VecVirtual, y operand.Op) reg.VecVirtual {
	return g.apply(g.VDIVPD, x, y)
}
