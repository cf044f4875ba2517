// Package batch cuts a sparse matrix into runs of columns that stay in cache,
// so that a pass over it needs no temporary of the matrix's size.
package batch

import (
	"iter"

	"github.com/xprec/xprec/sparse"
)

// A batch has at most so many lines and, unless it is one column, so many entries.
const Lines, Entries = 1024, 8192

// Columns is the columns First to Last−1, which hold the entries From to To−1.
type Columns struct {
	First, Last int
	From, To    int32
	// Start and Index are the batch's own pattern, with Start counting from From.
	Start, Index []int32
}

// Of yields the columns first to last−1 in batches. Each is valid until the next.
func Of(a *sparse.Pattern, first, last int) iter.Seq[Columns] {
	return func(yield func(Columns) bool) {
		start := make([]int32, min(last-first, Lines)+1)
		for j := first; j < last; {
			from, n := a.Start[j], 0
			for n < Lines && j+n < last && (n == 0 || a.Start[j+n+1]-from <= Entries) {
				n++
				start[n] = a.Start[j+n] - from
			}
			to := a.Start[j+n]
			if !yield(Columns{j, j + n, from, to, start[:n+1], a.Index[from:to]}) {
				return
			}
			j += n
		}
	}
}
