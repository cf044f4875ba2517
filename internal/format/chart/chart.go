// Package chart draws small charts as SVG.
//
// It uses no plotting library, because their fonts and tables are loaded when a
// program starts, which takes a good part of the time of a small solve.
package chart

// Chart has a legend above its plot. A series without points is left out, but
// uses up its colour, so that charts of the same series match.
type Chart struct {
	X, Y   Axis
	Series []Series
}

// Series is a named set of points, all finite.
type Series struct {
	Name   string
	Kind   Kind
	Points []Point
}

// Point is in the units of the axes.
type Point struct{ X, Y float64 }

// Kind is the way in which a series is drawn.
type Kind int

const (
	// Line joins the points. It marks the last, and reaches it with dashes.
	Line Kind = iota
	// Markers marks each point.
	Markers
	// Bars share the space from X to X+1 with those of the other series.
	Bars
)

const (
	width, plotHeight = 360.0, 230.0
	fontSize          = 12.0
	gap               = 6.0
	lineHeight        = fontSize + gap
	markerRadius      = 4.0

	ink, gridColor = "#404040", "#e2e2e2"
)

// SVG returns the chart as an svg element, which can stand alone or in a page.
func (c *Chart) SVG() string {
	p := &painter{Chart: c}
	legend, legendHeight := p.layOutLegend()
	height := legendHeight + plotHeight
	p.element(`<svg xmlns="http://www.w3.org/2000/svg" width="%gpt" height="%gpt" viewBox="0 0 %[1]g %[2]g" `+
		`font-family="Liberation Sans, Arial, Helvetica, sans-serif" font-size="%g" fill="%s">`, width, height, fontSize, ink)
	p.rectangle("#fff", Point{}, Point{width, height})
	p.drawLegend(legend)
	p.drawAxes(legendHeight, height)
	for k := len(c.Series) - 1; k >= 0; k-- { // so that the first is on top
		p.drawSeries(k)
	}
	p.element("</svg>")
	return p.String()
}

// painter draws one chart.
type painter struct {
	*Chart
	canvas

	bottomLeft, topRight Point // of the plot
	xs, ys               scale
}

// style returns the look of series k. The colours are Okabe and Ito's, which stay
// distinct to the colour-blind.
func style(k int) (color string, marker shape) {
	colors := [...]string{"#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"}
	return colors[k%len(colors)], shape(k) % shapes
}

type legendEntry struct {
	series int
	name   string
	at     Point
}

func (p *painter) layOutLegend() (entries []legendEntry, height float64) {
	at := Point{Y: lineHeight / 2}
	for k, s := range p.Series {
		if len(s.Points) == 0 {
			continue
		}
		const longest = 40
		name := []rune(s.Name)
		if len(name) > longest {
			name = append([]rune("…"), name[len(name)-longest:]...)
		}
		size := 2*markerRadius + 3*gap + textWidth(string(name))
		if at.X > 0 && at.X+size-2*gap > width {
			at = Point{Y: at.Y + lineHeight}
		}
		entries = append(entries, legendEntry{k, string(name), at})
		at.X += size
	}
	return entries, at.Y + lineHeight/2
}

func (p *painter) drawLegend(entries []legendEntry) {
	for _, e := range entries {
		color, marker := style(e.series)
		if p.Series[e.series].Kind == Bars {
			marker = square
		}
		p.mark(color, marker, Point{e.at.X + markerRadius + 1, e.at.Y})
		p.write(e.name, Point{e.at.X + 2*markerRadius + gap, e.at.Y}, start, 0)
	}
}

// drawAxes fits the plot, with its labels, between the heights top and bottom.
func (p *painter) drawAxes(top, bottom float64) {
	p.xs, p.ys = p.scales()
	var widest float64
	for _, y := range p.ys.ticks {
		widest = max(widest, textWidth(p.Y.label(y)))
	}
	overhang := max(gap, textWidth(p.X.label(p.xs.high))/2+1)
	p.bottomLeft = Point{lineHeight + widest + gap, bottom - 2*lineHeight - gap}
	p.topRight = Point{width - overhang, top + 2*gap}
	for _, tick := range p.xs.ticks {
		foot := p.place(tick, p.ys.low)
		p.line(gridColor, 1, solid, foot, p.place(tick, p.ys.high))
		p.write(p.X.label(tick), Point{foot.X, foot.Y + lineHeight*2/3}, middle, 0)
	}
	for _, tick := range p.ys.ticks {
		left := p.place(p.xs.low, tick)
		p.line(gridColor, 1, solid, left, p.place(p.xs.high, tick))
		p.write(p.Y.label(tick), Point{left.X - gap, left.Y}, end, 0)
	}
	centre := p.place((p.xs.low+p.xs.high)/2, (p.ys.low+p.ys.high)/2)
	p.write(p.X.Title, Point{centre.X, bottom - lineHeight/2}, middle, 0)
	p.write(p.Y.Title, Point{fontSize / 2, centre.Y}, middle, -90)
}

// place converts from the units of the axes to those of the canvas.
func (p *painter) place(x, y float64) Point {
	low, high := p.bottomLeft, p.topRight
	return Point{low.X + p.xs.share(x)*(high.X-low.X), low.Y + p.ys.share(y)*(high.Y-low.Y)}
}

func (p *painter) drawSeries(k int) {
	s := p.Series[k]
	color, marker := style(k)
	var line []Point
	for _, point := range s.Points {
		at := p.place(point.X, point.Y)
		switch s.Kind {
		case Line:
			line = append(line, at)
		case Markers:
			p.mark(color, marker, at)
		case Bars:
			share := 1 / (float64(len(p.Series)) + 0.5)
			left := point.X + share*(float64(k)+0.25)
			foot, head := p.place(left, p.ys.low), p.place(left+share, point.Y)
			head.X = max(head.X, foot.X+1)
			p.rectangle(color, foot, head)
		}
	}
	if last := len(line) - 1; last >= 0 {
		// Lines often coincide, so those below are wider.
		p.line(color, 1.25+float64(min(k, 4)), solid, line[:last]...)
		p.line(color, 1.25, dashed, line[max(last-1, 0):]...)
		p.mark(color, marker, line[last])
	}
}
