package cplexlp

import (
	"bytes"
	"errors"

	"github.com/xprec/xprec/internal/format/textfile"
)

// Start finds the line where a model starts, below any title. Its zero value is
// ready for the file's first line.
type Start struct {
	// Line is the number of the line with the objective's sense; 0 if none was seen.
	Line int

	comments  comments
	seen      int
	alone     bool // the sense has that line to itself, as no title does
	continues bool // the last line ended in a sign

	statement int  // the first line, from the sense on, that ends in a semicolon
	declares  bool // some such line starts with var, param or set
}

// See takes the file's next line, and reports whether Line is now certain.
func (s *Start) See(line []byte) bool {
	s.seen++
	line, _ = s.comments.strip(line)
	if line = bytes.TrimSpace(line); len(line) == 0 {
		return false
	}
	sense, rest := senseAt(line)
	if sense != 0 && !s.alone && (s.Line == 0 || !s.continues) {
		s.Line, s.alone, s.statement = s.seen, len(rest) == 0, 0
	}
	if line[len(line)-1] == ';' {
		s.noteStatement(line)
	}
	s.continues = isSign(line[len(line)-1]) && len(bytes.Trim(line, "-")) > 0
	h, rest := headerAt(line)
	return s.Line > 0 && h != nil && (len(rest) == 0 || s.alone || bytes.ContainsAny(rest, "<=>"))
}

func (s *Start) noteStatement(line []byte) {
	if s.statement == 0 {
		s.statement = s.seen
	}
	s.declares = s.declares || textfile.IsAnyWord(line[:wordLength(line)], "var", "param", "set")
}

// OtherLanguage returns an error that names the file's language if its statements
// end in semicolons, and else nil. Call it for a file that could not be read.
func (s *Start) OtherLanguage(file string) error {
	if s.statement == 0 {
		return nil
	}
	cause := "a statement that ends in ; is of lp_solve's LP dialect, and xprec reads CPLEX's: convert it with lp_solve -S1 FILE -wfmps OUT.mps"
	if s.declares {
		cause = "this is a model in AMPL or GNU MathProg, not in the LP format: convert it with glpsol --check --math FILE --wlp OUT.lp"
	}
	return &textfile.Error{File: file, Line: s.statement, Err: errors.New(cause)}
}
