package lp

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/sparse"
)

// FromDense returns the model to minimize cost·x, with the activity of row a[i]
// within rows[i] and x[j] within columns[j]. Nil columns mean x ≥ 0. The rows
// are named R0, R1, … and the columns C0, C1, …. The arguments are copied.
func FromDense[V Value](cost []V, a [][]V, rows, columns []Bounds) (*Model, error) {
	for i, row := range a {
		if len(row) != len(cost) {
			return nil, errorAt(rowName(i), "", invalid("%d coefficients for %d costs", len(row), len(cost)))
		}
	}
	b, err := newBuilder(cost, len(a), rows, columns)
	if err != nil {
		return nil, err
	}
	for j := range cost {
		for i, row := range a {
			b.add(i, Num(row[j]))
		}
		b.endColumn()
	}
	return b.model()
}

// FromSparse is [FromDense] for a matrix in compressed columns.
func FromSparse[V Value](cost []V, a *sparse.Matrix[V], rows, columns []Bounds) (*Model, error) {
	if a == nil {
		return nil, errorAt("", "", invalid("nil matrix"))
	}
	if err := a.Validate(); err != nil {
		return nil, errorAt("", "", fmt.Errorf("%w: %w", ErrInvalid, err))
	}
	if a.Columns != len(cost) {
		return nil, errorAt("", "", invalid("%d columns for %d costs", a.Columns, len(cost)))
	}
	b, err := newBuilder(cost, a.Rows, rows, columns)
	if err != nil {
		return nil, err
	}
	b.Index, b.Value = make([]int32, 0, len(a.Value)), make([]num.Number, 0, len(a.Value))
	for j := range cost {
		index, values := a.Column(j)
		for p, i := range index {
			b.add(int(i), Num(values[p]))
		}
		b.endColumn()
	}
	return b.model()
}

func rowName(i int) string    { return "R" + strconv.Itoa(i) }
func columnName(j int) string { return "C" + strconv.Itoa(j) }

// builder fills a problem's matrix a column at a time, and keeps the first error.
type builder struct {
	problem.Named
	err error
}

func newBuilder[V Value](cost []V, rowCount int, rows, columns []Bounds) (*builder, error) {
	if columns == nil {
		columns = slices.Repeat([]Bounds{AtLeast(0)}, len(cost))
	}
	if len(rows) != rowCount || len(columns) != len(cost) {
		return nil, errorAt("", "", invalid("bounds on %d rows and %d columns for a %d×%d matrix",
			len(rows), len(columns), rowCount, len(cost)))
	}
	b := new(builder)
	b.Rows, b.Columns, b.Start = len(rows), len(columns), []int32{0}
	b.RowNames, b.RowLower, b.RowUpper = b.lines(rowKind, rowName, rows)
	b.ColumnNames, b.Lower, b.Upper = b.lines(columnKind, columnName, columns)
	b.Cost = make([]num.Number, len(cost))
	for j, v := range cost {
		c := Num(v)
		b.Cost[j] = c.exact
		b.fail(errorAt("", b.ColumnNames[j], c.checkFinite()))
	}
	return b, b.err
}

func (b *builder) lines(k kind, name func(int) string, bounds []Bounds) (names []string, lower, upper []num.Number) {
	names, lower, upper = make([]string, len(bounds)), make([]num.Number, len(bounds)), make([]num.Number, len(bounds))
	for i, v := range bounds {
		names[i], lower[i], upper[i] = name(i), v.Lower.exact, v.Upper.exact
		b.fail(k.errorAt(names[i], "", v.check(k)))
	}
	return names, lower, upper
}

func (b *builder) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

func (b *builder) add(i int, x Number) {
	switch err := x.checkFinite(); {
	case err != nil:
		b.fail(errorAt(b.RowNames[i], b.ColumnNames[len(b.Start)-1], err))
	case len(b.Index) == math.MaxInt32:
		b.fail(errorAt("", "", invalid("more than %d nonzeros", len(b.Index))))
	case !x.exact.IsZero():
		b.Index, b.Value = append(b.Index, int32(i)), append(b.Value, x.exact)
	}
}

func (b *builder) endColumn() { b.Start = append(b.Start, int32(len(b.Index))) }

func (b *builder) model() (*Model, error) {
	if b.err != nil {
		return nil, b.err
	}
	return (*Model)(problem.NewStore(&b.Named)), nil
}
