//go:build !purego

package block

import "github.com/xprec/xprec/internal/sys/cpu"

// On arm64 the generic primitives serve, with their products in assembly.
func routinesFor[T any](cpu.Level) *routines[T] { return nil }

func productsFor(level cpu.Level) (product[single], product[twofold]) {
	if level != cpu.NEON {
		return singleProduct, twofoldProduct
	}
	return byStrips(subProduct1SingleNEON, subProduct4SingleNEON), byStrips(subProduct1TwofoldNEON, subProduct4TwofoldNEON)
}

// byStrips builds a product from routines for one column of C and for stripColumns.
func byStrips[T any](one, several func(c, a, b *T, cStride, aStride, bStride, rows, depth int)) product[T] {
	return func(c, a, b Matrix[T], lower bool) {
		first(c.Data, c.Stride, c.Rows, c.Columns)
		first(a.Data, a.Stride, c.Rows, a.Columns)
		first(b.Data, b.Stride, c.Columns, a.Columns)
		for j, width := 0, stripColumns; j < c.Columns; j += width {
			routine, top := several, 0
			if j+stripColumns > c.Columns {
				routine, width = one, 1
			}
			if lower {
				top = j
			}
			if top < c.Rows {
				routine(&c.Data[top+j*c.Stride], &a.Data[top], &b.Data[j], c.Stride, a.Stride, b.Stride, c.Rows-top, a.Columns)
			}
		}
	}
}
