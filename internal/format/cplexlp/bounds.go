package cplexlp

import (
	"bytes"
	"errors"
	"strings"

	"github.com/xprec/xprec/internal/format/modeltext"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/num"
)

// parseBound takes "x free", or a column with one or two comparisons.
func (r *reader) parseBound() (j int, v interval, err error) {
	takeColumn := func() (err error) {
		if j, err = r.takeColumn(); err == nil {
			r.suspect(j, onlyInBounds)
		}
		return err
	}
	if after := trimLeft(r.rest[nameLength(r.rest):]); textfile.IsWord(after[:wordLength(after)], "free") {
		if err = takeColumn(); err == nil {
			r.take(len("free"))
		}
		return j, interval{lower: num.Inf(-1), upper: num.Inf(1), hasLower: true, hasUpper: true}, err
	}
	leads, err := r.boundLeads()
	if err == nil {
		v, err = r.readCompared(leads, takeColumn)
	}
	return j, v, err
}

// boundLeads is sideLeads for a bound. HiGHS keeps names that are numbers, so
// in "2 <= 7" either may be the column.
func (r *reader) boundLeads() (bool, error) {
	rest, startsWithSide := afterSide(r.rest)
	if leads := sideLeads(r.rest); leads || !startsWithSide || len(rest) == 0 || !isRelation(rest[0]) {
		return leads, nil
	}
	left, right := bytes.TrimSpace(r.rest[:len(r.rest)-len(rest)]), bytes.TrimSpace(bytes.TrimLeft(rest, "<=>"))
	leftIsColumn, rightIsColumn := r.columnNames.Find(left) >= 0, r.columnNames.Find(right) >= 0
	if leftIsColumn == rightIsColumn && (!leftIsColumn || rest[0] == '<') {
		return false, errors.New("cannot tell which of the two numbers is a column's name; MPS has no such doubt")
	}
	return !leftIsColumn, nil
}

func (r *reader) readBound() error {
	line := r.scanner.Number()
	j, v, err := r.parseBound()
	if err != nil {
		return err
	}
	modeltext.ExtendBounds(r.p)
	c := &r.columns[j]
	if c.hasLower && v.hasLower || c.hasUpper && v.hasUpper {
		r.warnings.AddAt(r.scanner.Name(), line, modeltext.WarnBound, []byte(r.columnNames.Names[j]))
	}
	if v.hasLower {
		r.p.Lower[j], c.hasLower = v.lower, true
	}
	if v.hasUpper {
		r.p.Upper[j], c.hasUpper = v.upper, true
	}
	c.droppedBound = c.droppedBound || v.dropped
	if c.droppedBound && r.infinity.Unfixes(r.p.Lower[j], r.p.Upper[j]) {
		r.warnings.AddAt(r.scanner.Name(), line, modeltext.WarnUnfixed, []byte(r.columnNames.Names[j]))
	}
	if v.upper.Sign() < 0 && !c.hasLower {
		r.negativeUppers = append(r.negativeUppers, modeltext.Mention{Column: j, Line: line})
	}
	return nil
}

// readInteger reads one name of a list of integer or binary columns.
func (r *reader) readInteger() error {
	j, err := r.takeColumn()
	if err != nil {
		return err
	}
	r.suspect(j, onlyInList)
	r.warn(modeltext.WarnInteger)
	if r.section == partialIntegers { // which need not be whole above their threshold
		r.hasPartial = true
	} else {
		r.columns[j].isInteger = true
	}
	switch {
	case r.section == binaries:
		r.makeBinary(j)
	case r.section == integers && !r.columns[j].hasUpper:
		r.integers = append(r.integers, modeltext.Mention{Column: j, Line: r.scanner.Number()})
	case r.section == partialIntegers && isRelation(r.peek()): // the threshold, which only integrality needs
		if _, err = r.relation(); err == nil {
			_, err = r.side()
		}
	}
	return err
}

// markIntegers leaves out partial integers, and has the warning of integers say so.
func (r *reader) markIntegers() {
	r.p.SetInteger(func(j int) bool { return r.columns[j].isInteger })
	for k, warning := range r.warnings.List {
		if r.hasPartial && strings.HasSuffix(warning, modeltext.WarnInteger) {
			r.warnings.List[k] += "; partial integers count as continuous columns"
		}
	}
}

func (r *reader) makeBinary(j int) {
	modeltext.ExtendBounds(r.p)
	if r.p.Lower[j].Sign() < 0 {
		r.p.Lower[j] = num.Number{}
	}
	if one := num.Int(1); r.p.Upper[j].Cmp(one) > 0 {
		r.p.Upper[j] = one
	}
}

// warnOfDefaultBounds warns of the bounds that the file left out, and that solvers fill in differently.
func (r *reader) warnOfDefaultBounds() {
	for _, at := range r.negativeUppers {
		if j := at.Column; !r.columns[j].hasLower && r.p.Upper[j].Sign() < 0 {
			r.warnings.AddAt(r.scanner.Name(), at.Line,
				"column %s has a negative upper bound, and keeps its lower bound of 0", []byte(r.p.ColumnNames[j]))
		}
	}
	for _, at := range r.integers {
		if j := at.Column; !r.columns[j].hasUpper && r.p.Upper[j].IsInf() {
			r.warnings.AddAt(r.scanner.Name(), at.Line,
				"column %s has no upper bound; under Integers, unlike Generals, Xpress would give it one of 1", []byte(r.p.ColumnNames[j]))
		}
	}
}
