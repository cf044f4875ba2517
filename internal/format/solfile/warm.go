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
		Primal, Dual map[string]lp.Number
		ColumnBasis  map[string]lp.BasisStatus `json:"column_basis"`
		RowBasis     map[string]lp.BasisStatus `json:"row_basis"`
	}
	err := json.Unmarshal(text, &file)
	switch {
	case err != nil:
	case file.Format != format:
		err = errors.New("this is not a solution that xprec wrote")
	case file.Primal == nil && file.ColumnBasis == nil && file.RowBasis == nil:
		err = errors.New("the solution has neither values nor a basis to start from")
	default:
		err = errors.Join(checkStatuses(file.ColumnBasis), checkStatuses(file.RowBasis))
	}
	if err != nil {
		return nil, &textfile.Error{File: s.Name(), Line: lineOf(err, text), Err: err}
	}
	return &lp.WarmStart{Primal: floats(file.Primal), Dual: floats(file.Dual), ColumnBasis: file.ColumnBasis, RowBasis: file.RowBasis}, nil
}

// lineOf returns the line of an error from package json, or 0.
func lineOf(err error, text []byte) int {
	var offset int64
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset = syntax.Offset
	} else if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		offset = mismatch.Offset
	}
	if offset <= 0 {
		return 0
	}
	return 1 + bytes.Count(text[:min(int(offset), len(text))-1], []byte("\n"))
}

func checkStatuses(statuses map[string]lp.BasisStatus) error {
	var bad []string
	for name, status := range statuses {
		if !slices.Contains([]lp.BasisStatus{lp.Basic, lp.AtLower, lp.AtUpper, lp.AtZero}, status) {
			bad = append(bad, name)
		}
	}
	if bad == nil {
		return nil
	}
	first := slices.Min(bad)
	return fmt.Errorf("%.40q has the status %.40q, and not basic, lower, upper or zero", first, statuses[first])
}

func floats(numbers map[string]lp.Number) map[string]float64 {
	if numbers == nil {
		return nil
	}
	values := make(map[string]float64, len(numbers))
	for name, x := range numbers {
		values[name] = x.Float64()
	}
	return values
}
