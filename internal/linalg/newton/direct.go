package newton

import (
	"context"
	"slices"
	"unsafe"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/linalg/batch"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/parallel"
	"github.com/xprec/xprec/ldl"
	"github.com/xprec/xprec/sparse"
)

// direct solves Newton systems with a sparse LDLᵀ of their reduction.
type direct[T arith.Field[T]] struct {
	*reduction
	*products[T]
	factor *ldl.Factors[T]
	guard  *pivotGuard[T]

	theta   []T         // 1/d, but 0 for kept columns
	values  []T         // of the reduction's lower triangle
	formers []former[T] // for each worker
	chunks  []int32
	scratch []T
	rhs     [2][]T
}

// former is the space in which a worker forms the normal equations.
type former[T any] struct {
	weights []T // a batch of A·Θ's rows
	column  []T // an accumulator, all zeros between uses
}

func directBytes[T arith.Field[T]](r *reduction, like T, threads int) int64 {
	a := r.rows.a
	numbers := len(r.lower.Index) + len(a.Index) + 2*int(r.keptEntries) + 2*a.Columns + (4+threads)*r.lower.Rows
	return ldl.Bytes(r.analysis, like) + int64(numbers)*int64(unsafe.Sizeof(like))
}

func newDirect[T arith.Field[T]](r *reduction, a *sparse.Matrix[T], like T, threads int) *direct[T] {
	s := &direct[T]{
		reduction: r,
		products:  newProducts(r.rows, a, like, threads),
		factor:    ldl.NewFactors(r.analysis, like),
		theta:     make([]T, a.Columns),
		values:    make([]T, len(r.lower.Index)),
		chunks:    parallel.Split(r.rows.start, parallel.Tasks(r.formFlops/2*float64(vec.Cost(like.Precision())), threads)),
		scratch:   make([]T, a.Columns),
		rhs:       [2][]T{make([]T, r.lower.Rows), make([]T, r.lower.Rows)},
	}
	s.guard = newPivotGuard(r, a, s.ops)
	for range min(threads, len(s.chunks)-1) {
		s.formers = append(s.formers, former[T]{column: make([]T, r.lower.Rows)})
	}
	for k, j := range r.kept {
		copy(s.values[r.lower.Start[k]+1:], a.Value[a.Start[j]:a.Start[j+1]])
	}
	return s
}

func (s *direct[T]) Factor(ctx context.Context, d, r []T) error {
	var zero T
	vec.Fill(s.theta, s.ops.FromFloat64(1))
	s.ops.Quo(s.theta, s.theta, d)
	for _, j := range s.kept {
		s.theta[j] = zero
	}
	parallel.For(len(s.formers), len(s.chunks)-1, func(worker, task int) {
		s.form(ctx, &s.formers[worker], s.chunks[task], s.chunks[task+1])
	})
	if err := ctx.Err(); err != nil {
		return err
	}
	s.guard.setDiagonal(s.values, d, r, s.rhs[0])
	_, err := s.factor.Factor(ctx, s.values, s.guard.floor, s.guard.substitute)
	return err
}

// form computes the columns first to last−1 of A·Θ·Aᵀ's lower triangle.
func (s *direct[T]) form(ctx context.Context, w *former[T], first, last int32) {
	var zero T
	offset := len(s.kept)
	for b := range batch.Of(&s.transposed.Pattern, int(first), int(last)) {
		w.weights = slices.Grow(w.weights[:0], len(b.Index))[:len(b.Index)]
		s.ops.Gather(w.weights, s.theta, b.Index)
		s.ops.Mul(w.weights, w.weights, s.transposed.Value[b.From:])
		position, end, column := s.rows.position[b.From:], s.end[b.From:], w.column
		for k, from := range b.Start[:b.Last-b.First] {
			if k%64 == 0 && ctx.Err() != nil {
				return
			}
			s.ops.Combine(column[offset:], w.weights[from:b.Start[k+1]], position[from:], end[from:], s.a.Index, s.a.Value)
			top, bottom := s.lower.Start[offset+b.First+k], s.lower.Start[offset+b.First+k+1]
			values := s.values[top:bottom]
			for p, row := range s.lower.Index[top:bottom] {
				values[p], column[row] = column[row], zero
			}
		}
	}
}

func (s *direct[T]) Solve(x, y []T) {
	s.eliminate(s.rhs[0], x, y)
	s.factor.Solve(s.rhs[0])
	s.substitute(x, y, s.rhs[0])
}

func (s *direct[T]) SolvePair(x1, y1, x2, y2 []T) {
	s.eliminate(s.rhs[0], x1, y1)
	s.eliminate(s.rhs[1], x2, y2)
	s.factor.Solve(s.rhs[0], s.rhs[1])
	s.substitute(x1, y1, s.rhs[0])
	s.substitute(x2, y2, s.rhs[1])
}

// eliminate sets rhs to the reduced system's right-hand side, (f_kept, g + A·Θ·f).
func (s *direct[T]) eliminate(rhs, f, g []T) {
	byColumn, byRow := rhs[:len(s.kept)], rhs[len(s.kept):]
	s.ops.Gather(byColumn, f, s.kept)
	s.ops.Mul(s.scratch, s.theta, f)
	s.Multiply(byRow, s.scratch)
	s.ops.Add(byRow, byRow, g)
}

// substitute expands the reduced solution: x, which holds f, becomes Θ·(Aᵀy − f).
func (s *direct[T]) substitute(x, y, solution []T) {
	copy(y, solution[len(s.kept):])
	s.MultiplyTransposed(s.scratch, y)
	s.ops.Sub(x, s.scratch, x)
	s.ops.Mul(x, x, s.theta)
	for k, j := range s.kept {
		x[j] = solution[k]
	}
}
