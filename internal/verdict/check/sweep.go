package check

import (
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/linalg/batch"
	"github.com/xprec/xprec/internal/model/num"
)

// sweep is one pass over the problem, a batch at a time: the columns, which add
// up the rows' activities, and then the rows.
type sweep[T arith.Field[T]] struct {
	*Checker[T]
	// primal and dual say which of x and y are given. One alone is a ray.
	x, y         []T
	primal, dual bool
	bits         int

	ySize                 []T
	activity, reducedCost []T
}

func (s *sweep[T]) ray() bool { return s.primal != s.dual }

// part is a thread's share of a sweep.
type part[T arith.Field[T]] struct {
	*lines[T]
	// What its columns add to each row.
	activity, size []T
	terms          []int32
	// The entries of a batch of columns.
	entry, entrySize []T
}

func (s *sweep[T]) run() *tally[T] {
	p := s.p
	if s.dual {
		s.ySize, s.reducedCost = make([]T, p.Rows), make([]T, p.Columns)
		s.ops.Abs(s.ySize, s.y)
	}
	split := batch.Split(&p.Pattern, s.Threads)
	if p.Columns+p.Rows > 16*batch.Lines { // the lines are work enough for two, however few their entries
		split.Count = max(split.Count, 2)
	}
	parts := make([]*part[T], split.Count)
	split.Each(p.Columns, func(k, first, last int) {
		parts[k] = s.newPart()
		for b := range batch.Of(&p.Pattern, first, last) {
			parts[k].judgeColumns(b)
		}
	})
	all := parts[0]
	for _, other := range parts[1:] {
		all.addRowSums(other)
	}
	split.Each(p.Rows, func(k, first, last int) {
		for ; first < last; first += batch.Lines {
			parts[k].judgeRows(all, first, min(first+batch.Lines, last))
		}
	})
	for _, other := range parts[1:] {
		all.merge(&other.tally)
	}
	s.activity = all.activity
	return &all.tally
}

func (s *sweep[T]) newPart() *part[T] {
	p := &part[T]{lines: s.newLines()}
	if rows := s.p.Rows; s.primal {
		p.activity, p.size, p.terms = make([]T, rows), make([]T, rows), make([]int32, rows)
	}
	return p
}

func (p *part[T]) addRowSums(other *part[T]) {
	p.ops.Add(p.activity, p.activity, other.activity)
	p.ops.Add(p.size, p.size, other.size)
	for i, terms := range other.terms {
		p.terms[i] += terms
	}
}

func (p *part[T]) judgeColumns(b batch.Columns) {
	p.roundEntries(p.p.Value[b.From:b.To])
	first, last, start, index := b.First, b.Last, b.Start, b.Index
	ops, n := p.ops, last-first
	p.begin(p.p.Lower[first:last], p.p.Upper[first:last])
	cost := p.lineCost[:n]
	if clear(cost); p.primal {
		num.ToSlice(ops, cost, p.p.Cost[first:last])
		p.setGiven(&p.values, p.x[first:last])
		p.addDot(&p.cost, cost, p.values.value)
		ops.Combine(p.activity, p.values.value, start, start[1:], index, p.entry)
		ops.Combine(p.size, p.values.size, start, start[1:], index, p.entrySize)
		for _, i := range index {
			p.terms[i]++
		}
	}
	if p.dual {
		reduced, size := p.reducedCost[first:last], p.multipliers.size[:n]
		ops.Dots(reduced, start, start[1:], index, p.entry, p.y)
		ops.Sub(reduced, cost, reduced)
		ops.Dots(size, start, start[1:], index, p.entrySize, p.ySize)
		ops.Abs(cost, cost)
		ops.Add(size, size, cost)
		p.setComputed(&p.multipliers, reduced, size, func(k int) int32 { return start[k+1] - start[k] })
	}
	p.judge()
}

func (p *part[T]) roundEntries(exact []num.Number) {
	if n := len(exact); n > len(p.entry) {
		n = max(n, min(batch.Entries, len(p.p.Value)))
		p.entry, p.entrySize = make([]T, n), make([]T, n)
	}
	num.ToSlice(p.ops, p.entry, exact)
	p.ops.Abs(p.entrySize[:len(exact)], p.entry)
}

// judgeRows takes the rows first to last−1, whose sums are in all.
func (p *part[T]) judgeRows(all *part[T], first, last int) {
	p.begin(p.p.RowLower[first:last], p.p.RowUpper[first:last])
	if p.primal {
		p.setComputed(&p.values, all.activity[first:last], all.size[first:last], func(k int) int32 { return all.terms[first+k] })
	}
	if p.dual {
		p.setGiven(&p.multipliers, p.y[first:last])
	}
	p.judge()
}
