// Package mps reads and writes the MPS format, free or fixed.
//
// The reader makes one pass. It splits a line at blanks, and falls back on the
// fixed columns where that gives no valid record; after the first name with a
// blank in it, it tries the fixed columns first.
package mps

import (
	"bytes"
	"errors"

	"github.com/xprec/xprec/internal/format/modeltext"
	"github.com/xprec/xprec/internal/format/nametable"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
)

// File is the content of an MPS file.
type File struct {
	*problem.Named
	// RHSName, RangesName and BoundsName name the sets that were used; "" if none had a name.
	RHSName, RangesName, BoundsName string
	// RangedRHS has the right-hand side of each row with a range, by name.
	RangedRHS map[string]num.Number
	Warnings  []string
	// IsLP marks a model that came from an LP file instead, and so has no sets.
	IsLP bool
}

type reader struct {
	scanner  *textfile.Scanner
	warnings textfile.Warnings
	notes    modeltext.Notes
	infinity modeltext.Infinity
	file     File

	section section
	refused string // what the lines of an unsupported section would be
	fields  [][]byte
	fixed   [][]byte
	spaced  bool // some name has a blank in it
	record  record

	senseGiven   bool
	wasMaximized bool // by lp_solve's comment
	inLaterSet   bool // the last set named in this section is not the first
	rowTable
	columnTable
}

// rowTable has an entry for each line of ROWS, the objective's included.
type rowTable struct {
	rowNames  nametable.Table
	rows      []row
	objective int  // its place in rows; len(rows) if there is none
	closed    bool // no more rows may come
}

type row struct {
	kind             byte // 'n', 'l', 'g' or 'e'
	hasRHS, hasRange bool
	lastColumn       int32 // 1 plus the last column with an entry here
}

// record is a parsed line of data.
type record struct {
	kind       byte      // of a row or a marker; 0 for a column's entries
	bound      boundKind // of a bound
	name       []byte    // of a row, a column or a set
	column     int       // of a bound; -1 if it is not in COLUMNS
	columnName []byte
	side       modeltext.Side
	entries    []entry
}

type entry struct {
	row int
	modeltext.Side
}

// Read parses all of s as MPS.
func Read(s *textfile.Scanner, options modeltext.Options) (*File, error) {
	r := &reader{scanner: s, infinity: options.Infinity, file: File{Named: new(problem.Named)}}
	for r.section != end && s.Scan() {
		if err := r.readLine(s.Line()); err != nil {
			return nil, s.Wrap(err)
		}
	}
	if err := r.readTrailer(); err != nil {
		return nil, err
	}
	if err := r.finishColumns(); err != nil {
		return nil, err
	}
	r.finishRows()
	if r.wasMaximized && !r.senseGiven {
		r.warnings.AddAt(s.Name(), 0, "lp_solve negated this model's objective, which was to be maximized; its -wfmps would keep it", nil)
	}
	if options.Written != nil {
		*options.Written = modeltext.WrittenAsIs(r.file.Named)
	}
	if err := r.notes.Restore(r.file.Named); err != nil {
		return nil, &textfile.Error{File: s.Name(), Err: err}
	}
	r.file.SetInteger(func(j int) bool { return r.flags[j]&(isMarkedInteger|hasIntegerBound) != 0 })
	r.file.Warnings = r.warnings.List
	return &r.file, nil
}

func (r *reader) readLine(line []byte) error {
	r.fields = textfile.Fields(r.fields, line)
	switch {
	case len(r.fields) == 0:
		return nil
	case line[0] == '*':
		r.readComment(line[1:])
		return nil
	case len(r.fields) == 1 || !textfile.IsBlank(line[0]) || r.section < rows:
		if isHeader, err := r.readHeader(line); isHeader {
			return err
		}
	}
	switch r.section {
	case title:
		return nil
	case name, objectiveSense, objectiveName:
		return r.readSetting(r.fields, line)
	case unsupported:
		return modeltext.Unsupported(r.refused)
	}
	if err := r.parseEitherLayout(line); err != nil {
		switch {
		case string(r.fields[0]) == "*": // an indented comment
			return nil
		case r.section == bounds && r.parseBoundOnNewColumn():
			return r.setBound()
		}
		return err
	}
	return r.apply()
}

func (r *reader) readComment(comment []byte) {
	r.notes.Read(comment)
	r.wasMaximized = r.wasMaximized || string(bytes.TrimSpace(comment)) == "<meta origsense='MAX'>"
	if !r.senseGiven && textfile.IsWord(bytes.TrimSpace(comment), "sense:maximize") {
		r.file.Maximize = true
		r.warn("the objective is maximized, as this comment of PuLP's says; other solvers would minimize it")
	}
}

// parseEitherLayout fills r.record, and changes nothing in the model.
func (r *reader) parseEitherLayout(line []byte) error {
	if r.spaced && r.splitFixed(line) {
		err := r.parse(r.fixed)
		if err != nil && r.parse(r.fields) == nil {
			return nil
		}
		return err
	}
	err := r.parse(r.fields)
	if err == nil || !r.splitFixed(line) || r.parse(r.fixed) != nil {
		return err
	}
	for _, field := range r.fixed {
		r.spaced = r.spaced || bytes.IndexByte(field, ' ') >= 0
	}
	return nil
}

func (r *reader) parse(fields [][]byte) error {
	switch r.section {
	case rows:
		return r.parseRow(fields)
	case columns:
		return r.parseColumn(fields)
	case bounds:
		return r.parseBound(fields)
	}
	return r.parseSides(fields)
}

func (r *reader) apply() error {
	switch r.section {
	case rows:
		return r.addRow()
	case columns:
		return r.addColumnEntries()
	case bounds:
		return r.setBound()
	case rhs:
		return r.setRHS()
	}
	return r.setRanges()
}

// readTrailer scans to the end, where a compressed file has its checksum and
// some writers put a quadratic objective.
func (r *reader) readTrailer() error {
	s := r.scanner
	for s.Scan() {
		r.fields = textfile.Fields(r.fields, s.Line())
		if len(r.fields) == 0 || r.fields[0][0] == '*' {
			continue
		}
		if k := lookUpKeyword(r.fields[0]); k != nil && k.section == unsupported {
			return s.Wrap(modeltext.Unsupported(k.refused))
		}
		r.warn(modeltext.WarnTrailing)
	}
	if err := s.Err(); err != nil || r.section == end {
		return err
	}
	return s.Wrap(errors.New("the file ends without ENDATA, so it may be cut short"))
}

func (r *reader) warn(format string) { r.warnings.Add(r.scanner, format, nil) }

// parseEntries reads pairs of a row's name and a number into r.record.
func (r *reader) parseEntries(fields [][]byte) error {
	r.record.entries = r.record.entries[:0]
	for ; len(fields) > 0; fields = fields[2:] {
		i := r.rowNames.Find(fields[0])
		switch {
		case i < 0 && fields[0][0] == '$' && len(r.record.entries) > 0:
			return nil
		case i < 0:
			return errors.New("row " + textfile.Quote(fields[0]) + " is not declared in ROWS")
		case len(fields) == 1:
			return errors.New("row " + textfile.Quote(fields[0]) + " has no value")
		}
		side, err := r.parseValue(fields[1])
		if err != nil {
			return err
		}
		r.record.entries = append(r.record.entries, entry{i, side})
	}
	if len(r.record.entries) == 0 {
		return errors.New("expected a row and a value after the name")
	}
	return nil
}

func (r *reader) parseValue(text []byte) (modeltext.Side, error) {
	if r.section != columns {
		return r.infinity.ParseSide(text)
	}
	x, err := num.Parse(text)
	if err != nil || x.IsInf() {
		err = modeltext.NumberError(text, err)
	}
	return modeltext.Side{Value: x}, err
}
