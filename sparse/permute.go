package sparse

// Transpose returns mᵀ. The matrix must be valid.
func (m *Matrix[T]) Transpose() *Matrix[T] {
	t := newBuckets[T](m.Columns, m.Rows, len(m.Index))
	for _, i := range m.Index {
		t.count(i)
	}
	t.reserve()
	for j := range m.Columns {
		rows, values := m.Column(j)
		for k, i := range rows {
			t.place(int32(j), i, values[k])
		}
	}
	return t.matrix()
}

// Permute returns the matrix whose entry (i, j) is m's entry (rows[i], columns[j]).
// A nil permutation keeps the order.
func (m *Matrix[T]) Permute(rows, columns []int32) (*Matrix[T], error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	newRow, err := invert(rows, m.Rows, "row")
	if err != nil {
		return nil, err
	}
	newColumn, err := invert(columns, m.Columns, "column")
	if err != nil {
		return nil, err
	}
	// Scatter into the transpose, because transposing back sorts each column.
	t := newBuckets[T](m.Columns, m.Rows, len(m.Index))
	for _, i := range m.Index {
		t.count(newRow[i])
	}
	t.reserve()
	for j := range m.Columns {
		index, values := m.Column(j)
		for k, i := range index {
			t.place(newColumn[j], newRow[i], values[k])
		}
	}
	return t.matrix().Transpose(), nil
}

// invert returns the inverse of a permutation of n rows or columns; nil is the identity.
func invert(perm []int32, n int, kind string) ([]int32, error) {
	inverse := make([]int32, n)
	for k := range inverse {
		inverse[k] = int32(k)
	}
	if perm == nil {
		return inverse, nil
	}
	if len(perm) != n {
		return nil, invalid("a permutation of length %d for %d %ss", len(perm), n, kind)
	}
	seen := make([]bool, n)
	for k, old := range perm {
		if old < 0 || int(old) >= n || seen[old] {
			return nil, invalid("%s %d of the permutation is repeated or out of range", kind, old)
		}
		seen[old], inverse[old] = true, int32(k)
	}
	return inverse, nil
}
