// Package solfile writes solutions: as JSON, as CSV, and as the plain
// "name value" lines that other solvers read.
package solfile

import (
	"io"
	"strings"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/format/modeltext"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/lp"
)

// Write saves s at path, in the format of its extension: .csv, .sol, .cbc, or else JSON.
func Write[T arith.Field[T]](path string, s *lp.Solution[T]) error {
	if IsStart(path) {
		return WriteStart(path, s, modeltext.Written{})
	}
	if err := checkLengths(s); err != nil {
		return err
	}
	return textfile.Write(path, func(w io.Writer) error {
		if textfile.Extension(path) == ".csv" {
			return writeCSV(w, s)
		}
		return WriteWhole(w, s)
	})
}

// HasObjective reports whether s's objective means anything.
func HasObjective[T arith.Field[T]](s *lp.Solution[T]) bool {
	return s.Status == lp.Optimal || !s.Status.IsVerdict() && s.Primal != nil
}

// NamedError is one of a solution's errors.
type NamedError struct {
	Name string
	Size lp.Magnitude
}

// Errors returns the errors that apply to s's status.
func Errors[T arith.Field[T]](s *lp.Solution[T]) []NamedError {
	e := s.Errors
	switch {
	case HasObjective(s):
		return []NamedError{{"primal", e.Primal}, {"dual", e.Dual}, {"gap", e.Gap}}
	case s.Status == lp.Unbounded:
		return []NamedError{{"primal", e.Primal}, {"ray", e.Ray}}
	case s.Status == lp.Infeasible:
		return []NamedError{{"ray", e.Ray}}
	}
	return nil
}

func objectiveText[T arith.Field[T]](s *lp.Solution[T]) string {
	if s.Exact != nil && s.Exact.Objective != nil {
		return s.Exact.Objective.RatString()
	}
	return text(s.Objective)
}

// text returns x to within half a unit in its last place.
func text[T arith.Field[T]](x T) string {
	// A double-double's parts may lie far apart, so reading back the very same
	// pair could take hundreds of digits that mean nothing.
	const doubleDigits = 34
	digits := 0
	if x.Precision() == vec.DoubleBits {
		digits = doubleDigits
	}
	// A short decimal, such as a bound of 0.1, shows as a run of zeros or nines.
	long := arith.Text(x, digits)
	sureDigits := int(vec.PrecisionDigits(x.Precision() - 4))
	if len(long) <= sureDigits || !strings.Contains(long, "000000") && !strings.Contains(long, "999999") {
		return long
	}
	short := arith.Text(x, sureDigits)
	if back, err := arith.Parse(x, short); err == nil && back.Cmp(x) == 0 && len(short) < len(long) {
		return short
	}
	return long
}

// vector gives entry k as text. It is nil for a vector that the solution lacks.
type vector func(k int) string

func (v vector) at(k int) string {
	if v == nil {
		return ""
	}
	return v(k)
}

type vectors struct {
	primal, reducedCost, primalRay, columnBasis vector
	activity, dual, dualRay, rowBasis           vector
}

func vectorsOf[T arith.Field[T]](s *lp.Solution[T]) vectors {
	var exact lp.Exact
	if s.Exact != nil {
		exact = *s.Exact
	}
	v := vectors{
		primal:      numbers(s.Primal, exact.Primal),
		reducedCost: numbers(s.ReducedCost, exact.ReducedCost),
		primalRay:   numbers(s.PrimalRay, exact.PrimalRay),
		activity:    numbers(s.Activity, exact.Activity),
		dual:        numbers(s.Dual, exact.Dual),
		dualRay:     numbers(s.DualRay, exact.DualRay),
	}
	if s.Basis != nil {
		v.columnBasis = func(k int) string { return string(s.Basis.Columns[k]) }
		v.rowBasis = func(k int) string { return string(s.Basis.Rows[k]) }
	}
	return v
}

func numbers[T arith.Field[T]](rounded []T, exact *lp.Fractions) vector {
	switch {
	case exact != nil:
		fractions := exact.Strings()
		return func(k int) string { return fractions[k] }
	case rounded != nil:
		return func(k int) string { return text(rounded[k]) }
	}
	return nil
}
