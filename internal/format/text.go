package format

import (
	"bytes"
	"cmp"
	"errors"

	"github.com/xprec/xprec/internal/format/cplexlp"
	"github.com/xprec/xprec/internal/format/modeltext"
	"github.com/xprec/xprec/internal/format/mps"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/problem"
)

// Options says how to read a file where its format leaves a choice.
type Options = modeltext.Options

func decodeText(s *textfile.Scanner, options Options) (*problem.Named, []string, error) {
	file, err := ReadText(s, options)
	if err != nil {
		return nil, nil, err
	}
	return file.Named, file.Warnings, nil
}

// ReadText reads an MPS or an LP file. The result for an LP file names no sets.
func ReadText(s *textfile.Scanner, options Options) (*mps.File, error) {
	lpStart, err := detect(s)
	if err != nil {
		return nil, err
	}
	if lpStart.Line == 0 {
		return mps.Read(s, options)
	}
	model, warnings, err := cplexlp.Read(s, lpStart, options)
	if err != nil {
		return nil, err
	}
	return &mps.File{Named: model, Warnings: warnings, IsLP: true}, nil
}

// longestTitle bounds the text above a model, comments included.
const longestTitle = 4 << 20

// detect looks ahead in s, and returns where an LP file's model starts, which is line 0 for MPS.
func detect(s *textfile.Scanner) (_ *cplexlp.Start, err error) {
	var d detector
	for seen := 0; seen < longestTitle; {
		text := s.Peek(2*seen + 1)[seen:]
		if len(text) == 0 {
			break
		}
		for line := range bytes.Lines(text) {
			if d.see(line) {
				return &d.lp, nil
			}
		}
		seen += len(text)
	}
	switch {
	case d.lp.Line > 0 || d.hasMPSHeader:
		return &d.lp, nil
	case s.Err() != nil:
		return nil, s.Err()
	case !d.hasText:
		err = errors.New("the file is empty")
	default:
		err = errors.New("not a model: an MPS file has a ROWS line, and an LP file a Minimize or Maximize line; .nl, SBML and COBRA JSON files are read too")
	}
	return nil, cmp.Or[error](d.lp.OtherLanguage(s.Name()), &textfile.Error{File: s.Name(), Err: err})
}

// detector tells the formats apart, though a title may start with a word of either.
type detector struct {
	lp           cplexlp.Start
	fields       [][]byte
	afterRows    bool
	hasText      bool
	hasMPSHeader bool
}

// see takes the next line, and reports whether the format is now certain.
func (d *detector) see(line []byte) bool {
	d.fields = textfile.Fields(d.fields, line)
	if len(d.fields) > 0 && line[0] != '*' {
		first, count := d.fields[0], len(d.fields)
		if d.afterRows && textfile.IsAnyWord(first, "n", "l", "g", "e", "columns") ||
			count <= 2 && !textfile.IsBlank(line[0]) && textfile.IsAnyWord(first, "objsense", "objsens") {
			d.lp.Line = 0
			return true
		}
		d.afterRows = count == 1 && textfile.IsWord(first, "rows")
		d.hasMPSHeader = d.hasMPSHeader || d.afterRows || count <= 2 && textfile.IsWord(first, "name")
	}
	d.hasText = d.hasText || len(d.fields) > 0
	return d.lp.See(line)
}
