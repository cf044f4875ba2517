// Package chart draws small charts as SVG, on gonum/plot's canvas.
//
// It lays out its own axes. The root package of gonum/plot would do that, but it
// parses a dozen fonts when a program starts, which takes a good part of the time
// of a small solve.
package chart

import (
	"image/color"
	"math"
	"strings"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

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
	width, plotHeight vg.Length = 360, 230
	fontSize          vg.Length = 12
	gap               vg.Length = 6
	lineHeight                  = fontSize + gap
	markerRadius      vg.Length = 4
)

// SVG returns the chart as an svg element, which can stand alone or in a page.
func (c *Chart) SVG() (string, error) {
	typeface, err := opentype.Parse(liberationsansregular.TTF)
	if err != nil {
		return "", err
	}
	p := &painter{Chart: c, face: font.Face{Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: fontSize}, Face: typeface}}
	legend, legendHeight := p.layOutLegend()
	svg := vgsvg.New(width, plotHeight+legendHeight)
	p.Canvas = draw.New(svg)
	p.fill(color.White, p.Rectangle)
	p.drawLegend(legend)
	p.drawAxes()
	for k := len(c.Series) - 1; k >= 0; k-- { // so that the first is on top
		p.drawSeries(k)
	}
	var text strings.Builder
	if _, err := svg.WriteTo(&text); err != nil {
		return "", err
	}
	_, element, _ := strings.Cut(text.String(), "<svg")
	return "<svg" + element, nil
}

// painter draws one chart.
type painter struct {
	*Chart
	draw.Canvas
	face font.Face

	plot   draw.Canvas
	xs, ys scale
}

var (
	ink       = color.Gray{Y: 0x40}
	gridColor = color.Gray{Y: 0xe2}
)

// style returns the look of series k. The colours are Okabe and Ito's, which stay
// distinct to the colour-blind.
func style(k int) draw.GlyphStyle {
	colors := []color.RGBA{{213, 94, 0, 255}, {0, 114, 178, 255}, {0, 158, 115, 255}, {204, 121, 167, 255}, {230, 159, 0, 255}, {86, 180, 233, 255}, {0, 0, 0, 255}}
	shapes := []draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, diamond{}}
	return draw.GlyphStyle{Color: colors[k%len(colors)], Radius: markerRadius, Shape: shapes[k%len(shapes)]}
}

type diamond struct{}

func (diamond) DrawGlyph(c *draw.Canvas, look draw.GlyphStyle, at vg.Point) {
	r := look.Radius * 5 / 4
	c.FillPolygon(look.Color, []vg.Point{{X: at.X - r, Y: at.Y}, {X: at.X, Y: at.Y + r}, {X: at.X + r, Y: at.Y}, {X: at.X, Y: at.Y - r}})
}

func (p *painter) fill(c color.Color, r vg.Rectangle) {
	p.SetColor(c)
	p.Fill(r.Path())
}

// write centres text vertically on at, with the share align of it to the left.
func (p *painter) write(text string, at vg.Point, align vg.Length) {
	p.SetColor(ink)
	p.FillString(p.face, at.Sub(vg.Point{X: align * p.face.Width(text), Y: fontSize / 3}), text)
}

type legendEntry struct {
	series int
	name   string
	offset vg.Point // from the top left, downwards
}

func (p *painter) layOutLegend() (entries []legendEntry, height vg.Length) {
	at := vg.Point{Y: lineHeight / 2}
	for k, s := range p.Series {
		if len(s.Points) == 0 {
			continue
		}
		const longest = 40
		name := []rune(s.Name)
		if len(name) > longest {
			name = append([]rune("…"), name[len(name)-longest:]...)
		}
		size := 2*markerRadius + 3*gap + p.face.Width(string(name))
		if at.X > 0 && at.X+size-2*gap > width {
			at = vg.Point{Y: at.Y + lineHeight}
		}
		entries = append(entries, legendEntry{k, string(name), at})
		at.X += size
	}
	return entries, at.Y + lineHeight/2
}

func (p *painter) drawLegend(entries []legendEntry) {
	for _, e := range entries {
		at, look := vg.Point{X: e.offset.X + markerRadius + 1, Y: p.Max.Y - e.offset.Y}, style(e.series)
		if p.Series[e.series].Kind == Bars {
			look.Shape = draw.BoxGlyph{}
		}
		p.DrawGlyphNoClip(look, at)
		p.write(e.name, at.Add(vg.Point{X: markerRadius + gap - 1}), 0)
	}
}

func (p *painter) drawAxes() {
	p.xs, p.ys = p.scales()
	var widest vg.Length
	for _, y := range p.ys.ticks {
		widest = max(widest, p.face.Width(p.Chart.Y.label(y)))
	}
	overhang := max(gap, p.face.Width(p.Chart.X.label(p.xs.high))/2+1)
	p.plot = draw.Canvas{Canvas: p.Canvas, Rectangle: vg.Rectangle{
		Min: vg.Point{X: lineHeight + widest + gap, Y: 2*lineHeight + gap},
		Max: vg.Point{X: width - overhang, Y: plotHeight - 2*gap},
	}}
	grid, frame := draw.LineStyle{Color: gridColor, Width: 1}, p.plot.Rectangle
	for _, tick := range p.xs.ticks {
		x := p.plot.X(p.xs.share(tick))
		p.StrokeLine2(grid, x, frame.Min.Y, x, frame.Max.Y)
		p.write(p.Chart.X.label(tick), vg.Point{X: x, Y: frame.Min.Y - lineHeight*2/3}, 0.5)
	}
	for _, tick := range p.ys.ticks {
		y := p.plot.Y(p.ys.share(tick))
		p.StrokeLine2(grid, frame.Min.X, y, frame.Max.X, y)
		p.write(p.Chart.Y.label(tick), vg.Point{X: frame.Min.X - gap, Y: y}, 1)
	}
	p.write(p.Chart.X.Title, vg.Point{X: p.plot.Center().X, Y: lineHeight / 2}, 0.5)
	p.Push()
	p.Rotate(math.Pi / 2)
	p.write(p.Chart.Y.Title, vg.Point{X: p.plot.Center().Y, Y: -fontSize / 2}, 0.5)
	p.Pop()
}

func (p *painter) place(x, y float64) vg.Point {
	return vg.Point{X: p.plot.X(p.xs.share(x)), Y: p.plot.Y(p.ys.share(y))}
}

func (p *painter) drawSeries(k int) {
	s, look := p.Series[k], style(k)
	var line []vg.Point
	for _, point := range s.Points {
		at := p.place(point.X, point.Y)
		switch s.Kind {
		case Line:
			line = append(line, at)
		case Markers:
			p.DrawGlyphNoClip(look, at)
		case Bars:
			share := 1 / (float64(len(p.Series)) + 0.5)
			left := point.X + share*(float64(k)+0.25)
			bar := vg.Rectangle{Min: p.place(left, p.ys.low), Max: p.place(left+share, point.Y)}
			bar.Max.X = max(bar.Max.X, bar.Min.X+1)
			p.fill(look.Color, bar)
		}
	}
	if last := len(line) - 1; last >= 0 {
		// Lines often coincide, so those below are wider.
		p.StrokeLines(draw.LineStyle{Color: look.Color, Width: 1.25 + vg.Length(min(k, 4))}, line[:last])
		p.StrokeLines(draw.LineStyle{Color: look.Color, Width: 1.25, Dashes: []vg.Length{3, 3}}, line[max(last-1, 0):])
		p.DrawGlyphNoClip(look, line[last])
	}
}
