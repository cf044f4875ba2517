package chart

import _ "embed" // for the style sheet

// StyleSheet is the CSS of the pages that hold charts and tables.
//
//go:embed page.css
var StyleSheet string
