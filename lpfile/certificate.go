package lpfile

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/format/vipr"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/lp"
)

// EncodeCertificate writes the proof of a solution's verdict to w in the VIPR
// format, which "xprec verify" and viprchk check. The solution must be one of
// model, found with the option Exact. If it has a Repair, the certificate is about
// the repaired model. Its Warnings become comments.
//
// An error wraps [lp.ErrMismatch] if the solution's names or sizes are not the model's.
func EncodeCertificate[T arith.Field[T]](w io.Writer, model *lp.Model, solution *lp.Solution[T]) error {
	if w == nil || model == nil || solution == nil {
		return errors.New("the writer, the model or the solution is nil")
	}
	if !slices.Equal(model.ColumnNames(), solution.ColumnNames) || !slices.Equal(model.RowNames(), solution.RowNames) {
		return fmt.Errorf("%w: their names differ", lp.ErrMismatch)
	}
	solved, err := solution.Repair.Apply(model)
	if err != nil {
		return err
	}
	warnings := slices.Clip(solution.Warnings)
	if solution.Repair != nil {
		warnings = append(warnings, "this is the repaired model, in which some sides have moved")
	}
	return vipr.Write(w, (*problem.Store)(solved).Snapshot(), solution.Status, solution.Exact, warnings...)
}
