package report

import (
	_ "embed" // for the script and the style sheet
	"encoding/json"
	"fmt"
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
	var m markup
	m.Begin(p.Title, styleSheet)
	m.Add("<section>\n<h1>%s</h1>\n<p class=\"conclusion\">%s</p>\n<dl>\n", p.Title, p.Conclusion)
	for _, fact := range p.Facts {
		if fact.Label != "" {
			m.Add("<dt>%s</dt>", fact.Label)
		}
		m.Add("<dd>%s</dd>\n", fact.Text)
	}
	m.Add("</dl>\n</section>\n")
	for _, t := range p.Tables {
		if len(t.Rows) == 0 {
			continue
		}
		if err := m.table(t); err != nil {
			return err
		}
	}
	m.WriteString("</main>\n<script>\n" + script + "</script>\n</body>\n</html>\n")
	_, err := io.WriteString(w, m.String())
	return err
}

type markup struct{ chart.Page }

// table writes the first rows as markup, and all of them as data for the script.
func (m *markup) table(t Table) error {
	m.Add("<section class=\"data\" data-labels=\"%s\" data-page=\"%s\">\n<h2>%s</h2>\n", fmt.Sprint(t.Labels), fmt.Sprint(pageRows), t.Title)
	line := func(tag string, cells []string) {
		m.Add("<tr>")
		for k, cell := range cells {
			class := "number"
			if k < t.Labels {
				class = "label"
			}
			m.Add("<%s class=\"%s\">%s</%s>", tag, class, cell, tag)
		}
		m.Add("</tr>\n")
	}
	m.Add("<div class=\"scroll\"><table>\n<thead>")
	line("th", t.Header)
	m.Add("</thead>\n<tbody>\n")
	for _, cells := range t.Rows[:min(pageRows, len(t.Rows))] {
		line("td", cells)
	}
	m.Add("</tbody></table></div>\n")
	if len(t.Rows) > pageRows {
		m.Add("<noscript><p class=\"note\">The rest of the %s rows need JavaScript.</p></noscript>\n", fmt.Sprint(len(t.Rows)))
	}
	if t.Note != "" {
		m.Add("<p class=\"note\">%s</p>\n", t.Note)
	}
	m.Add(`<script type="application/json">`)
	err := json.NewEncoder(m).Encode(t.Rows) // which escapes <, so no name can end the element
	m.Add("</script>\n</section>\n")
	return err
}
