package cplexlp

import (
	"bytes"

	"github.com/xprec/xprec/internal/format/modeltext"
	"github.com/xprec/xprec/internal/format/textfile"
)

type section int

const (
	objective section = iota
	constraints
	bounds
	generals
	integers // as generals, but Xpress gives them an upper bound of 1
	binaries
	partialIntegers
	unsupported
	end
)

// isList reports whether s holds names, and no expressions.
func (s section) isList() bool { return generals <= s && s <= partialIntegers }

// header is the one or two words that start a section.
type header struct {
	first, second string
	section       section
	refused       string // what the lines of an unsupported section would be
}

// The parts that several headers refuse.
const (
	semicontinuous     = "semicontinuous and semi-integer columns"
	generalConstraints = "general constraints"
	orderedSets        = "special ordered sets (SOS)"
)

// A header comes before any other that is its first word alone.
var headers = [...]header{
	{"subject", "to", constraints, ""},
	{"such", "that", constraints, ""},
	{"subjectto", "", constraints, ""},
	{"suchthat", "", constraints, ""},
	{"subject", "", constraints, ""},
	{"such", "", constraints, ""},
	{"st", "", constraints, ""},
	{"st.", "", constraints, ""},
	{"s.t.", "", constraints, ""},
	{"s.t", "", constraints, ""},
	{"lazy", "constraints", constraints, ""},
	{"delayed", "rows", constraints, ""},
	{"user", "cuts", constraints, ""},
	{"model", "cuts", constraints, ""},
	{"bounds", "", bounds, ""},
	{"bound", "", bounds, ""},
	{"general", "constraints", unsupported, generalConstraints},
	{"general", "constraint", unsupported, generalConstraints},
	{"general", "constrs", unsupported, generalConstraints},
	{"general", "constr", unsupported, generalConstraints},
	{"gen", "cons", unsupported, generalConstraints},
	{"gencons", "", unsupported, generalConstraints},
	{"g.c.", "", unsupported, generalConstraints},
	{"general", "", generals, ""},
	{"generals", "", generals, ""},
	{"gen", "", generals, ""},
	{"gens", "", generals, ""},
	{"integer", "", integers, ""},
	{"integers", "", integers, ""},
	{"int", "", integers, ""},
	{"ints", "", integers, ""},
	{"binary", "", binaries, ""},
	{"binaries", "", binaries, ""},
	{"bin", "", binaries, ""},
	{"bins", "", binaries, ""},
	{"partial", "integer", partialIntegers, ""},
	{"partial", "integers", partialIntegers, ""},
	{"p.i.", "", partialIntegers, ""},
	{"semi", "continuous", unsupported, semicontinuous},
	{"semi", "integer", unsupported, semicontinuous},
	{"semi", "integers", unsupported, semicontinuous},
	{"semi-continuous", "", unsupported, semicontinuous},
	{"semicontinuous", "", unsupported, semicontinuous},
	{"semi-integer", "", unsupported, semicontinuous},
	{"semi-integers", "", unsupported, semicontinuous},
	{"semi", "", unsupported, semicontinuous},
	{"semis", "", unsupported, semicontinuous},
	{"s.c.", "", unsupported, semicontinuous},
	{"s.i.", "", unsupported, semicontinuous},
	{"sos", "", unsupported, orderedSets},
	{"sos1", "", unsupported, orderedSets},
	{"sos2", "", unsupported, orderedSets},
	{"pwlobj", "", unsupported, "piecewise-linear objectives (PWLObj)"},
	{"pwl", "", unsupported, "piecewise-linear constraints (PWL)"},
	{"end", "", end, ""},
}

// headerAt returns the header that text starts with, if any, and what follows it.
func headerAt(text []byte) (*header, []byte) {
	const longestWord = len("semi-continuous")
	n := wordLength(text[:min(len(text), longestWord+1)])
	if n == 0 || text[n-1] == ':' { // a label, as most rows have
		return nil, nil
	}
	for k := range headers {
		h := &headers[k]
		if len(h.first) != n || !textfile.IsWord(text[:n], h.first) {
			continue
		}
		rest := trimLeft(text[n:])
		if h.second == "" {
			return h, rest
		}
		second := rest[:wordLength(rest)]
		if textfile.IsWord(bytes.TrimSuffix(second, []byte{':'}), h.second) {
			return h, trimLeft(rest[len(second):])
		}
	}
	return nil, nil
}

// senseAt returns the sense that text starts with, +1 to maximize or -1, and what follows it.
func senseAt(text []byte) (sense int, rest []byte) {
	n := nameLength(text)
	switch {
	case textfile.IsAnyWord(text[:n], "max", "maximize", "maximise", "maximum"):
		sense = 1
	case textfile.IsAnyWord(text[:n], "min", "minimize", "minimise", "minimum"):
		sense = -1
	}
	return sense, trimLeft(bytes.TrimPrefix(trimLeft(text[n:]), []byte{':'}))
}

// peekHeader returns the header at the cursor, unless its word is used as a name there.
func (r *reader) peekHeader() (*header, []byte) {
	h, rest := headerAt(r.rest)
	switch {
	case h == nil || h.second != "":
		return h, rest
	case h.section == constraints && (r.section != objective || h.isHalf() && len(rest) > 0 && isOperator[rest[0]]):
		return nil, nil
	case h.section == constraints:
		return h, bytes.TrimPrefix(rest, []byte{':'})
	case h.section == bounds && r.section != bounds && sideLeads(rest):
		return h, rest
	case len(rest) > 0 && (isOperator[rest[0]] || textfile.IsWord(rest[:wordLength(rest)], "free")):
		return nil, nil
	case r.section.isList():
		// PuLP indents no name in these lists, but starts its headers with a capital.
		mayBeName := r.indented || !r.atLineStart() || r.capitalHeaders && r.rest[0] >= 'a'
		if mayBeName && r.columnNames.Find(r.rest[:len(h.first)]) >= 0 {
			return nil, nil
		}
	}
	return h, rest
}

// isHalf reports whether h is the first word of Subject To or Such That, which Xpress takes for both.
func (h *header) isHalf() bool { return h.second == "" && (h.first == "subject" || h.first == "such") }

// enter starts a section. The rest of its header's line is rest.
func (r *reader) enter(h *header, rest []byte) {
	if h.second == "cuts" {
		r.warn(modeltext.WarnUserCuts)
	}
	if r.section == objective {
		r.pace = modeltext.StartPace(r.scanner)
	}
	r.section, r.refused, r.capitalHeaders = h.section, h.refused, r.rest[0] < 'a'
	r.rest = trimLeft(rest)
	switch {
	case h.first == "lazy":
		r.skipLaziness()
	case h.isHalf() && r.skip() && textfile.IsAnyWord(r.rest[:wordLength(r.rest)], "to", "that"):
		r.take(wordLength(r.rest))
	}
}

// enterLabelledRows takes what ended the objective, which can only be a header with a colon, as in "s.t.:".
func (r *reader) enterLabelledRows() error {
	ahead := r.cursor
	h, _ := headerAt(ahead.label())
	if h == nil || h.section != constraints {
		return r.expected("+, - or Subject To")
	}
	r.enter(h, ahead.rest)
	return nil
}

// skipLaziness takes the level, from -1 to 3, that Gurobi allows after Lazy Constraints.
func (r *reader) skipLaziness() {
	onHeaderLine := len(r.rest) > 0
	r.skip()
	n := wordLength(r.rest)
	after := trimLeft(r.rest[n:])
	switch {
	case !textfile.IsAnyWord(r.rest[:n], "-1", "0", "1", "2", "3"):
	case len(after) == 0 && onHeaderLine || startsWithLabel(after):
		r.take(n)
	case len(after) == 0 || onHeaderLine:
		r.warnings.Add(r.scanner, "%s is read as part of a row; a level of laziness must end the line of Lazy Constraints", r.rest[:n])
	}
}

// sectionEnds reports whether a word where a column could stand starts the next section.
func (r *reader) sectionEnds() bool {
	if !r.atLineStart() {
		mayFollow := r.scanner.Number() == r.senseLine || r.section == objective && r.peek()|('a'-'A') == 's'
		return mayFollow && r.headerFollows()
	}
	h, rest := r.peekHeader()
	if h == nil || h.section == constraints || !r.indented {
		return h != nil
	}
	return (h.section == bounds || h.section == end) && len(rest) == 0 && r.columnNames.Find(r.rest[:len(h.first)]) < 0
}

// headerFollows reports whether the line goes on with a header that cannot be a
// column, since no operator and no other header comes after it.
func (r *reader) headerFollows() bool {
	h, rest := r.peekHeader()
	if h == nil || h.second != "" {
		return h != nil
	}
	next, _ := headerAt(rest)
	return len(rest) > 0 && !isOperator[rest[0]] && (next == nil || next.section != constraints)
}

// expressionEnds reports whether such a word starts the next section or the next row.
func (r *reader) expressionEnds() bool {
	return r.sectionEnds() || r.atLineStart() && startsWithLabel(r.rest)
}
