package study

import (
	_ "embed" // for the page
	"html/template"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/xprec/xprec/internal/format/chart"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/lp"
)

//go:embed page.html
var pageText string

type page struct {
	Conclusion string
	Overview   *table
	Sections   []section
}

type section struct {
	view
	Figures []figure
}

type figure struct {
	Title, Caption string
	SVG            template.HTML
}

// WriteHTML writes one self-contained page. Each study has its conclusion, its
// table and its plots; several studies are preceded by a summary.
func WriteHTML(w io.Writer, studies ...*Study) error {
	layout, err := template.New("page").Parse(pageText)
	if err != nil {
		return err
	}
	var p page
	if len(studies) > 1 {
		p.Conclusion, p.Overview = concludeAll(studies), new(overview(studies))
	}
	for _, s := range studies {
		figures, err := s.figures()
		if err != nil {
			return err
		}
		p.Sections = append(p.Sections, section{s.view(), figures})
	}
	return layout.Execute(w, p)
}

func (s *Study) figures() (figures []figure, _ error) {
	for _, f := range []struct {
		title, caption string
		chart          chart.Chart
	}{
		{"Convergence", "The solver's largest error on the presolved and scaled problem. Dashes lead to that of the answer, on the model itself.", s.convergenceChart()},
		{"Digits against time", "The objective's right digits, by the reference.", s.digitsChart()},
		{"Magnitudes of the data", "How many of the model's numbers lie in each power of ten.", s.spread.chart()},
	} {
		if !slices.ContainsFunc(f.chart.Series, func(s chart.Series) bool { return len(s.Points) > 0 }) {
			continue
		}
		svg, err := f.chart.SVG()
		if err != nil {
			return nil, err
		}
		figures = append(figures, figure{f.title, f.caption, template.HTML(svg)}) // SVG escapes all text
	}
	return figures, nil
}

// All plots take logarithms as their coordinates, so no size underflows.

func (s *Study) convergenceChart() chart.Chart {
	c := chart.Chart{X: chart.Axis{Title: "iteration", FromZero: true}, Y: chart.Axis{Title: "error", Label: powerOfTen, FromZero: true}}
	if status := s.Reference.Status; status == lp.Infeasible || status == lp.Unbounded {
		c.Y.Title = "error of the ray"
	}
	for _, t := range s.Trials {
		const largestShown = 4
		series := chart.Series{Name: t.label(), Kind: chart.Line}
		for k, digits := range t.Convergence {
			series.Points = append(series.Points, chart.Point{X: float64(k + 1), Y: min(-digits, largestShown)})
		}
		if t.isOwn() && t.Status != failed {
			digits := vec.PrecisionDigits(t.Precision)
			for _, size := range t.Errors {
				digits = min(digits, size.Digits())
			}
			series.Points = append(series.Points, chart.Point{X: float64(len(t.Convergence) + 1), Y: min(-digits, largestShown)})
		}
		c.Series = append(c.Series, series)
	}
	return c
}

func (s *Study) digitsChart() chart.Chart {
	c := chart.Chart{X: chart.Axis{Title: "time", Label: timeLabel}, Y: chart.Axis{Title: "right digits", FromZero: true}}
	for _, t := range s.Trials {
		series := chart.Series{Name: t.label(), Kind: chart.Markers}
		if t.RightDigits != nil && t.Seconds > 0 {
			series.Points = []chart.Point{{X: math.Log10(t.Seconds), Y: *t.RightDigits}}
		}
		c.Series = append(c.Series, series)
	}
	return c
}

func timeLabel(logSeconds float64) string {
	if logSeconds < 0 {
		return strconv.FormatFloat(math.Pow10(int(logSeconds)+3), 'f', -1, 64) + " ms"
	}
	return strconv.FormatFloat(math.Pow10(int(logSeconds)), 'f', -1, 64) + " s"
}

func (s spread) chart() chart.Chart {
	c := chart.Chart{X: chart.Axis{Title: "magnitude", Label: powerOfTen}, Y: chart.Axis{Title: "count", Label: powerOfTen, FromZero: true}}
	for _, h := range s {
		series := chart.Series{Name: h.name, Kind: chart.Bars}
		for decade := h.least; decade <= h.most; decade++ {
			if n := h.counts[decade]; n > 0 {
				series.Points = append(series.Points, chart.Point{X: float64(decade), Y: math.Log10(float64(n))})
			}
		}
		c.Series = append(c.Series, series)
	}
	return c
}
