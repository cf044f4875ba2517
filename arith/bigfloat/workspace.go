package bigfloat

import (
	"math/big"
	"sync"
)

const maxSlabWords = 4096 // bounds the memory that one surviving value keeps alive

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
		w.slab = nil
		workspaces.Put(w)
	}
}

// keep returns a lasting copy of words, between their number and a zero.
func (w *workspace) keep(words []uint64) *uint64 {
	size := 2 + len(words)
	if len(w.slab) < size {
		w.slab = make([]uint64, size*max(1, min(w.expected, maxSlabWords/size)))
	}
	kept := w.slab[:size]
	kept[0] = uint64(len(words))
	copy(kept[1:], words)
	w.slab = w.slab[size:]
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
