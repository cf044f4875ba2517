package cplexlp

import (
	"bytes"

	"github.com/xprec/xprec/internal/format/textfile"
)

type section int

const (
	objective section = iota
	constraints
	bounds
	integers
	binaries
	unsupported
	end
)

// header is the one or two words that start a section.
type header struct {
	first, second string
	section       section
	refused       string // what the lines of an unsupported section would be
}

const semicontinuous = "semicontinuous columns"

// A header comes before any other that is its first word alone.
var headers = [...]header{
	{"subject", "to", constraints, ""},
	{"such", "that", constraints, ""},
	{"st", "", constraints, ""},
	{"st.", "", constraints, ""},
	{"s.t.", "", constraints, ""},
	{"lazy", "constraints", constraints, ""},
	{"user", "cuts", constraints, ""},
	{"bounds", "", bounds, ""},
	{"bound", "", bounds, ""},
	{"general", "constraints", unsupported, "general constraints"},
	{"general", "constraint", unsupported, "general constraints"},
	{"gencons", "", unsupported, "general constraints"},
	{"general", "", integers, ""},
	{"generals", "", integers, ""},
	{"gen", "", integers, ""},
	{"integer", "", integers, ""},
	{"integers", "", integers, ""},
	{"int", "", integers, ""},
	{"binary", "", binaries, ""},
	{"binaries", "", binaries, ""},
	{"bin", "", binaries, ""},
	{"semi-continuous", "", unsupported, semicontinuous},
	{"semi", "", unsupported, semicontinuous},
	{"semis", "", unsupported, semicontinuous},
	{"sos", "", unsupported, "special ordered sets (SOS)"},
	{"pwlobj", "", unsupported, "piecewise-linear objectives (PWLObj)"},
	{"pwl", "", unsupported, "piecewise-linear constraints (PWL)"},
	{"end", "", end, ""},
}

// headerAt returns the header that text starts with, if any, and what follows it.
func headerAt(text []byte) (*header, []byte) {
	const longestWord = len("semi-continuous")
	n := wordLength(text[:min(len(text), longestWord+1)])
	for k := range headers {
		h := &headers[k]
		if !textfile.IsWord(text[:n], h.first) {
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

// Start finds the line where a model starts, below any title. Its zero value is
// ready for the file's first line.
type Start struct {
	// Line is the number of the line with the objective's sense; 0 if none was seen.
	Line int

	seen      int
	alone     bool // the sense has that line to itself, as no title does
	continues bool // the last line ended in a sign
}

// See takes the file's next line, and reports whether Line is now certain.
func (s *Start) See(line []byte) bool {
	s.seen++
	line, _, _ = bytes.Cut(line, []byte{'\\'})
	if line = bytes.TrimSpace(line); len(line) == 0 {
		return false
	}
	sense, rest := senseAt(line)
	if sense != 0 && !s.alone && (s.Line == 0 || !s.continues) {
		s.Line, s.alone = s.seen, len(rest) == 0
	}
	s.continues = isSign(line[len(line)-1]) && len(bytes.Trim(line, "-")) > 0
	h, rest := headerAt(line)
	return s.Line > 0 && h != nil && (len(rest) == 0 || s.alone || bytes.ContainsAny(rest, "<=>"))
}

// peekHeader returns the header at the cursor, unless its word is used as a name there.
func (r *reader) peekHeader() (*header, []byte) {
	h, rest := headerAt(r.rest)
	switch {
	case h == nil || h.second != "":
		return h, rest
	case h.section == constraints && r.section == objective:
		return h, bytes.TrimPrefix(rest, []byte{':'})
	case h.section == constraints:
		return nil, nil
	case len(rest) > 0 && (isOperator[rest[0]] || textfile.IsWord(rest[:wordLength(rest)], "free")):
		return nil, nil
	case r.section == integers || r.section == binaries:
		// PuLP indents no name in these lists, but starts its headers with a capital.
		mayBeName := r.indented || !r.atLineStart() || r.capitalHeaders && r.rest[0] >= 'a'
		if mayBeName && r.columnNames.Find(r.rest[:len(h.first)]) >= 0 {
			return nil, nil
		}
	}
	return h, rest
}

// sectionEnds reports whether a word where a column could stand starts the next section.
func (r *reader) sectionEnds() bool {
	if !r.atLineStart() {
		return false
	}
	h, _ := r.peekHeader()
	return h != nil && (h.section == constraints || !r.indented)
}

// expressionEnds reports whether such a word starts the next section or the next row.
func (r *reader) expressionEnds() bool {
	if !r.atLineStart() {
		return false
	}
	ahead := r.cursor
	return r.sectionEnds() || ahead.label() != nil
}
