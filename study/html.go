package study

import (
	"fmt"
	"html"
	"io"
	"strconv"
	"strings"

	"github.com/xprec/xprec/internal/format/chart"
)

// WriteHTML writes one self-contained page. Each study has its conclusion, its
// table and its plots; several studies are preceded by a summary.
func WriteHTML(w io.Writer, studies ...*Study) error {
	var p page
	title, alone := "Accuracy study", len(studies) == 1
	if alone {
		title += " of " + studies[0].Name
	}
	p.add(`<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>%s</title>
`, title)
	p.WriteString("<style>\n" + chart.StyleSheet + "</style>\n</head>\n<body>\n<main>\n")
	if len(studies) > 1 {
		p.add("<section>\n<h1>%s</h1>\n", title)
		p.addConclusion(concludeAll(studies))
		p.add("<h3>Right digits of the objective</h3>\n")
		p.addTable(overview(studies), true)
		p.add("</section>\n")
	}
	for k, s := range studies {
		p.add("<section id=\"%s\">\n", sectionID(k))
		if alone {
			p.add("<h1>%s</h1>\n", title)
		} else {
			p.add("<h2>%s</h2>\n", s.Name)
		}
		p.addStudy(s)
		p.add("</section>\n")
	}
	p.add("</main>\n</body>\n</html>\n")
	_, err := io.WriteString(w, p.String())
	return err
}

// page builds HTML. Package html/template would make the linker keep every exported
// method of a program, which slows the start of each solve.
type page struct{ strings.Builder }

// add appends markup, with the texts escaped and put in place of its %s.
func (p *page) add(markup string, texts ...string) {
	escaped := make([]any, len(texts))
	for k, text := range texts {
		escaped[k] = html.EscapeString(text)
	}
	fmt.Fprintf(&p.Builder, markup, escaped...)
}

func sectionID(study int) string { return "model-" + strconv.Itoa(study) }

func (p *page) addConclusion(text string) { p.add("<p class=\"conclusion\">%s</p>\n", text) }

func (p *page) addStudy(s *Study) {
	v := s.view()
	p.addConclusion(v.Conclusion)
	p.addTable(v.Table, false)
	p.add(`<p class="note">Errors are measured in exact arithmetic on the model as written. Each violation is relative to 1 plus the size of its own terms.</p>
<div class="figures">
`)
	for _, f := range s.figures() {
		p.add("<figure><h3>%s</h3>", f.title)
		p.WriteString(f.chart.SVG()) // which escapes its own text
		p.add("<figcaption>%s</figcaption></figure>\n", f.caption)
	}
	p.add("</div>\n")
	p.addFacts("The model", v.Facts)
	for _, d := range v.Details {
		p.addFacts(d.Name, d.Facts)
	}
}

// addTable makes each row's first cell a link to the study of that number, if linked is set.
func (p *page) addTable(t table, linked bool) {
	p.add("<div class=\"scroll\"><table>\n<thead><tr>")
	for _, name := range t.Header {
		p.add(`<th scope="col">%s</th>`, name)
	}
	p.add("</tr></thead>\n<tbody>\n")
	for k, cells := range t.Rows {
		p.add("<tr>")
		for column, c := range cells {
			switch {
			case linked && column == 0:
				p.add(`<td><a href="#%s">%s</a></td>`, sectionID(k), c.Text)
			case c.Bad:
				p.add(`<td class="bad">%s</td>`, c.Text)
			default:
				p.add("<td>%s</td>", c.Text)
			}
		}
		p.add("</tr>\n")
	}
	p.add("</tbody></table></div>\n")
}

func (p *page) addFacts(heading string, facts []fact) {
	p.add("<h3>%s</h3>\n<dl>", heading)
	for _, f := range facts {
		p.add("<dt>%s</dt><dd>%s</dd>", f.Label, f.Text)
	}
	p.add("</dl>\n")
}
