// Package ipm is the primal-dual interior-point iteration, for any number type
// and any Newton solver.
//
// It follows Tanneau, Anjos and Lodi (2021): the regularized homogeneous
// self-dual method, with Mehrotra's and Gondzio's corrections. The iterate is
// rescaled to τ = 1 after each step, which makes the embedding an addition to
// the plain predictor-corrector method: one more solve and one more equation.
// The caller runs the loop and decides when to stop.
package ipm

import (
	"github.com/xprec/xprec/internal/linalg/batch"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/sparse"
)

// Problem is to minimize C·x + Offset subject to A·x = B and bounds on x. The
// columns come in three runs: 0 ≤ xⱼ ≤ U[j] for j < len(U), then 0 ≤ xⱼ for
// j < Signed, then the free ones. The entries of U are positive. The method
// expects A, B and C to be scaled so that typical entries are near 1.
type Problem[T any] struct {
	A       *sparse.Matrix[T]
	B, C, U []T
	Signed  int
	Offset  T
	// Threads may share the products with A.
	Threads int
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

// Carried is a Point on its way to another arithmetic.
type Carried struct {
	Primal, Dual, Y, Kappa vec.Vector
}

// Carry returns p with its type hidden. The two share their storage.
func (p *Point[T]) Carry(ops vec.Ops[T]) *Carried {
	return &Carried{vec.Wrap(ops, p.Primal), vec.Wrap(ops, p.Dual), vec.Wrap(ops, p.Y), vec.Wrap(ops, []T{p.Kappa})}
}

// products multiplies by a matrix for solvers that do not.
type products[T any] struct {
	ops   vec.Ops[T]
	a     *sparse.Matrix[T]
	parts batch.Parts
}

func (p products[T]) Multiply(y, x []T) {
	clear(y)
	add := func(into, from []T) { p.ops.Add(into, into, from) }
	batch.Accumulate(p.parts, p.a.Columns, y, add, func(y []T, first, last int) {
		p.ops.Combine(y, x[first:last], p.a.Start[first:], p.a.Start[first+1:], p.a.Index, p.a.Value)
	})
}

func (p products[T]) MultiplyTransposed(x, y []T) {
	p.parts.Each(p.a.Columns, func(_, first, last int) {
		p.ops.Dots(x[first:last], p.a.Start[first:], p.a.Start[first+1:], p.a.Index, p.a.Value, y)
	})
}
