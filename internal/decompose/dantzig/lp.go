package dantzig

import (
	"context"
	"errors"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/work"
)

// ErrStalled says that a block needs a higher precision, or a wider range.
var ErrStalled = errors.New("the number type cannot settle a block: try a wider one")

// LP minimizes changing costs over one polyhedron, each from the basis of the last.
type LP[T arith.Field[T]] struct {
	*simplex.Solver[T]
	rows, columns int
	crossed       bool
	bits          int
}

// NewLP prepares for p's rows and bounds. Minimize replaces p's objective.
func NewLP[T arith.Field[T]](p *problem.Problem, like T) *LP[T] {
	return &LP[T]{simplex.FromProblem(p, like), p.Rows, p.Columns, p.Crossed() >= 0, like.Precision()}
}

// Minimize is that of [Block].
func (l *LP[T]) Minimize(ctx context.Context, cost []T) (x []T, ray bool, err error) {
	if l.crossed {
		return nil, false, ErrEmpty
	}
	for j, c := range cost {
		l.SetCost(j, c)
	}
	result, err := Pivot(ctx, l.Solver, l.columns, l.bits)
	if err != nil {
		return nil, false, err
	}
	x = make([]T, l.columns)
	switch result {
	case simplex.Infeasible:
		return nil, false, ErrEmpty
	case simplex.Unbounded:
		l.PrimalRay(x)
		return x, true, nil
	}
	for j := range x {
		x[j] = l.Value(j)
	}
	return x, false, nil
}

// Dual returns the rows' multipliers after Minimize has returned a point.
func (l *LP[T]) Dual() []T {
	y := make([]T, l.rows)
	for i := range y {
		y[i] = l.ReducedCost(l.columns + i)
	}
	return y
}

// Pivot solves a problem of so many columns, in so many bits, to a result. An
// optimal block sits on a kink, where a violation that is tolerated is also
// made, so the first try is strict. The second is lenient, and from scratch.
func Pivot[T arith.Field[T]](ctx context.Context, s *simplex.Solver[T], columns, bits int) (simplex.Result, error) {
	s.ToleranceBits = (simplex.ToleranceBits(bits) + bits) / 2
	result, err := s.Solve(work.Until(ctx))
	if err == nil && result == simplex.Stalled {
		s.ToleranceBits = simplex.ToleranceBits(bits)
		s.SetBasis(SlackBasis(len(s.Basis())-columns, columns))
		result, err = s.Solve(work.Until(ctx))
	}
	if err == nil && result == simplex.Stalled {
		err = ErrStalled
	}
	return result, err
}

// SlackBasis returns the basis of all the rows' activities.
func SlackBasis(rows, columns int) []simplex.Status {
	basis := make([]simplex.Status, columns+rows)
	vec.Fill(basis[columns:], simplex.Basic)
	return basis
}
