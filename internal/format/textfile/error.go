package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Error is a fault in a file, or a warning about it.
type Error struct {
	File string
	Line int    // from 1; 0 if the fault is not on one line
	Text string // the line, shortened; may be empty
	Err  error  // the cause
}

// Error returns "file:line: cause", and the text at fault on a second line.
func (e *Error) Error() string {
	place := e.File
	if e.Line > 0 {
		place += ":" + strconv.Itoa(e.Line)
	}
	if e.Text == "" {
		return fmt.Sprintf("%s: %v", place, e.Err)
	}
	return fmt.Sprintf("%s: %v\n    %s", place, e.Err, e.Text)
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// Excerpt returns the start of text, trimmed and safe to print on a terminal.
func Excerpt(text []byte) string {
	const most = 100
	text, more := bytes.TrimSpace(text), ""
	if len(text) > most {
		end := most
		for end > 0 && !utf8.RuneStart(text[end]) {
			end--
		}
		text, more = text[:end], "…"
	}
	return Printable(string(text)) + more
}

// Printable replaces the control characters in text with blanks.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

// Quote returns a word from a file, shortened and in quotes, for a message.
func Quote(word []byte) string { return `"` + Excerpt(word) + `"` }

// Warnings collects a file's warnings, one of each kind. The zero value is empty.
type Warnings struct {
	List  []string
	kinds []string
}

// Add notes a warning at s's current line, unless one with this format came before.
// A word from the file, if not nil, is quoted in place of the format's %s.
func (w *Warnings) Add(s *Scanner, format string, word []byte) {
	w.AddAt(s.name, s.number, format, word)
}

// AddAt is Add for any line, or for none with 0.
func (w *Warnings) AddAt(file string, line int, format string, word []byte) {
	if w.Has(format) {
		return
	}
	cause := strings.Replace(format, "%s", Quote(word), 1)
	w.kinds = append(w.kinds, format)
	w.List = append(w.List, (&Error{File: file, Line: line, Err: errors.New(cause)}).Error())
}

// Has reports whether a warning with this format came before.
func (w *Warnings) Has(format string) bool { return slices.Contains(w.kinds, format) }

// Extend adds text to the last warning.
func (w *Warnings) Extend(text string) { w.List[len(w.List)-1] += text }
