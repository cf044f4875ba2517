package chart

import (
	"fmt"
	"html"
	"strings"
	"unicode"
)

// canvas collects SVG elements. Its coordinates are in points, from the top left.
type canvas struct{ strings.Builder }

func (c *canvas) element(format string, args ...any) { fmt.Fprintf(&c.Builder, format+"\n", args...) }

func coordinates(points []Point) string {
	pairs := make([]string, len(points))
	for k, p := range points {
		pairs[k] = fmt.Sprintf("%.2f,%.2f", p.X, p.Y)
	}
	return strings.Join(pairs, " ")
}

const solid, dashed = "none", "3,3"

func (c *canvas) line(color string, width float64, dashes string, points ...Point) {
	c.element(`<polyline points="%s" fill="none" stroke="%s" stroke-width="%g" stroke-dasharray="%s"/>`, coordinates(points), color, width, dashes)
}

func (c *canvas) polygon(color string, corners ...Point) {
	c.element(`<polygon points="%s" fill="%s"/>`, coordinates(corners), color)
}

func (c *canvas) rectangle(color string, a, b Point) {
	c.polygon(color, a, Point{b.X, a.Y}, b, Point{a.X, b.Y})
}

// shape is a marker's outline.
type shape int

const (
	circle shape = iota
	square
	triangle
	diamond
	shapes // their number
)

// mark draws a marker. The radii make the shapes look equally heavy.
func (c *canvas) mark(color string, s shape, at Point) {
	x, y := at.X, at.Y
	switch s {
	case circle:
		c.element(`<circle cx="%.2f" cy="%.2f" r="%g" fill="%s"/>`, x, y, markerRadius, color)
	case square:
		const r = markerRadius * 0.85
		c.rectangle(color, Point{x - r, y - r}, Point{x + r, y + r})
	case triangle:
		const r = markerRadius * 1.1
		c.polygon(color, Point{x, y - r}, Point{x + r, y + r*0.7}, Point{x - r, y + r*0.7})
	default:
		const r = markerRadius * 1.25
		c.polygon(color, Point{x - r, y}, Point{x, y + r}, Point{x + r, y}, Point{x, y - r})
	}
}

// The part of a text that lies at its position.
const start, middle, end = "start", "middle", "end"

// write centres text vertically on at, and turns it about that point by so many degrees.
func (c *canvas) write(text string, at Point, anchor string, degrees int) {
	printable := strings.Map(func(r rune) rune { // XML has no way to write a control character
		if !unicode.IsGraphic(r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
	c.element(`<text transform="translate(%.2f,%.2f) rotate(%d)" y="%g" text-anchor="%s">%s</text>`,
		at.X, at.Y, degrees, fontSize/3, anchor, html.EscapeString(printable))
}

// textWidth estimates the width of text in a font like Helvetica, whose digits are 0.56 em wide.
func textWidth(text string) float64 {
	var ems float64
	for _, r := range text {
		switch {
		case strings.ContainsRune(" !'(),-./:;I[]fijlrt|", r):
			ems += 0.32
		case strings.ContainsRune("%@MWmw", r) || r > unicode.MaxLatin1:
			ems++
		case unicode.IsUpper(r):
			ems += 0.74
		default:
			ems += 0.56
		}
	}
	return ems * fontSize
}
