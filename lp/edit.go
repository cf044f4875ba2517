package lp

import (
	"cmp"
	"slices"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
)

// AddColumn appends a variable. Its terms, if any, name existing rows; terms
// with the same name add up.
func (m *Model) AddColumn(name string, cost Number, bounds Bounds, terms ...Term) error {
	return m.add(columnKind, name, Column{cost, bounds, terms})
}

// AddRow appends a constraint. Its terms name existing columns; terms with the
// same name add up.
func (m *Model) AddRow(name string, bounds Bounds, terms ...Term) error {
	return m.add(rowKind, name, Column{Bounds: bounds, Terms: terms})
}

// DeleteColumn removes a column. Those after it move up by one.
func (m *Model) DeleteColumn(name string) error { return m.delete(columnKind, name) }

// DeleteRow removes a row. Those after it move up by one.
func (m *Model) DeleteRow(name string) error { return m.delete(rowKind, name) }

// SetColumnBounds replaces a column's bounds.
func (m *Model) SetColumnBounds(name string, bounds Bounds) error {
	return m.setBounds(columnKind, name, bounds)
}

// SetRowBounds replaces a row's bounds.
func (m *Model) SetRowBounds(name string, bounds Bounds) error {
	return m.setBounds(rowKind, name, bounds)
}

// SetCost replaces a column's cost.
func (m *Model) SetCost(column string, cost Number) error {
	if err := cost.checkFinite(); err != nil {
		return errorAt("", column, err)
	}
	return m.editLine(columnKind, column, func(d *problem.Draft, j int32) { d.Columns.Touch(j).Cost = cost.exact })
}

// SetCoefficient replaces the matrix's entry in a row and a column. Setting it
// to 0 deletes it.
func (m *Model) SetCoefficient(row, column string, value Number) error {
	if err := value.checkFinite(); err != nil {
		return errorAt(row, column, err)
	}
	return m.edit(func(d *problem.Draft) error {
		i, j, err := findEntry(d, row, column)
		if err == nil {
			d.Set(i, j, value.exact)
		}
		return err
	})
}

// SetSense replaces the objective's sense.
func (m *Model) SetSense(sense Sense) error {
	if sense != Minimize && sense != Maximize {
		return errorAt("", "", invalid("sense %d", sense))
	}
	return m.edit(func(d *problem.Draft) error {
		d.Maximize = sense == Maximize
		return nil
	})
}

// SetOffset replaces the objective's constant.
func (m *Model) SetOffset(offset Number) error {
	if err := offset.checkFinite(); err != nil {
		return errorAt("", "", err)
	}
	return m.edit(func(d *problem.Draft) error {
		d.Offset = offset.exact
		return nil
	})
}

func (m *Model) edit(change func(*problem.Draft) error) error {
	if m == nil {
		return errorAt("", "", invalid("nil model"))
	}
	return m.store().Edit(change)
}

func (m *Model) editLine(k kind, name string, change func(*problem.Draft, int32)) error {
	return m.edit(func(d *problem.Draft) error {
		i, err := k.find(d, name)
		if err == nil {
			change(d, i)
		}
		return err
	})
}

func (m *Model) delete(k kind, name string) error {
	return m.editLine(k, name, func(d *problem.Draft, i int32) { d.Delete(k.lines(d), i) })
}

func (m *Model) setBounds(k kind, name string, bounds Bounds) error {
	if err := bounds.check(k); err != nil {
		return k.errorAt(name, "", err)
	}
	return m.editLine(k, name, func(d *problem.Draft, i int32) {
		line := k.lines(d).Touch(i)
		line.Lower, line.Upper = bounds.Lower.exact, bounds.Upper.exact
	})
}

func (m *Model) add(k kind, name string, line Column) error {
	if name == "" {
		return errorAt("", "", invalid("empty name"))
	}
	if err := cmp.Or(line.Cost.checkFinite(), line.Bounds.check(k)); err != nil {
		return k.errorAt(name, "", err)
	}
	return m.edit(func(d *problem.Draft) error {
		if _, taken := k.lines(d).Find(name); taken {
			return k.errorAt(name, "", ErrDuplicateName)
		}
		entries, err := k.resolve(d, name, line.Terms)
		if err != nil {
			return err
		}
		i := k.lines(d).Add(problem.Line{
			Name: name, Cost: line.Cost.exact, Lower: line.Bounds.Lower.exact, Upper: line.Bounds.Upper.exact,
		})
		for _, e := range entries {
			if k == rowKind {
				d.Append(i, e.index, e.value)
			} else {
				d.Append(e.index, i, e.value)
			}
		}
		return nil
	})
}

// indexed is a term whose name has been looked up.
type indexed struct {
	index int32
	value num.Number
}

// resolve looks up the terms of a new line, and adds up those with one name.
func (k kind) resolve(d *problem.Draft, name string, terms []Term) ([]indexed, error) {
	across, entries := (!k).lines(d), make([]indexed, len(terms))
	for p, term := range terms {
		index, ok := across.Find(term.Name)
		if !ok {
			return nil, (!k).errorAt(term.Name, "", ErrUnknownName)
		}
		if err := term.Coefficient.checkFinite(); err != nil {
			return nil, k.errorAt(name, term.Name, err)
		}
		entries[p] = indexed{index, term.Coefficient.exact}
	}
	slices.SortFunc(entries, func(a, b indexed) int { return cmp.Compare(a.index, b.index) })
	distinct := entries[:0]
	for _, e := range entries {
		if last := len(distinct) - 1; last >= 0 && distinct[last].index == e.index {
			distinct[last].value = distinct[last].value.Add(e.value)
		} else {
			distinct = append(distinct, e)
		}
	}
	return distinct, nil
}
