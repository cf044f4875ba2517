package bigfloat

import (
	"slices"

	"github.com/xprec/xprec/internal/number/block"
)

func init() {
	block.Register(func(like Float) block.Product[Float] { return (&blockKernel{kernels: kernels{like.prec}}).subProduct })
}

// blockKernel holds the scratch space of block products.
type blockKernel struct {
	kernels
	rows    []Float // B, by rows
	offsets []int32 // of the entries in a row of A
}

// subProduct sets C −= A·Bᵀ. Each entry is one fused sum, so it has the error
// bound of addDot, relative to its own largest term.
func (k *blockKernel) subProduct(c, a, b block.Matrix[Float], lower bool) {
	depth := a.Columns
	k.rows = slices.Grow(k.rows[:0], b.Rows*depth)[:b.Rows*depth]
	k.offsets = k.offsets[:0]
	for l := range depth {
		k.offsets = append(k.offsets, int32(l*a.Stride))
		for j := range b.Rows {
			k.rows[j*depth+l] = b.Data[j+l*b.Stride]
		}
	}
	w := k.workspace(c.Rows * c.Columns)
	defer w.release()
	for i := range c.Rows {
		columns := c.Columns
		if lower {
			columns = min(columns, i+1)
		}
		for j := range columns {
			c.Data[i+j*c.Stride].addDot(k.rows[j*depth:][:depth], a.Data[i:], k.offsets, true, w)
		}
	}
}
