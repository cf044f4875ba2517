package modeltext

import (
	"bufio"
	"bytes"
	"fmt"
	"io"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
)

// Writer builds a model's file a line at a time. It keeps the first error for Finish.
type Writer struct {
	*Spelling
	// Line is the line so far.
	Line []byte

	out       *bufio.Writer
	fractions bool
	err       error
}

// NewWriter returns a Writer of p, in a format whose names are made of a.
func NewWriter(out io.Writer, p *problem.Named, a Alphabet) *Writer {
	w := &Writer{Spelling: a.Spell(p), out: bufio.NewWriterSize(out, 64<<10)}
	for i, name := range p.RowNames {
		if p.RowLower[i].Cmp(p.RowUpper[i]) > 0 {
			w.fail(fmt.Errorf("row %q has its lower side above its upper one, which no file format can say", name))
		}
	}
	return w
}

// Text adds words to the line.
func (w *Writer) Text(words ...string) {
	for _, word := range words {
		w.Line = append(w.Line, word...)
	}
}

// Number adds x with every digit.
func (w *Writer) Number(x num.Number) { w.Side(x, 0) }

// Side adds an upper bound for a sign of +1, or a lower one for -1. One that
// would be read as infinite is written as a fraction, which never is.
func (w *Writer) Side(x num.Number, sign int) {
	start := len(w.Line)
	if x.Sign() == sign && (Infinity{}).Covers(x) {
		w.Text(x.Rat().String())
	} else {
		w.Line = x.Append(w.Line)
	}
	text := w.Line[start:]
	w.fractions = w.fractions || bytes.IndexByte(text, '/') >= 0
	if mayPassLimits := len(text) > num.MaxExponent || bytes.IndexByte(text, 'e') >= 0; mayPassLimits {
		if _, err := num.Parse(text); err != nil {
			w.fail(NumberError(text, err))
		}
	}
}

// End adds words to the line, and ends it.
func (w *Writer) End(words ...string) {
	w.Text(words...)
	if _, err := w.out.Write(append(w.Line, '\n')); err != nil {
		w.fail(err)
	}
	w.Line = w.Line[:0]
}

// Failed reports whether there is no use in writing on.
func (w *Writer) Failed() bool { return w.err != nil }

func (w *Writer) fail(err error) {
	if w.err == nil {
		w.err = err
	}
}

// Finish writes the notes as comments after mark, and then the last line. It
// returns a warning for each thing that other programs will see differently.
func (w *Writer) Finish(mark, last string) (warnings []string, err error) {
	for _, note := range w.Notes {
		w.End(mark, " ", note)
	}
	w.End(last)
	if w.err != nil {
		return nil, w.err
	}
	if w.Aliases > 0 {
		warnings = append(warnings, fmt.Sprintf("other programs will see aliases for %d of the names, which this format cannot spell", w.Aliases))
	}
	if w.fractions {
		warnings = append(warnings, "the file holds fractions such as 1/3, which most other programs refuse or misread")
	}
	return warnings, w.out.Flush()
}
