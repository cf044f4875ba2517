package chart

import (
	"encoding/xml"
	"slices"
	"strings"
	"testing"
)

func TestNamesStayTextAndMarkersStayInThePlot(t *testing.T) {
	c := Chart{Series: []Series{
		{Name: "<b>&\x01", Kind: Markers, Points: []Point{{-3, 1000}, {7, -2}}},
		{Name: "left out", Kind: Line},
		{Name: "bars", Kind: Bars, Points: []Point{{1, 5}}},
	}}
	var svg struct {
		Texts   []string `xml:"text"`
		Circles []struct {
			X float64 `xml:"cx,attr"`
			Y float64 `xml:"cy,attr"`
		} `xml:"circle"`
	}
	if err := xml.NewDecoder(strings.NewReader(c.SVG())).Decode(&svg); err != nil {
		t.Fatal(err)
	}
	if !slices.Contains(svg.Texts, "<b>&\ufffd") || slices.Contains(svg.Texts, "left out") || len(svg.Circles) != 3 {
		t.Fatalf("got %+v", svg)
	}
	high, low := svg.Circles[1], svg.Circles[2] // after the legend's
	if !(0 < high.X && high.X < low.X && low.X < width && lineHeight < high.Y && high.Y < low.Y && low.Y < lineHeight+plotHeight) {
		t.Errorf("the markers are at %v and %v", high, low)
	}
}
