package mps

import (
	"io"
	"slices"
	"strings"

	"github.com/xprec/xprec/internal/format/modeltext"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
)

func alphabet() modeltext.Alphabet {
	return modeltext.Alphabet{
		Allows: func(c byte) bool { return !textfile.IsBlank(c) && c != 0x7f },
		Reserves: func(name string) bool {
			// HiGHS takes these words for headers wherever they start a line.
			return name[0] == '$' || name[0] == '*' ||
				textfile.IsAnyWord([]byte(name), "'marker'", "name", "objsense", "qcmatrix", "qsection", "csection")
		},
	}
}

// Written returns what other programs see in the file that [Write] makes of p.
func Written(p *problem.Named) modeltext.Written {
	names := alphabet().Spell(p)
	return modeltext.Written{Rows: names.Rows, Columns: names.Columns, Objective: names.Objective}
}

type writer struct {
	*modeltext.Writer
	p       *problem.Named
	pending string // the header to write before the next line of data
}

// Write writes p as free MPS, with fields in the fixed columns where they fit.
// [Read] gives p back exactly.
func Write(out io.Writer, p *problem.Named) (warnings []string, err error) {
	w := &writer{Writer: modeltext.NewWriter(out, p, alphabet()), p: p}
	w.End("NAME          ", w.Model, " FREE") // without FREE, Clp would insist on the fixed columns
	if p.Maximize {
		w.End("OBJSENSE\n    MAX")
	}
	w.writeRows()
	w.writeColumns()
	w.writeRHS()
	w.writeRanges()
	w.writeBounds()
	if warnings, err = w.Finish("*", "ENDATA"); err != nil {
		return nil, err
	}
	if p.Maximize {
		warnings = append(warnings, "GLPK does not read OBJSENSE in MPS; give it the LP format")
	} else if !p.Offset.IsZero() {
		warnings = append(warnings, "GLPK reads the objective's constant in MPS with the other sign; give it the LP format")
	}
	return warnings, nil
}

// rowKind returns row i's type and right-hand side. A ranged row gets its
// smaller side, so that a reader in float64 rounds only the larger one.
func (w *writer) rowKind(i int) (kind string, rhs num.Number, sign int) {
	lower, upper := w.p.RowLower[i], w.p.RowUpper[i]
	switch {
	case lower.IsInf() && upper.IsInf():
		return "N", num.Number{}, 0
	case lower.Equal(upper):
		return "E", lower, 0
	case lower.Abs().Cmp(upper.Abs()) <= 0:
		return "G", lower, -1
	}
	return "L", upper, 1
}

func (w *writer) writeRows() {
	w.End("ROWS")
	w.End(" N  ", w.Objective)
	for i, name := range w.Rows {
		kind, _, _ := w.rowKind(i)
		w.End(" ", kind, "  ", name)
	}
}

func (w *writer) writeColumns() {
	w.End("COLUMNS")
	p := w.p
	for j := 0; j < p.Columns && !w.Failed(); j++ {
		if !p.Cost[j].IsZero() || p.Start[j] == p.Start[j+1] {
			w.record("", w.Columns[j], w.Objective, p.Cost[j], 0)
		}
		for k := p.Start[j]; k < p.Start[j+1]; k++ {
			w.record("", w.Columns[j], w.Rows[p.Index[k]], p.Value[k], 0)
		}
	}
}

func (w *writer) writeRHS() {
	w.End("RHS")
	set := w.setName("RHS")
	if !w.p.Offset.IsZero() {
		w.record("", set, w.Objective, w.p.Offset.Neg(), 0)
	}
	for i, name := range w.Rows {
		if _, rhs, sign := w.rowKind(i); !rhs.IsZero() {
			w.record("", set, name, rhs, sign)
		}
	}
}

func (w *writer) writeRanges() {
	w.pending = "RANGES"
	set := w.setName("RNG")
	for i, name := range w.Rows {
		if lower, upper := w.p.RowLower[i], w.p.RowUpper[i]; !lower.IsInf() && !upper.IsInf() && !lower.Equal(upper) {
			w.record("", set, name, upper.Sub(lower), 1)
		}
	}
}

func (w *writer) writeBounds() {
	w.pending = "BOUNDS"
	set := w.setName("BND")
	for j, name := range w.Columns {
		lower, upper := w.p.Lower[j], w.p.Upper[j]
		switch {
		case lower.Equal(upper):
			w.record("FX", set, name, lower, 0)
			continue
		case lower.IsInf() && upper.IsInf():
			w.startRecord("FR", set, name)
			w.End()
		case lower.IsInf():
			w.startRecord("MI", set, name)
			w.End()
		case !lower.IsZero() || upper.Sign() < 0:
			w.record("LO", set, name, lower, -1)
		}
		if !upper.IsInf() {
			w.record("UP", set, name, upper, 1)
		}
	}
}

// setName returns a name that no reader can take for a row's or a column's.
func (w *writer) setName(name string) string {
	for name == w.Objective || slices.Contains(w.Rows, name) || slices.Contains(w.Columns, name) {
		name += "_"
	}
	return name
}

func (w *writer) record(kind, first, second string, value num.Number, sign int) {
	w.startRecord(kind, first, second)
	w.Line = startField(w.Line, 3)
	w.Side(value, sign)
	w.End()
}

func (w *writer) startRecord(fields ...string) {
	if w.pending != "" {
		w.End(w.pending)
		w.pending = ""
	}
	w.Line = appendFields(w.Line, fields...)
}

func appendFields(line []byte, fields ...string) []byte {
	for k, field := range fields {
		line = append(startField(line, k), field...)
	}
	return line
}

// startField pads line to the fixed column of field k, or with one blank if it is past it.
func startField(line []byte, k int) []byte {
	return append(line, strings.Repeat(" ", max(1, fixedSpans[k][0]-len(line)))...)
}
