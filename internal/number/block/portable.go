package block

import (
	"math"
	"unsafe"

	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
)

// The types that have assembly routines. With the plain loops in this file, the
// generic primitives are those routines' portable twins.
type (
	single  = f64.Float
	twofold = double.Float
)

func singleProduct(c, a, b Matrix[single], _ bool) {
	for j := range c.Columns {
		target := c.Column(j)
		for l := range a.Columns {
			weight := b.Data[j+l*b.Stride]
			for i, x := range a.Column(l)[:len(target)] {
				target[i] -= x * weight
			}
		}
	}
}

func singleSubScaled(y []single, index []int32, weight single, x []single) {
	for i, at := range index {
		y[at] -= x[i] * weight
	}
}

func twofoldProduct(c, a, b Matrix[twofold], _ bool) {
	for j := range c.Columns {
		target := c.Column(j)
		for l := range a.Columns {
			weight, column := parts(&b.Data[j+l*b.Stride]), a.Column(l)
			for i := range target {
				parts(&target[i]).deduct(parts(&column[i]), weight)
			}
		}
	}
}

func twofoldSubScaled(y []twofold, index []int32, weight twofold, x []twofold) {
	for i, at := range index {
		parts(&y[at]).deduct(parts(&x[i]), parts(&weight))
	}
}

// pair has the layout of a double-double.
type pair struct{ hi, lo float64 }

func parts(x *twofold) *pair { return (*pair)(unsafe.Pointer(x)) }

// deduct sets z −= x·y, with an error relative to |z| + |x·y|.
func (z *pair) deduct(x, y *pair) {
	product := float64(x.hi * y.hi) // the conversion forbids fusing
	rest := math.FMA(x.lo, y.hi, math.FMA(x.hi, y.lo, math.FMA(x.hi, y.hi, -product)))
	hi := z.hi - product
	taken := z.hi - hi
	lo := (z.lo - rest) + ((z.hi - (hi + taken)) + (taken - product))
	z.hi = hi + lo
	z.lo = lo - (z.hi - hi)
}
