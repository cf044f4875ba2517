package lu

import (
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/sparse"
)

// The position of a row or column that has no pivot.
const (
	undecided = -1
	dependent = -2
)

// active is the state of one factorization. Columns are numbered by their place
// in the caller's list. Its storage is kept from one factorization to the next.
type active[T any] struct {
	*Factor[T]
	Limits
	source     []int32 // the matrix column behind each column
	position   []int32 // by column
	operations int

	// Peeling changes no value, so it works on these and only keeps counts.
	byColumn, byRow       runs[T]
	columnCount, rowCount []int32
	queue                 []int32

	nucleus[T]
}

func (s *active[T]) load(f *Factor[T], a *sparse.Matrix[T], columns []int32, limits Limits) {
	s.Factor, s.Limits, s.source, s.operations = f, limits, columns, 0
	s.position = filled(s.position, len(columns), undecided)
	s.columnCount, s.rowCount = vec.Resized(s.columnCount, len(columns)), vec.Resized(s.rowCount, a.Rows)
	entries := 0
	for c, j := range columns {
		s.columnCount[c] = a.Start[j+1] - a.Start[j]
		entries += int(s.columnCount[c])
	}
	s.byColumn.reserve(len(columns), entries)
	f.upper.rows.reserve(a.Rows, entries)
	f.lower.columns.reserve(a.Rows, entries/2)
	for _, j := range columns {
		index, value := a.Column(int(j))
		s.byColumn.Index, s.byColumn.Value = append(s.byColumn.Index, index...), append(s.byColumn.Value, value...)
		s.byColumn.finish()
	}
	s.byRow.transpose(&s.byColumn, a.Rows)
	for i := range s.rowCount {
		s.rowCount[i] = s.byRow.start[i+1] - s.byRow.start[i]
	}
}

func (s *active[T]) rowIsOpen(i int32) bool    { return s.Factor.position[i] == undecided }
func (s *active[T]) columnIsOpen(c int32) bool { return s.position[c] == undecided }

func (s *active[T]) pivot(row, column int32, inverse T) {
	s.position[column] = int32(len(s.rowAt))
	s.finishPivot(row, s.source[column], inverse)
}

// singletons fills the queue with the places where count is 1, last first.
func (s *active[T]) singletons(count []int32) {
	s.queue = vec.Resized(s.queue, len(count))[:0]
	for k := len(count) - 1; k >= 0; k-- {
		if count[k] == 1 {
			s.queue = append(s.queue, int32(k))
		}
	}
}

// peelColumns pivots on columns with one entry, until none is left.
func (s *active[T]) peelColumns() {
	s.singletons(s.columnCount)
	for next := 0; next < len(s.queue); next++ {
		c := s.queue[next]
		index, value := s.byColumn.run(c)
		for p, i := range index {
			if s.rowIsOpen(i) && s.field.Exponent(value[p]) >= s.Dependent {
				s.moveRowToUpper(i, c)
				s.pivot(i, c, s.field.Invert(value[p]))
				break
			}
		}
	}
}

func (s *active[T]) moveRowToUpper(row, pivotColumn int32) {
	index, value := s.byRow.run(row)
	for p, c := range index {
		if c != pivotColumn {
			s.upper.rows.Append(c, value[p])
			if s.columnCount[c]--; s.columnCount[c] == 1 {
				s.queue = append(s.queue, c)
			}
		}
	}
}

// peelRows pivots on rows with one entry, until none is left.
func (s *active[T]) peelRows() {
	s.singletons(s.rowCount)
	for next := 0; next < len(s.queue); next++ {
		i := s.queue[next]
		if !s.rowIsOpen(i) {
			continue
		}
		index, value := s.byRow.run(i)
		for p, c := range index {
			if s.columnIsOpen(c) && s.field.Exponent(value[p]) >= s.leastPivot(c) {
				inverse := s.field.Invert(value[p])
				s.moveColumnToLower(c, i, inverse)
				s.pivot(i, c, inverse)
				break
			}
		}
	}
}

// leastPivot returns the lowest exponent of a row singleton in column c.
func (s *active[T]) leastPivot(c int32) int32 {
	least := s.Dependent
	if s.Choosy {
		index, value := s.byColumn.run(c)
		for p, i := range index {
			if s.rowIsOpen(i) {
				least = max(least, s.field.Exponent(value[p])-s.Threshold)
			}
		}
	}
	return least
}

func (s *active[T]) moveColumnToLower(column, pivotRow int32, inverse T) {
	lower := &s.lower.columns
	first := len(lower.Value)
	index, value := s.byColumn.run(column)
	for p, i := range index {
		if i != pivotRow && s.rowIsOpen(i) {
			lower.Append(i, value[p])
			if s.rowCount[i]--; s.rowCount[i] == 1 {
				s.queue = append(s.queue, i)
			}
		}
	}
	s.field.Scale(lower.Value[first:], inverse)
}
