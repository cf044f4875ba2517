package batch

import (
	"github.com/xprec/xprec/internal/sys/parallel"
	"github.com/xprec/xprec/sparse"
)

// Parts shares passes over a matrix among threads. Their number depends on the
// pattern alone, so that results do not depend on the threads.
type Parts struct{ Count, threads int }

// Split returns so few parts that each can afford a vector of its own over a's rows.
func Split(a *sparse.Pattern, threads int) Parts {
	const most, entriesPerRow = 8, 6
	return Parts{max(1, min(most, len(a.Index)/max(entriesPerRow*a.Rows, 2*Entries))), threads}
}

// Each calls body for each part, with its share of so many lines.
func (p Parts) Each(lines int, body func(part, first, last int)) {
	share := lines/p.Count + 1
	parallel.For(p.threads, p.Count, func(_, k int) { body(k, min(k*share, lines), min((k+1)*share, lines)) })
}

// Accumulate is Each for a body that adds to a vector. All but the first part
// get a copy of into as it was, which merge then folds into it.
func Accumulate[T any](p Parts, lines int, into []T, merge func(into, from []T), body func(own []T, first, last int)) {
	own := append(make([][]T, 0, p.Count), into)
	for range p.Count - 1 {
		own = append(own, append([]T(nil), into...))
	}
	p.Each(lines, func(part, first, last int) { body(own[part], first, last) })
	for _, from := range own[1:] {
		merge(into, from)
	}
}
