package cplexlp

import (
	"bytes"
	"cmp"
	"fmt"
	"unicode"
	"unicode/utf8"

	"github.com/xprec/xprec/internal/format/modeltext"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/num"
)

// Any new word declares a column, so a misspelling or another dialect's keyword
// still gives a model. This file finds such columns by the places where they occur.

// The warnings for a column that no plain term has, by the place that declared it.
const (
	onlyInBounds = "column %s is only in Bounds, and in no row or cost"
	onlyInList   = "column %s is only in this list, and in no row or cost: it may be misspelt, or a section that xprec does not know"
	onlyAlone    = "%s is read as a column, but occurs only alone on a line: it may be a section that xprec does not know"
)

type doubts struct {
	suspects []suspect

	glues                   []glue
	glueOf                  map[int]int // a column's place in glues
	gluedTerms, spacedTerms int
	hasNumberedNames        bool // some column's name starts with a number
}

// suspect is a column that was declared in an odd place.
type suspect struct {
	modeltext.Mention
	warning string
}

// glue records the terms such as 2x of one column. PuLP writes a name that starts
// with a digit in the same way, and Gurobi reads it as one.
type glue struct {
	modeltext.Mention
	word        string // the first such term
	coefficient num.Number
	varies      bool // the coefficients differ
	repeats     bool // within a row
}

func (r *reader) suspect(j int, warning string) {
	if c := &r.columns[j]; !c.isPlain && !c.isSuspect {
		c.isSuspect = true
		r.suspects = append(r.suspects, suspect{modeltext.Mention{Column: j, Line: r.scanner.Number()}, warning})
	}
}

// noteGlue records that word was read as a coefficient and column j.
func (r *reader) noteGlue(j int, word []byte, coefficient num.Number, repeats bool) error {
	if r.hasNumberedNames && r.columnNames.Find(word) >= 0 {
		return fmt.Errorf("%s may be the column of that name, or a number times %q: %s", textfile.Quote(word), r.columnNames.Names[j], cureNumberedName)
	}
	r.gluedTerms++
	k, known := r.glueOf[j]
	if !known {
		k, r.glueOf[j] = len(r.glues), len(r.glues)
		r.glues = append(r.glues, glue{Mention: modeltext.Mention{Column: j, Line: r.scanner.Number()}, word: string(word), coefficient: coefficient})
	}
	g := &r.glues[k]
	g.varies, g.repeats = g.varies || !g.coefficient.Equal(coefficient), g.repeats || repeats
	return nil
}

const cureNumberedName = "start no name with a digit, or use MPS"

// checkNewName warns of, or refuses, a new column's name. The rest of its line is after.
func (r *reader) checkNewName(name, after []byte) error {
	if isWord(name) {
		return nil
	}
	warning := doubtName(name)
	if warning == "" && r.holdsColumns(name) {
		warning = warnAlgebra
	}
	if warning != "" {
		r.warnings.Add(r.scanner, warning, name)
	}
	// Files from convert name their problem and declare every column in the objective,
	// and stored ones may have names such as "(a" and "b,".
	if warning != "" && r.section == objective && r.p.Name != "" && textfile.IsASCII(name) {
		return r.checkNumberedName(name)
	}
	return cmp.Or(refuseName(name, after), r.checkNumberedName(name))
}

// checkNumberedName refuses a new name such as 2x where the file also suggests 2 times x.
func (r *reader) checkNumberedName(name []byte) error {
	n := numberLength(name)
	if n == 0 {
		return nil
	}
	r.hasNumberedNames = true
	j := r.columnNames.Find(name[n:])
	k, isGlued := r.glueOf[j]
	switch {
	case isGlued:
		return fmt.Errorf("%s can only be a name here, but %q on line %d is a number times %q: %s",
			textfile.Quote(name), r.glues[k].word, r.glues[k].Line, name[n:], cureNumberedName)
	case n == len(name) && r.section == bounds && nameLength(r.rest) > 0 && r.columnNames.Find(r.rest[:nameLength(r.rest)]) >= 0:
		return fmt.Errorf("a bound cannot have the coefficient %s: divide by it, or make this a row", textfile.Quote(name))
	case j >= 0 && r.section == bounds:
		return fmt.Errorf("%s is no column, and a bound on %q cannot have a coefficient: divide by it, or make this a row", textfile.Quote(name), name[n:])
	}
	return nil
}

// holdsColumns reports whether a new name in a row is like a(x) or a(x-y), where x and y are columns.
func (r *reader) holdsColumns(name []byte) bool {
	name, isClosed := bytes.CutSuffix(name, []byte{')'})
	if !isClosed || r.section != constraints {
		return false
	}
	_, inside, _ := bytes.Cut(name, []byte{'('})
	for part := range bytes.SplitSeq(inside, []byte{'-'}) {
		if r.columnNames.Find(part) < 0 {
			return false
		}
	}
	return true
}

// warnOfDoubts warns of the columns that the rest of the file did not bear out.
func (r *reader) warnOfDoubts() {
	names := r.columnNames.Names
	for _, s := range r.suspects {
		if _, isGlued := r.glueOf[s.Column]; !r.columns[s.Column].isPlain && !isGlued && !r.warnings.Has(s.warning) {
			r.warnings.AddAt(r.scanner.Name(), s.Line, s.warning, []byte(names[s.Column]))
			r.warnings.Extend(modeltext.SuggestColumn(names, s.Column))
		}
	}
	for _, g := range r.glues {
		if r.mayBeName(g) {
			r.warnings.AddAt(r.scanner.Name(), g.Line,
				"%s is read as a number times a column, but may be one name: put a blank after a coefficient, and start no name with a digit", []byte(g.word))
		}
	}
}

// mayBeName reports whether g departs from the habit of a person who writes 3x + 2y.
func (r *reader) mayBeName(g glue) bool {
	first, _ := utf8.DecodeRuneInString(r.columnNames.Names[g.Column])
	if !unicode.IsLetter(first) || r.spacedTerms > r.gluedTerms {
		return true
	}
	return !r.columns[g.Column].isPlain && (!g.varies || g.repeats || r.spacedTerms > 0)
}
