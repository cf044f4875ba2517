// Package report lays out a solution for people: its constraints as they would
// write them, its values and ranges as tables, and all of it as a page.
package report

import (
	"strings"
	"unicode/utf8"

	"github.com/xprec/xprec/internal/format/textfile"
)

// Table is a grid of text. Its first Labels columns are words, and the rest numbers.
type Table struct {
	Title, Note string
	Header      []string
	Labels      int
	Rows        [][]string
}

// Text returns the table in aligned columns, after a blank line; or "" if it has no rows.
func (t Table) Text() string {
	if len(t.Rows) == 0 {
		return ""
	}
	// One long name or fraction does not widen all the lines.
	const widest = 48
	lines, widths := append([][]string{t.Header}, t.Rows...), make([]int, len(t.Header))
	for _, cells := range lines {
		for k, cell := range cells {
			if width := utf8.RuneCountInString(textfile.Printable(cell)); width <= widest {
				widths[k] = max(widths[k], width)
			}
		}
	}
	text := []byte("\n")
	for _, cells := range lines {
		var line strings.Builder
		for k, cell := range cells {
			cell = textfile.Printable(cell)
			padding := strings.Repeat(" ", max(0, widths[k]-utf8.RuneCountInString(cell)))
			if k < t.Labels {
				line.WriteString(cell + padding + "  ")
			} else {
				line.WriteString(padding + cell + "  ")
			}
		}
		text = append(append(text, strings.TrimRight(line.String(), " ")...), '\n')
	}
	if t.Note != "" {
		text = append(append(text, t.Note...), '\n')
	}
	return string(text)
}
