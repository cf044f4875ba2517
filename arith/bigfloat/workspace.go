package bigfloat

import (
	"math/big"
	"sync"
)

// A slab spares allocations, but one surviving value keeps all of it alive.
const minSlabResults, maxSlabWords = 8, 4096

// workspace holds the temporaries of wide operations, and a slab from which the
// mantissas of their results are cut.
type workspace struct {
	views                            [2]big.Int
	viewWords                        [2][]big.Word
	product, shifted, sum, remainder big.Int

	fixed   fixedSum
	scratch []uint64
	weights [denseRuns]Float

	expected int // results still to come
	slab     []uint64
	used     int // words of the slab
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// newWorkspace returns a workspace for about the given number of results.
func newWorkspace(results int) *workspace {
	w := workspaces.Get().(*workspace)
	w.expected = results
	return w
}

func (w *workspace) release() {
	if w != nil {
		workspaces.Put(w)
	}
}

// reserve returns room for a mantissa of this length, with a word before and after.
func (w *workspace) reserve(length int) []uint64 {
	size := length + 2
	if len(w.slab) < w.used+size {
		w.used = 0
		w.slab = make([]uint64, size*max(1, min(max(w.expected, minSlabResults), maxSlabWords/size)))
	}
	return w.slab[w.used:][:size]
}

// keep makes the first words of the reserved mantissa last, between their number and a zero.
func (w *workspace) keep(length int) *uint64 {
	kept := w.slab[w.used:][:length+2]
	kept[0], kept[length+1] = uint64(length), 0
	w.used += len(kept)
	w.expected--
	return &kept[0]
}

// resize gives *s the length n and arbitrary content, and returns it.
func resize[T any](s *[]T, n int) []T {
	if cap(*s) < n {
		*s = make([]T, n+n/4)
	}
	*s = (*s)[:n]
	return *s
}
