package newton

import (
	"context"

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

	longest, clique int32 // the most entries that an eliminated column may have, and has
	keptEntries     int64

	pivots   []int32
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
	v := &rowView{a: a}
	v.fill()
	return v
}

// fill lists the entries, unless that is done.
func (v *rowView) fill() {
	if v.start != nil {
		return
	}
	a := v.a
	v.start, v.column, v.position = make([]int32, a.Rows+2), make([]int32, len(a.Index)), make([]int32, len(a.Index))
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
}

// newReduction eliminates the columns of at most longest entries. It has no pattern yet.
func newReduction(rows *rowView, longest int32) *reduction {
	a := rows.a
	r := &reduction{rows: rows, longest: longest}
	for j := range int32(a.Columns) {
		length := a.Start[j+1] - a.Start[j]
		if length > longest {
			r.kept = append(r.kept, j)
			r.keptEntries += int64(length)
			continue
		}
		r.formFlops += float64(length) * float64(length+1)
		r.clique = max(r.clique, length)
	}
	r.lower.Rows = len(r.kept) + a.Rows
	r.lower.Columns = r.lower.Rows
	return r
}

// fullReduction returns the normal equations of so many rows that all share a column.
func fullReduction(ctx context.Context, size, threads int) (*reduction, error) {
	r := &reduction{pivots: make([]int32, size)}
	r.lower = sparse.Pattern{Rows: size, Columns: size, Start: make([]int32, size+1), Index: make([]int32, 0, size*(size+1)/2)}
	for i := range r.pivots {
		r.pivots[i] = int32(i)
	}
	for i := range size {
		r.lower.Index = append(r.lower.Index, r.pivots[i:]...)
		r.lower.Start[i+1] = int32(len(r.lower.Index))
	}
	return r, r.analyze(ctx, threads)
}

func (r *reduction) analyze(ctx context.Context, threads int) (err error) {
	r.analysis, err = ldl.Analyze(ctx, &r.lower, &ldl.Options{Order: r.pivots, Threads: threads})
	return err
}

// leastEntries bounds the entries of lower from below.
func (r *reduction) leastEntries() int64 {
	return int64(r.lower.Rows) + r.keptEntries + int64(r.clique)*int64(r.clique-1)/2
}

// findPattern completes lower, unless that would have more than most entries.
// It returns their number, or else an estimate that is above most.
func (r *reduction) findPattern(ctx context.Context, most int64) (int64, error) {
	a, rows := r.rows.a, r.rows
	r.end = make([]int32, len(a.Index))
	for k, j := range rows.column {
		if r.end[k] = a.Start[j+1]; r.end[k]-a.Start[j] > r.longest {
			r.end[k] = rows.position[k]
		}
	}
	r.lower.Start, r.lower.Index = make([]int32, 1, r.lower.Rows+1), make([]int32, 0, r.lower.Rows+len(a.Index))
	r.appendKept()
	return r.appendRows(ctx, most)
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

// appendRows adds the pattern of A_short·A_shortᵀ, with its diagonal. Its result is findPattern's.
func (r *reduction) appendRows(ctx context.Context, most int64) (int64, error) {
	a, lower := r.rows.a, &r.lower
	seen, terms := newIndexSet(a.Rows), 0
	for i := range int32(a.Rows) {
		if i%256 == 0 && ctx.Err() != nil {
			return 0, ctx.Err()
		}
		seen.add(i)
		for k := r.rows.start[i]; k < r.rows.start[i+1]; k++ {
			run := a.Index[r.rows.position[k]:r.end[k]]
			terms += len(run)
			for _, below := range run {
				seen.add(below)
			}
		}
		lower.Index = seen.drain(lower.Index, i, int32(len(r.kept)))
		lower.Start = append(lower.Start, int32(len(lower.Index)))
		if entries := int64(len(lower.Index)); entries > most {
			// The terms to come are taken to make new entries as often as those so far.
			formed := float64(entries - int64(lower.Start[len(r.kept)]))
			return entries + int64(formed/max(float64(terms), formed)*(r.formFlops/2-float64(terms))), nil
		}
	}
	return int64(len(lower.Index)), nil
}
