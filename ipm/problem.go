package ipm

import (
	"errors"
	"fmt"

	"github.com/xprec/xprec/sparse"
)

// ErrInvalid is wrapped by the errors for a problem or options that [New] cannot take.
var ErrInvalid = errors.New("ipm: invalid input")

// Problem is to minimize C·x + Offset subject to A·x = B and bounds on x. The
// columns come in three runs: 0 ≤ xⱼ ≤ U[j] for j < len(U), then 0 ≤ xⱼ for
// j < Signed, then the free ones. The entries of U are positive. The method
// expects A, B and C to be scaled so that typical entries are near 1.
type Problem[T any] struct {
	A       *sparse.Matrix[T]
	B, C, U []T
	Signed  int
	Offset  T
}

func (p *Problem[T]) validate() error {
	switch {
	case p == nil || p.A == nil:
		return errors.New("the problem or its matrix is nil")
	case len(p.B) != p.A.Rows || len(p.C) != p.A.Columns:
		return fmt.Errorf("the vectors B and C have %d and %d elements for a %d×%d matrix", len(p.B), len(p.C), p.A.Rows, p.A.Columns)
	case p.Signed < len(p.U) || p.Signed > len(p.C):
		return fmt.Errorf("%d signed columns, of %d with %d upper bounds", p.Signed, len(p.C), len(p.U))
	}
	return nil
}

// Point is an iterate, or a direction from one. Primal[k] and Dual[k] are a
// complementary pair for each k < len(Dual).
type Point[T any] struct {
	Primal []T // the slacks of the upper bounds (w), then x
	Dual   []T // the multipliers of the upper bounds (z), then of the lower ones (s)
	Y      []T
	Kappa  T // κ, the slack of the embedding's gap inequality
}

// NewPoint returns the zero point of p's shape.
func (p *Problem[T]) NewPoint() *Point[T] {
	boxed := len(p.U)
	return &Point[T]{Primal: make([]T, boxed+len(p.C)), Dual: make([]T, boxed+p.Signed), Y: make([]T, len(p.B))}
}

// X returns the part of a primal vector that is x.
func (p *Problem[T]) X(primal []T) []T { return primal[len(p.U):] }

// Set copies from into p.
func (p *Point[T]) Set(from *Point[T]) {
	copy(p.Primal, from.Primal)
	copy(p.Dual, from.Dual)
	copy(p.Y, from.Y)
	p.Kappa = from.Kappa
}
