package mps

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/xprec/xprec/internal/format/modeltext"
	"github.com/xprec/xprec/internal/format/textfile"
)

type section int

const (
	title section = iota // whatever stands above the first header
	name
	objectiveSense
	objectiveName
	rows
	columns
	rhs
	ranges
	bounds
	unsupported
	end
)

type keyword struct {
	word    string
	section section
	refused string
}

var keywords = [...]keyword{
	{word: "name", section: name},
	{word: "objsense", section: objectiveSense},
	{word: "objsens", section: objectiveSense},
	{word: "objname", section: objectiveName},
	{word: "rows", section: rows},
	{word: "lazycons", section: rows},
	{word: "delayedrows", section: rows},
	{word: "usercuts", section: rows},
	{word: "modelcuts", section: rows},
	{word: "columns", section: columns},
	{word: "rhs", section: rhs},
	{word: "ranges", section: ranges},
	{word: "bounds", section: bounds},
	{word: "endata", section: end},
	{word: "enddata", section: end},
	{"quadobj", unsupported, "quadratic objectives (QUADOBJ)"},
	{"quads", unsupported, "quadratic objectives (QUADS)"},
	{"qmatrix", unsupported, "quadratic objectives (QMATRIX)"},
	{"qsection", unsupported, "quadratic terms (QSECTION)"},
	{"qcmatrix", unsupported, "quadratic constraints (QCMATRIX)"},
	{"csection", unsupported, "conic constraints (CSECTION)"},
	{"sos", unsupported, "special ordered sets (SOS)"},
	{"sets", unsupported, "special ordered sets (SOS)"},
	{"indicators", unsupported, "indicator constraints (INDICATORS)"},
	{"gencons", unsupported, "general constraints (GENCONS)"},
	{"pwlnam", unsupported, "piecewise-linear constraints (PWLNAM)"},
	{"pwlcon", unsupported, "piecewise-linear constraints (PWLCON)"},
	{"pwlobj", unsupported, "piecewise-linear objectives (PWLOBJ)"},
}

func lookUpKeyword(word []byte) *keyword {
	for k := range keywords {
		if textfile.IsWord(word, keywords[k].word) {
			return &keywords[k]
		}
	}
	return nil
}

// readHeader starts a section, unless line is data. Free MPS may have data in
// the first column and headers indented, so the fields decide.
func (r *reader) readHeader(line []byte) (isHeader bool, err error) {
	k := lookUpKeyword(r.fields[0])
	if k == nil {
		if r.section >= rows && r.section != unsupported && len(r.fields) == 1 && !textfile.IsBlank(line[0]) {
			return true, errors.New("unknown section " + textfile.Quote(r.fields[0]) + ", or a line cut short")
		}
		return false, nil
	}
	if !r.isHeader(k) {
		return false, nil
	}
	rest := bytes.TrimSpace(bytes.TrimSpace(line)[len(k.word):])
	r.section, r.refused, r.inLaterSet = k.section, k.refused, false
	switch {
	case k.section == name:
		r.file.Name = modelName(rest)
	case k.section == objectiveSense:
	case k.section <= rows && r.closed:
		return true, fmt.Errorf("%s must come before COLUMNS", bytes.ToUpper(r.fields[0]))
	case k.word == "usercuts" || k.word == "modelcuts":
		r.warn(modeltext.WarnUserCuts)
	case k.section > rows && k.section != unsupported:
		return true, r.closeRows()
	}
	if len(rest) > 0 && (k.section == objectiveSense || k.section == objectiveName) {
		return true, r.readSetting(r.fields[1:], rest)
	}
	return true, nil
}

// isHeader tells a header from data or a title that starts with the same word.
func (r *reader) isHeader(k *keyword) bool {
	count := len(r.fields)
	switch {
	case r.section == objectiveName && r.file.ObjectiveName == "":
		return false
	case k.section == name:
		return r.section < rows && (r.section != title || count <= 2 || string(r.fields[0]) == "NAME")
	case r.section == title:
		return k.section < rows && count <= 2 || k.section == rows && count == 1
	case k.section == unsupported && r.section >= rows:
		return count <= 2 || k.word == "csection" && count == 4
	}
	return count == 1 || count == 2 && k.section != r.section
}

// modelName drops the remarks that may follow the name, and Clp's mark of free MPS.
func modelName(rest []byte) string {
	rest, _, _ = bytes.Cut(rest, []byte("  "))
	return string(bytes.TrimSuffix(rest, []byte(" FREE")))
}

// readSetting reads the value of OBJSENSE or OBJNAME, whose whole text is text.
func (r *reader) readSetting(fields [][]byte, text []byte) error {
	switch {
	case r.section == objectiveName && r.file.ObjectiveName == "":
		r.file.ObjectiveName = string(bytes.TrimSpace(text))
	case r.section != objectiveSense:
		return errors.New("expected ROWS, OBJSENSE or OBJNAME")
	case len(fields) == 1 && textfile.IsAnyWord(fields[0], "max", "maximize", "maximise", "maximum"):
		r.file.Maximize, r.senseGiven = true, true
	case len(fields) == 1 && textfile.IsAnyWord(fields[0], "min", "minimize", "minimise", "minimum"):
		r.file.Maximize, r.senseGiven = false, true
	default:
		return errors.New("expected MAX or MIN as the objective's sense")
	}
	return nil
}
