package newton

import (
	"context"
	"slices"
	"unsafe"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/sparse"
)

// tallShape is the dense back end's view of a pattern that, slacks aside, has
// fewer columns than rows, as a minimax fit does. It is the rows that are then
// eliminated. Once the columns of at most one entry have joined r in a diagonal
// W, the others, B, are left in
//
//	[ −diag(d)  Bᵀ ] [x]   [f]          [ −W   B       ] [ y]   [−g]
//	[  B        W  ] [y] = [g],   or    [  Bᵀ  diag(d) ] [−x] = [ f],
//
// which is a Newton system for the wide matrix Bᵀ.
type tallShape struct {
	a    *sparse.Pattern
	kept []int32 // B's columns
	// end[j] closes the run of column j's entries that are not B's.
	end []int32
	// equations counts the rows without a slack, in which W is only the tiny r.
	equations int

	wide     *angularShape // of Bᵀ
	position []int32       // of Bᵀ's entries in A
}

// newTallShape returns nil unless the pattern is tall, and B has at most fill
// places for each of A's entries.
func newTallShape(a *sparse.Pattern, fill float64) *tallShape {
	columns := 0
	for j := range a.Columns {
		if a.Start[j+1]-a.Start[j] > 1 {
			columns++
		}
	}
	if columns >= a.Rows || float64(columns)*float64(a.Rows) > fill*float64(len(a.Index)) {
		return nil
	}
	s := &tallShape{a: a, end: slices.Clone(a.Start[1:])}
	b := &sparse.Matrix[int32]{Pattern: sparse.Pattern{Rows: a.Rows, Columns: columns, Start: []int32{0}}}
	hasSlack := make([]bool, a.Rows)
	for j := range int32(a.Columns) {
		rows := a.Index[a.Start[j]:a.Start[j+1]]
		if len(rows) == 1 {
			hasSlack[rows[0]] = true
		} else if len(rows) > 1 {
			s.kept, s.end[j] = append(s.kept, j), a.Start[j]
			b.Index = append(b.Index, rows...)
			for k := range int32(len(rows)) {
				b.Value = append(b.Value, a.Start[j]+k)
			}
			b.Start = append(b.Start, int32(len(b.Index)))
		}
	}
	b = b.Transpose()
	s.wide, s.position = newAngularShape(&b.Pattern, nil), b.Value
	for _, has := range hasSlack {
		if !has {
			s.equations++
		}
	}
	return s
}

func (s *tallShape) cost() float64 { return s.wide.cost() + columnCost*float64(s.a.Columns) }

func (s *tallShape) plan(ctx context.Context, within resources) (*Plan, error) {
	plan, err := s.wide.plan(ctx, within)
	if err == nil {
		plan.angular, plan.tall, plan.Indefinite = nil, s, s.equations > 0
	}
	return plan, err
}

// tall is the dense back end for a tallShape.
type tall[T arith.Field[T]] struct {
	*tallShape
	ops   vec.Ops[T]
	value []T // A's
	inner *angular[T]

	slack, theta, byColumn []T // slack is each column's entry outside B
	w                      []T
	keptD, byKept          []T
}

func tallBytes[T arith.Field[T]](s *tallShape, like T, threads int) int64 {
	numbers := int64(len(s.position)) + 3*int64(s.a.Columns) + 2*int64(s.a.Rows)
	return angularBytes(s.wide, like, threads) + numbers*int64(unsafe.Sizeof(like))
}

func newTall[T arith.Field[T]](shape *tallShape, a *sparse.Matrix[T], like T, threads int) *tall[T] {
	ops, n, kept := vec.For(like), a.Columns, len(shape.kept)
	b := &sparse.Matrix[T]{Pattern: *shape.wide.a, Value: make([]T, len(shape.position))}
	ops.Gather(b.Value, a.Value, shape.position)
	s := &tall[T]{
		tallShape: shape, ops: ops, value: a.Value, inner: newAngular(shape.wide, b, like, threads),
		slack: make([]T, n), theta: make([]T, n), byColumn: make([]T, n),
		w: make([]T, a.Rows), keptD: make([]T, kept), byKept: make([]T, kept),
	}
	vec.Fill(s.w, ops.FromFloat64(1))
	s.slacksTransposed(s.slack, s.w)
	return s
}

// addSlacks and slacksTransposed multiply by A without B.
func (s *tall[T]) addSlacks(y, x []T)        { s.ops.Combine(y, x, s.a.Start, s.end, s.a.Index, s.value) }
func (s *tall[T]) slacksTransposed(x, y []T) { s.ops.Dots(x, s.a.Start, s.end, s.a.Index, s.value, y) }

func (s *tall[T]) Factor(ctx context.Context, d, r []T) error {
	vec.Fill(s.theta, s.inner.minusOne.Neg())
	s.ops.Quo(s.theta, s.theta, d)
	s.ops.Mul(s.byColumn, s.theta, s.slack)
	copy(s.w, r)
	s.addSlacks(s.w, s.byColumn)
	s.ops.Gather(s.keptD, d, s.kept)
	return s.inner.Factor(ctx, s.w, s.keptD)
}

// Solve has the inner solver find −y and x, for the right-hand side (g, −f).
func (s *tall[T]) Solve(x, y []T) {
	ops, minusOne := s.ops, s.inner.minusOne
	ops.Mul(s.byColumn, s.theta, x)
	s.addSlacks(y, s.byColumn)
	ops.Gather(s.byKept, x, s.kept)
	ops.Scale(s.byKept, minusOne, s.byKept)
	s.inner.Solve(y, s.byKept)
	ops.Scale(y, minusOne, y)
	s.slacksTransposed(s.byColumn, y)
	ops.Sub(x, s.byColumn, x)
	ops.Mul(x, x, s.theta)
	scatter(x, s.byKept, s.kept)
}

func (s *tall[T]) Multiply(y, x []T) {
	s.ops.Gather(s.byKept, x, s.kept)
	s.inner.MultiplyTransposed(y, s.byKept)
	s.addSlacks(y, x)
}

func (s *tall[T]) MultiplyTransposed(x, y []T) {
	s.slacksTransposed(x, y)
	s.inner.Multiply(s.byKept, y)
	scatter(x, s.byKept, s.kept)
}
