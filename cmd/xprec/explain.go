package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/format/report"
	"github.com/xprec/xprec/internal/format/solfile"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/format/words"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/sys/atomicfile"
	"github.com/xprec/xprec/lp"
	"github.com/xprec/xprec/lpfile"
)

// explainFlags holds the flags of solve that explain an answer, and are not options of the library.
type explainFlags struct {
	values         bool
	conflict, html string
}

func (f *solveFlags) addExplain(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.values, "values", false, "print the columns and the rows as tables")
	cmd.Flags().BoolVar(&f.options.Ranges, "ranges", false, "give the range of each cost and side that keeps the basis optimal; implies --vertex")
	addFlag(cmd, &f.conflict, "conflict", "FILE", "if infeasible, give an irreducible set of constraints that conflict, and write it as .lp or .mps", f.parseConflict)
	makeFileOptional(cmd, "conflict")
	addFlag(cmd, &f.options.Repair, "repair", "EPS", "if infeasible, let each side and bound move by at most EPS of its size", parseRepair)
	addFlag(cmd, &f.html, "html", "FILE", "write the answer and its explanations as one page", parsePath)
}

// noFile is the value of a bare flag whose file is optional.
const noFile = "FILE"

// makeFileOptional lets a flag stand alone, and has help show it as --name[=FILE].
func makeFileOptional(cmd *cobra.Command, name string) {
	flag, usage := cmd.Flags().Lookup(name), cmd.UsageFunc()
	flag.NoOptDefVal = noFile
	cmd.SetUsageFunc(func(cmd *cobra.Command) error {
		flag.Value.(*parsedValue).kind = "" // or help would name the file twice
		return usage(cmd)
	})
}

// parseConflict takes a switch's value or a path, and returns the path if it is one.
func (f *solveFlags) parseConflict(text string) (string, error) {
	f.options.Conflict = !slices.Contains([]string{"off", "false", "0"}, text)
	switch {
	case !f.options.Conflict || slices.Contains([]string{noFile, "on", "true", "1"}, text):
		return "", nil
	case atomicfile.IsStdout(text) || slices.Contains([]string{".lp", ".mps"}, textfile.Extension(text)):
		return text, nil
	}
	return "", errors.New("expected the name of a file that ends in .lp or .mps")
}

func parseRepair(text string) (float64, error) {
	eps, err := strconv.ParseFloat(text, 64)
	if err != nil || !(eps >= 0) || math.IsInf(eps, 1) || eps == 0 && lp.Num(text).String() != "0" {
		return 0, errors.New("expected a relative size such as 1e-9, from 1e-300 up, or 0 for no repair")
	}
	return eps, nil
}

// needsWholeModel reports a flag that a decomposition cannot serve.
func (f *solveFlags) needsWholeModel() bool {
	return f.values || f.html != "" || f.start != "" || f.options.Ranges || f.options.Conflict || f.options.Repair > 0
}

// listed is how many lines of a list a summary has, unless the list was asked for.
const listed = 5

// addList adds the first of so many lines under the last label, and says where the rest are.
func (s *summary) addList(first []string, count int, rest string) {
	for _, line := range first {
		s.add("", "  %s", line)
	}
	if count > len(first) {
		s.add("", "  and %d more%s", count-len(first), rest)
	}
}

func (s *summary) addRepair(r *lp.Repair) {
	s.add("repair", "this is the answer of the repaired model: %s moved, by at most %s of a side's size",
		report.CountOf(len(r.Rows), len(r.Columns)), r.Largest)
	moves := report.RepairTable(r).Rows
	var lines []string
	for _, move := range moves[:min(len(moves), 4*listed)] {
		lines = append(lines, fmt.Sprintf("%s: %s by %s", move[0], move[1], move[2]))
	}
	s.addList(lines, len(moves), ", which --json lists")
}

// addCause names the constraints of a conflict that was asked for, or else the first few of the margin's.
func (s *summary) addCause(p *problem.Named, m *lp.Margin, c *lp.Conflict) {
	const fewTerms, manyTerms = 4, 100
	if c == nil {
		s.add("cause", "%s:", cannotHold(m.Constraints))
		first := m.Constraints[:min(listed, len(m.Constraints))]
		s.addList(report.Constraints(p, first, fewTerms), len(m.Constraints), "; --conflict lists an irreducible set")
		return
	}
	s.add("conflict", "%s", describeConflict(c))
	s.addList(report.Constraints(p, c.Constraints, manyTerms), 0, "")
}

func cannotHold(constraints []lp.Constraint) string {
	if len(constraints) == 1 {
		return report.Count(constraints) + " cannot hold"
	}
	return report.Count(constraints) + " cannot all hold"
}

func describeConflict(c *lp.Conflict) string {
	switch {
	case !c.Irreducible:
		return cannotHold(c.Constraints) + "; not irreducible, only the smallest set so far"
	case len(c.Constraints) == 1:
		return cannotHold(c.Constraints) + ":"
	}
	return cannotHold(c.Constraints) + "; irreducible: without any one, the rest can"
}

func (s *summary) addMargin(m *lp.Margin, repair float64) {
	about := ""
	if !m.Proved {
		about = "about "
	}
	s.add("margin", "the conflict withstands a move of each side by %s%s of its size", about, m.Withstands)
	if repair > 0 {
		s.add("repair", "nothing moved: no repair was found within --repair=%g", repair)
	}
	if m.Suffices != nil {
		s.add("advice", "this looks like rounding in the data: a move by %s makes the model feasible; try --repair=1e-9", m.Suffices)
	}
}

func (s *summary) addRunaway(columns []lp.Runaway, all bool) {
	s.add("runaway", "the objective improves without end along a ray in %s:", words.Plural(len(columns), "column"))
	var lines []string
	for _, column := range columns {
		if len(lines) == listed && !all {
			break
		}
		verb := "rises"
		rate, falls := strings.CutPrefix(column.Rate.String(), "-")
		if falls {
			verb = "falls"
		}
		lines = append(lines, fmt.Sprintf("%s %s at a rate of %s", column.Name, verb, rate))
	}
	s.addList(lines, len(columns), ", which --conflict lists")
}

// explanation returns the lines of a summary that say why s is what it is.
func explanation[T arith.Field[T]](flags *solveFlags, s *lp.Solution[T]) string {
	var out summary
	if s.Repair != nil {
		out.addRepair(s.Repair)
	}
	if s.Margin != nil && flags.solved != nil {
		if s.CrossedBounds == "" || s.Conflict != nil {
			out.addCause(dataOf(flags.solved), s.Margin, s.Conflict)
		}
		out.addMargin(s.Margin, flags.options.Repair)
	}
	if s.Status == lp.Infeasible && s.Margin == nil && s.CrossedBounds == "" { // a decomposition's verdict
		out.add("cause", "xprec solve --conflict names the constraints that cannot all hold")
	}
	if s.Runaway != nil {
		out.addRunaway(s.Runaway, flags.options.Conflict)
	}
	return out.String()
}

// tablesOf returns the tables of s's values, if they are wanted, and of any ranges.
func tablesOf[T arith.Field[T]](model *lp.Model, s *lp.Solution[T], values bool) (tables []report.Table) {
	if values {
		columns, rows := report.Values(dataOf(model), s)
		tables = append(tables, columns, rows)
	}
	if s.Ranges != nil {
		costs, sides := report.Ranges(s.Ranges, s.ColumnNames, s.RowNames)
		tables = append(tables, costs, sides)
	}
	return tables
}

func (job solveJob) writeConflict(c *lp.Conflict) error {
	path, format := job.flags.conflict, lpfile.LP
	switch {
	case path == "":
		return nil
	case c == nil:
		warn(job.cmd, "no conflict was found, so "+path+" is not written")
		return nil
	case textfile.Extension(path) == ".mps":
		format = lpfile.MPS
	}
	model, err := c.Model(job.model)
	if err != nil {
		return err
	}
	return textfile.Write(path, func(w io.Writer) error {
		warnings, err := lpfile.Encode(w, model, format)
		warn(job.cmd, warnings...)
		return err
	})
}

// writePage writes the page of --html, where tables take the place of a summary's lists.
func writePage[T arith.Field[T]](cmd *cobra.Command, flags *solveFlags, s *lp.Solution[T]) error {
	if flags.html == "" {
		return nil
	}
	p := dataOf(flags.solved)
	page := report.Page{Title: "Solution of " + cmp.Or(flags.input, p.Name, "a linear program"), Conclusion: conclude(s)}
	for _, fact := range factsOf(summarize(s, flags.options.Prove, explanation(flags, s)) + describeReading(cmd, s.Relaxed)) {
		if !strings.HasPrefix(fact.Text, " ") {
			page.Facts = append(page.Facts, report.Fact{Label: fact.Label, Text: strings.TrimSuffix(fact.Text, ":")})
		}
	}
	for _, warning := range s.Warnings {
		page.Facts = append(page.Facts, report.Fact{Label: "warning", Text: warning})
	}
	switch {
	case s.Conflict != nil:
		page.Tables = append(page.Tables, report.ConstraintTable("The conflict", p, s.Conflict.Constraints))
	case s.Margin != nil:
		page.Tables = append(page.Tables, report.ConstraintTable("Constraints that cannot all hold", p, s.Margin.Constraints))
	case s.Repair != nil:
		page.Tables = append(page.Tables, report.RepairTable(s.Repair))
	}
	page.Tables = append(append(page.Tables, report.RunawayTable(s.Runaway)), tablesOf(flags.solved, s, true)...)
	return textfile.Write(flags.html, page.Write)
}

// factsOf takes a summary apart again.
func factsOf(summary string) (facts []report.Fact) {
	for line := range strings.Lines(summary) {
		facts = append(facts, report.Fact{Label: strings.TrimSpace(line[:labelWidth]), Text: strings.TrimSuffix(line[labelWidth+1:], "\n")})
	}
	return facts
}

func conclude[T arith.Field[T]](s *lp.Solution[T]) string {
	model := "model"
	if s.Relaxed > 0 {
		model = "LP relaxation"
	}
	if s.Repair != nil {
		model = "repaired " + model
	}
	switch {
	case s.Status == lp.Optimal:
		return fmt.Sprintf("The %s has the optimum %s.", model, describeObjective(s))
	case s.Margin != nil && s.Margin.Suffices != nil:
		return "The " + model + " is infeasible, but by so little that the cause looks like rounding in its data."
	case s.Status.IsVerdict():
		return fmt.Sprintf("The %s is %s.", model, s.Status)
	case solfile.HasObjective(s):
		return "There is no verdict. The values below are those of the best iterate."
	}
	return "There is no verdict."
}
