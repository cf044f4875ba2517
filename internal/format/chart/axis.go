package chart

import (
	"math"
	"strconv"
)

// Axis is linear, with ticks at integers. For a logarithmic one, plot the
// logarithms and label them as powers.
type Axis struct {
	Title    string
	Label    func(tick float64) string // nil gives the number
	FromZero bool
}

func (a Axis) label(tick float64) string {
	if a.Label != nil {
		return a.Label(tick)
	}
	return strconv.FormatFloat(tick, 'f', -1, 64)
}

// scale maps the range from low to high onto an axis.
type scale struct {
	low, high float64
	ticks     []float64
}

func (s scale) share(x float64) float64 { return (x - s.low) / (s.high - s.low) }

// newScale covers least to most in a few steps of 1, 2 or 5 times a power of ten.
func newScale(least, most float64) scale {
	const mostSteps = 5
	step := 1.0
	for k := 0; most-least > mostSteps*step; k++ {
		step *= []float64{2, 2.5, 2}[k%3]
	}
	s := scale{low: step * math.Floor(least/step)}
	s.high = max(step*math.Ceil(most/step), s.low+step)
	for tick := s.low; tick <= s.high; tick += step {
		s.ticks = append(s.ticks, tick)
	}
	return s
}

func (c *Chart) scales() (x, y scale) {
	least, most := Point{math.Inf(1), math.Inf(1)}, Point{math.Inf(-1), math.Inf(-1)}
	cover := func(x, y float64) {
		least, most = Point{min(least.X, x), min(least.Y, y)}, Point{max(most.X, x), max(most.Y, y)}
	}
	hasBars := false
	for _, s := range c.Series {
		for _, p := range s.Points {
			cover(p.X, p.Y)
			if s.Kind == Bars {
				hasBars = true
				cover(p.X+1, p.Y)
			}
		}
	}
	if c.X.FromZero || least.X > most.X {
		least.X, most.X = min(least.X, 0), max(most.X, 0)
	}
	if c.Y.FromZero || least.Y > most.Y {
		least.Y, most.Y = min(least.Y, 0), max(most.Y, 0)
	}
	x, y = newScale(least.X, most.X), newScale(least.Y, most.Y)
	if hasBars { // so that the lowest still shows
		y.low -= (y.high - y.low) / 10
	}
	return x, y
}
