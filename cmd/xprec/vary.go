package main

import (
	"cmp"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/format/claim"
	"github.com/xprec/xprec/internal/format/solfile"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/format/words"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/solve/vary"
	"github.com/xprec/xprec/internal/sys/atomicfile"
	"github.com/xprec/xprec/lp"
)

type varyFlags struct {
	solveFlags
	fraction num.Number
	columns  []string
	output   string
	digits   int
	exact    bool
}

func varyCommand() *cobra.Command {
	const usualDigits = 15 // as many as any program that reads them as float64 keeps
	flags := &varyFlags{fraction: num.Int(1), digits: usualDigits}
	cmd := &cobra.Command{
		Use:   "vary MODEL",
		Short: "Find each column's least and greatest value over the optimal solutions",
		Long: `Find the least and the greatest value that each column of MODEL has over the
optimal solutions, or over those within a fraction of the optimum. That shows
whether an optimum is unique; in biology it is flux variability analysis.

The result is CSV with the columns name,min,max. Every value is proved in exact
arithmetic, and then rounded. After a limit or Ctrl-C, those not found are empty.`,
		Example: `  xprec vary model.mps
  xprec vary --fraction=0.9 --output=ranges.csv iJO1366.xml.gz
  xprec vary --columns=x,y --exact model.lp`,
		Args: takesFiles("MODEL"),
		RunE: func(cmd *cobra.Command, args []string) error { return runVary(cmd, flags, args[0]) },
	}
	addFlag(cmd, &flags.fraction, "fraction", "SHARE", "how near the optimum the solutions are, from 0 to 1 (default 1)", parseFraction)
	addFlag(cmd, &flags.columns, "columns", "NAMES", "the columns to vary, with commas between; may be repeated (default: all)",
		func(text string) ([]string, error) { return append(flags.columns, text), nil })
	addFlag(cmd, &flags.output, "output", "FILE", "write the CSV there, and print a summary", parsePath)
	addFlag(cmd, &flags.digits, "digits", "N", "significant digits of each value (default 15)", parseCount)
	cmd.Flags().BoolVar(&flags.exact, "exact", false, "give the values as fractions")
	cmd.Flags().BoolVarP(&flags.quiet, "quiet", "q", false, "print no progress and no warnings")
	flags.addLimits(cmd)
	return cmd
}

func parseFraction(text string) (num.Number, error) {
	x, err := num.Parse([]byte(text))
	if err != nil || x.Sign() < 0 || x.Cmp(num.Int(1)) > 0 {
		return x, errors.New("expected a number from 0 to 1, such as 0.9")
	}
	return x, nil
}

func runVary(cmd *cobra.Command, flags *varyFlags, path string) error {
	if flags.digits > mostDigits {
		return usageErrorf("%d digits is outside 1 to %d; --exact gives them all", flags.digits, mostDigits)
	}
	if err := checkOutputs(path, flags.output); err != nil {
		return err
	}
	model, err := readModel(cmd, path)
	if err != nil {
		return err
	}
	v := &variation{varyFlags: flags, names: dataOf(model).ColumnNames, relaxed: dataOf(model).Integers(), start: time.Now()}
	if v.chosen, err = chooseColumns(v.names, flags.columns); err != nil {
		return err
	}
	ctx, cancel := flags.limitTime(cmd.Context())
	defer cancel()
	progress := newProgress(cmd, &flags.solveFlags)
	stopped := v.find(ctx, model, progress)
	if progress.clear(); v.optimum == nil {
		return stopped
	}
	if err := v.report(cmd); err != nil || stopped == nil {
		return err
	}
	if errors.Is(stopped, context.DeadlineExceeded) {
		stopped = exitError{exitNoVerdict, errors.New("the time limit came first, so some values are empty")}
	} else if !errors.Is(stopped, context.Canceled) {
		stopped = exitError{exitNoVerdict, fmt.Errorf("some values are empty: %w", stopped)}
	}
	return stopped
}

// chooseColumns returns the places of the names in some lists, each once; all if there
// are no lists. A list that is itself a column's name stands for that column.
func chooseColumns(names, lists []string) (chosen []int, err error) {
	places, taken := make(map[string]int, len(names)), map[int]bool{}
	for j, name := range names {
		places[name] = j
	}
	if lists == nil {
		lists = names
	}
	for _, list := range lists {
		wanted := []string{list}
		if _, isName := places[list]; !isName {
			wanted = strings.Split(list, ",")
		}
		for _, name := range wanted {
			j, known := places[name]
			if !known {
				j, known = places[strings.TrimSpace(name)]
			}
			if !known {
				return nil, usageErrorf("--columns: the model has no column named %q", name)
			}
			if !taken[j] {
				chosen, taken[j] = append(chosen, j), true
			}
		}
	}
	return chosen, nil
}

// variation is one run of vary.
type variation struct {
	*varyFlags
	names   []string
	chosen  []int
	relaxed int
	start   time.Time

	optimum *lp.Exact
	ranges  []vary.Range
}

// find sets the optimum, if there is one, and then the ranges.
func (v *variation) find(ctx context.Context, model *lp.Model, progress *progress) error {
	options := v.options
	options.Exact, options.TimeLimit, options.OnIteration = true, 0, progress.callback()
	s, err := xprec.Solve(ctx, model, bigfloat.Float{}, &options)
	switch {
	case err != nil:
		return err
	case errors.Is(ctx.Err(), context.Canceled):
		return ctx.Err()
	case s.Exact == nil:
		return exitError{exitNoVerdict, fmt.Errorf("no exact optimum was found: %s", cmp.Or(strings.Join(s.Warnings[len(model.Warnings()):], "; "), string(s.Status)))}
	case s.Status != lp.Optimal:
		return exitError{exitNoVerdict, fmt.Errorf("the model is %s, so it has no optimum to vary around", s.Status)}
	}
	v.optimum = s.Exact
	v.ranges, err = vary.Ranges(ctx, &dataOf(model).Problem, s.Exact, s.Basis, vary.Request{
		Fraction: v.fraction, Columns: v.chosen, Threads: cmp.Or(options.Threads, runtime.GOMAXPROCS(0)),
		OnProgress: func(done int) { progress.showCount(time.Since(v.start), done, 2*len(v.chosen)) },
	})
	return err
}

func (p *progress) showCount(elapsed time.Duration, done, total int) {
	if elapsed >= p.next {
		const barWidth = 20
		p.next = elapsed + progressInterval
		p.rewrite(fmt.Sprintf("[%-*s] %d of %d values, %s", barWidth, strings.Repeat("#", barWidth*done/total), done, total, words.Time(elapsed)))
	}
}

func (v *variation) report(cmd *cobra.Command) error {
	if v.output == "" {
		return v.writeCSV(cmd.OutOrStdout())
	}
	if err := textfile.Write(v.output, v.writeCSV); err != nil || atomicfile.IsStdout(v.output) {
		return err
	}
	return printResult(cmd, v.summarize()+describeReading(cmd, v.relaxed))
}

func (v *variation) writeCSV(w io.Writer) error {
	lines := [][]string{{"name", "min", "max"}}
	for k, r := range v.ranges {
		lines = append(lines, []string{solfile.SpreadsheetText(v.names[v.chosen[k]]), v.text(r[0], "-inf"), v.text(r[1], "inf")})
	}
	return csv.NewWriter(w).WriteAll(lines)
}

func (v *variation) text(end vary.End, endless string) string {
	switch {
	case !end.Proved:
		return ""
	case end.Value == nil:
		return endless
	case v.exact:
		return end.Value.Rat().RatString()
	}
	return claim.Text(*end.Value, v.digits)
}

func (v *variation) summarize() string {
	var fixed, varying, unfinished int
	for _, r := range v.ranges {
		switch {
		case !r[0].Proved || !r[1].Proved:
			unfinished++
		case r.IsPoint():
			fixed++
		default:
			varying++
		}
	}
	var out summary
	out.add("optimum", "%s", describeFraction(v.optimum.Objective))
	out.add("columns", "%d with one value, %d with a range", fixed, varying)
	if unfinished > 0 {
		out.add("unfinished", "%s", words.Plural(unfinished, "column"))
	}
	if fixed == len(v.names) {
		out.add("result", "only one solution is optimal")
	} else if varying > 0 && v.fraction.Equal(num.Int(1)) {
		out.add("result", "more than one solution is optimal")
	}
	out.add("time", "%s", words.Time(time.Since(v.start)))
	return out.String()
}
