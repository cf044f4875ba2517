package mps

import (
	"bytes"
	"unicode/utf8"
)

// cardWidth is where a line's sequence number starts, if it has one.
const cardWidth = 72

// fixedSpans holds each field's first column and the one after its last, from 0.
var fixedSpans = [...][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, cardWidth}}

// splitFixed sets r.fixed to the fields that free MPS would have for line, and
// reports whether line keeps to the fixed columns. Writers count those in
// characters or in bytes.
func (r *reader) splitFixed(line []byte) bool {
	return bytes.IndexByte(line, '\t') < 0 && (r.splitColumns(line, true) || r.splitColumns(line, false))
}

func (r *reader) splitColumns(line []byte, byCharacter bool) bool {
	r.fixed = r.fixed[:0]
	column := 0
	for k, span := range fixedSpans {
		var gap, field []byte
		gap, line = cutColumns(line, span[0]-column, byCharacter)
		if len(bytes.TrimSpace(gap)) > 0 {
			return false
		}
		width := span[1] - span[0]
		if isValue := k == 3 || k == 5; isValue && len(line) > width && line[width-1] != ' ' && line[width] != ' ' {
			width = len(line) // a long number that ends the line
		}
		field, line = cutColumns(line, width, byCharacter)
		field, column = bytes.TrimSpace(field), span[1]
		switch {
		case k == 4 && len(field) > 0 && field[0] == '$' && r.rowNames.Find(field) < 0:
			return true
		case len(field) > 0:
			r.fixed = append(r.fixed, field)
		case k == 1 && r.section == columns && r.column >= 0:
			r.fixed = append(r.fixed, []byte(r.columnNames.Names[r.column]))
		}
	}
	const sequenceWidth = 8
	return len(r.fixed) > 0 && len(bytes.TrimRight(line, " ")) <= sequenceWidth
}

func cutColumns(line []byte, count int, byCharacter bool) (before, after []byte) {
	at := 0
	for ; count > 0 && at < len(line); count-- {
		for at++; byCharacter && at < len(line) && !utf8.RuneStart(line[at]); {
			at++
		}
	}
	return line[:at], line[at:]
}
