package smps

import (
	"errors"
	"fmt"
	"slices"

	"github.com/xprec/xprec/internal/format/textfile"
)

// stages says which of the core's rows and columns belong to the second stage.
type stages struct {
	periods                 []string
	secondRow, secondColumn []bool
}

// timeReader reads a time file. An implicit one gives each period's first row
// and column; an explicit one gives each row's and column's period.
type timeReader struct {
	stages
	core     *core
	scanner  *textfile.Scanner
	warnings textfile.Warnings
	section  string

	firstRow, firstColumn   int    // where an implicit file starts the first period; -1 for the objective
	listedRow, listedColumn []bool // in an explicit file
}

func readTime(path string, c *core) (_ *stages, warnings []string, _ error) {
	s, err := textfile.Open(path)
	if err != nil {
		return nil, nil, err
	}
	defer s.Close()
	r := &timeReader{core: c, scanner: s}
	r.secondRow, r.secondColumn = make([]bool, c.Rows), make([]bool, c.Columns)
	r.listedRow, r.listedColumn = make([]bool, c.Rows), make([]bool, c.Columns)
	if err := scanSections(s, r); err != nil {
		return nil, nil, err
	}
	if err := r.validate(); err != nil {
		return nil, nil, &textfile.Error{File: path, Err: err}
	}
	r.warnOfUnlisted()
	return &r.stages, r.warnings.List, nil
}

func (r *timeReader) header(fields [][]byte) (bool, error) {
	isPeriods := textfile.IsWord(fields[0], "periods") && len(fields) <= 2 && r.section == ""
	switch {
	case isPeriods:
		r.section = "periods"
	case len(fields) == 1 && textfile.IsWord(fields[0], "rows"):
		r.section = "rows"
	case len(fields) == 1 && textfile.IsAnyWord(fields[0], "columns", "cols"):
		r.section = "columns"
	default:
		return false, nil
	}
	return true, nil
}

func (r *timeReader) data(fields [][]byte) error {
	switch {
	case r.section == "": // the TIME line, or a title
		return nil
	case r.section == "periods" && len(fields) == 1:
		return r.addPeriod(fields[0])
	case r.section == "periods" && len(fields) == 3:
		return r.startPeriod(fields[0], fields[1], fields[2])
	case r.section == "periods":
		return errors.New("expected a column, a row and a period")
	case len(fields) != 2:
		return errors.New("expected a name and a period")
	}
	return r.assign(fields[0], fields[1])
}

func (r *timeReader) addPeriod(name []byte) error {
	switch {
	case slices.Contains(r.periods, string(name)):
		return fmt.Errorf("period %s is given twice", textfile.Quote(name))
	case len(r.periods) == 2:
		return fmt.Errorf("period %s is a third stage: only two-stage problems are supported", textfile.Quote(name))
	}
	r.periods = append(r.periods, string(name))
	return nil
}

func (r *timeReader) startPeriod(column, row, name []byte) error {
	if err := r.addPeriod(name); err != nil {
		return err
	}
	switch {
	case !r.core.isColumn(column):
		return unknown("column", column)
	case !r.core.isRow(row):
		return unknown("row", row)
	}
	j := r.core.columns[string(column)]
	i, isConstraint := r.core.rows[string(row)]
	if !isConstraint {
		i = -1
	}
	if len(r.periods) == 1 {
		r.firstRow, r.firstColumn = i, j
		return nil
	}
	return r.startSecondPeriod(i, j)
}

// startSecondPeriod gives it all from row i and column j on. The first period may
// name the same row, if it has none of its own.
func (r *timeReader) startSecondPeriod(i, j int) error {
	switch {
	case j < r.firstColumn || i < r.firstRow:
		return fmt.Errorf("period %q starts before period %q in the core file: list the periods in order of time, and the core's rows and columns likewise",
			r.periods[1], r.periods[0])
	case i < 0:
		return errors.New("the second period cannot start at the objective")
	case j == r.firstColumn:
		r.warnings.Add(r.scanner, "both periods start at column %s, which is taken for the second", []byte(r.core.ColumnNames[j]))
	}
	for ; i < r.core.Rows; i++ {
		r.secondRow[i] = true
	}
	for ; j < r.core.Columns; j++ {
		r.secondColumn[j] = true
		if r.core.IsLP && r.core.Cost[j].IsZero() {
			r.warnings.Add(r.scanner, "column %s is taken for the second period, as an LP file orders its columns by first mention; PERIODS EXPLICIT leaves no doubt",
				[]byte(r.core.ColumnNames[j]))
		}
	}
	return nil
}

func (r *timeReader) assign(name, period []byte) error {
	stage, err := r.stage(period)
	if err != nil {
		return err
	}
	kind, index, second, listed := "row", r.core.rows, r.secondRow, r.listedRow
	if r.section == "columns" {
		kind, index, second, listed = "column", r.core.columns, r.secondColumn, r.listedColumn
	}
	k, known := index[string(name)]
	switch {
	case !known && kind == "row" && r.core.isRow(name): // the objective
	case !known:
		return unknown(kind, name)
	case listed[k] && second[k] != (stage == 1):
		return fmt.Errorf("%s %s is in both periods", kind, textfile.Quote(name))
	default:
		second[k], listed[k] = stage == 1, true
	}
	return nil
}

// warnOfUnlisted warns of what an explicit file leaves out, if it lists anything in the first period.
func (r *timeReader) warnOfUnlisted() {
	warn := func(kind string, names []string, second, listed []bool) {
		listsFirst, unlisted := false, -1
		for k := range slices.Backward(names) {
			listsFirst = listsFirst || listed[k] && !second[k]
			if !listed[k] && !second[k] {
				unlisted = k
			}
		}
		if listsFirst && unlisted >= 0 {
			r.warnings.AddAt(r.scanner.Name(), 0, kind+" %s has no period, and is taken for the first", []byte(names[unlisted]))
		}
	}
	warn("row", r.core.RowNames, r.secondRow, r.listedRow)
	warn("column", r.core.ColumnNames, r.secondColumn, r.listedColumn)
}

// stage returns 0 for the first period and 1 for the second.
func (s *stages) stage(period []byte) (int, error) {
	stage := slices.Index(s.periods, string(period))
	if stage < 0 {
		return 0, fmt.Errorf("period %s is not among the time file's PERIODS", textfile.Quote(period))
	}
	return stage, nil
}

func (r *timeReader) validate() error {
	if len(r.periods) != 2 {
		return fmt.Errorf("expected PERIODS with two periods, but found %d", len(r.periods))
	}
	if !slices.Contains(r.secondColumn, true) {
		return errors.New("the second period has no columns")
	}
	for j, second := range r.secondColumn {
		rows, _ := r.core.Column(j)
		for _, i := range rows {
			if second && !r.secondRow[i] {
				return fmt.Errorf("column %q of the second period has an entry in row %q of the first: the periods are out of order, or divided wrongly",
					r.core.ColumnNames[j], r.core.RowNames[i])
			}
		}
	}
	return nil
}

func unknown(kind string, name []byte) error {
	return fmt.Errorf("%s %s is not in the core file", kind, textfile.Quote(name))
}
