package study

import (
	"math"
	"slices"
	"strconv"

	"github.com/xprec/xprec/internal/format/chart"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/lp"
)

type figure struct {
	title, caption string
	chart          chart.Chart
}

// figures returns those that have something to show.
func (s *Study) figures() []figure {
	all := []figure{
		{"Convergence", "The solver's largest error on the presolved and scaled problem. Dashes lead to that of the answer, on the model itself.", s.convergenceChart()},
		{"Digits against time", "The objective's right digits, by the reference.", s.digitsChart()},
		{"Magnitudes of the data", "How many of the model's numbers lie in each power of ten.", s.spread.chart()},
	}
	return slices.DeleteFunc(all, func(f figure) bool {
		return !slices.ContainsFunc(f.chart.Series, func(s chart.Series) bool { return len(s.Points) > 0 })
	})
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
