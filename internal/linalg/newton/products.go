package newton

import (
	"sort"

	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/parallel"
	"github.com/xprec/xprec/sparse"
)

// products multiplies by a sparse matrix that it holds by rows as well, so that
// both products are dot products, which threads share without changing a bit.
type products[T any] struct {
	ops     vec.Ops[T]
	a       *sparse.Matrix[T]
	view    *rowView
	byRows  []T
	threads int

	rowChunks, columnChunks []int32
}

func newProducts[T any](view *rowView, a *sparse.Matrix[T], ops vec.Ops[T], threads int) *products[T] {
	tasks := tasksFor(float64(len(a.Value)), threads)
	p := &products[T]{ops, a, view, make([]T, len(a.Value)), threads, split(view.start, tasks), split(a.Start, tasks)}
	ops.Gather(p.byRows, a.Value, view.position)
	return p
}

func (p *products[T]) Multiply(y, x []T) {
	p.dots(y, p.rowChunks, p.view.start, p.view.column, p.byRows, x)
}

func (p *products[T]) MultiplyTransposed(x, y []T) {
	p.dots(x, p.columnChunks, p.a.Start, p.a.Index, p.a.Value, y)
}

func (p *products[T]) dots(dst []T, chunks, start, index []int32, value, x []T) {
	if len(chunks) == 2 {
		p.ops.Dots(dst, start, start[1:], index, value, x)
		return
	}
	parallel.For(p.threads, len(chunks)-1, func(_, task int) {
		first, last := chunks[task], chunks[task+1]
		p.ops.Dots(dst[first:last], start[first:], start[first+1:], index, value, x)
	})
}

// tasksFor returns how many tasks to make of so many multiply-adds.
func tasksFor(work float64, threads int) int {
	const smallestTask, tasksPerThread = 20_000, 4
	if threads == 1 {
		return 1
	}
	return int(max(1, min(work/smallestTask, float64(tasksPerThread*threads))))
}

// split divides the runs that start delimits into parts with about as many
// entries each, and returns the parts' bounds.
func split(start []int32, parts int) []int32 {
	runs := len(start) - 1
	bounds := make([]int32, parts+1)
	for k := 1; k < parts; k++ {
		goal := int32(int64(start[runs]) * int64(k) / int64(parts))
		bounds[k] = int32(sort.Search(runs, func(i int) bool { return start[i] >= goal }))
	}
	bounds[parts] = int32(runs)
	return bounds
}
