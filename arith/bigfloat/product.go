package bigfloat

import (
	"context"

	"github.com/xprec/xprec/internal/number/block"
)

func init() {
	block.Register(func(like Float) block.Loops[Float] { return &blockLoops{loops: loopsFor(like.prec), prec: like.prec} })
}

// blockLoops implements [block.Loops]. Each entry of a product has an error relative
// to its own largest term, however far the magnitudes are spread: that at addDot or,
// in a large block, that at limbProduct.
type blockLoops struct {
	loops
	prec     uint16
	piece    piece
	limbs    limbProduct
	weights  []Float
	counting []int32 // 0, 1, 2, …
	run      [2]int32
}

// piece is part of an update: C −= A·Bᵀ.
type piece struct {
	loops
	prec          uint16
	c, a          block.Matrix[Float]
	b             []Float // by rows, and already multiplied by d
	d             []Float // nil stands for ones
	rows, columns []int32 // of C, for each row of A and of B
	// Entry (i, j) matters only if i ≥ j − above.
	above int
	// fresh says that b has changed since the last piece.
	fresh bool
}

// maxDepth is the most terms of a piece. So many products of limbs fit a word.
const maxDepth = 128

// pieceSide returns the most rows and columns of a piece. Its share of B stays in the
// cache, and it takes some milliseconds, so that cancellation is prompt.
func pieceSide(prec uint16) int { return min(max(2048/max(wordsFor(prec), 1), 8), 128) &^ 7 }

func (k *blockLoops) Apply(ctx context.Context, u *block.Update[Float]) {
	rows, columns := k.list(u.Rows, u.A.Rows), k.list(u.Columns, u.B.Rows)
	side, p := pieceSide(k.prec), &k.piece
	p.loops, p.prec, p.c = k.loops, k.prec, u.C
	layers := (u.A.Columns + maxDepth - 1) / maxDepth
	for layer := range layers {
		l, end := u.A.Columns*layer/layers, u.A.Columns*(layer+1)/layers
		for j := 0; j < len(columns); j += side {
			p.columns = columns[j:min(j+side, len(columns))]
			k.loadB(u, j, l, end-l)
			first := 0
			if u.Lower {
				first = j
			}
			for i := first; i < len(rows) && ctx.Err() == nil; i += side {
				p.rows = rows[i:min(i+side, len(rows))]
				p.a, p.above = u.A.View(i, l, len(p.rows), end-l), len(p.columns)
				if u.Lower {
					p.above = i - j
				}
				k.subtractPiece()
			}
		}
	}
}

// list returns the n rows or columns that an update names.
func (k *blockLoops) list(given []int32, n int) []int32 {
	if given != nil {
		return given[:n]
	}
	for len(k.counting) < n {
		k.counting = append(k.counting, int32(len(k.counting)))
	}
	return k.counting[:n]
}

// loadB gives the piece its share of B·diag(D), which starts at entry (j, l).
func (k *blockLoops) loadB(u *block.Update[Float], j, l, depth int) {
	p := &k.piece
	resize(&p.b, len(p.columns)*depth)
	p.d, p.fresh = nil, true
	if u.D != nil {
		p.d = u.D[l:][:depth]
	}
	for r := range p.columns {
		row, from := p.b[r*depth:][:depth], u.B.Data[j+r+l*u.B.Stride:]
		for i := range row {
			row[i] = from[i*u.B.Stride]
		}
		if p.d != nil {
			k.Mul(row, row, p.d)
		}
	}
}

func (k *blockLoops) subtractPiece() {
	p := &k.piece
	if k.limbs.subtract(p) {
		return
	}
	for j := range p.columns {
		if first := max(j-p.above, 0); first < len(p.rows) {
			p.subtractSums(first, len(p.rows), j)
		}
	}
}

// subtractSums does the rows [from, to) of column j, term by term.
func (p *piece) subtractSums(from, to, j int) {
	depth := p.a.Columns
	p.subTimes(p.column(j), p.rows[from:to], p.a.Data[from:], p.a.Stride, p.b[j*depth:][:depth])
}

// column returns the column of C that row j of B changes.
func (p *piece) column(j int) []Float { return p.c.Column(int(p.columns[j])) }

func (k *blockLoops) SubTimes(y, a []Float, stride int, x []Float) {
	if len(x) == 1 {
		k.AddScaled(y, y, x[0].Neg(), a)
	} else {
		k.subTimes(y, k.list(nil, len(y)), a, stride, x)
	}
}

func (k *blockLoops) SubDot(y, a []Float, stride int, x []Float) {
	k.subTimes(y, k.list(nil, 1), a, stride, x)
}

func (k *blockLoops) SubOuter(value []Float, target []int32, l []Float, count int, d *Float) {
	weights := resize(&k.weights, count)
	k.Scale(weights, *d, l)
	for j := range weights {
		k.run[1] = int32(len(l) - j)
		k.combine(value, weights[j:j+1], k.run[:1], k.run[1:], target, l[j:], true)
		target = target[len(l)-j:]
	}
}

func (k *blockLoops) ForwardThin(t *block.Thin, value, x []Float) {
	k.combine(x, x[t.First:][:t.Len()], t.Start, t.Start[1:], t.Index, value, true)
}

func (k *blockLoops) BackwardThin(t *block.Thin, value, x []Float) {
	k.subDotsBackward(x[t.First:][:t.Len()], t.Start, t.Start[1:], t.Index, value, x)
}
