package solfile

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/format/modeltext"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/lp"
)

// IsStart reports whether path is named as a starting point for other solvers.
func IsStart(path string) bool {
	extension := textfile.Extension(path)
	return extension == ".sol" || extension == ".cbc"
}

// WriteStart saves the values of s's columns at a path that [IsStart] accepts. They
// have the names and the auxiliaries of file, unless that is not of s's model.
func WriteStart[T arith.Field[T]](path string, s *lp.Solution[T], file modeltext.Written) error {
	if err := checkLengths(s); err != nil {
		return err
	}
	start := startOf(s, file)
	if textfile.Extension(path) == ".cbc" {
		return textfile.Write(path, start.writeCbc)
	}
	return textfile.Write(path, start.writePlain)
}

// start is a solution's columns, as text.
type start struct {
	status    lp.Status
	objective string   // "" if there is none
	names     []string // nil if there are no values
	value     vector
	repaired  bool
	warnings  []string
}

func startOf[T arith.Field[T]](s *lp.Solution[T], file modeltext.Written) *start {
	v, columns := vectorsOf(s), len(s.ColumnNames)
	st := &start{status: s.Status, value: v.primal, repaired: s.Repair != nil, warnings: s.Warnings}
	if HasObjective(s) {
		st.objective = objectiveText(s)
	}
	if v.primal == nil {
		return st
	}
	st.names = s.ColumnNames
	if len(file.Columns) != columns+len(file.RangedRows) || len(file.RangedRows) > 0 && v.activity == nil && len(s.RowNames) > 0 {
		return st
	}
	st.names, st.value = file.Columns, func(j int) string {
		switch {
		case j < columns:
			return v.primal(j)
		case file.RangedRows[j-columns] == modeltext.Constant:
			return "1"
		}
		return v.activity(file.RangedRows[j-columns])
	}
	return st
}

// writePlain writes "name value" lines under comments. HiGHS skips six lines of
// under 80 bytes, and wants the count on the seventh; SCIP wants two words on each.
func (s *start) writePlain(w io.Writer) error {
	const longestValue = 55
	lines := bufio.NewWriter(w) // keeps any error for Flush
	_, _ = fmt.Fprintf(lines, "# Status = %s\n", s.status)
	objective, last := "# Objective value = "+s.objective+"\n", ""
	switch {
	case s.objective == "":
		objective = "# No objective\n"
	case len(s.objective) > longestValue:
		objective, last = "# The objective's value is on the last line.\n", objective
	}
	_, _ = lines.WriteString(objective)
	if s.names != nil {
		_, _ = fmt.Fprintf(lines, "# Written by xprec.\n# Each line below has a column's name and its value.\n"+
			"# HiGHS finds the count of them by its place,\n# so keep it on the seventh line.\n# Columns %d\n", len(s.names))
	}
	for j, name := range s.names {
		_, _ = fmt.Fprintf(lines, "%s %s\n", textfile.Printable(name), s.value(j))
	}
	if s.repaired {
		_, _ = lines.WriteString("# This solves the repaired model, in which some sides have moved.\n")
	}
	for _, warning := range s.warnings {
		_, _ = fmt.Fprintf(lines, "# Warning: %.240s\n", textfile.Printable(warning)) // SCIP splits a line of 1024 bytes
	}
	_, _ = lines.WriteString(last)
	return lines.Flush()
}

// writeCbc writes the format of Cbc's own solutions, with reduced costs of 0. Cbc
// reads only lines that start with a number, and only short decimals.
func (s *start) writeCbc(w io.Writer) error {
	lines := bufio.NewWriter(w) // keeps any error for Flush
	status := string(s.status)
	first := min(1, len(status))
	_, _ = fmt.Fprintf(lines, "%s%s - objective value %s\n", strings.ToUpper(status[:first]), status[first:], rounded(s.objective))
	for j, name := range s.names {
		_, _ = fmt.Fprintf(lines, "%7d %s %s 0\n", j, textfile.Printable(name), rounded(s.value(j)))
	}
	return lines.Flush()
}

// rounded returns the float64 that is nearest to a decimal or a fraction, and 0 for "".
func rounded(text string) string {
	x, _ := num.Parse([]byte(text))
	return strconv.FormatFloat(x.Float64(), 'g', -1, 64)
}
