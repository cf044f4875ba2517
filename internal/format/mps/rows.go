package mps

import (
	"errors"
	"fmt"
	"slices"

	"github.com/xprec/xprec/internal/format/modeltext"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/num"
)

func (r *reader) parseRow(fields [][]byte) error {
	if len(fields) < 2 || len(fields) > 2 && fields[2][0] != '$' {
		return errors.New("expected a row's type and name")
	}
	if !textfile.IsAnyWord(fields[0], "e", "l", "g", "n") {
		return errors.New("unknown row type " + textfile.Quote(fields[0]) + ": expected N, L, G or E")
	}
	r.record.kind, r.record.name = fields[0][0]|('a'-'A'), fields[1]
	return nil
}

func (r *reader) addRow() error {
	if len(r.rows) >= modeltext.MaxCount {
		return modeltext.ErrTooLarge
	}
	if _, added := r.rowNames.Add(r.record.name); !added {
		return errors.New("row " + textfile.Quote(r.record.name) + " is declared twice")
	}
	r.rows = append(r.rows, row{kind: r.record.kind})
	return nil
}

// closeRows chooses the objective. Until finishRows, RowLower holds the
// right-hand sides and RowUpper the ranges, in the order of r.rows.
func (r *reader) closeRows() error {
	if r.closed {
		return nil
	}
	r.closed = true
	f := &r.file
	f.RowLower, f.RowUpper = make([]num.Number, len(r.rows)), make([]num.Number, len(r.rows))
	r.openColumns()
	if f.ObjectiveName != "" {
		r.objective = r.rowNames.Find([]byte(f.ObjectiveName))
		if r.objective < 0 || r.rows[r.objective].kind != 'n' {
			return fmt.Errorf("OBJNAME names %s, which is not an N row", textfile.Quote([]byte(f.ObjectiveName)))
		}
		return nil
	}
	r.objective = slices.IndexFunc(r.rows, func(row row) bool { return row.kind == 'n' })
	if r.objective < 0 {
		r.objective = len(r.rows)
	} else {
		f.ObjectiveName = r.rowNames.Names[r.objective]
	}
	return nil
}

// matrixRow returns the number that row i has once the objective is taken out.
func (r *reader) matrixRow(i int) int32 {
	if i > r.objective {
		i--
	}
	return int32(i)
}

// parseSides reads a line of RHS or RANGES, whose set need not have a name.
func (r *reader) parseSides(fields [][]byte) error {
	r.record.name = fields[0]
	err := r.parseEntries(fields[1:])
	if err == nil {
		return nil
	}
	r.record.name = nil
	errUnnamed := r.parseEntries(fields)
	if errUnnamed == nil || len(fields) == 2 || len(fields)%2 == 0 && r.rowNames.Find(fields[0]) >= 0 {
		return errUnnamed
	}
	return err
}

// inFirstSet reports whether the record belongs to the set *first, which the
// first name sets. A record with no name continues the set before it.
func (r *reader) inFirstSet(first *string, warning string) bool {
	name := r.record.name
	if *first == "" {
		*first = string(name)
	}
	if name != nil {
		r.inLaterSet = string(name) != *first
	}
	if r.inLaterSet {
		r.warnings.Add(r.scanner, warning, name)
	}
	return !r.inLaterSet
}

func (r *reader) setRHS() error {
	if !r.inFirstSet(&r.file.RHSName, "only the first RHS set is used, so %s is ignored") {
		return nil
	}
	for _, e := range r.record.entries {
		row := &r.rows[e.row]
		if row.hasRHS {
			r.warnRow("row %s has its right-hand side set twice; the last one holds", e.row)
		}
		isOpenSide := row.kind == 'n' && e.row != r.objective ||
			row.kind == 'l' && e.Value.Sign() > 0 || row.kind == 'g' && e.Value.Sign() < 0
		if e.Value.IsInf() && !isOpenSide {
			return fmt.Errorf("row %s cannot have the right-hand side %v", r.quoteRow(e.row), e.Value)
		}
		row.hasRHS = true
		r.file.RowLower[e.row] = e.Value
		if isOpenSide && row.kind != 'n' {
			r.file.RowLower[e.row] = e.RowSide(e.Value.Sign(), r.warn)
		}
	}
	return nil
}

func (r *reader) setRanges() error {
	if !r.inFirstSet(&r.file.RangesName, "only the first RANGES set is used, so %s is ignored") {
		return nil
	}
	for _, e := range r.record.entries {
		row := &r.rows[e.row]
		if row.kind == 'n' {
			r.warnRow("the range on the N row %s is ignored", e.row)
			continue
		}
		if row.hasRange {
			r.warnRow("row %s has its range set twice; the last one holds", e.row)
		}
		row.hasRange = true
		r.file.RowUpper[e.row] = e.RowSide(e.Value.Sign(), r.warn)
	}
	return nil
}

func (r *reader) warnRow(format string, i int) {
	r.warnings.Add(r.scanner, format, []byte(r.rowNames.Names[i]))
}

func (r *reader) quoteRow(i int) string { return textfile.Quote([]byte(r.rowNames.Names[i])) }

func (r *reader) finishRows() {
	f := &r.file
	f.RowNames = r.rowNames.Names
	if r.objective < len(r.rows) {
		f.Offset = f.RowLower[r.objective].Neg()
	}
	for i, row := range r.rows {
		if row.hasRange {
			if f.RangedRHS == nil {
				f.RangedRHS = make(map[string]num.Number)
			}
			f.RangedRHS[f.RowNames[i]] = f.RowLower[i]
		}
		f.RowLower[i], f.RowUpper[i] = row.sides(f.RowLower[i], f.RowUpper[i])
	}
	if i := r.objective; i < len(r.rows) {
		f.RowNames = slices.Delete(f.RowNames, i, i+1)
		f.RowLower, f.RowUpper = slices.Delete(f.RowLower, i, i+1), slices.Delete(f.RowUpper, i, i+1)
	}
	f.Rows = len(f.RowNames)
}

func (row row) sides(rhs, span num.Number) (lower, upper num.Number) {
	switch {
	case row.kind == 'n' || rhs.IsInf():
		return num.Inf(-1), num.Inf(1)
	case row.kind == 'e' && !row.hasRange:
		return rhs, rhs
	case row.kind == 'l' && !row.hasRange:
		return num.Inf(-1), rhs
	case !row.hasRange:
		return rhs, num.Inf(1)
	case row.kind == 'l' || row.kind == 'e' && span.Sign() < 0:
		return rhs.Sub(span.Abs()), rhs
	}
	return rhs, rhs.Add(span.Abs())
}
