package face

import (
	"slices"

	"github.com/xprec/xprec/internal/linalg/batch"
	"github.com/xprec/xprec/kkt"
)

// primalEquations are A·x = b, in the inner variables.
func (f *Projection[T]) primalEquations(solver kkt.Solver[T]) *equations[T] {
	spare := make([]T, len(f.B))
	return &equations[T]{
		unknown: f.X, weight: f.rowWeights(), measure: f.primalResidual, apply: f.matrix.Multiply,
		signs: func([]T) float64 { return f.boundDigits() },
		correct: func(dx, residual []T) {
			clear(dx)
			copy(spare, residual)
			solver.Solve(dx, spare)
			f.ops.Mul(dx, dx, f.inner)
		},
	}
}

// dualEquations are that the inner variables' reduced costs are 0.
func (f *Projection[T]) dualEquations(solver kkt.Solver[T]) *equations[T] {
	ops, spare, weight := f.ops, make([]T, len(f.C)), f.columnWeights()
	innerWeight := make([]T, len(f.C))
	ops.Mul(innerWeight, weight, f.inner)
	return &equations[T]{
		unknown: f.Y, weight: innerWeight, apply: f.matrix.MultiplyTransposed,
		measure: f.reducedCosts,
		correct: func(dy, residual []T) {
			clear(dy)
			ops.Mul(spare, residual, f.inner)
			solver.Solve(spare, dy)
			ops.Mul(dy, dy, f.freeRow)
		},
		signs: func(reduced []T) float64 {
			ops.Mul(spare, reduced, f.side)
			ops.Mul(spare, spare, weight)
			return f.negativeDigits(spare)
		},
	}
}

func (f *Projection[T]) primalResidual(residual []T) []T {
	f.matrix.Multiply(residual, f.X)
	f.ops.Sub(residual, f.B, residual)
	return residual
}

func (f *Projection[T]) reducedCosts(reduced []T) []T {
	f.matrix.MultiplyTransposed(reduced, f.Y)
	f.ops.Sub(reduced, f.C, reduced)
	return reduced
}

// boundDigits measures how far x is outside its bounds.
func (f *Projection[T]) boundDigits() float64 {
	room := slices.Clone(f.X[:f.Signed])
	digits := f.negativeDigits(room)
	if room = room[:len(f.U)]; f.kind == Optimum {
		f.ops.Sub(room, f.U, f.X)
		f.ops.Quo(room, room, f.U)
		digits = min(digits, f.negativeDigits(room))
	}
	return digits
}

// negativeDigits returns the digits of x's most negative element, and overwrites x.
func (f *Projection[T]) negativeDigits(x []T) float64 {
	var zero T
	f.ops.Clamp(x, x, f.one.Neg(), zero)
	return normDigits(f.ops, x)
}

// rowWeights returns 1 over 1 plus the size of each row's terms.
func (f *Projection[T]) rowWeights() []T {
	size := make([]T, len(f.B))
	add := func(into, from []T) { f.ops.Add(into, into, from) }
	batch.Accumulate(batch.Split(&f.A.Pattern, f.threads), len(f.C), size, add, func(size []T, first, last int) {
		f.withSizes(f.X, first, last, func(b batch.Columns, entries, x []T) {
			f.ops.Combine(size, x, b.Start, b.Start[1:], b.Index, entries)
		})
	})
	add(size, f.absInto(nil, f.B))
	return f.invert(size)
}

// columnWeights is rowWeights for the reduced costs.
func (f *Projection[T]) columnWeights() []T {
	size, y := make([]T, len(f.C)), f.absInto(nil, f.Y)
	batch.Split(&f.A.Pattern, f.threads).Each(len(f.C), func(_, first, last int) {
		f.withSizes(f.C, first, last, func(b batch.Columns, entries, cost []T) {
			size := size[b.First:b.Last]
			f.ops.Dots(size, b.Start, b.Start[1:], b.Index, entries, y)
			f.ops.Add(size, size, cost)
		})
	})
	return f.invert(size)
}

// withSizes calls visit on each batch of the columns first to last−1, with the
// magnitudes of their entries and of their elements of byColumn.
func (f *Projection[T]) withSizes(byColumn []T, first, last int, visit func(b batch.Columns, entries, elements []T)) {
	var entries, elements []T
	for b := range batch.Of(&f.A.Pattern, first, last) {
		entries, elements = f.absInto(entries, f.A.Value[b.From:b.To]), f.absInto(elements, byColumn[b.First:b.Last])
		visit(b, entries, elements)
	}
}

func (f *Projection[T]) absInto(room, x []T) []T {
	room = slices.Grow(room[:0], len(x))[:len(x)]
	f.ops.Abs(room, x)
	return room
}

// invert replaces size by 1/(1 + size).
func (f *Projection[T]) invert(size []T) []T {
	ones := slices.Repeat([]T{f.one}, min(len(size), batch.Lines))
	for part := range slices.Chunk(size, batch.Lines) {
		f.ops.Shift(part, f.one, part)
		f.ops.Quo(part, ones, part)
	}
	return size
}
