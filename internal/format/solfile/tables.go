package solfile

import (
	"encoding/csv"
	"io"
	"strings"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/lp"
)

// SpreadsheetText returns name as a CSV field that a spreadsheet will not run
// as a formula. It puts an apostrophe before a name that starts with one too,
// so that taking one off always restores the name.
func SpreadsheetText(name string) string {
	if name != "" && strings.ContainsRune("=+-@\t\r\n'", rune(name[0])) {
		return "'" + name
	}
	return name
}

func writeCSV[T arith.Field[T]](w io.Writer, s *lp.Solution[T]) error {
	table := csv.NewWriter(w)
	add := func(kind, name, value, dual, ray, basis string) {
		_ = table.Write([]string{kind, SpreadsheetText(name), value, dual, ray, basis}) // table.Error has it
	}
	add("kind", "name", "value", "dual", "ray", "basis")
	// A new kind of line, or a text among the numbers, would break the file's readers.
	add("status", string(s.Status), "", "", "", SpreadsheetText(strings.Join(s.Warnings, "; ")))
	if HasObjective(s) {
		add("objective", "", objectiveText(s), "", "", "")
	}
	if s.CrossedBounds != "" {
		add("crossed_bounds", s.CrossedBounds, "", "", "", "")
	}
	if s.Repair != nil {
		for _, move := range s.Repair.Rows {
			add("repaired_row", move.Name, move.By.String(), "", "", "")
		}
		for _, move := range s.Repair.Columns {
			add("repaired_column", move.Name, move.By.String(), "", "", "")
		}
	}
	v := vectorsOf(s)
	if v.primal != nil {
		for j, name := range s.ColumnNames {
			add("column", name, v.primal.at(j), v.reducedCost.at(j), v.primalRay.at(j), v.columnBasis.at(j))
		}
	}
	if v.activity != nil || v.dual != nil || v.dualRay != nil {
		for i, name := range s.RowNames {
			add("row", name, v.activity.at(i), v.dual.at(i), v.dualRay.at(i), v.rowBasis.at(i))
		}
	}
	table.Flush()
	return table.Error()
}
