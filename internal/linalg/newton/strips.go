package newton

import (
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/number/block"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/machine"
	"github.com/xprec/xprec/internal/sys/parallel"
)

// strips is a dense matrix whose products threads share by strips of columns.
// The strips depend on its size alone, so results do not depend on the threads.
type strips[T arith.Field[T]] struct {
	block.Matrix[T]
	kernels  []*block.Kernels[T] // for each worker
	width    int
	partials block.Matrix[T] // a column for each strip
	ones     []T
}

func newStrips[T arith.Field[T]](rows, columns int, ops vec.Ops[T], kernels []*block.Kernels[T]) *strips[T] {
	const entries, narrowest = 1 << 15, 64
	width := max(narrowest, entries/(rows+8)/narrowest*narrowest)
	count := (columns + width - 1) / width
	s := &strips[T]{block.NewMatrix[T](rows, columns), kernels, width, block.NewMatrix[T](rows, count), make([]T, count)}
	machine.PreferHugePages(s.Data)
	vec.Fill(s.ones, ops.FromFloat64(1))
	return s
}

// A stripHook works on the entries first to last−1 of vectors with an entry for
// each column, while they are in cache and on the strip's thread.
type stripHook func(first, last int)

func (s *strips[T]) each(body func(k *block.Kernels[T], strip, first, last int)) {
	parallel.For(len(s.kernels), len(s.ones), func(worker, strip int) {
		first := strip * s.width
		body(s.kernels[worker], strip, first, min(first+s.width, s.Columns))
	})
}

// addTimes sets y += S·x. It calls prepare, unless that is nil, before it reads a part of x.
func (s *strips[T]) addTimes(y, x []T, prepare stripHook) {
	s.each(func(k *block.Kernels[T], strip, first, last int) {
		if prepare != nil {
			prepare(first, last)
		}
		partial := s.partials.Column(strip)
		clear(partial)
		k.SubTimes(partial, s.View(0, first, s.Rows, last-first), x[first:])
	})
	s.kernels[0].SubTimes(y, s.partials, s.ones)
}

// subTransposedTimes sets x −= Sᵀ·y. It calls prepare before it touches a part
// of x, and finish, unless that is nil, after.
func (s *strips[T]) subTransposedTimes(x, y []T, prepare, finish stripHook) {
	s.each(func(k *block.Kernels[T], _, first, last int) {
		prepare(first, last)
		k.SubTransposedTimes(x[first:], s.View(0, first, s.Rows, last-first), y)
		if finish != nil {
			finish(first, last)
		}
	})
}
