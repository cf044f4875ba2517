package solfile

import (
	"errors"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/lp"
)

// checkLengths refuses a solution whose vectors do not match its names, as one
// that a caller built or changed may not.
func checkLengths[T arith.Field[T]](s *lp.Solution[T]) error {
	if s == nil {
		return errors.New("the solution is nil")
	}
	var exact lp.Exact
	if s.Exact != nil {
		exact = *s.Exact
	}
	columns, rows := len(s.ColumnNames), len(s.RowNames)
	fits := func(length int, rounded []T, exact *lp.Fractions) bool {
		return (rounded == nil || len(rounded) == length) && (exact == nil || len(exact.Numerators) == length)
	}
	if fits(columns, s.Primal, exact.Primal) && fits(rows, s.Activity, exact.Activity) &&
		fits(columns, s.ReducedCost, exact.ReducedCost) && fits(rows, s.Dual, exact.Dual) &&
		fits(columns, s.PrimalRay, exact.PrimalRay) && fits(rows, s.DualRay, exact.DualRay) &&
		(s.Basis == nil || len(s.Basis.Columns) == columns && len(s.Basis.Rows) == rows) &&
		(s.Ranges == nil || len(s.Ranges.Cost) == columns && len(s.Ranges.Side) == rows) {
		return nil
	}
	return errors.New("the solution's vectors do not match its row and column names")
}
