package report

import (
	"bufio"
	_ "embed" // for the script and the style sheet
	"encoding/json"
	"fmt"
	"html"
	"io"

	"github.com/xprec/xprec/internal/format/chart"
)

var (
	//go:embed page.css
	styleSheet string
	//go:embed page.js
	script string
)

// pageRows is how many rows of a table are on show at once. A browser holds
// 100,000 as data with ease, but takes many seconds to lay them out.
const pageRows = 50

// Page is a solution as one HTML file that needs no other.
type Page struct {
	Title, Conclusion string
	Facts             []Fact
	Tables            []Table
}

// Fact is a line of a summary. One without a label continues the one before.
type Fact struct{ Label, Text string }

// Write writes the page. Tables without rows are left out.
func (p *Page) Write(w io.Writer) error {
	m := markup{bufio.NewWriter(w)}
	m.add(`<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>%s</title>
`, p.Title)
	m.raw("<style>\n" + chart.StyleSheet + styleSheet + "</style>\n</head>\n<body>\n<main>\n")
	m.add("<section>\n<h1>%s</h1>\n<p class=\"conclusion\">%s</p>\n<dl>\n", p.Title, p.Conclusion)
	for _, fact := range p.Facts {
		if fact.Label != "" {
			m.add("<dt>%s</dt>", fact.Label)
		}
		m.add("<dd>%s</dd>\n", fact.Text)
	}
	m.add("</dl>\n</section>\n")
	for _, t := range p.Tables {
		if len(t.Rows) == 0 {
			continue
		}
		if err := m.table(t); err != nil {
			return err
		}
	}
	m.raw("</main>\n<script>\n" + script + "</script>\n</body>\n</html>\n")
	return m.Flush()
}

// markup writes HTML. Its writer keeps any error for Flush.
type markup struct{ *bufio.Writer }

func (m markup) raw(text string) { _, _ = m.WriteString(text) }

// add writes markup, with the texts escaped and put in place of its %s.
func (m markup) add(markup string, texts ...string) {
	escaped := make([]any, len(texts))
	for k, text := range texts {
		escaped[k] = html.EscapeString(text)
	}
	_, _ = fmt.Fprintf(m, markup, escaped...)
}

// table writes the first rows as markup, and all of them as data for the script.
func (m markup) table(t Table) error {
	m.add("<section class=\"data\" data-labels=\"%s\" data-page=\"%s\">\n<h2>%s</h2>\n", fmt.Sprint(t.Labels), fmt.Sprint(pageRows), t.Title)
	line := func(tag string, cells []string) {
		m.raw("<tr>")
		for k, cell := range cells {
			class := "number"
			if k < t.Labels {
				class = "label"
			}
			m.add("<%s class=\"%s\">%s</%s>", tag, class, cell, tag)
		}
		m.raw("</tr>\n")
	}
	m.raw("<div class=\"scroll\"><table>\n<thead>")
	line("th", t.Header)
	m.raw("</thead>\n<tbody>\n")
	for _, cells := range t.Rows[:min(pageRows, len(t.Rows))] {
		line("td", cells)
	}
	m.raw("</tbody></table></div>\n")
	if len(t.Rows) > pageRows {
		m.add("<noscript><p class=\"note\">The rest of the %s rows need JavaScript.</p></noscript>\n", fmt.Sprint(len(t.Rows)))
	}
	if t.Note != "" {
		m.add("<p class=\"note\">%s</p>\n", t.Note)
	}
	m.raw(`<script type="application/json">`)
	err := json.NewEncoder(m).Encode(t.Rows) // which escapes <, so no name can end the element
	m.raw("</script>\n</section>\n")
	return err
}
