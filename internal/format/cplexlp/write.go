package cplexlp

import (
	"io"
	"strings"

	"github.com/xprec/xprec/internal/format/modeltext"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
)

// alphabet has the names that both HiGHS and GLPK read.
func alphabet() modeltext.Alphabet {
	return modeltext.Alphabet{
		Allows: func(c byte) bool {
			return isDigit(c) || isLetter(c) || strings.IndexByte("_~.,()!\"#$%&?@`'{}|", c) >= 0
		},
		Reserves: isReserved,
	}
}

func isReserved(name string) bool {
	word := []byte(name)
	h, _ := headerAt(word)
	sense, _ := senseAt(word)
	return isDigit(name[0]) || name[0] == '.' || name[0] == '~' || h != nil || sense != 0 ||
		textfile.IsWord(word, "free") || doubtName(word) != "" ||
		textfile.IsAnyWord(word[:min(3, len(word))], "inf", "nan") // HiGHS reads such a start as a number
}

type writer struct {
	*modeltext.Writer
	p *problem.Named
}

// Write writes p in the LP format. [Read] gives p back exactly.
func Write(out io.Writer, p *problem.Named) (warnings []string, err error) {
	w := &writer{modeltext.NewWriter(out, p, alphabet()), p}
	w.End(`\Problem name: `, w.Model)
	w.writeObjective()
	w.writeRows()
	w.writeBounds()
	return w.Finish(`\`, "End")
}

// writeObjective lists every column, since the first mention sets a column's place.
func (w *writer) writeObjective() {
	if w.p.Maximize {
		w.End("Maximize")
	} else {
		w.End("Minimize")
	}
	w.Text(" ", w.Objective, ":")
	for j, name := range w.Columns {
		w.term(w.p.Cost[j], name)
	}
	if needsConstant(w.p) {
		w.term(w.p.Offset, constantColumn)
	}
	w.End()
}

func (w *writer) writeRows() {
	w.End("Subject To")
	anyColumn := constantColumn
	if len(w.Columns) > 0 {
		anyColumn = w.Columns[0]
	}
	if len(w.Rows) == 0 {
		w.End(" ", fillerRow, ": 0 ", anyColumn, " >= 0")
	}
	byRow := w.p.Transpose()
	for i := 0; i < len(w.Rows) && !w.Failed(); i++ {
		w.Text(" ", w.Rows[i], ":")
		columns, values := byRow.Column(i)
		for k, j := range columns {
			w.term(values[k], w.Columns[j])
		}
		if len(columns) == 0 {
			w.term(num.Number{}, anyColumn)
		}
		if needsRange(w.p, i) {
			w.term(num.Int(-1), rangeColumn(i))
			w.End(" = 0")
		} else {
			w.compare(w.p.RowLower[i], w.p.RowUpper[i])
		}
	}
}

func (w *writer) term(value num.Number, name string) {
	const fullLine = 70
	if len(w.Line) > fullLine {
		w.End()
		w.Text("  ")
	}
	if value.Sign() < 0 {
		w.Text(" - ")
	} else {
		w.Text(" + ")
	}
	if size := value.Abs(); size != num.Int(1) {
		w.Number(size)
		w.Text(" ")
	}
	w.Text(name)
}

// compare ends the line with the one finite side, or the two equal ones.
func (w *writer) compare(lower, upper num.Number) {
	switch {
	case lower.IsInf():
		w.Text(" <= ")
		w.Side(upper, 1)
	case upper.IsInf():
		w.Text(" >= ")
		w.Side(lower, -1)
	default:
		w.Text(" = ")
		w.Number(lower)
	}
	w.End()
}

func (w *writer) writeBounds() {
	w.End("Bounds")
	for j, name := range w.Columns {
		if !w.p.Lower[j].IsZero() || !w.p.Upper[j].IsInf() {
			w.bound(name, w.p.Lower[j], w.p.Upper[j])
		}
	}
	if needsConstant(w.p) {
		w.End(" ", constantColumn, " = 1")
	}
	for i := range w.Rows {
		if needsRange(w.p, i) {
			w.bound(rangeColumn(i), w.p.RowLower[i], w.p.RowUpper[i])
		}
	}
}

func (w *writer) bound(name string, lower, upper num.Number) {
	w.Text(" ")
	switch {
	case lower.IsInf() && upper.IsInf():
		w.End(name, " free")
	case upper.IsInf() || lower.Equal(upper):
		w.Text(name)
		w.compare(lower, upper)
	default:
		w.Side(lower, -1)
		w.Text(" <= ", name)
		w.compare(num.Inf(-1), upper)
	}
}
