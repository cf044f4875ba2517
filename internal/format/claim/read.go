package claim

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/xprec/xprec/internal/format/modeltext"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/lp"
)

// Read reads the solution of model at path, and tells its format by its content.
// A name that the model lacks is an error.
func Read(model *problem.Named, path string) (*Claim, error) {
	s, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	return Decode(model, s)
}

// Decode is [Read] from s.
func Decode(model *problem.Named, s *textfile.Scanner) (*Claim, error) {
	columns, rows := modelNames(model)
	r := &reader{Scanner: s, model: model}
	r.primal.names, r.primalRay.names, r.reducedCost.names = columns, columns, columns
	r.dual.names, r.dualRay.names, r.activity.names = rows, rows, rows

	const enough = 1 << 12
	err := r.formatOf(string(s.Peek(enough)))()
	for err == nil && s.Scan() { // a compressed file's checksum comes last
	}
	if err = cmp.Or(s.Err(), err); err != nil {
		return nil, err
	}
	return r.finish()
}

// reader holds the state that all formats share.
type reader struct {
	*textfile.Scanner
	model *problem.Named
	claim Claim

	primal, primalRay, dual, dualRay vector
	reducedCost, activity            vector
	hasFractions                     bool
}

// formatOf returns the method that reads a file with this start.
func (r *reader) formatOf(start string) func() error {
	start = strings.TrimSpace(start)
	first, _, _ := strings.Cut(start, "\n")
	first = strings.TrimSpace(first)
	switch {
	case strings.HasPrefix(first, "{"):
		return r.readJSON
	case strings.HasPrefix(first, "<?xml") || strings.HasPrefix(first, "<CPLEXSolution"):
		return r.readCPLEX
	case strings.HasPrefix(first, scipStatus) || strings.HasPrefix(first, scipObjective) || first == scipNone:
		return r.readSCIP
	case strings.HasPrefix(first, qsoptTitle):
		return r.readQSopt
	case isCSV(first):
		return r.readCSV
	case first == "Model status":
		return r.readHiGHS
	case first == "Columns":
		return r.readHiGHSTable
	case strings.HasPrefix(first, "Problem:"):
		return r.readGLPKReport
	case strings.HasPrefix(first, "c Problem:") || isGLPKHeader(strings.Fields(first)):
		return r.readGLPK
	case strings.Contains(first, clpTitle) && first[0] != '#':
		return r.readClp
	case isSoPlex(start):
		return r.readSoPlex
	}
	return r.readPairs
}

func (r *reader) finish() (*Claim, error) {
	c := &r.claim
	c.Primal, c.PrimalRay, c.Dual, c.DualRay = r.exact(&r.primal), r.exact(&r.primalRay), r.exact(&r.dual), r.exact(&r.dualRay)
	c.reducedCost, c.activity = r.reducedCost, r.activity
	if r.hasFractions {
		c.Digits = 0
	}
	if c.Status == "" && c.Primal == nil && c.Dual == nil {
		return nil, r.errorAt(0, errors.New("the file holds no solution"))
	}
	return c, nil
}

func (r *reader) exact(v *vector) *rational.Vector {
	if v.given == nil {
		return nil
	}
	for _, given := range v.given {
		if !given {
			r.claim.Absent++
		}
	}
	return new(rational.FromNumbers(v.values))
}

// boundedRows lists the rows that are not free. Other solvers drop those that are.
func (r *reader) boundedRows() (rows []int) {
	for i := range r.model.Rows {
		if !r.model.RowLower[i].IsInf() || !r.model.RowUpper[i].IsInf() {
			rows = append(rows, i)
		}
	}
	return rows
}

// next advances to the next line that is not blank, and returns it trimmed.
func (r *reader) next() (line string, ok bool) {
	for r.Scan() {
		if line := bytes.TrimSpace(r.Line()); len(line) > 0 {
			return string(line), true
		}
	}
	return "", false
}

// wrap places an error, if there is one, at the current line.
func (r *reader) wrap(err error) error {
	if err == nil {
		return nil
	}
	return r.Wrap(err)
}

func (r *reader) errorAt(line int, err error) error {
	return &textfile.Error{File: r.Name(), Line: line, Err: err}
}

func (r *reader) cutShort(expected string) error {
	return r.errorAt(r.Number(), fmt.Errorf("the file is cut short: expected %s", expected))
}

func quote(text string) string { return textfile.Quote([]byte(text)) }

func parseNumber(text string) (num.Number, error) {
	x, err := num.Parse([]byte(text))
	if err != nil || x.IsInf() {
		return x, modeltext.NumberError([]byte(text), err)
	}
	return x, nil
}

func (r *reader) setObjective(text string) error {
	x, err := parseNumber(strings.TrimSpace(text))
	if err == nil {
		r.claim.Objective = new(rational.FromNumber(x))
	}
	return err
}

// setStatus takes a solver's words for how it ended.
func (r *reader) setStatus(words string) {
	r.claim.Status = lp.Status(textfile.Printable(strings.ToLower(strings.TrimSpace(words))))
}

// vector collects the values of rows or of columns. It is absent until opened.
type vector struct {
	*names
	values []num.Number
	given  []bool
}

func (v *vector) open() {
	if v.given == nil {
		v.values, v.given = make([]num.Number, len(v.list)), make([]bool, len(v.list))
	}
}

// set gives the named entry of v a value.
func (r *reader) set(v *vector, name, text string) error {
	k, err := v.find(name)
	if err != nil || k == skipped {
		return err
	}
	return r.setAt(v, k, text)
}

// setGiven is set, except that it skips an empty text.
func (r *reader) setGiven(v *vector, name, text string) error {
	if text == "" {
		_, err := v.find(name)
		return err
	}
	return r.set(v, name, text)
}

func (r *reader) setAt(v *vector, k int, text string) (err error) {
	v.open()
	if v.given[k] {
		return fmt.Errorf("%s %s is given twice", v.kind, quote(v.list[k]))
	}
	v.given[k] = true
	v.values[k], err = parseNumber(text)
	r.claim.Digits = max(r.claim.Digits, significantDigits(text))
	r.hasFractions = r.hasFractions || strings.Contains(text, "/")
	return err
}

// setPair reads "name value". The name may hold blanks.
func (r *reader) setPair(v *vector, line string) error {
	name, text := cutLast(line)
	if name == "" {
		return errors.New("expected a name and a value")
	}
	return r.set(v, name, text)
}

// cutLast splits the last field off a trimmed line.
func cutLast(line string) (rest, field string) {
	i := strings.LastIndexAny(line, " \t")
	return strings.TrimSpace(line[:i+1]), line[i+1:]
}

// cutFirst splits the first field off a trimmed line.
func cutFirst(line string) (field, rest string) {
	i := strings.IndexAny(line+" ", " \t")
	return line[:i], strings.TrimSpace(line[i:])
}

func isInteger(text string) bool {
	_, err := strconv.Atoi(text)
	return err == nil
}

func significantDigits(text string) int {
	mantissa := text[:strings.IndexAny(text+"e", "eEdD")]
	mantissa = strings.TrimLeft(mantissa, "+-0.")
	return len(mantissa) - strings.Count(mantissa, ".")
}
