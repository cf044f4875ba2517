package numtext

import (
	"fmt"
	"strings"
)

// WritePadded writes a number's text with the sign flags and the width of s.
func WritePadded(s fmt.State, text string) {
	sign := ""
	switch {
	case text[0] == '-':
		sign, text = "-", text[1:]
	case s.Flag('+'):
		sign = "+"
	case s.Flag(' '):
		sign = " "
	}
	width, _ := s.Width()
	switch {
	case s.Flag('-'):
		width = -width
	case s.Flag('0'):
		text = strings.Repeat("0", max(0, width-len(sign)-len(text))) + text
	}
	_, _ = fmt.Fprintf(s, "%*s", width, sign+text) // fmt reports its writer's errors
}
