package cplexlp

import (
	"bytes"
	"errors"

	"github.com/xprec/xprec/internal/format/textfile"
)

// The format lets a name hold nearly any character, so algebra that it lacks would
// pass for names. This file tells the two apart, by a name's spelling alone.

// nameShape is what the brackets of a name show.
type nameShape struct {
	unclosed, unopened int
	operatorInside     bool // between brackets
	operatorOutside    bool
}

func shapeOf(name []byte) (s nameShape) {
	isMangled := false // as PuLP makes x_1,2_ of x[1,2]
	for _, c := range name {
		switch c {
		case '(', '[', '{':
			s.unclosed++
		case ')', ']', '}':
			if s.unclosed == 0 {
				s.unopened++
			} else {
				s.unclosed--
			}
		case '+', '*', '^', '<', '=', '>': // not the minus, which indices such as x[-1] hold
			s.operatorInside = true
		case '_':
			isMangled = true
		case ',':
			s.operatorOutside = s.operatorOutside || s.unclosed == 0 && !isMangled
		case '/', ';', '%', '&', '|':
			s.operatorOutside = s.operatorOutside || s.unclosed == 0
		}
	}
	return s
}

// isWord reports, quickly, that name is beyond doubt, as nearly all are.
func isWord(name []byte) bool {
	for _, c := range name {
		if !isLetter(c) && !isDigit(c) && c != '_' && c != '.' && c != '@' && c != '#' {
			return false
		}
	}
	return numberLength(name) == 0 && !isNumberWord(name)
}

func isLetter(c byte) bool          { return c|('a'-'A')-'a' < 26 }
func isNumberWord(name []byte) bool { return textfile.IsAnyWord(name, "inf", "infinity", "nan") }

// refuseName returns an error if name can only be algebra that the format lacks.
// The rest of its line is after.
func refuseName(name, after []byte) error {
	s, last := shapeOf(name), name[len(name)-1]
	after = after[:min(len(after), 1<<10)]
	var cause string
	switch {
	case !textfile.IsASCII(name) && bytes.ContainsAny(name, "−–—‐‑≤≥⩽⩾≦≧≠×·⋅∗÷√∑＋－＜＝＞"):
		cause = " holds a typographic operator: use +, -, <= and >="
	case name[0] == '(' && (s.unclosed > 0 || s.operatorInside || bytes.IndexByte(name, '-') >= 0),
		s.unclosed > 0 && shapeOf(after).unopened > 0:
		cause = " opens a bracket, but the LP format has none around terms and no blanks in names: multiply it out"
	case last == ';' || last == ',':
		cause = " ends in a separator, but the LP format needs only blanks and line ends"
	case (last == '!' || last == '~' || last == '/') && bytes.HasPrefix(after, []byte{'='}):
		cause = " and = make a comparison that the LP format lacks: it has <=, >= and ="
	default:
		return nil
	}
	return errors.New(textfile.Quote(name) + cause)
}

const warnAlgebra = "all of %s is read as a column's name: the LP format has no brackets, functions or operators but + and -"

// doubtName returns the format of a warning if name may be something other than a name, or else "".
func doubtName(name []byte) string {
	s := shapeOf(name)
	function, _, isCall := bytes.Cut(name, []byte{'('})
	switch {
	case numberLength(name) == len(name):
		return "the number %s is read as a column's name, as HiGHS may write one"
	case numberLength(name) > 0:
		return "%s is read as a column's name, though it starts with a number"
	case isNumberWord(name):
		return "%s is read as a column's name, not as a number"
	case s != nameShape{} || name[0] == '(' || name[len(name)-1] == ',' || !textfile.IsASCII(name) && bytes.ContainsAny(name, "²³"),
		isCall && textfile.IsAnyWord(function, "abs", "min", "max", "sum", "sqrt", "pow", "exp", "log", "ln", "sin", "cos"):
		return warnAlgebra
	}
	return ""
}
