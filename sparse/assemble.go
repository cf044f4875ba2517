package sparse

import "math"

// Triplet is one entry of a matrix.
type Triplet[T any] struct {
	Row, Column int
	Value       T
}

// Assemble returns the matrix with the given entries, which may come in any order.
// Entries in one place are added up in the order given. Zeros are kept.
func Assemble[T interface{ Add(T) T }](rows, columns int, entries []Triplet[T]) (*Matrix[T], error) {
	if err := validateShape(rows, columns); err != nil {
		return nil, err
	}
	if int64(len(entries)) > math.MaxInt32 {
		return nil, invalid("%d entries are too many", len(entries))
	}
	byRow := newBuckets[T](columns, rows, len(entries))
	for k, e := range entries {
		if e.Row < 0 || e.Row >= rows || e.Column < 0 || e.Column >= columns {
			return nil, invalid("entry %d is at (%d, %d) in a %d×%d matrix", k, e.Row, e.Column, rows, columns)
		}
		byRow.count(int32(e.Row))
	}
	byRow.reserve()
	for _, e := range entries {
		byRow.place(int32(e.Column), int32(e.Row), e.Value)
	}
	m := byRow.matrix().Transpose()
	addDuplicates(m)
	return m, nil
}

// addDuplicates merges the neighbouring entries of a column that share a row.
func addDuplicates[T interface{ Add(T) T }](m *Matrix[T]) {
	var kept, from int32
	for j := range m.Columns {
		for p := from; p < m.Start[j+1]; p++ {
			if p > from && m.Index[p] == m.Index[kept-1] {
				m.Value[kept-1] = m.Value[kept-1].Add(m.Value[p])
				continue
			}
			m.Index[kept], m.Value[kept] = m.Index[p], m.Value[p]
			kept++
		}
		from, m.Start[j+1] = m.Start[j+1], kept
	}
	m.Index, m.Value = m.Index[:kept], m.Value[:kept]
}

// buckets sorts entries by column, stably: count each entry, reserve, then place each.
// While placing, Start[j+1] is column j's next free position.
type buckets[T any] struct{ Matrix[T] }

func newBuckets[T any](rows, columns, entries int) *buckets[T] {
	pattern := Pattern{rows, columns, make([]int32, columns+2), make([]int32, entries)}
	return &buckets[T]{Matrix[T]{pattern, make([]T, entries)}}
}

func (b *buckets[T]) count(column int32) { b.Start[column+2]++ }

func (b *buckets[T]) reserve() {
	for j := 2; j < len(b.Start); j++ {
		b.Start[j] += b.Start[j-1]
	}
}

func (b *buckets[T]) place(row, column int32, value T) {
	p := b.Start[column+1]
	b.Start[column+1] = p + 1
	b.Index[p], b.Value[p] = row, value
}

func (b *buckets[T]) matrix() *Matrix[T] {
	b.Start = b.Start[:b.Columns+1]
	return &b.Matrix
}
