package lp

import "github.com/xprec/xprec/internal/model/problem"

// RowName returns the name of row i, counted from 0 as in a solution's vectors, or "" if there is
// none. It takes constant time, so every edit can go by index: m.SetRowBounds(m.RowName(i), bounds).
func (m *Model) RowName(i int) string { return m.nameAt(rowKind, i) }

// ColumnName is [Model.RowName] for column j.
func (m *Model) ColumnName(j int) string { return m.nameAt(columnKind, j) }

// RowIndex returns the position of a row.
func (m *Model) RowIndex(name string) (int, error) { return m.positionOf(rowKind, name) }

// ColumnIndex returns the position of a column.
func (m *Model) ColumnIndex(name string) (int, error) { return m.positionOf(columnKind, name) }

func (m *Model) nameAt(k kind, position int) (name string) {
	_ = m.store().View(func(d *problem.Draft) error { // which has no error of its own
		name = k.lines(d).NameAt(position)
		return nil
	})
	return name
}

func (m *Model) positionOf(k kind, name string) (position int, err error) {
	position = -1
	err = m.store().View(func(d *problem.Draft) error {
		i, err := k.find(d, name)
		if err == nil {
			position = k.lines(d).Position(i)
		}
		return err
	})
	return position, err
}
