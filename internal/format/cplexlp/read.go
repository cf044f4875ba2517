// Package cplexlp reads and writes the CPLEX LP format, in the dialects of
// CPLEX, Gurobi, HiGHS, GLPK, Clp, PuLP and Pyomo.
package cplexlp

import (
	"bytes"
	"errors"
	"slices"
	"strconv"

	"github.com/xprec/xprec/internal/format/modeltext"
	"github.com/xprec/xprec/internal/format/nametable"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/sparse"
)

type reader struct {
	cursor
	warnings textfile.Warnings
	notes    modeltext.Notes
	p        *problem.Named

	section        section
	refused        string
	capitalHeaders bool

	columnNames    nametable.Table
	columns        []column
	negativeUppers []modeltext.Mention // bounds below 0 on columns that had no lower bound yet
	labels         nametable.Table
	byRow          sparse.Matrix[num.Number] // a column for each row, in the file's order
	pace           modeltext.Pace
}

type column struct {
	entry              int32 // 1 plus the place of its last entry in byRow
	hasLower, hasUpper bool
}

// Read parses s as an LP file whose objective's sense is on the line that [Start] found.
func Read(s *textfile.Scanner, startLine int) (_ *problem.Named, warnings []string, _ error) {
	r := &reader{cursor: cursor{scanner: s}, p: new(problem.Named)}
	r.onComment = r.readComment
	for r.nextLine() && s.Number() < startLine {
	}
	if err := r.readSections(); err != nil {
		if failure := s.Err(); failure != nil && len(r.rest) == 0 {
			return nil, nil, failure // which is why the text ended early
		}
		return nil, nil, s.Wrap(err)
	}
	if err := r.checkEnd(); err != nil {
		return nil, nil, err
	}
	r.finish()
	if err := r.notes.Restore(r.p); err != nil {
		return nil, nil, &textfile.Error{File: s.Name(), Err: err}
	}
	return r.p, r.warnings.List, nil
}

func (r *reader) readSections() error {
	err := r.readObjective()
	for err == nil && r.section != end && r.skip() {
		if h, rest := r.peekHeader(); h != nil {
			r.enter(h, rest)
			continue
		}
		switch r.section {
		case objective:
			err = r.expected("+, - or Subject To")
		case constraints:
			err = r.readConstraint()
		case bounds:
			err = r.readBound()
		case integers, binaries:
			err = r.readInteger()
		default:
			err = modeltext.Unsupported(r.refused)
		}
	}
	return err
}

func (r *reader) enter(h *header, rest []byte) {
	if h.first == "user" {
		r.warn(modeltext.WarnUserCuts)
	}
	if r.section == objective {
		r.pace = modeltext.StartPace(r.scanner)
	}
	r.section, r.refused, r.capitalHeaders = h.section, h.refused, r.rest[0] < 'a'
	r.rest = trimLeft(rest)
}

// checkEnd scans to the end of the file, and judges whether it is whole.
func (r *reader) checkEnd() error {
	for r.skip() {
		r.warn(modeltext.WarnTrailing)
		r.rest = nil
	}
	switch err := r.scanner.Err(); {
	case err != nil || r.section == end:
		return err
	case r.scanner.Unended():
		return r.scanner.Wrap(errors.New("the file ends in the middle of a line and without End, so it may be cut short"))
	}
	r.warn("the file has no End, so it may be cut short")
	return nil
}

func (r *reader) readComment(comment []byte) {
	r.notes.Read(comment)
	text := bytes.Trim(comment, "*\\ \t")
	for _, prefix := range []string{"Problem name:", "Problem:"} {
		if name, found := bytes.CutPrefix(text, []byte(prefix)); found && r.p.Name == "" {
			r.p.Name = string(bytes.TrimSpace(name))
		}
	}
	if value, found := bytes.CutPrefix(text, []byte("constant term = ")); found && r.section == objective {
		if constant, err := num.Parse(value); err == nil && !constant.IsInf() {
			r.p.Offset = r.p.Offset.Add(constant)
			r.warn("the objective's constant is taken from this comment of GLPK's; other solvers would leave it out")
		}
	}
}

func (r *reader) warn(format string) { r.warnings.Add(r.scanner, format, nil) }

// takeColumn takes a column's name, and returns its number.
func (r *reader) takeColumn() (int, error) {
	n := nameLength(r.rest)
	switch {
	case r.peek() == '[':
		return 0, errQuadratic()
	case n == 0:
		return 0, r.expected("a column's name")
	case len(r.columns) >= modeltext.MaxCount:
		return 0, modeltext.ErrTooLarge
	}
	name := r.take(n)
	j, added := r.columnNames.Add(name)
	if !added {
		return j, nil
	}
	// Text pasted from a paper would otherwise become part of a name.
	if !textfile.IsASCII(name) && bytes.ContainsAny(name, "−–≤≥×·") {
		return 0, errors.New(textfile.Quote(name) + " holds a typographic operator: use +, -, <= and >=")
	}
	if numberLength(name) == len(name) {
		r.warnings.Add(r.scanner, "the number %s is read as a column's name, as HiGHS may write one", name)
	}
	if len(r.columns) == cap(r.columns) {
		r.columns, r.p.Cost = slices.Grow(r.columns, len(r.columns)), slices.Grow(r.p.Cost, len(r.columns))
	}
	r.columns, r.p.Cost = append(r.columns, column{}), append(r.p.Cost, num.Number{})
	return j, nil
}

func errQuadratic() error { return modeltext.Unsupported("quadratic terms") }

func (r *reader) finish() {
	p := r.p
	r.nameRows()
	modeltext.ExtendBounds(p)
	p.ColumnNames = r.columnNames.Names
	r.byRow.Rows, r.byRow.Columns = len(p.ColumnNames), len(p.RowNames)
	r.byRow.Start = append(r.byRow.Start, int32(len(r.byRow.Index)))
	p.Matrix = *r.byRow.Transpose()
	modeltext.Tidy(&p.Matrix)
	for _, at := range r.negativeUppers {
		if j := at.Column; !r.columns[j].hasLower && p.Upper[j].Sign() < 0 {
			r.warnings.AddAt(r.scanner.Name(), at.Line,
				"column %s has a negative upper bound, and keeps its lower bound of 0", []byte(p.ColumnNames[j]))
		}
	}
	foldAuxiliaries(p)
}

// nameRows calls a row without a label of its own c and its number.
func (r *reader) nameRows() {
	var name []byte
	for i, label := range r.p.RowNames {
		if label != "" {
			continue
		}
		name = strconv.AppendInt(append(name[:0], 'c'), int64(i+1), 10)
		k, added := r.labels.Add(name)
		for !added {
			name = append(name, '_')
			k, added = r.labels.Add(name)
		}
		r.p.RowNames[i] = r.labels.Names[k]
	}
}
