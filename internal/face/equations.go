package face

import (
	"github.com/xprec/xprec/internal/newton"
	"github.com/xprec/xprec/internal/vec"
)

// primalEquations are A·x = b, in the inner variables.
func (f *Projection[T]) primalEquations(solver newton.Solver[T]) *equations[T] {
	spare := make([]T, len(f.B))
	return &equations[T]{
		unknown: f.X, weight: f.rowWeights(), residual: f.primalResidual, apply: f.matrix.Multiply, signs: f.boundDigits,
		correct: func(dx, residual []T) {
			clear(dx)
			copy(spare, residual)
			solver.Solve(dx, spare)
			f.ops.Mul(dx, dx, f.inner)
		},
	}
}

// dualEquations are that the inner variables' reduced costs are 0.
func (f *Projection[T]) dualEquations(solver newton.Solver[T]) *equations[T] {
	ops, spare, weight := f.ops, make([]T, len(f.C)), f.columnWeights()
	innerWeight := make([]T, len(f.C))
	ops.Mul(innerWeight, weight, f.inner)
	var reduced []T
	return &equations[T]{
		unknown: f.Y, weight: innerWeight, apply: f.matrix.MultiplyTransposed,
		residual: func() []T {
			reduced = f.reducedCosts()
			return append([]T(nil), reduced...)
		},
		correct: func(dy, residual []T) {
			clear(dy)
			ops.Mul(spare, residual, f.inner)
			solver.Solve(spare, dy)
			ops.Mul(dy, dy, f.freeRow)
		},
		signs: func() float64 {
			ops.Mul(spare, reduced, f.side)
			ops.Mul(spare, spare, weight)
			return f.negativeDigits(spare)
		},
	}
}

func (f *Projection[T]) primalResidual() []T {
	residual := make([]T, len(f.B))
	f.matrix.Multiply(residual, f.X)
	f.ops.Sub(residual, f.B, residual)
	return residual
}

func (f *Projection[T]) reducedCosts() []T {
	reduced := make([]T, len(f.C))
	f.matrix.MultiplyTransposed(reduced, f.Y)
	f.ops.Sub(reduced, f.C, reduced)
	return reduced
}

// boundDigits measures how far x is outside its bounds.
func (f *Projection[T]) boundDigits() float64 {
	room := make([]T, len(f.U))
	if f.kind == Optimum {
		f.ops.Sub(room, f.U, f.X)
		f.ops.Quo(room, room, f.U)
	}
	return min(f.negativeDigits(room), f.negativeDigits(append([]T(nil), f.X[:f.Signed]...)))
}

// negativeDigits returns the digits of x's most negative element, and overwrites x.
func (f *Projection[T]) negativeDigits(x []T) float64 {
	var zero T
	f.ops.Clamp(x, x, f.one.Neg(), zero)
	return normDigits(f.ops, x)
}

// rowWeights returns 1 over 1 plus the size of each row's terms.
func (f *Projection[T]) rowWeights() []T {
	size := f.abs(f.B)
	f.ops.Combine(size, f.abs(f.X), f.A.Start, f.A.Start[1:], f.A.Index, f.entrySizes())
	return f.weights(size)
}

// columnWeights is rowWeights for the reduced costs.
func (f *Projection[T]) columnWeights() []T {
	size := make([]T, len(f.C))
	f.ops.Dots(size, f.A.Start, f.A.Start[1:], f.A.Index, f.entrySizes(), f.abs(f.Y))
	f.ops.Add(size, size, f.abs(f.C))
	return f.weights(size)
}

func (f *Projection[T]) entrySizes() []T {
	if f.sizes == nil {
		f.sizes = f.abs(f.A.Value)
	}
	return f.sizes
}

func (f *Projection[T]) weights(size []T) []T {
	weight := make([]T, len(size))
	vec.Fill(weight, f.one)
	f.ops.Shift(size, f.one, size)
	f.ops.Quo(weight, weight, size)
	return weight
}

func (f *Projection[T]) abs(x []T) []T {
	size := make([]T, len(x))
	f.ops.Abs(size, x)
	return size
}
