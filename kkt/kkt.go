// Package kkt solves the Newton systems of the interior-point method.
//
// For a constraint matrix A with m rows and n columns, each iteration solves
//
//	[ −diag(d)   Aᵀ      ] [x]   [f]
//	[  A         diag(r) ] [y] = [g]
//
// several times with the same positive d and r. The iteration does not care
// how: it sees only a [Solver], which you may supply yourself through [Custom].
package kkt

import "context"

// Solver solves the Newton systems of one matrix A. Calls do not overlap.
type Solver[T any] interface {
	// Factor prepares for solves with the diagonals d (length n) and r (length m),
	// which stay unchanged until the next call. Their entries are positive and
	// may span far more orders of magnitude than T has digits, and A may have
	// dependent rows. Factor returns soon after ctx ends, with its error.
	Factor(ctx context.Context, d, r []T) error

	// Solve overwrites x and y, which hold f and g, with the solution. An
	// approximate one will do: the caller measures residuals and refines.
	Solve(x, y []T)
}

// Multiplier is implemented by a [Solver] that can multiply by A faster than a
// general sparse matrix can. The iteration then uses it for all its products.
type Multiplier[T any] interface {
	// Multiply sets y = A·x.
	Multiply(y, x []T)
	// MultiplyTransposed sets x = Aᵀ·y.
	MultiplyTransposed(x, y []T)
}
