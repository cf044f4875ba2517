package study

import (
	"io"
	"strconv"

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
	p.Begin(title, "")
	if len(studies) > 1 {
		p.Add("<section>\n<h1>%s</h1>\n", title)
		p.addConclusion(concludeAll(studies))
		p.Add("<h3>Right digits of the objective</h3>\n")
		p.addTable(overview(studies), true)
		p.Add("</section>\n")
	}
	for k, s := range studies {
		p.Add("<section id=\"%s\">\n", sectionID(k))
		if alone {
			p.Add("<h1>%s</h1>\n", title)
		} else {
			p.Add("<h2>%s</h2>\n", s.Name)
		}
		p.addStudy(s)
		p.Add("</section>\n")
	}
	p.Add("</main>\n</body>\n</html>\n")
	_, err := io.WriteString(w, p.String())
	return err
}

type page struct{ chart.Page }

func sectionID(study int) string { return "model-" + strconv.Itoa(study) }

func (p *page) addConclusion(text string) { p.Add("<p class=\"conclusion\">%s</p>\n", text) }

func (p *page) addStudy(s *Study) {
	v := s.view()
	p.addConclusion(v.Conclusion)
	p.addTable(v.Table, false)
	p.Add(`<p class="note">Errors are measured in exact arithmetic on the model as written. Each violation is relative to 1 plus the size of its own terms.</p>
<div class="figures">
`)
	for _, f := range s.figures() {
		p.Add("<figure><h3>%s</h3>", f.title)
		p.WriteString(f.chart.SVG()) // which escapes its own text
		p.Add("<figcaption>%s</figcaption></figure>\n", f.caption)
	}
	p.Add("</div>\n")
	for _, warning := range s.Warnings {
		v.Facts = append(v.Facts, fact{"warning", warning})
	}
	p.addFacts("The model", v.Facts)
	for _, d := range v.Details {
		p.addFacts(d.Name, d.Facts)
	}
}

// addTable makes each row's first cell a link to the study of that number, if linked is set.
func (p *page) addTable(t table, linked bool) {
	p.Add("<div class=\"scroll\"><table>\n<thead><tr>")
	for _, name := range t.Header {
		p.Add(`<th scope="col">%s</th>`, name)
	}
	p.Add("</tr></thead>\n<tbody>\n")
	for k, cells := range t.Rows {
		p.Add("<tr>")
		for column, c := range cells {
			switch {
			case linked && column == 0:
				p.Add(`<td><a href="#%s">%s</a></td>`, sectionID(k), c.Text)
			case c.Bad:
				p.Add(`<td class="bad">%s</td>`, c.Text)
			default:
				p.Add("<td>%s</td>", c.Text)
			}
		}
		p.Add("</tr>\n")
	}
	p.Add("</tbody></table></div>\n")
}

func (p *page) addFacts(heading string, facts []fact) {
	p.Add("<h3>%s</h3>\n<dl>", heading)
	for _, f := range facts {
		p.Add("<dt>%s</dt><dd>%s</dd>", f.Label, f.Text)
	}
	p.Add("</dl>\n")
}
