package smps

import (
	"errors"
	"fmt"
	"slices"

	"github.com/xprec/xprec/internal/format/modeltext"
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
	case !isColumn && c.RHSName != "" && string(column) != c.RHSName && !textfile.IsWord(column, "rhs"):
		return fmt.Errorf("%s is neither a column nor the right-hand side of the core file", textfile.Quote(column))
	case !c.isRow(row):
		return unknown("row", row)
	case err != nil:
		return err
	case given.IsInf():
		return errors.New("only a bound may be infinite")
	case isObjective && !isColumn:
		return errors.New("a random objective constant is not supported")
	case isObjective:
		e := element{field: Cost, column: j}
		return r.change(e, r.combine(c.value(e), given))
	case isColumn:
		e := element{Entry, i, j}
		return r.change(e, r.combine(c.value(e), given))
	}
	return r.changeRightHandSide(i, given)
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

// changeBound reads a bound of type UP, LO or FX.
func (r *stochReader) changeBound(kind, column, text []byte) error {
	j, ok := r.core.columns[string(column)]
	if !ok {
		return unknown("column", column)
	}
	given, err := modeltext.ParseSide(text)
	if err != nil {
		return err
	}
	warn := func(format string) { r.warnings.Add(r.scanner, format, nil) }
	for _, side := range []struct {
		field     Field
		otherKind string
		sign      int
	}{{Lower, "up", -1}, {Upper, "lo", +1}} {
		if textfile.IsWord(kind, side.otherKind) {
			continue
		}
		e := element{field: side.field, column: j}
		bound := r.combine(r.core.value(e), given.Bound(side.sign, warn))
		if bound.IsInf() && bound.Sign() != side.sign {
			return errors.New("the bound is infinite on the wrong side")
		}
		if err := r.change(e, bound); err != nil {
			return err
		}
	}
	return nil
}

// change gives e a value in the current outcome.
func (r *stochReader) change(e element, value num.Number) error {
	if !r.stages.isSecond(e) {
		if value.Equal(r.core.value(e)) {
			return nil // a root scenario may repeat the core
		}
		return errors.New("this number belongs to the first stage, which cannot be random")
	}
	c := r.claims[e]
	switch {
	case c == nil:
		c = &claim{place: int32(len(r.elements)), variable: r.variable}
		r.claims[e] = c
		r.elements = append(r.elements, e)
	case c.variable != r.variable:
		return fmt.Errorf("this number already has a distribution, from line %d", c.variable.line)
	case c.latest == r.outcome:
		return errors.New("this number is given twice in one outcome")
	}
	c.latest = r.outcome
	r.outcome.changes = append(r.outcome.changes, change{c.place, int32(len(r.values))})
	r.values = append(r.values, value)
	return nil
}

func (s *stages) isSecond(e element) bool {
	if e.field == Entry || e.field == RowLower || e.field == RowUpper {
		return s.secondRow[e.row]
	}
	return s.secondColumn[e.column]
}
