package smps

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/num"
)

// element is a number of the core. The row or column that its field lacks is 0.
type element struct {
	field       Field
	row, column int
}

// claim ties a random element to the one variable that may change it.
type claim struct {
	place    int32
	variable *variable
	latest   *outcome
}

// value returns an element's value in the core.
func (c *core) value(e element) num.Number {
	if e.field != Entry {
		return Vectors(&c.Problem)[e.field][e.row+e.column]
	}
	rows, values := c.Column(e.column)
	if p, ok := slices.BinarySearch(rows, int32(e.row)); ok {
		return values[p]
	}
	return num.Number{}
}

// changeEntry reads a cost, a matrix entry or a right-hand side.
func (r *stochReader) changeEntry(column, row, text []byte) error {
	c := r.core
	given, err := parse(text)
	j, isColumn := c.columns[string(column)]
	i := c.rows[string(row)]
	isObjective := string(row) == c.ObjectiveName
	switch {
	case !isColumn && string(column) == c.RangesName:
		return errors.New("random ranges are not supported")
	case !isColumn && !c.isRightHandSide(column):
		return fmt.Errorf("%s is neither a column of the core file nor its right-hand side, %s", textfile.Quote(column), cmp.Or(c.RHSName, "RHS"))
	case !c.isRow(row):
		return unknown("row", row)
	case err != nil:
		return err
	case given.IsInf():
		return errors.New("only a bound may be infinite")
	case isObjective && !isColumn:
		return errors.New("a random objective constant is not supported")
	case isObjective && !r.stages.secondColumn[j]:
		return r.changeFirstCost(j, given)
	case isObjective:
		e := element{field: Cost, column: j}
		return r.change(e, r.combine(c.value(e), given))
	case isColumn:
		if string(column) == c.RHSName {
			r.warnings.Add(r.scanner, "%s is read as the column, though the right-hand side has that name too", column)
		}
		e := element{Entry, i, j}
		return r.change(e, r.combine(c.value(e), given))
	}
	return r.changeRightHandSide(i, given)
}

// changeFirstCost records the difference from the core, for [expectFirstCosts].
func (r *stochReader) changeFirstCost(column int, given num.Number) error {
	old := r.core.Cost[column]
	e, difference := element{field: Cost, column: column}, r.combine(old, given).Sub(old)
	if difference.IsZero() && r.claims[e] == nil {
		return nil // a root scenario may repeat the core
	}
	r.warnings.Add(r.scanner, "column %s is of the first stage, so its random cost counts by its expected value", []byte(r.core.ColumnNames[column]))
	r.setFirstCost(r.outcome, column, difference)
	_, err := r.claim(e)
	return err
}

func (r *stochReader) setFirstCost(o *outcome, column int, difference num.Number) {
	if r.firstCosts[o] == nil {
		r.firstCosts[o] = map[int]num.Number{}
	}
	r.firstCosts[o][column] = difference
}

// changeRightHandSide moves a row's finite sides together, so that it keeps its range.
func (r *stochReader) changeRightHandSide(row int, given num.Number) error {
	lower, upper := r.core.RowLower[row], r.core.RowUpper[row]
	var old num.Number
	switch {
	case lower.IsInf() && upper.IsInf():
		return fmt.Errorf("row %q has no finite right-hand side in the core file", r.core.RowNames[row])
	case lower.IsInf():
		old = upper
	case upper.IsInf() || lower.Equal(upper):
		old = lower
	case r.core.IsLP:
		return fmt.Errorf("row %q has two sides in the core file, so either may be meant: make it two rows", r.core.RowNames[row])
	default:
		old = r.core.RangedRHS[r.core.RowNames[row]]
	}
	shift := r.combine(old, given).Sub(old)
	for _, field := range []Field{RowLower, RowUpper} {
		e := element{field: field, row: row}
		if side := r.core.value(e); !side.IsInf() {
			if err := r.change(e, side.Add(shift)); err != nil {
				return err
			}
		}
	}
	return nil
}

// boundKind is a type of bound. One without a value opens the sides that it sets.
type boundKind struct{ setsLower, setsUpper, hasValue bool }

func parseBoundKind(word []byte) (_ boundKind, ok bool) {
	kind := boundKind{
		setsLower: textfile.IsAnyWord(word, "lo", "li", "fx", "mi", "fr"),
		setsUpper: textfile.IsAnyWord(word, "up", "ui", "fx", "pl", "fr"),
		hasValue:  !textfile.IsAnyWord(word, "mi", "pl", "fr"),
	}
	return kind, kind.setsLower || kind.setsUpper
}

// changeBound reads "type [set] column [value]".
func (r *stochReader) changeBound(fields [][]byte) (err error) {
	kind, _ := parseBoundKind(fields[0])
	at := r.boundColumn(fields)
	j, ok := r.core.columns[string(fields[at])]
	switch {
	case !ok:
		return unknown("column", fields[at])
	case len(fields) > at+2 || kind.hasValue && len(fields) != at+2:
		return errors.New("expected a bound's type, set, column and value")
	}
	lower, upper := num.Inf(-1), num.Inf(1)
	if kind.hasValue {
		if lower, upper, err = r.parseBound(kind, j, fields[at+1]); err != nil {
			return err
		}
	}
	if kind.setsLower {
		err = r.change(element{field: Lower, column: j}, lower)
	}
	if kind.setsUpper && err == nil {
		err = r.change(element{field: Upper, column: j}, upper)
	}
	return err
}

// boundColumn returns the field of a bound's line that names its column: the set's name is optional.
func (r *stochReader) boundColumn(fields [][]byte) int {
	if len(fields) == 2 || r.core.isColumn(fields[1]) && !r.core.isColumn(fields[2]) {
		return 1
	}
	return 2
}

// parseBound returns the bounds of column j that text gives, of those that kind sets.
func (r *stochReader) parseBound(kind boundKind, j int, text []byte) (lower, upper num.Number, _ error) {
	given, err := r.core.infinity.ParseSide(text)
	if err != nil {
		return lower, upper, err
	}
	warn := func(format string) { r.warnings.Add(r.scanner, format, nil) }
	switch {
	case !kind.setsUpper:
		given.Value = given.Bound(-1, warn)
	case !kind.setsLower:
		given.Value = given.Bound(1, warn)
	}
	if kind.setsLower {
		lower = r.combine(r.core.Lower[j], given.Value)
	}
	if kind.setsUpper {
		upper = r.combine(r.core.Upper[j], given.Value)
	}
	if lower == num.Inf(1) || upper == num.Inf(-1) {
		return lower, upper, errors.New("the bound is infinite on the wrong side")
	}
	return lower, upper, nil
}

// change gives e a value in the current outcome.
func (r *stochReader) change(e element, value num.Number) error {
	if !r.stages.isSecond(e) {
		if value.Equal(r.core.value(e)) {
			return nil // a root scenario may repeat the core
		}
		return errors.New("this number belongs to the first stage, which cannot be random")
	}
	c, err := r.claim(e)
	if err != nil {
		return err
	}
	if int(c.place) == len(r.elements) {
		r.elements = append(r.elements, e)
	}
	r.outcome.changes = append(r.outcome.changes, change{c.place, int32(len(r.values))})
	r.values = append(r.values, value)
	return nil
}

// claim ties e to the current outcome. A new claim has the next place in r.elements.
func (r *stochReader) claim(e element) (*claim, error) {
	c := r.claims[e]
	switch {
	case c == nil:
		c = &claim{place: int32(len(r.elements)), variable: r.variable}
		r.claims[e] = c
	case c.variable != r.variable:
		return nil, fmt.Errorf("this number already has a distribution, from line %d", c.variable.line)
	case c.latest == r.outcome:
		return nil, errors.New("this number is given twice in one outcome")
	}
	c.latest = r.outcome
	return c, nil
}

func (s *stages) isSecond(e element) bool {
	if e.field == Entry || e.field == RowLower || e.field == RowUpper {
		return s.secondRow[e.row]
	}
	return s.secondColumn[e.column]
}
