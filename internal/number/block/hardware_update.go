package block

import "context"

// A product is made a strip at a time and then subtracted from its place, which may
// be scattered. The sizes keep a strip and its share of B in the first cache, and
// its rows of A in the second.
const (
	stripColumns = 4
	stripRows    = 96 // a multiple of every tile's height
	packedSide   = 256

	// Packing A pays when it is read at least this often and this far across.
	minPackedColumns, minPackedDepth = 32, 32
)

func (h *hardware[T]) Reserve(side int) {
	side = min(side, packedSide)
	if len(h.packedB) >= side*roundUp(side, stripColumns) {
		return
	}
	h.strip = resized(h.strip, stripColumns*stripRows)
	h.aNorms, h.bNorms = resized(h.aNorms, stripRows), make([]T, roundUp(side, stripColumns))
	h.packedA = make([]T, side*stripRows)
	h.packedB = make([]T, side*roundUp(side, stripColumns))
}

// roundUp returns the first multiple of unit, a power of two, from n on.
func roundUp(n, unit int) int { return (n + unit - 1) & -unit }

func (h *hardware[T]) Apply(ctx context.Context, u *Update[T]) {
	h.checkRanges(u)
	h.Reserve(max(u.A.Columns, u.B.Rows))
	for l := 0; l < u.A.Columns; l += packedSide {
		depth := min(packedSide, u.A.Columns-l)
		for j := 0; j < u.B.Rows; j += packedSide {
			h.applyBlock(ctx, u, j, min(j+packedSide, u.B.Rows), l, depth)
		}
	}
}

// checkRanges panics where the routines would leave their slices.
func (h *hardware[T]) checkRanges(u *Update[T]) {
	first(u.A.Data, u.A.Stride, u.A.Rows, u.A.Columns)
	first(u.B.Data, u.B.Stride, u.B.Rows, u.A.Columns)
	first(u.C.Data, u.C.Stride, place(u.Rows, u.A.Rows-1)+1, place(u.Columns, u.B.Rows-1)+1)
}

// applyBlock subtracts the terms l to l+depth-1 of the product's columns [from, to).
func (h *hardware[T]) applyBlock(ctx context.Context, u *Update[T], from, to, l, depth int) {
	d, b := h.diagonal(u, l, depth), u.B.Data[l*u.B.Stride:]
	for j := from; j < to; j += stripColumns {
		h.asm.scale(&h.packedB[(j-from)*depth], &b[j], d, u.B.Stride, min(stripColumns, to-j), depth)
	}
	if h.asm.norms != nil {
		h.asm.norms(&h.bNorms[0], &b[from], d, u.B.Stride, to-from, depth)
	}
	stride, top := u.A.Stride, 0
	if u.Lower {
		top = from
	}
	large := to-from >= minPackedColumns && depth >= minPackedDepth
	packed := large || (l+depth-1)*stride+u.A.Rows+h.asm.lanes-1 > cap(u.A.Data)
	for i := top; i < u.A.Rows && (!large || ctx.Err() == nil); i += stripRows {
		a, end := u.A.Data[i+l*stride:], min(i+stripRows, u.A.Rows)
		if packed {
			h.packRows(a, stride, end-i, depth)
		}
		if h.asm.norms != nil {
			h.asm.norms(&h.aNorms[0], &a[0], d, stride, end-i, depth)
		}
		for j := from; j < to && (!u.Lower || j < end); j += stripColumns {
			b, bNorms, skipped := &h.packedB[(j-from)*depth], &h.bNorms[j-from], 0
			if u.Lower {
				skipped = max(j-i, 0)
			}
			if packed {
				h.packedProduct(b, bNorms, skipped, end-i, depth)
			} else {
				h.asm.product(&h.strip[skipped], &a[skipped], b, &h.aNorms[skipped], bNorms, stride, end-i-skipped, depth)
			}
			h.subtractStrip(u, &h.strip[skipped], i+skipped, end, j, min(stripColumns, to-j))
		}
	}
}

// diagonal returns depth of u's weights from the l-th on.
func (h *hardware[T]) diagonal(u *Update[T], l, depth int) *T {
	if u.D != nil {
		return &u.D[l:][:depth][0]
	}
	for len(h.ones) < depth {
		h.ones = append(h.ones, h.one)
	}
	return &h.ones[0]
}

func (h *hardware[T]) packRows(a []T, stride, rows, depth int) {
	tiles := rows / h.asm.tile
	if tiles > 0 {
		h.asm.pack(&h.packedA[0], &a[0], stride, tiles, depth)
	}
	if done := tiles * h.asm.tile; done < rows {
		for l := range depth {
			copy(h.packedA[done*depth+l*h.asm.tile:], a[l*stride:][done:rows])
		}
	}
}

// packedProduct computes at least the strip's rows [from, to).
func (h *hardware[T]) packedProduct(b, bNorms *T, from, to, depth int) {
	for i := 0; i < to; i += h.asm.tile {
		if i+h.asm.tile > from {
			h.asm.product(&h.strip[i], &h.packedA[i*depth], b, &h.aNorms[i], bNorms, h.asm.tile, min(h.asm.tile, to-i), depth)
		}
	}
}

// subtractStrip subtracts the product's rows [from, to) of count columns from the j-th on.
func (h *hardware[T]) subtractStrip(u *Update[T], strip *T, from, to, j, count int) {
	columns := &h.columns[0]
	if u.Columns != nil {
		columns = &u.Columns[j]
	} else {
		h.columns = [stripColumns]int32{int32(j), int32(j + 1), int32(j + 2), int32(j + 3)}
	}
	if u.Rows != nil {
		h.asm.subtract(&u.C.Data[0], strip, &u.Rows[from], columns, u.C.Stride, to-from, count)
	} else {
		h.asm.subtract(&u.C.Data[from], strip, nil, columns, u.C.Stride, to-from, count)
	}
}
