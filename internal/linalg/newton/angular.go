package newton

import (
	"context"
	"unsafe"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/number/block"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/parallel"
	"github.com/xprec/xprec/ldl"
	"github.com/xprec/xprec/sparse"
)

// angular is the block-angular back end, and without convexity rows the dense one.
//
// A's convexity rows E have one entry a column at most, and its linking rows B
// are held dense. With Θ = 1/d, the normal equations' part W = E·Θ·Eᵀ + r is
// diagonal. Eliminating it leaves the Schur complement B·Θ·Bᵀ + r − M·W·Mᵀ,
// where the columns of M = B·Θ·Eᵀ·W⁻¹ are weighted means of each block's columns.
type angular[T arith.Field[T]] struct {
	*angularShape
	ops      vec.Ops[T]
	minusOne T
	kernels  []*block.Kernels[T] // for each worker

	e, memberE []T // each column's entry in E or 0, in A's order and in member's
	b, means   *strips[T]

	theta   []T
	inverse []T // −W⁻¹
	former  *schurFormer[T]
	guard   *pivotGuard[T]
	factor  *ldl.Factors[T]
	values  []T // of the Schur complement

	byColumn          []T
	byBlock           []T // followed by a 0, for the linking columns
	blockScratch      []T
	byLink, linkSpare []T
}

func angularBytes[T arith.Field[T]](s *angularShape, like T, threads int) int64 {
	size := int64(len(s.linking))
	numbers := int64(s.denseEntries()) + 6*int64(s.a.Columns+s.a.Rows) +
		int64(s.parts()+1)*size*size + int64(threads)*panelWidth*size
	return ldl.Bytes(s.schur.analysis, like) + numbers*int64(unsafe.Sizeof(like))
}

func newAngular[T arith.Field[T]](shape *angularShape, a *sparse.Matrix[T], like T, threads int) *angular[T] {
	ops, blocks, links := vec.For(like), len(shape.convexity), len(shape.linking)
	s := &angular[T]{
		angularShape: shape, ops: ops, minusOne: ops.FromFloat64(-1),
		e: make([]T, a.Columns), memberE: make([]T, len(shape.member)),
		theta: make([]T, a.Columns), inverse: make([]T, blocks),
		guard:    newPivotGuard(shape.schur, nil, ops),
		factor:   ldl.NewFactors(shape.schur.analysis, like),
		values:   make([]T, len(shape.schur.lower.Index)),
		byColumn: make([]T, a.Columns), byBlock: make([]T, blocks+1), blockScratch: make([]T, blocks),
		byLink: make([]T, links), linkSpare: make([]T, links),
	}
	for range threads {
		s.kernels = append(s.kernels, block.For(like))
	}
	s.b, s.means = newStrips(links, a.Columns, ops, s.kernels), newStrips(links, blocks, ops, s.kernels)
	s.fill(a)
	s.former = newSchurFormer(s)
	return s
}

func (s *angular[T]) fill(a *sparse.Matrix[T]) {
	place := s.places()
	s.b.each(func(_ *block.Kernels[T], _, first, last int) {
		for j := first; j < last; j++ {
			rows, values := a.Column(j)
			column := s.b.Column(j)
			for k, i := range rows {
				if at := place[i]; at >= 0 {
					column[at] = values[k]
				} else {
					s.e[j] = values[k]
				}
			}
		}
	})
	s.ops.Gather(s.memberE, s.e, s.member)
}

func (s *angular[T]) Factor(ctx context.Context, d, r []T) error {
	vec.Fill(s.theta, s.minusOne.Neg())
	s.ops.Quo(s.theta, s.theta, d)
	s.former.form(ctx, r)
	if err := ctx.Err(); err != nil {
		return err
	}
	s.ops.Gather(s.byLink, r, s.linking)
	s.guard.setDiagonal(s.values, nil, s.byLink)
	_, err := s.factor.Factor(ctx, s.values, s.guard.floor, s.guard.substitute)
	return err
}

func (s *angular[T]) Solve(x, y []T) {
	ops, t, byBlock, work := s.ops, s.byColumn, s.byBlock, s.blockScratch
	// The normal equations' right-hand side is h = g + A·Θ·f.
	ops.Gather(s.byLink, y, s.linking)
	s.b.addTimes(s.byLink, t, func(first, last int) { ops.Mul(t[first:last], s.theta[first:], x[first:]) })
	// The linking rows' share of y solves the Schur complement for h − M·h.
	s.means.addTimes(s.byLink, byBlock, func(first, last int) {
		h := byBlock[first:last]
		ops.Dots(h, s.start[first:], s.start[first+1:], s.member, s.memberE, t)
		ops.Gather(work[first:last], y, s.convexity[first:])
		ops.Add(h, h, work[first:])
		ops.Scale(h, s.minusOne, h)
	})
	s.factor.Solve(s.byLink)
	// The convexity rows' share is W⁻¹·h − Mᵀ·y.
	s.means.subTransposedTimes(byBlock, s.byLink, func(first, last int) {
		ops.Mul(byBlock[first:last], byBlock[first:], s.inverse[first:])
	}, nil)
	s.merge(y)
	s.transposedProduct(t, func(first, last int) {
		ops.Sub(x[first:last], t[first:], x[first:])
		ops.Mul(x[first:last], x[first:], s.theta[first:])
	})
}

func (s *angular[T]) Multiply(y, x []T) {
	clear(s.byLink)
	s.b.addTimes(s.byLink, x, nil)
	bounds := s.former.bounds
	parallel.For(len(s.kernels), len(bounds)-1, func(_, part int) {
		first, last := s.blocksOf(bounds[part], bounds[part+1])
		s.ops.Dots(s.byBlock[first:last], s.start[first:], s.start[first+1:], s.member, s.memberE, x)
	})
	s.merge(y)
}

// blocksOf returns the blocks among the groups first to last−1.
func (s *angularShape) blocksOf(first, last int32) (int32, int32) {
	blocks := int32(len(s.convexity))
	return min(first, blocks), min(last, blocks)
}

func (s *angular[T]) MultiplyTransposed(x, y []T) {
	s.ops.Gather(s.byBlock[:len(s.convexity)], y, s.convexity)
	s.ops.Gather(s.byLink, y, s.linking)
	s.transposedProduct(x, nil)
}

// transposedProduct sets x = Aᵀ·y for the y in byBlock and byLink.
func (s *angular[T]) transposedProduct(x []T, finish stripHook) {
	s.ops.Scale(s.linkSpare, s.minusOne, s.byLink)
	s.b.subTransposedTimes(x, s.linkSpare, func(first, last int) {
		s.ops.Gather(x[first:last], s.byBlock, s.blockOf[first:])
		s.ops.Mul(x[first:last], x[first:], s.e[first:])
	}, finish)
}

// merge sets y from its parts in byBlock and byLink.
func (s *angular[T]) merge(y []T) {
	scatter(y, s.byBlock, s.convexity)
	scatter(y, s.byLink, s.linking)
}

// scatter sets dst[index[k]] = x[k] for each k of index.
func scatter[T any](dst, x []T, index []int32) {
	for k, i := range index {
		dst[i] = x[k]
	}
}
