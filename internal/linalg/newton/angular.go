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
	b          *strips[T]

	theta   []T
	inverse []T // −W⁻¹
	former  *schurFormer[T]
	guard   *pivotGuard[T]
	factor  *ldl.Factors[T]
	values  []T // of the Schur complement

	sides        [2]side[T]
	blockScratch []T
}

// side is a right-hand side on its way to a solution, and the space for that.
type side[T any] struct {
	x, y     []T
	byColumn []T
	byBlock  []T // followed by a 0, for the linking columns
	byLink   []T
}

func angularBytes[T arith.Field[T]](s *angularShape, like T, threads int) int64 {
	size := int64(len(s.linking))
	numbers := int64(s.denseEntries()) + 8*int64(s.a.Columns+s.a.Rows) +
		int64(s.parts()+1)*size*size + int64(threads)*panelWidth*size
	return ldl.Bytes(s.schur.analysis, like) + numbers*int64(unsafe.Sizeof(like))
}

func newAngular[T arith.Field[T]](shape *angularShape, a *sparse.Matrix[T], like T, threads int) *angular[T] {
	ops, blocks, links := vec.For(like), len(shape.convexity), len(shape.linking)
	s := &angular[T]{
		angularShape: shape, ops: ops, minusOne: ops.FromFloat64(-1),
		e: make([]T, a.Columns), memberE: make([]T, len(shape.member)),
		theta: make([]T, a.Columns), inverse: make([]T, blocks),
		guard:        newPivotGuard(shape.schur, nil, ops),
		factor:       ldl.NewFactors(shape.schur.analysis, like),
		values:       make([]T, len(shape.schur.lower.Index)),
		blockScratch: make([]T, blocks),
	}
	for k := range s.sides {
		s.sides[k] = side[T]{byColumn: make([]T, a.Columns), byBlock: make([]T, blocks+1), byLink: make([]T, links)}
	}
	for range threads {
		s.kernels = append(s.kernels, block.For(like))
	}
	s.b = newStrips(links, a.Columns, ops, s.kernels)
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
	linkR := s.sides[0].byLink
	s.ops.Gather(linkR, r, s.linking)
	s.guard.setDiagonal(s.values, nil, linkR, s.sides[1].byLink)
	_, err := s.factor.Factor(ctx, s.values, s.guard.floor, s.guard.substitute)
	return err
}

func (s *angular[T]) Solve(x, y []T) {
	s.sides[0].x, s.sides[0].y = x, y
	s.solve(s.sides[:1])
}

// SolvePair reads B as often as Solve does, and that is most of their time.
func (s *angular[T]) SolvePair(x1, y1, x2, y2 []T) {
	s.sides[0].x, s.sides[0].y, s.sides[1].x, s.sides[1].y = x1, y1, x2, y2
	s.solve(s.sides[:2])
}

// solve eliminates the convexity rows from each right-hand side (f, g), with
// q = W⁻¹·(g + E·Θ·f) in them. The linking rows' share of y then solves the Schur
// complement for g + B·Θ·(f − Eᵀ·q), and that of the convexity rows is q − Mᵀ·y.
func (s *angular[T]) solve(sides []side[T]) {
	ops := s.ops
	s.eachPart(sides, func(v *side[T], first, last int32) {
		minusQ := v.byBlock[first:last]
		ops.Gather(minusQ, v.y, s.convexity[first:])
		ops.Mul(minusQ, minusQ, s.inverse[first:])
		ops.Add(minusQ, minusQ, s.sumShares(first, last, v.x))
	})
	for k := range sides {
		ops.Gather(sides[k].byLink, sides[k].y, s.linking)
	}
	s.b.addTimes(sides, func(v *side[T], first, last int) []T {
		t := v.byColumn[first:last]
		ops.Gather(t, v.byBlock, s.blockOf[first:])
		ops.AddMul(t, v.x[first:], t, s.e[first:])
		ops.Mul(t, t, s.theta[first:])
		return t
	})
	for k := range sides {
		s.factor.Solve(sides[k].byLink)
	}
	s.b.subTransposedTimes(sides, func(v *side[T], first, last int) []T {
		clear(v.byColumn[first:last])
		return v.byColumn[first:last]
	})
	s.eachPart(sides, func(v *side[T], first, last int32) {
		y := v.byBlock[first:last]
		ops.Add(y, y, s.sumShares(first, last, v.byColumn))
		ops.Scale(y, s.minusOne, y)
	})
	s.b.eachSide(sides, s.substitute)
	for k := range sides {
		s.merge(&sides[k])
	}
}

// eachPart calls body with runs of blocks, on several threads.
func (s *angular[T]) eachPart(sides []side[T], body func(v *side[T], firstBlock, lastBlock int32)) {
	if len(s.convexity) == 0 {
		return
	}
	bounds := s.former.bounds
	parallel.For(len(s.kernels), len(bounds)-1, func(_, part int) {
		first, last := s.blocksOf(bounds[part], bounds[part+1])
		for k := range sides {
			body(&sides[k], first, last)
		}
	})
}

// sumShares returns the elements first to last−1 of −W⁻¹·E·Θ·x, in scratch space.
func (s *angular[T]) sumShares(first, last int32, x []T) []T {
	sums := s.blockScratch[first:last]
	s.ops.Dots(sums, s.start[first:], s.start[first+1:], s.member, s.former.share, x)
	return sums
}

// substitute turns a run of f into x = Θ·(Aᵀ·y − f), given −Bᵀ·y in byColumn.
func (s *angular[T]) substitute(v *side[T], first, last int) {
	x, t := v.x[first:last], v.byColumn[first:last]
	s.ops.Add(x, x, t)
	s.ops.Gather(t, v.byBlock, s.blockOf[first:])
	s.ops.Mul(t, t, s.e[first:])
	s.ops.Sub(x, t, x)
	s.ops.Mul(x, x, s.theta[first:])
}

func (s *angular[T]) Multiply(y, x []T) {
	v := &s.sides[0]
	v.y = y
	clear(v.byLink)
	s.b.addTimes(s.sides[:1], func(_ *side[T], first, last int) []T { return x[first:last] })
	s.eachPart(s.sides[:1], func(v *side[T], first, last int32) {
		s.ops.Dots(v.byBlock[first:last], s.start[first:], s.start[first+1:], s.member, s.memberE, x)
	})
	s.merge(v)
}

// blocksOf returns the blocks among the groups first to last−1.
func (s *angularShape) blocksOf(first, last int32) (int32, int32) {
	blocks := int32(len(s.convexity))
	return min(first, blocks), min(last, blocks)
}

func (s *angular[T]) MultiplyTransposed(x, y []T) {
	v := &s.sides[0]
	s.ops.Gather(v.byBlock[:len(s.convexity)], y, s.convexity)
	s.ops.Gather(v.byLink, y, s.linking)
	s.ops.Scale(v.byLink, s.minusOne, v.byLink)
	s.b.subTransposedTimes(s.sides[:1], func(v *side[T], first, last int) []T {
		s.ops.Gather(x[first:last], v.byBlock, s.blockOf[first:])
		s.ops.Mul(x[first:last], x[first:], s.e[first:])
		return x[first:last]
	})
}

// merge sets v.y from its parts in byBlock and byLink.
func (s *angular[T]) merge(v *side[T]) {
	scatter(v.y, v.byBlock, s.convexity)
	scatter(v.y, v.byLink, s.linking)
}

// scatter sets dst[index[k]] = x[k] for each k of index.
func scatter[T any](dst, x []T, index []int32) {
	for k, i := range index {
		dst[i] = x[k]
	}
}
