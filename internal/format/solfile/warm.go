package solfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/lp"
)

// ReadWarmStart reads the point and the basis of a JSON solution.
func ReadWarmStart(s *textfile.Scanner) (*lp.WarmStart, error) {
	var text []byte
	for s.Scan() {
		text = append(append(text, s.Line()...), '\n')
	}
	if err := s.Err(); err != nil {
		return nil, err
	}
	var file struct {
		Format       int
		Primal, Dual map[string]startValue
		ColumnBasis  map[string]startStatus `json:"column_basis"`
		RowBasis     map[string]startStatus `json:"row_basis"`
	}
	err := json.Unmarshal(text, &file)
	switch {
	case err != nil:
	case file.Format != format:
		err = errors.New("this is not a solution that xprec wrote")
	case file.Primal == nil && file.ColumnBasis == nil && file.RowBasis == nil:
		err = errors.New("the solution has neither values nor a basis to start from")
	}
	if err != nil {
		return nil, &textfile.Error{File: s.Name(), Line: lineOf(err, text), Err: err}
	}
	value := func(x startValue) float64 { return float64(x) }
	status := func(s startStatus) lp.BasisStatus { return lp.BasisStatus(s) }
	return &lp.WarmStart{
		Primal: converted(file.Primal, value), Dual: converted(file.Dual, value),
		ColumnBasis: converted(file.ColumnBasis, status), RowBasis: converted(file.RowBasis, status),
	}, nil
}

// lineOf returns the line of an error from package json, or 0.
func lineOf(err error, text []byte) int {
	var offset int64
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset = syntax.Offset
	} else if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		offset = mismatch.Offset
	} else if bad, ok := errors.AsType[*badEntry](err); ok {
		offset = int64(bytes.Index(text, []byte(bad.json)) + 1)
	}
	if offset <= 0 {
		return 0
	}
	return 1 + bytes.Count(text[:min(int(offset), len(text))-1], []byte("\n"))
}

// badEntry is an entry of a vector, as it is in the file, and what it should have been.
type badEntry struct{ json, wanted string }

func (e *badEntry) Error() string { return fmt.Sprintf("%.40s is not %s", e.json, e.wanted) }

type startValue float64

func (v *startValue) UnmarshalJSON(data []byte) error {
	var x lp.Number
	if x.UnmarshalJSON(data) != nil {
		return &badEntry{string(data), "a number"}
	}
	*v = startValue(x.Float64())
	return nil
}

type startStatus lp.BasisStatus

func (s *startStatus) UnmarshalJSON(data []byte) error {
	*s = startStatus(bytes.Trim(data, `"`))
	if !slices.Contains([]lp.BasisStatus{lp.Basic, lp.AtLower, lp.AtUpper, lp.AtZero}, lp.BasisStatus(*s)) {
		return &badEntry{string(data), "basic, lower, upper or zero"}
	}
	return nil
}

// converted keeps nil, which a warm start tells from empty.
func converted[From, To any](from map[string]From, convert func(From) To) map[string]To {
	if from == nil {
		return nil
	}
	to := make(map[string]To, len(from))
	for name, x := range from {
		to[name] = convert(x)
	}
	return to
}
