// Package nl reads linear models in AMPL's .nl format, text or binary, and writes
// the .sol file that answers one. See David Gay, "Writing .nl Files" and "Hooking
// Your Solver to AMPL".
package nl

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/xprec/xprec/internal/format/formula"
	"github.com/xprec/xprec/internal/format/modeltext"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/sparse"
)

// File is a model, and what its solution has to repeat.
type File struct {
	*problem.Named
	Header   *Header
	Warnings []string
}

// Read returns the model in s, with the names from the .row and .col files beside
// path, unless that is "". After an error, Header is still set if it was reached.
func Read(s *textfile.Scanner, path string) (File, error) {
	header, in, err := open(s)
	if err != nil {
		return File{Header: header}, err
	}
	r := &reader{in: in, header: header, p: new(problem.Named), names: readNames(path, header),
		seen: map[segment]uint64{}, defined: map[int]linear{}, constants: map[int]num.Number{}}
	if err := r.readSegments(); err != nil {
		return File{Header: header}, in.locate(r.within(explainEnd(err)))
	}
	if err := r.finish(); err != nil {
		return File{Header: header}, &textfile.Error{File: s.Name(), Err: err}
	}
	r.warnOfWhole(s)
	return File{r.p, header, append(r.warnings.List, r.names.warnings...)}, nil
}

// reader allocates by what it has read, never by a count that the file declares.
type reader struct {
	in       input
	header   *Header
	p        *problem.Named
	names    names
	warnings textfile.Warnings

	current segment
	seen    map[segment]uint64 // a bit for each of 64 segments in a row, which keeps it small
	// entries has the objective as one more row.
	entries   []sparse.Triplet[num.Number]
	constants map[int]num.Number // by row
	// What the header counts, to tell a file that ends between two segments.
	rowEntries, costEntries, objectives int

	defined map[int]linear
	terms   []term // the stack of the expression being read
	credit  int64  // see spend
}

// segment names a part of the file by its letter, and its row, objective or variable.
type segment struct {
	letter byte
	index  int
}

func (r *reader) readSegments() error {
	for {
		r.current = segment{}
		if err := r.in.next(); err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
		letter, err := r.in.letter()
		if err == nil {
			err = r.readSegment(letter)
		}
		if err != nil {
			return err
		}
	}
}

func (r *reader) readSegment(letter byte) (err error) {
	h := r.header
	switch letter {
	case 'C':
		return r.readRowTree()
	case 'O':
		return r.readObjective()
	case 'V':
		return r.readDefinition()
	case 'J':
		return r.readCoefficients(letter, "constraint", h.Rows)
	case 'G':
		return r.readCoefficients(letter, "objective", h.objectives)
	case 'r':
		r.p.RowLower, r.p.RowUpper, err = r.readBounds(letter, h.Rows)
	case 'b':
		r.p.Lower, r.p.Upper, err = r.readBounds(letter, h.Columns)
	case 'x', 'd':
		return r.skipStartingPoint()
	case 'k', 'K':
		return r.skipColumnCounts()
	case 'S':
		return r.readSuffix()
	case 'F':
		return modeltext.Unsupported("imported functions")
	default:
		return fmt.Errorf("%q starts no segment of an .nl file", rune(letter))
	}
	return err
}

// within adds to err the constraint or objective that is being read.
func (r *reader) within(err error) error {
	switch at := r.current; at.letter {
	case 'C', 'J':
		return fmt.Errorf("constraint %s: %w", textfile.Quote([]byte(r.names.row(at.index))), err)
	case 'O', 'G':
		return fmt.Errorf("objective %s: %w", textfile.Quote([]byte(r.names.objective(at.index))), err)
	}
	return err
}

// index reads the number of one of so many things, from 0.
func (r *reader) index(thing string, things int) (int, error) {
	n, err := r.in.integer(r.header.integerSize)
	if err == nil && (n < 0 || n >= int64(things)) {
		err = fmt.Errorf("there is no %s %d: the header declares %d", thing, n, things)
	}
	return int(n), err
}

func (r *reader) count() (int, error) {
	n, err := r.in.integer(r.header.integerSize)
	if err == nil && (n < 0 || n > math.MaxInt32) {
		err = fmt.Errorf("%d is not a count", n)
	}
	return int(n), err
}

func (r *reader) finite() (num.Number, error) {
	x, err := r.in.number()
	if err == nil && x.IsInf() {
		err = errors.New("the number must be finite here")
	}
	return x, err
}

// repeat calls read on each of the next n records.
func (r *reader) repeat(n int, read func() error) error {
	for range n {
		if err := r.in.next(); err != nil {
			return err
		}
		if err := read(); err != nil {
			return err
		}
	}
	return nil
}

// begin starts the segment of the thing whose number comes next.
func (r *reader) begin(letter byte, thing string, things int) (int, error) {
	index, err := r.index(thing, things)
	if err != nil {
		return 0, err
	}
	return index, r.enter(segment{letter, index})
}

func (r *reader) enter(s segment) error {
	r.current = s
	group, bit := segment{s.letter, s.index / 64}, uint64(1)<<(s.index%64)
	if r.seen[group]&bit != 0 {
		return fmt.Errorf("the %c segment comes twice", s.letter)
	}
	r.seen[group] |= bit
	return nil
}

func (r *reader) readRowTree() error {
	row, err := r.begin('C', "constraint", r.header.Rows)
	if err != nil {
		return err
	}
	value, err := r.readLinear()
	r.addTerms(row, value.terms)
	if !value.constant.IsZero() {
		r.constants[row] = value.constant
	}
	return err
}

func (r *reader) readObjective() error {
	index, err := r.begin('O', "objective", r.header.objectives)
	if err != nil {
		return err
	}
	sense, err := r.count()
	if err != nil {
		return err
	}
	if sense > 1 {
		return errors.New("the sense is neither 0, to minimize, nor 1, to maximize")
	}
	value, err := r.readLinear()
	r.objectives++
	if index == 0 {
		r.p.Maximize, r.p.Offset = sense == 1, value.constant
		r.addTerms(r.header.Rows, value.terms)
	}
	return err
}

func (r *reader) addTerms(row int, terms []term) {
	if len(r.entries)+len(terms) > cap(r.entries) {
		r.entries = slices.Grow(r.entries, len(r.entries)) // append alone would copy five times over
	}
	for _, t := range terms {
		r.entries = append(r.entries, sparse.Triplet[num.Number]{Row: row, Column: t.column, Value: t.value})
	}
}

// readCoefficients reads the linear part of a constraint or an objective.
func (r *reader) readCoefficients(letter byte, thing string, things int) error {
	index, err := r.begin(letter, thing, things)
	if err != nil {
		return err
	}
	n, err := r.count()
	if err != nil {
		return err
	}
	if err := r.readTerms(n, r.header.Columns); err != nil {
		return err
	}
	value, err := r.pop(operand{})
	if letter == 'J' {
		r.rowEntries += n
		r.addTerms(index, value.terms)
		return err
	}
	r.costEntries += n
	if index == 0 {
		r.addTerms(r.header.Rows, value.terms)
	}
	return err
}

func (r *reader) readBounds(letter byte, n int) (lower, upper []num.Number, err error) {
	if err := r.enter(segment{letter: letter}); err != nil {
		return nil, nil, err
	}
	err = r.repeat(n, func() error {
		l, u, err := r.readSides()
		if err == nil && (l == num.Inf(1) || u == num.Inf(-1)) {
			err = errors.New("a lower bound cannot be +∞, nor an upper bound −∞")
		}
		lower, upper = append(lower, l), append(upper, u)
		return err
	})
	return lower, upper, err
}

func (r *reader) readSides() (lower, upper num.Number, err error) {
	const ranged, atMost, atLeast, free, fixed, complementary = '0', '1', '2', '3', '4', '5'
	lower, upper = num.Inf(-1), num.Inf(1)
	kind, err := r.in.letter()
	if err != nil {
		return lower, upper, err
	}
	switch kind {
	case ranged:
		if lower, err = r.in.number(); err == nil {
			upper, err = r.in.number()
		}
	case atMost:
		upper, err = r.in.number()
	case atLeast:
		lower, err = r.in.number()
	case free:
	case fixed:
		lower, err = r.in.number()
		upper = lower
	case complementary:
		err = modeltext.Unsupported(complementarity)
	default:
		err = fmt.Errorf("expected a kind of bound from 0 to 4, not %q", rune(kind))
	}
	return lower, upper, err
}

// skipValue reads a record of an index and a value that the model does not need.
func (r *reader) skipValue(isReal bool) (isZero bool, err error) {
	if _, err := r.count(); err != nil {
		return false, err
	}
	if isReal {
		x, err := r.in.number()
		return x.IsZero(), err
	}
	n, err := r.in.integer(r.header.integerSize)
	return n == 0, err
}

func (r *reader) skipStartingPoint() error {
	n, err := r.count()
	if err != nil {
		return err
	}
	return r.repeat(n, func() error {
		_, err := r.skipValue(true)
		return err
	})
}

func (r *reader) skipColumnCounts() error {
	n, err := r.in.integer(r.header.integerSize) // −1 without columns
	if err != nil {
		return err
	}
	return r.repeat(int(min(n, math.MaxInt32)), func() error {
		_, err := r.count()
		return err
	})
}

// readSuffix skips a suffix, unless it states a constraint that is not linear.
func (r *reader) readSuffix() error {
	const realValues = 4
	kind, err := r.count()
	if err != nil {
		return err
	}
	n, err := r.count()
	if err != nil {
		return err
	}
	name, err := r.in.word()
	if err != nil {
		return err
	}
	return r.repeat(n, func() error {
		isZero, err := r.skipValue(kind&realValues != 0)
		if err == nil && !isZero && (name == "sosno" || name == "sos") {
			err = modeltext.Unsupported("SOS constraints")
		}
		return err
	})
}

func (r *reader) checkWhole() error {
	var missing string
	switch h := r.header; {
	case len(r.p.Lower) < h.Columns:
		missing = "the variables' bounds"
	case len(r.p.RowLower) < h.Rows:
		missing = "the constraints' bounds"
	case r.objectives < h.objectives:
		missing = "an objective"
	case r.rowEntries < h.entries:
		missing = fmt.Sprintf("%d of the constraints' %d coefficients", h.entries-r.rowEntries, h.entries)
	case r.costEntries < h.costEntries:
		missing = fmt.Sprintf("%d of the objectives' %d coefficients", h.costEntries-r.costEntries, h.costEntries)
	default:
		return nil
	}
	return fmt.Errorf("%w: it lacks %s", errCutShort, missing)
}

func (r *reader) finish() error {
	if err := r.checkWhole(); err != nil {
		return err
	}
	h, p := r.header, r.p
	if err := r.assemble(); err != nil {
		return err
	}
	for i, constant := range r.constants {
		p.RowLower[i], p.RowUpper[i] = p.RowLower[i].Sub(constant), p.RowUpper[i].Sub(constant)
		if err := errors.Join(formula.Check(p.RowLower[i]), formula.Check(p.RowUpper[i])); err != nil {
			return err
		}
	}
	for j := h.firstBinary; j < h.firstBinary+h.binary; j++ {
		if p.Lower[j].Sign() < 0 {
			p.Lower[j] = num.Int(0)
		}
		if p.Upper[j].Cmp(num.Int(1)) > 0 {
			p.Upper[j] = num.Int(1)
		}
	}
	p.SetInteger(h.isInteger)
	r.names.give(p)
	return nil
}

// assemble sets the costs and the matrix.
func (r *reader) assemble() error {
	h, p := r.header, r.p
	p.Cost = make([]num.Number, h.Columns)
	entries := r.entries[:0]
	for _, e := range r.entries {
		if e.Row == h.Rows {
			p.Cost[e.Column] = p.Cost[e.Column].Add(e.Value)
		} else {
			entries = append(entries, e)
		}
	}
	matrix, err := sparse.Assemble(h.Rows, h.Columns, entries)
	if err != nil {
		return err
	}
	p.Matrix = *matrix
	modeltext.Tidy(&p.Matrix)
	return nil
}

func (r *reader) warnOfWhole(s *textfile.Scanner) {
	if r.header.Integers > 0 {
		r.warnings.AddAt(s.Name(), 0, modeltext.WarnInteger, nil)
	}
	if r.header.objectives > 1 {
		r.warnings.AddAt(s.Name(), 0, "only the first objective, %s, is used", []byte(r.p.ObjectiveName))
	}
	if s.Unended() {
		r.warnings.AddAt(s.Name(), s.Number(), "the last line has no line end, so its number may be cut short", nil)
	}
}
