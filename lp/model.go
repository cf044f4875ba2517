package lp

import "github.com/xprec/xprec/internal/model/problem"

// Model is a linear program. Its zero value is an empty one, to be minimized.
//
// Rows and columns keep the order in which they were added, and each has a name
// of its own, though a row and a column may share one. A method that returns an
// error leaves the model as it was.
//
// A Model is safe for concurrent use. A solve works on the model as it stood at
// the call. A Model must not be copied; use [Model.Clone].
type Model problem.Store

// Sense says whether the objective is to be minimized or maximized.
type Sense int

// The senses. The zero value is Minimize.
const (
	Minimize Sense = iota
	Maximize
)

// Term is a coefficient of a row with its column's name, or of a column with
// its row's name.
type Term struct {
	Coefficient Number
	Name        string
}

// Times returns the term with the given coefficient and name.
func Times[V Value](coefficient V, name string) Term { return Term{Num(coefficient), name} }

// Column is a copy of one of a model's variables.
type Column struct {
	Cost   Number
	Bounds Bounds
	// Terms holds the nonzero coefficients, in the order of the rows.
	Terms []Term
}

// Row is a copy of one of a model's constraints.
type Row struct {
	Bounds Bounds
	// Terms holds the nonzero coefficients, in the order of the columns.
	Terms []Term
}

func (m *Model) store() *problem.Store { return (*problem.Store)(m) }

// Clone returns a model that starts equal to m and changes independently.
func (m *Model) Clone() *Model {
	return (*Model)(problem.NewStore(m.store().Snapshot(), m.Warnings()...))
}

// Warnings returns what was doubtful in the file that m was read from, such as
// integer variables that were relaxed. They stay through edits and clones, and
// come first in a solution's Warnings.
func (m *Model) Warnings() []string { return m.store().Warnings() }

// Rows returns the number of rows.
func (m *Model) Rows() int { return m.store().Summary().Rows }

// Columns returns the number of columns.
func (m *Model) Columns() int { return m.store().Summary().Columns }

// RowNames returns a copy of the rows' names, in order.
func (m *Model) RowNames() []string { return append([]string{}, m.store().Snapshot().RowNames...) }

// ColumnNames returns a copy of the columns' names, in order.
func (m *Model) ColumnNames() []string {
	return append([]string{}, m.store().Snapshot().ColumnNames...)
}

// Sense returns the objective's sense.
func (m *Model) Sense() Sense {
	if m.store().Summary().Maximize {
		return Maximize
	}
	return Minimize
}

// Offset returns the objective's constant.
func (m *Model) Offset() Number { return Number{exact: m.store().Summary().Offset} }

// Row returns the row with the given name.
func (m *Model) Row(name string) (Row, error) {
	line, err := m.line(rowKind, name)
	return Row{line.Bounds, line.Terms}, err
}

// Column returns the column with the given name.
func (m *Model) Column(name string) (Column, error) { return m.line(columnKind, name) }

func (m *Model) line(k kind, name string) (line Column, err error) {
	err = m.store().View(func(d *problem.Draft) error {
		i, err := k.find(d, name)
		if err != nil {
			return err
		}
		stored := k.lines(d).At(i)
		line = Column{Cost: Number{exact: stored.Cost}, Bounds: boundsOf(stored.Lower, stored.Upper)}
		for across, value := range d.Terms(k.lines(d), i) {
			line.Terms = append(line.Terms, Term{Number{exact: value}, across})
		}
		return nil
	})
	return line, err
}

// Coefficient returns the matrix's entry in a row and a column, which may be 0.
func (m *Model) Coefficient(row, column string) (value Number, err error) {
	err = m.store().View(func(d *problem.Draft) error {
		i, j, err := findEntry(d, row, column)
		if err == nil {
			value.exact = d.Get(i, j)
		}
		return err
	})
	return value, err
}

// kind tells rows from columns, in code that treats them alike.
type kind bool

const (
	rowKind    kind = true
	columnKind kind = false
)

func (k kind) lines(d *problem.Draft) *problem.Lines {
	if k == rowKind {
		return &d.Rows
	}
	return &d.Columns
}

func (k kind) find(d *problem.Draft, name string) (int32, error) {
	i, ok := k.lines(d).Find(name)
	if !ok {
		return 0, k.errorAt(name, "", ErrUnknownName)
	}
	return i, nil
}

// errorAt places err in a line of this kind, where another may cross it.
func (k kind) errorAt(name, across string, err error) error {
	if k == rowKind {
		return errorAt(name, across, err)
	}
	return errorAt(across, name, err)
}

func findEntry(d *problem.Draft, row, column string) (i, j int32, err error) {
	if i, err = rowKind.find(d, row); err == nil {
		j, err = columnKind.find(d, column)
	}
	return i, j, err
}
