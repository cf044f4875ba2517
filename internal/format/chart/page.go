package chart

import (
	_ "embed" // for the style sheet
	"fmt"
	"html"
	"strings"
)

//go:embed page.css
var styleSheet string

// Page builds an HTML page that holds charts and tables. Package html/template would
// make the linker keep every exported method of a program, which slows the start of each solve.
type Page struct{ strings.Builder }

// Begin writes all up to the main element's content, with any more CSS.
func (p *Page) Begin(title, style string) {
	p.Add(`<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>%s</title>
`, title)
	p.WriteString("<style>\n" + styleSheet + style + "</style>\n</head>\n<body>\n<main>\n")
}

// Add appends markup, with the texts escaped and put in place of its %s.
func (p *Page) Add(markup string, texts ...string) {
	escaped := make([]any, len(texts))
	for k, text := range texts {
		escaped[k] = html.EscapeString(text)
	}
	fmt.Fprintf(&p.Builder, markup, escaped...)
}
