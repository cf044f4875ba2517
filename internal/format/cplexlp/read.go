// Package cplexlp reads and writes the CPLEX LP format, in the dialects of
// CPLEX, Gurobi, Xpress, HiGHS, SCIP, GLPK, Clp, PuLP and Pyomo.
package cplexlp

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/xprec/xprec/internal/format/modeltext"
	"github.com/xprec/xprec/internal/format/nametable"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/sparse"
)

type reader struct {
	cursor
	doubts
	warnings textfile.Warnings
	notes    modeltext.Notes
	p        *problem.Named

	senseLine      int
	section        section
	refused        string
	capitalHeaders bool
	hasPartial     bool // some column is a partial integer

	columnNames    nametable.Table
	columns        []column
	negativeUppers []modeltext.Mention // bounds below 0 on columns that had no lower bound yet
	integers       []modeltext.Mention // columns under Integers that had no upper bound yet
	labels         nametable.Table
	byRow          sparse.Matrix[num.Number] // a column for each row, in the file's order
	pace           modeltext.Pace
}

type column struct {
	entry              int32 // 1 plus the place of its last entry in byRow
	hasLower, hasUpper bool
	droppedBound       bool // a huge one was read as infinite
	isPlain            bool // some term has it, in a way that raises no doubt
	isSuspect          bool
	isInteger          bool
}

// Read parses s as an LP file, whose first lines start has seen.
func Read(s *textfile.Scanner, start *Start, options modeltext.Options) (_ *problem.Named, warnings []string, _ error) {
	r := &reader{cursor: cursor{scanner: s, infinity: options.Infinity}, p: new(problem.Named), senseLine: start.Line}
	r.onComment, r.glueOf = r.readComment, map[int]int{}
	for r.nextLine() && s.Number() < start.Line {
	}
	if err := r.readSections(); err != nil {
		return nil, nil, r.explain(err, start)
	}
	if err := r.checkEnd(); err != nil {
		return nil, nil, err
	}
	r.finish(options.Written)
	if err := r.notes.Restore(r.p); err != nil {
		return nil, nil, &textfile.Error{File: s.Name(), Err: err}
	}
	return r.p, r.warnings.List, nil
}

// explain returns a fault at the cursor, or the deeper cause of it if there is one.
func (r *reader) explain(fault error, start *Start) error {
	if len(r.rest) == 0 && r.scanner.Err() != nil {
		return r.scanner.Err() // which is why the text ended early
	}
	if len(r.rest) == 0 && r.comments.closer != "" {
		return r.unclosedComment()
	}
	if r.section == objective {
		return cmp.Or(start.OtherLanguage(r.scanner.Name()), r.scanner.Wrap(fault))
	}
	if bytes.HasSuffix(bytes.TrimSpace(r.scanner.Line()), []byte{';'}) {
		fault = fmt.Errorf("%w (a closing ; is of lp_solve's dialect)", fault)
	}
	return r.scanner.Wrap(fault)
}

func (r *reader) unclosedComment() error {
	return &textfile.Error{File: r.scanner.Name(), Line: r.opened, Err: errors.New("this comment is never closed with " + r.comments.closer)}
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
			err = r.enterLabelledRows()
		case constraints:
			err = r.readConstraint()
		case bounds:
			err = r.readBound()
		case generals, integers, binaries, partialIntegers:
			err = r.readInteger()
		default:
			err = modeltext.Unsupported(r.refused)
		}
	}
	return err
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
	case r.comments.closer != "":
		return r.unclosedComment()
	case r.scanner.Unended():
		return r.scanner.Wrap(errors.New("the file ends in the middle of a line and without End, so it may be cut short"))
	}
	r.warn("the file has no End, so it may be cut short")
	return nil
}

func (r *reader) readComment(comment []byte) {
	r.notes.Read(comment)
	if _, after, closed := bytes.Cut(comment, []byte(`*\`)); closed && comment[0] == '*' && len(bytes.Trim(after, "*\\ \t")) > 0 {
		r.warn(`the text after *\ is ignored: a comment that starts with \ runs to the end of its line`)
	}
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
	after := r.rest[n:]
	name := r.take(n)
	j, added := r.columnNames.Add(name)
	if !added {
		return j, nil
	}
	if len(r.columns) == cap(r.columns) {
		r.columns, r.p.Cost = slices.Grow(r.columns, len(r.columns)), slices.Grow(r.p.Cost, len(r.columns))
	}
	r.columns, r.p.Cost = append(r.columns, column{}), append(r.p.Cost, num.Number{})
	return j, r.checkNewName(name, after)
}

func errQuadratic() error { return modeltext.Unsupported("quadratic terms") }

func (r *reader) finish(written *modeltext.Written) {
	p := r.p
	p.ColumnNames = r.columnNames.Names
	if written != nil {
		*written = modeltext.WrittenAsIs(p)
	}
	r.nameRows()
	modeltext.ExtendBounds(p)
	r.byRow.Rows, r.byRow.Columns = len(p.ColumnNames), len(p.RowNames)
	r.byRow.Start = append(r.byRow.Start, int32(len(r.byRow.Index)))
	p.Matrix = *r.byRow.Transpose()
	modeltext.Tidy(&p.Matrix)
	r.warnOfDoubts()
	r.warnOfDefaultBounds()
	r.markIntegers()
	ranged := foldAuxiliaries(p)
	if written != nil {
		written.RangedRows = ranged
	}
}

// nameRows calls a row without a label of its own c and its number.
func (r *reader) nameRows() {
	if slices.Contains(r.p.RowNames, "") {
		r.p.RowNames = slices.Clone(r.p.RowNames) // a Written keeps the gaps
	}
	var name []byte
	for i, label := range r.p.RowNames {
		if label != "" {
			continue
		}
		name = appendDefaultName(name[:0], i)
		k, added := r.labels.Add(name)
		for !added {
			name = append(name, '_')
			k, added = r.labels.Add(name)
		}
		r.p.RowNames[i] = r.labels.Names[k]
	}
}

func appendDefaultName(text []byte, row int) []byte {
	return strconv.AppendInt(append(text, 'c'), int64(row+1), 10)
}

// IsDefaultName reports whether name is one that [Read] may give to a row, counted from 0, that has no label.
func IsDefaultName(name string, row int) bool {
	return strings.TrimRight(name, "_") == string(appendDefaultName(nil, row))
}
