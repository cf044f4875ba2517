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
	partials [2]block.Matrix[T] // for each side, a column for each strip
	ones     []T
}

func newStrips[T arith.Field[T]](rows, columns int, ops vec.Ops[T], kernels []*block.Kernels[T]) *strips[T] {
	const entries, narrowest = 1 << 15, 64
	width := max(narrowest, entries/(rows+8)/narrowest*narrowest)
	count := (columns + width - 1) / width
	s := &strips[T]{block.NewMatrix[T](rows, columns), kernels, width, [2]block.Matrix[T]{block.NewMatrix[T](rows, count), block.NewMatrix[T](rows, count)}, make([]T, count)}
	machine.PreferHugePages(s.Data)
	vec.Fill(s.ones, ops.FromFloat64(1))
	return s
}

// A stripPart returns the elements first to last−1 of a vector that has one for each
// column. It may compute them: it runs on the strip's thread, just before their use.
type stripPart[T any] func(v *side[T], first, last int) []T

func (s *strips[T]) each(body func(k *block.Kernels[T], strip, first, last int)) {
	parallel.For(len(s.kernels), len(s.ones), func(worker, strip int) {
		first := strip * s.width
		body(s.kernels[worker], strip, first, min(first+s.width, s.Columns))
	})
}

func (s *strips[T]) eachSide(sides []side[T], body func(v *side[T], first, last int)) {
	s.each(func(_ *block.Kernels[T], _, first, last int) {
		for n := range sides {
			body(&sides[n], first, last)
		}
	})
}

// addTimes adds S·x to each side's byLink. A strip serves all sides while it is in cache.
func (s *strips[T]) addTimes(sides []side[T], x stripPart[T]) {
	s.each(func(k *block.Kernels[T], strip, first, last int) {
		for n := range sides {
			partial := s.partials[n].Column(strip)
			clear(partial)
			k.SubTimes(partial, s.View(0, first, s.Rows, last-first), x(&sides[n], first, last))
		}
	})
	for n := range sides {
		s.kernels[0].SubTimes(sides[n].byLink, s.partials[n], s.ones)
	}
}

// subTransposedTimes subtracts Sᵀ·byLink from each side's x.
func (s *strips[T]) subTransposedTimes(sides []side[T], x stripPart[T]) {
	s.each(func(k *block.Kernels[T], _, first, last int) {
		for n := range sides {
			k.SubTransposedTimes(x(&sides[n], first, last), s.View(0, first, s.Rows, last-first), sides[n].byLink)
		}
	})
}
