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
	core    *core
	section string
}

func readTime(path string, c *core) (*stages, error) {
	s, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	r := &timeReader{core: c}
	r.secondRow, r.secondColumn = make([]bool, c.Rows), make([]bool, c.Columns)
	if err := scanSections(s, r); err != nil {
		return nil, err
	}
	if err := r.validate(); err != nil {
		return nil, &textfile.Error{File: path, Err: err}
	}
	return &r.stages, nil
}

func (r *timeReader) header(fields [][]byte) (bool, error) {
	isPeriods := textfile.IsWord(fields[0], "periods") && len(fields) <= 2 && r.section == ""
	switch {
	case isPeriods:
		r.section = "periods"
	case len(fields) == 1 && textfile.IsWord(fields[0], "rows"):
		r.section = "rows"
	case len(fields) == 1 && textfile.IsWord(fields[0], "columns"):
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
	case len(r.periods) == 1:
		return nil
	}
	firstRow, ok := r.core.rows[string(row)]
	if !ok {
		return errors.New("the second period cannot start at the objective")
	}
	for i := firstRow; i < r.core.Rows; i++ {
		r.secondRow[i] = true
	}
	for j := r.core.columns[string(column)]; j < r.core.Columns; j++ {
		r.secondColumn[j] = true
	}
	return nil
}

func (r *timeReader) assign(name, period []byte) error {
	stage, err := r.stage(period)
	if err != nil {
		return err
	}
	if r.section == "columns" {
		if !r.core.isColumn(name) {
			return unknown("column", name)
		}
		r.secondColumn[r.core.columns[string(name)]] = stage == 1
	} else if i, ok := r.core.rows[string(name)]; ok {
		r.secondRow[i] = stage == 1
	} else if !r.core.isRow(name) {
		return unknown("row", name)
	}
	return nil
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
				return fmt.Errorf("column %q of the second period has an entry in row %q of the first",
					r.core.ColumnNames[j], r.core.RowNames[i])
			}
		}
	}
	return nil
}

func unknown(kind string, name []byte) error {
	return fmt.Errorf("%s %s is not in the core file", kind, textfile.Quote(name))
}
