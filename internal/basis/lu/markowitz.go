package lu

import (
	"math"
	"slices"

	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/work"
)

// searchLength is how many rows and columns offer a pivot before the best is taken.
const searchLength = 4

// nucleus is what peeling leaves, as it fills in: values by column, and the
// pattern by row as well. A row may still list columns that have left, since
// finding them in a long one would cost a pass at each pivot.
type nucleus[T any] struct {
	columns                   []column[T]
	rows                      [][]int32
	columnBuckets, rowBuckets buckets
	open                      int // columns

	indices        arena[int32]
	values         arena[T]
	place, targets []int32
}

// arena hands out slices from large blocks.
type arena[E any] struct{ block []E }

// grow returns a copy of s with room for n entries and some more.
func (a *arena[E]) grow(s []E, n int) []E {
	n += n/2 + 2
	if cap(a.block)-len(a.block) < n {
		a.block = make([]E, 0, max(2*cap(a.block), 4*n, 512))
	}
	from := len(a.block)
	a.block = a.block[:from+n]
	return append(a.block[from:from:from+n], s...)
}

// eliminateRest factors the nucleus.
func (s *active[T]) eliminateRest(meter work.Meter) error {
	if len(s.rowAt) == min(len(s.rowCount), len(s.source)) {
		return nil
	}
	s.loadNucleus()
	for charged, looked := 0, 0; s.open > 0; {
		if err := meter.Spend(3 * (s.operations - charged)); err != nil {
			return err
		}
		// A look at the fill costs a pass over the rows, so it waits for as much work.
		if charged = s.operations; charged >= looked+len(s.rows) {
			if looked = charged; s.hasFilledIn() {
				return s.eliminateDense(meter)
			}
		}
		if best := s.search(); best.cost < math.MaxInt64 {
			s.eliminate(best.row, best.column)
		}
	}
	return nil
}

func (s *active[T]) loadNucleus() {
	rows, columns := len(s.rowCount), len(s.source)
	s.columns, s.rows = vec.Resized(s.columns, columns), vec.Resized(s.rows, rows)
	s.place = filled(s.place, rows, 0)
	s.columnBuckets.reset(columns, max(rows, columns))
	s.rowBuckets.reset(rows, max(rows, columns))
	s.indices.block, s.values.block, s.open = s.indices.block[:0], s.values.block[:0], 0
	for i := range int32(rows) {
		if s.rowIsOpen(i) {
			s.rows[i] = s.indices.grow(nil, int(s.rowCount[i]))
			s.rowBuckets.move(i, int(s.rowCount[i]))
		}
	}
	for c := range int32(columns) {
		if !s.columnIsOpen(c) {
			continue
		}
		count := int(s.columnCount[c])
		s.columns[c] = column[T]{Packed: Packed[T]{s.indices.grow(nil, count), s.values.grow(nil, count)}, largest: unknown}
		column := &s.columns[c]
		index, value := s.byColumn.run(c)
		for p, i := range index {
			if s.rowIsOpen(i) {
				column.Append(i, value[p])
				s.rows[i] = append(s.rows[i], c)
			}
		}
		s.columnBuckets.move(c, len(column.Index))
		s.open++
	}
}

// choice is a pivot, with the most fill-in that it can cause.
type choice struct {
	row, column, exponent int32
	cost                  int64
}

// search looks for a cheap stable pivot among the shortest columns and rows.
// It discards the dependent columns that it meets.
func (s *active[T]) search() choice {
	best, offers := choice{cost: math.MaxInt64}, 0
	for count := 0; s.open > 0 && count <= len(s.rows); count++ {
		enough := func() bool {
			offers++
			return offers >= searchLength || best.cost <= int64(count-1)*int64(count-1)
		}
		for c := s.columnBuckets.first(count); c < s.columnBuckets.items; {
			next := s.columnBuckets.next[c]
			if !s.searchColumn(c, &best) {
				s.discard(c)
			} else if enough() {
				return best
			}
			c = next
		}
		for i := s.rowBuckets.first(count); i < s.rowBuckets.items; {
			next := s.rowBuckets.next[i]
			if !s.searchRow(i, &best) {
				s.rowBuckets.remove(i) // until it changes
			} else if enough() {
				return best
			}
			i = next
		}
	}
	return best
}

func (s *active[T]) searchColumn(c int32, best *choice) (found bool) {
	column := &s.columns[c]
	if column.places != nil {
		column.largest = unknown
	}
	for p, i := range column.Index {
		found = s.offer(i, c, column.Value[p], best) || found
	}
	return found
}

// tidyRow returns row i without the columns that have left.
func (s *active[T]) tidyRow(i int32) []int32 {
	if len(s.rows[i]) > int(s.rowCount[i]) {
		s.rows[i] = slices.DeleteFunc(s.rows[i], func(c int32) bool { return !s.columnIsOpen(c) })
	}
	return s.rows[i]
}

func (s *active[T]) searchRow(i int32, best *choice) (found bool) {
	for _, c := range s.tidyRow(i) {
		column := &s.columns[c]
		if int64(s.rowCount[i]-1)*int64(len(column.Index)-1) >= best.cost {
			found = true // not worth a look now, but the row stays in the search
			continue
		}
		found = s.offer(i, c, column.Value[column.find(i)], best) || found
	}
	return found
}

// offer reports whether an entry is a stable pivot, and keeps it if it is the best.
func (s *active[T]) offer(i, c int32, value T, best *choice) bool {
	if s.columns[c].largest == unknown {
		largest := int32(ZeroExponent)
		for _, v := range s.columns[c].Value {
			largest = max(largest, s.field.Exponent(v))
		}
		s.columns[c].largest = largest
	}
	exponent := s.field.Exponent(value)
	if exponent < max(s.Dependent, s.columns[c].largest-s.Threshold) {
		return false
	}
	cost := int64(s.rowCount[i]-1) * int64(len(s.columns[c].Index)-1)
	if cost < best.cost || cost == best.cost && exponent > best.exponent {
		*best = choice{i, c, exponent, cost}
	}
	return true
}

func (s *active[T]) discard(c int32) {
	s.position[c] = dependent
	s.detach(c)
	for _, i := range s.columns[c].Index {
		s.rowBuckets.move(i, int(s.rowCount[i]))
	}
}

// detach takes column c out of the search and out of the rows' counts.
func (s *active[T]) detach(c int32) {
	s.open--
	s.columnBuckets.remove(c)
	for _, i := range s.columns[c].Index {
		s.rowCount[i]--
	}
}

func (s *active[T]) eliminate(row, column int32) {
	s.position[column] = int32(len(s.rowAt)) // so that tidied rows omit it
	s.detach(column)
	s.rowBuckets.remove(row)
	pivotColumn, lower := &s.columns[column], &s.lower.columns
	inverse := s.field.Invert(pivotColumn.take(row))
	first := len(lower.Index)
	for p, i := range pivotColumn.Index {
		if s.field.Exponent(pivotColumn.Value[p]) >= s.Negligible {
			lower.Append(i, pivotColumn.Value[p])
		}
	}
	multipliers := Packed[T]{lower.Index[first:], lower.Value[first:]}
	s.field.Scale(multipliers.Value, inverse)

	for _, c := range s.tidyRow(row) {
		s.columns[c].adapt(len(multipliers.Index))
		if value := s.columns[c].take(row); s.field.Exponent(value) >= s.Negligible {
			s.upper.rows.Append(c, value)
			s.subtract(c, value, multipliers)
		}
		s.columnBuckets.move(c, len(s.columns[c].Index))
	}
	for _, i := range pivotColumn.Index {
		s.rowBuckets.move(i, int(s.rowCount[i]))
	}
	s.pivot(row, column, inverse)
}
