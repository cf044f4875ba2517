package mps

import (
	"bytes"
	"fmt"
	"strconv"

	"github.com/xprec/xprec/internal/format/modeltext"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/lp"
)

// ReadBasis reads a file in the format of [WriteBasis], for p as it is in its own
// file. The basis may be that of a similar model: it skips the names that p
// lacks, and returns how many it met in all and how many of those it skipped.
func ReadBasis(s *textfile.Scanner, p *problem.Named, file modeltext.Written) (start *lp.WarmStart, names, skipped int, _ error) {
	r := newBasisReader(p, file)
	begun, ended := false, false
	for s.Scan() {
		line := s.Line()
		fields := textfile.Fields(nil, line)
		switch {
		case len(fields) == 0 || line[0] == '*':
		case ended:
			return nil, 0, 0, s.Errorf("the basis goes on after ENDATA")
		case !begun && !textfile.IsWord(fields[0], "name"):
			return nil, 0, 0, s.Errorf("expected a basis in MPS format, which starts with NAME, or a JSON solution of xprec")
		case !begun:
			begun = true
		case textfile.IsWord(fields[0], "endata"):
			ended = true
		default:
			if err := r.read(line, fields); err != nil {
				return nil, 0, 0, s.Wrap(err)
			}
		}
	}
	if err := s.Err(); err != nil {
		return nil, 0, 0, err
	}
	if !ended {
		return nil, 0, 0, s.Errorf("the basis ends without ENDATA")
	}
	return r.warmStart(), r.names, r.skipped, nil
}

type basisReader struct {
	p    *problem.Named
	file modeltext.Written
	// columns and rows find a place by any name that it may have in a basis file.
	columns, rows           map[string]int
	columnStatus, rowStatus map[int]lp.BasisStatus
	names, skipped          int
}

func newBasisReader(p *problem.Named, file modeltext.Written) *basisReader {
	if len(file.Columns) != p.Columns+len(file.RangedRows) || len(file.Rows) < p.Rows {
		file = modeltext.WrittenAsIs(p)
	}
	spelled := alphabet().Spell(p)
	r := &basisReader{
		p: p, file: file, columnStatus: map[int]lp.BasisStatus{}, rowStatus: map[int]lp.BasisStatus{},
		columns: placesOf(spelled.Columns, p.ColumnNames, file.Columns), rows: placesOf(spelled.Rows, p.RowNames, file.Rows),
	}
	for i, label := range file.Rows {
		if label == "" {
			r.rows["C"+strconv.Itoa(i+1)] = i
		}
	}
	return r
}

// placesOf maps names to places. Later lists take precedence.
func placesOf(lists ...[]string) map[string]int {
	places := make(map[string]int, len(lists[0]))
	for _, names := range lists {
		for k, name := range names {
			places[name] = k
		}
	}
	return places
}

// read takes a line of a code, a column and perhaps a row. Clp may add a value.
func (r *basisReader) read(line []byte, fields [][]byte) error {
	column, row := lp.Basic, lp.BasisStatus("")
	switch string(bytes.ToUpper(fields[0])) {
	case "XU":
		row = lp.AtUpper
	case "XL":
		row = lp.AtLower
	case "UL":
		column = lp.AtUpper
	case "LL":
		column = lp.AtLower
	case "BS":
	default:
		return fmt.Errorf("%s is none of XU, XL, UL, LL and BS", textfile.Quote(fields[0]))
	}
	if len(fields) < 2 || row != "" && len(fields) < 3 {
		return fmt.Errorf("%s lacks a name", fields[0])
	}
	first, second := string(fields[1]), string(fields[min(2, len(fields)-1)])
	// In fixed places a name may hold blanks.
	if fixedFirst, fixedSecond := fieldAt(line, 4), fieldAt(line, 14); r.knows(fixedFirst, fixedSecond, row != "") && isFixedBasisLine(line) {
		first, second = fixedFirst, fixedSecond
	}
	r.set(r.columns, r.columnStatus, first, column)
	if row != "" {
		r.set(r.rows, r.rowStatus, second, row)
	}
	return nil
}

func fieldAt(line []byte, start int) string {
	const width = 8
	return string(bytes.TrimSpace(line[min(start, len(line)):min(start+width, len(line))]))
}

func isFixedBasisLine(line []byte) bool {
	for _, gap := range [...]int{0, 3, 12, 13, 22} {
		if gap < len(line) && line[gap] != ' ' {
			return false
		}
	}
	return true
}

func (r *basisReader) knows(column, row string, hasRow bool) bool {
	_, isColumn := r.columns[column]
	_, isRow := r.rows[row]
	return isColumn && (isRow || !hasRow)
}

func (r *basisReader) set(places map[string]int, statuses map[int]lp.BasisStatus, name string, status lp.BasisStatus) {
	r.names++
	if k, known := places[name]; known {
		statuses[k] = status
	} else {
		r.skipped++
	}
}

// warmStart folds each auxiliary column into the row whose slack it is.
func (r *basisReader) warmStart() *lp.WarmStart {
	for k, i := range r.file.RangedRows {
		if _, tight := r.rowStatus[i]; tight {
			r.rowStatus[i] = lp.AtLower
			if status, listed := r.columnStatus[r.p.Columns+k]; listed {
				r.rowStatus[i] = status
			}
		}
	}
	return &lp.WarmStart{ColumnBasis: byName(r.p.ColumnNames, r.columnStatus), RowBasis: byName(r.p.RowNames, r.rowStatus)}
}

func byName(names []string, statuses map[int]lp.BasisStatus) map[string]lp.BasisStatus {
	named := make(map[string]lp.BasisStatus, len(statuses))
	for k, status := range statuses {
		if k < len(names) {
			named[names[k]] = status
		}
	}
	return named
}
