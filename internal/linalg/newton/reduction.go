package newton

import (
	"context"
	"errors"
	"math"

	"github.com/xprec/xprec/internal/linalg/order"
	"github.com/xprec/xprec/ldl"
	"github.com/xprec/xprec/sparse"
)

// reduction is the pattern of the Newton matrix once the short columns of A are
// eliminated and the long ones kept. With Θ = 1/d it is
//
//	[ −diag(d_kept)   A_keptᵀ                       ]
//	[  A_kept         A_short·Θ·A_shortᵀ + diag(r)  ]
//
// Keeping none gives the normal equations, and keeping all the augmented system.
type reduction struct {
	rows  *rowView
	kept  []int32 // the kept columns, which are the first unknowns
	lower sparse.Pattern
	// end[k] closes the run of A that the k-th entry by rows contributes to its
	// row's column of lower. The run starts at the entry, and is empty if kept.
	end       []int32
	formFlops float64

	ordering *order.Tree
	analysis *ldl.Analysis
}

// rowView lists a pattern's entries by rows.
type rowView struct {
	a        *sparse.Pattern
	start    []int32
	column   []int32
	position []int32 // in a.Index
}

func newRowView(a *sparse.Pattern) *rowView {
	v := &rowView{a, make([]int32, a.Rows+2), make([]int32, len(a.Index)), make([]int32, len(a.Index))}
	for _, i := range a.Index {
		v.start[i+2]++
	}
	for i := range a.Rows {
		v.start[i+2] += v.start[i+1]
	}
	for j := range int32(a.Columns) {
		for p := a.Start[j]; p < a.Start[j+1]; p++ {
			next := &v.start[a.Index[p]+1]
			v.column[*next], v.position[*next] = j, p
			*next++
		}
	}
	v.start = v.start[:a.Rows+1]
	return v
}

var errTooManyEntries = errors.New("kkt: the Newton matrix has more than 2³¹ entries")

// reduce eliminates the columns of at most longest entries, and orders the rest.
func reduce(ctx context.Context, rows *rowView, longest int32, threads int) (*reduction, error) {
	a := rows.a
	r := &reduction{rows: rows, end: make([]int32, len(a.Index))}
	for j := range int32(a.Columns) {
		if a.Start[j+1]-a.Start[j] > longest {
			r.kept = append(r.kept, j)
		}
	}
	for k, j := range rows.column {
		r.end[k] = rows.position[k]
		if a.Start[j+1]-a.Start[j] <= longest {
			r.end[k] = a.Start[j+1]
			r.formFlops += 2 * float64(r.end[k]-rows.position[k])
		}
	}
	size := len(r.kept) + a.Rows
	r.lower = sparse.Pattern{Rows: size, Columns: size, Start: make([]int32, 1, size+1), Index: make([]int32, 0, size+len(a.Index))}
	r.appendKept()
	if err := r.appendRows(ctx); err != nil {
		return nil, err
	}
	graph, err := order.NewGraph(&r.lower)
	if err != nil {
		return nil, err
	}
	pivots, err := order.Find(ctx, graph, threads)
	if err != nil {
		return nil, err
	}
	r.ordering = order.NewTree(graph, pivots)
	return r, nil
}

func (r *reduction) appendKept() {
	a, lower := r.rows.a, &r.lower
	for k, j := range r.kept {
		lower.Index = append(lower.Index, int32(k))
		for _, i := range a.Index[a.Start[j]:a.Start[j+1]] {
			lower.Index = append(lower.Index, int32(len(r.kept))+i)
		}
		lower.Start = append(lower.Start, int32(len(lower.Index)))
	}
}

// appendRows adds the pattern of A_short·A_shortᵀ, with its diagonal.
func (r *reduction) appendRows(ctx context.Context) error {
	a, lower := r.rows.a, &r.lower
	seen := newIndexSet(a.Rows)
	for i := range int32(a.Rows) {
		if i%256 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		seen.add(i)
		for k := r.rows.start[i]; k < r.rows.start[i+1]; k++ {
			for _, below := range a.Index[r.rows.position[k]:r.end[k]] {
				seen.add(below)
			}
		}
		lower.Index = seen.drain(lower.Index, i, int32(len(r.kept)))
		if len(lower.Index) > math.MaxInt32-a.Rows {
			return errTooManyEntries
		}
		lower.Start = append(lower.Start, int32(len(lower.Index)))
	}
	return nil
}
