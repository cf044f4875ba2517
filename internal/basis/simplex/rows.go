package simplex

import (
	"github.com/xprec/xprec/internal/basis/lu"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/sparse"
)

// rowwise holds the matrix by rows. The entries of the variables that can move
// come first in each, since a pivot needs the tableau's row only for those.
type rowwise[T any] struct {
	lu.Packed[T]
	start, split []int32
	// place gives the place here of each entry of the columns, and source the
	// reverse, so that moving an entry takes no search.
	place, source []int32
}

// load copies a, with no variable able to move.
func (r *rowwise[T]) load(a *sparse.Matrix[T]) {
	entries := len(a.Index)
	r.Index, r.Value = vec.Resized(r.Index, entries), vec.Resized(r.Value, entries)
	r.place, r.source = vec.Resized(r.place, entries), vec.Resized(r.source, entries)
	r.start = vec.Zeroed(r.start, a.Rows+1)
	for _, i := range a.Index {
		r.start[i+1]++
	}
	for i := range a.Rows {
		r.start[i+1] += r.start[i]
	}
	r.split = append(r.split[:0], r.start...)
	for j := range int32(a.Columns) {
		for p := a.Start[j]; p < a.Start[j+1]; p++ {
			q := r.split[a.Index[p]]
			r.split[a.Index[p]]++
			r.Index[q], r.Value[q], r.source[q], r.place[p] = j, a.Value[p], p, q
		}
	}
	copy(r.split, r.start)
}

func (r *rowwise[T]) whole(i int32) ([]int32, []T) {
	return r.Index[r.start[i]:r.start[i+1]], r.Value[r.start[i]:r.start[i+1]]
}

// cross takes the entries of a's column j to the other side of each row's split.
func (r *rowwise[T]) cross(a *sparse.Matrix[T], j int32) {
	for p := a.Start[j]; p < a.Start[j+1]; p++ {
		split := &r.split[a.Index[p]]
		from, to := r.place[p], *split
		if from < to {
			to--
			*split--
		} else {
			*split++
		}
		other := r.source[to]
		r.Index[from], r.Value[from], r.source[from], r.place[other] = r.Index[to], r.Value[to], other, from
		r.Index[to], r.Value[to], r.source[to], r.place[p] = j, a.Value[p], p, to
	}
}
