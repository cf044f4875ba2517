package lp

import (
	"slices"
	"sync/atomic"
)

// ColumnIndex returns the position of a column in the solution's vectors.
func (s *Solution[T]) ColumnIndex(name string) (int, error) { return s.index(columnKind, name) }

// RowIndex returns the position of a row in the solution's vectors.
func (s *Solution[T]) RowIndex(name string) (int, error) { return s.index(rowKind, name) }

// PrimalOf returns a column's value. Like the other look-ups by name, it fails
// with [ErrInvalid] if the status has no such vector.
func (s *Solution[T]) PrimalOf(column string) (T, error) {
	return s.lookUp(columnKind, column, "primal values", func() []T { return s.Primal })
}

// ReducedCostOf returns a column's reduced cost.
func (s *Solution[T]) ReducedCostOf(column string) (T, error) {
	return s.lookUp(columnKind, column, "reduced costs", func() []T { return s.ReducedCost })
}

// DualOf returns a row's dual value: the objective's rate of change with the
// side that holds the row.
func (s *Solution[T]) DualOf(row string) (T, error) {
	return s.lookUp(rowKind, row, "dual values", func() []T { return s.Dual })
}

// ActivityOf returns a row's value.
func (s *Solution[T]) ActivityOf(row string) (T, error) {
	return s.lookUp(rowKind, row, "activities", func() []T { return s.Activity })
}

func (s *Solution[T]) lookUp(k kind, name, what string, vector func() []T) (value T, err error) {
	i, err := s.index(k, name)
	if err != nil {
		return value, err
	}
	if i >= len(vector()) {
		return value, k.errorAt(name, "", invalid("a solution with status %q has no %s", s.Status, what))
	}
	return vector()[i], nil
}

func (s *Solution[T]) index(k kind, name string) (int, error) {
	var i int
	switch {
	case s == nil:
		return -1, errorAt("", "", invalid("nil solution"))
	case k == rowKind:
		i = s.rowIndex.find(s.RowNames, name)
	default:
		i = s.columnIndex.find(s.ColumnNames, name)
	}
	if i < 0 {
		return -1, k.errorAt(name, "", ErrUnknownName)
	}
	return i, nil
}

// nameIndex finds names through a map that is built at the first look-up.
type nameIndex struct {
	positions atomic.Value // of map[string]int
}

// find returns the position of name among names, or -1.
func (x *nameIndex) find(names []string, name string) int {
	positions, ok := x.positions.Load().(map[string]int)
	if !ok {
		positions = make(map[string]int, len(names))
		for i, name := range names {
			positions[name] = i
		}
		x.positions.Store(positions)
	}
	if i, ok := positions[name]; ok && i < len(names) && names[i] == name {
		return i
	}
	return slices.Index(names, name) // the owner may have changed the names since
}
