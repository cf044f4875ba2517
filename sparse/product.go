package sparse

import (
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/parallel"
)

// Operator multiplies vectors by a matrix and by its transpose. Its results do not
// depend on the number of threads. Calls must not overlap.
type Operator[T any] struct {
	a       *Matrix[T]
	ops     vec.Ops[T]
	threads int

	// Task k of Aᵀ·y takes the columns from chunks[k] up to chunks[k+1].
	chunks []int32
	// A·x is a sum over parts of the columns, which depend on the pattern and the precision alone.
	// Each part but the first has a vector in partials, once one is needed.
	parts    []int32
	partials []T
}

// NewOperator returns the operator of a valid matrix, at the precision of like, on at
// most so many goroutines. It shares a, and takes no time to speak of.
func NewOperator[T arith.Field[T]](a *Matrix[T], like T, threads int) *Operator[T] {
	// A part has several entries for each element of its own vector, which it must clear and add.
	const mostParts, entriesPerRow = 8, 6
	work := float64(len(a.Index)) * float64(vec.Cost(like.Precision()))
	parts := min(mostParts, len(a.Index)/max(entriesPerRow*a.Rows, 1), int(work/parallel.SmallestTask))
	return &Operator[T]{
		a: a, ops: vec.For(like), threads: threads,
		chunks: parallel.Split(a.Start, parallel.Tasks(work, threads)),
		parts:  parallel.Split(a.Start, max(parts, 1)),
	}
}

// Multiply sets y = A·x. The two must not overlap. It panics if one is too short.
func (o *Operator[T]) Multiply(y, x []T) {
	a, parts := o.a, len(o.parts)-1
	y, x = head(y, a.Rows), head(x, a.Columns)
	if parts == 1 {
		o.combine(y, x, 0)
		return
	}
	if o.partials == nil {
		o.partials = make([]T, (parts-1)*a.Rows)
	}
	sum := func(part int) []T {
		if part == 0 {
			return y
		}
		return o.partials[(part-1)*a.Rows:][:a.Rows]
	}
	parallel.For(o.threads, parts, func(_, part int) { o.combine(sum(part), x, part) })
	for part := 1; part < parts; part++ {
		o.ops.Add(y, y, sum(part))
	}
}

func (o *Operator[T]) combine(sum, x []T, part int) {
	a, first, last := o.a, o.parts[part], o.parts[part+1]
	clear(sum)
	o.ops.Combine(sum, x[first:last], a.Start[first:], a.Start[first+1:], a.Index, a.Value)
}

// MultiplyTransposed sets x = Aᵀ·y. The two must not overlap. It panics if one is too short.
func (o *Operator[T]) MultiplyTransposed(x, y []T) {
	x, y = head(x, o.a.Columns), head(y, o.a.Rows)
	if len(o.chunks) == 2 { // spares the closure
		o.dots(x, y, 0)
		return
	}
	parallel.For(o.threads, len(o.chunks)-1, func(_, chunk int) { o.dots(x, y, chunk) })
}

func (o *Operator[T]) dots(x, y []T, chunk int) {
	a, first, last := o.a, o.chunks[chunk], o.chunks[chunk+1]
	o.ops.Dots(x[first:last], a.Start[first:], a.Start[first+1:], a.Index, a.Value, y)
}

// head returns the first n elements of v, and panics if it has fewer: the kernels check no bounds.
func head[T any](v []T, n int) []T { return v[:n:len(v)] }

// Mul returns a·x at the precision of like.
func Mul[T arith.Field[T]](a *Matrix[T], x []T, like T) ([]T, error) {
	if err := a.validateProduct(len(x), a.Columns); err != nil {
		return nil, err
	}
	product := make([]T, a.Rows)
	NewOperator(a, like, 1).Multiply(product, x)
	return product, nil
}

// MulTransposed returns aᵀ·y at the precision of like.
func MulTransposed[T arith.Field[T]](a *Matrix[T], y []T, like T) ([]T, error) {
	if err := a.validateProduct(len(y), a.Rows); err != nil {
		return nil, err
	}
	product := make([]T, a.Columns)
	NewOperator(a, like, 1).MultiplyTransposed(product, y)
	return product, nil
}

// validateProduct checks everything that the kernels take on trust.
func (m *Matrix[T]) validateProduct(length, want int) error {
	if length != want {
		return invalid("a vector of length %d where %d is needed", length, want)
	}
	return m.Validate()
}
