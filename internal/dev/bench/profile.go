package main

import (
	"io"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// profileWidth is the last doubling of the fastest time that the profile shows.
const profileWidth = 7

// profile returns solver k's performance profile (Dolan and Moré, 2002): the share of
// the problems it read that it gets right within 2ˣ times the fastest solver's time.
func (r *results) profile(k int) plotter.XYs {
	var doublings []float64
	counted := 0
	for _, t := range r.trials {
		own := t.results[k]
		if own.outcome != misread {
			counted++
		}
		fastest := own.time
		for _, run := range t.results {
			if run.outcome == right {
				fastest = min(fastest, run.time)
			}
		}
		if x := math.Log2(float64(own.time) / float64(fastest)); own.outcome == right && x <= profileWidth {
			doublings = append(doublings, x)
		}
	}
	slices.Sort(doublings)
	steps := plotter.XYs{{}}
	for n, x := range doublings {
		steps = append(steps, plotter.XY{X: x, Y: float64(n+1) / float64(counted)})
	}
	return append(steps, plotter.XY{X: profileWidth, Y: steps[len(steps)-1].Y})
}

func (r *results) writeProfile(w io.Writer) error {
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = "time over the fastest solver's", "share of problems right"
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = 0, profileWidth, 0, 1
	var ticks plot.ConstantTicks
	for x := range profileWidth + 1 {
		ticks = append(ticks, plot.Tick{Value: float64(x), Label: strconv.Itoa(1 << x)})
	}
	p.X.Tick.Marker = ticks
	p.Legend.ThumbnailWidth, p.Legend.YOffs = 30, 4
	for k, s := range r.solvers {
		line, err := plotter.NewLine(r.profile(k))
		if err != nil {
			return err
		}
		line.StepStyle, line.Color, line.Width = plotter.PostStep, plotutil.DarkColors[k%len(plotutil.DarkColors)], 2
		if s.peer {
			line.Width, line.Dashes = 1.2, plotutil.Dashes(1+k%2)
		}
		p.Add(line)
		p.Legend.Add(s.name, line)
	}
	canvas := vgsvg.New(18*vg.Centimeter, 11*vg.Centimeter)
	p.Draw(draw.New(canvas))
	_, err := canvas.WriteTo(w)
	return err
}
