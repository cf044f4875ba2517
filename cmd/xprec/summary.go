package main

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/format/solfile"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/format/words"
	"github.com/xprec/xprec/internal/sys/atomicfile"
	"github.com/xprec/xprec/lp"
)

// reportSolution prints s's summary, and writes the solution files.
// A failure of one of them does not cost the others.
func reportSolution[T arith.Field[T]](cmd *cobra.Command, flags *solveFlags, s *lp.Solution[T]) (err error) {
	for _, path := range flags.solutions {
		err = errors.Join(err, writeSolution(cmd, path, s))
	}
	switch {
	case slices.ContainsFunc(flags.outputs(), atomicfile.IsStdout):
		return err
	case flags.json && flags.values:
		return errors.Join(err, solfile.WriteWhole(cmd.OutOrStdout(), s))
	case flags.json:
		return errors.Join(err, solfile.WriteSummary(cmd.OutOrStdout(), s))
	}
	text := summarize(s, flags.options.Prove, explanation(flags, s)) + describeReading(cmd, s.Relaxed) + describeDecisions(s, flags.decisions)
	for _, table := range tablesOf(flags.solved, s, flags.values) {
		text += table.Text()
	}
	return errors.Join(err, printResult(cmd, text))
}

// summary is lines of a label and a text.
type summary struct{ strings.Builder }

const labelWidth = 11

func (s *summary) add(label, format string, args ...any) {
	fmt.Fprintf(&s.Builder, "%-*s %s\n", labelWidth, label, textfile.Printable(fmt.Sprintf(format, args...)))
}

func summarize[T arith.Field[T]](s *lp.Solution[T], effort xprec.Proof, explanation string) string {
	var out summary
	out.add("status", "%s", s.Status)
	if solfile.HasObjective(s) {
		out.add("objective", "%s", describeObjective(s))
	}
	if text := describeProof(s, effort); text != "" {
		out.add("proof", "%s", text)
	}
	if s.CrossedBounds != "" {
		out.add("cause", "column %s has its lower bound above its upper one", s.CrossedBounds)
	} else if errs := solfile.Errors(s); errs != nil {
		list := words.List(errs, func(e solfile.NamedError) string { return e.Name + " " + e.Size.String() })
		out.add("errors", "%s (tolerance %s)", list, s.Tolerance)
	}
	out.add("iterations", "%s", describeCount(s.Rungs, func(r lp.Rung) int { return r.Iterations }))
	if pivots := describeCount(s.Rungs, func(r lp.Rung) int { return r.Pivots }); pivots != "0" {
		out.add("pivots", "%s", pivots)
	}
	out.add("time", "%s%s", words.Time(s.Elapsed), describeRungs(s.Rungs, func(r lp.Rung) string { return words.Time(r.Elapsed) }))
	if s.Advice != "" {
		out.add("advice", "%s", s.Advice)
	}
	return out.String() + explanation
}

// describeObjective gives the digits that are right, and no more than were asked for.
func describeObjective[T arith.Field[T]](s *lp.Solution[T]) string {
	if s.Exact != nil && s.Exact.Objective != nil {
		return describeFraction(s.Exact.Objective)
	}
	const slack = 1e-6 // for the rounding in a logarithm
	right, held := s.ObjectiveError.Digits(), float64(s.Objective.Precision())*math.Log10(2)
	digits := math.Floor(min(right, s.Tolerance.Digits(), held) + slack)
	switch rough := arith.Text(s.Objective, 3); {
	case rough == "0" && s.Proved:
		return rough
	case rough == "0" && math.IsInf(right, 1):
		return "0 (not proved)"
	case rough == "0" && right >= 1:
		return fmt.Sprintf("0 (to within %s)", s.ObjectiveError)
	case digits < 1:
		return rough + " (at the last iterate; no digit is certain)"
	}
	return fmt.Sprintf("%s (to %s)", arith.Text(s.Objective, int(digits)), words.Plural(int(digits), "digit"))
}

// describeProof says what is proved, and how to get what is not.
func describeProof[T arith.Field[T]](s *lp.Solution[T], effort xprec.Proof) string {
	b := s.ObjectiveBounds
	switch {
	case s.Status.IsVerdict() && !s.Proved && effort == xprec.ProveOn: // a warning gives the reason
		return "none: the verdict only meets the tolerance"
	case s.Status.IsVerdict() && !s.Proved:
		return "none: the verdict only meets the tolerance; --prove=on proves it"
	case s.Status == lp.Infeasible:
		return "proved: no point meets all the constraints"
	case s.Status == lp.Unbounded:
		return "proved: there is a feasible point, and an improving ray"
	case b == nil:
		return ""
	case s.Exact != nil:
		return "proved: the optimum is the fraction found"
	}
	subject, lower, upper := "proved: the optimum", b.Lower.String(), b.Upper.String()
	if !s.Proved {
		subject = "the optimum, if there is one,"
	}
	switch {
	case lower == upper:
		return subject + " is exactly " + lower
	case b.Upper.Rat() == nil:
		return subject + " is at least " + lower
	case b.Lower.Rat() == nil:
		return subject + " is at most " + upper
	}
	return fmt.Sprintf("%s is between %s and %s", subject, lower, upper)
}

// describeFraction gives a short fraction whole, and a long one by its size.
func describeFraction(r *big.Rat) string {
	const longest, digits, bits = 50, 20, 128
	fraction, decimal := r.RatString(), arith.Text(bigfloat.Zero(bits).FromRat(r), digits)
	above, below, _ := strings.Cut(strings.TrimPrefix(fraction, "-"), "/")
	switch {
	case len(fraction) <= longest && r.IsInt():
		return fraction + " (exact)"
	case len(fraction) <= longest:
		return fmt.Sprintf("%s (exact; about %s)", fraction, decimal)
	case r.IsInt():
		return fmt.Sprintf("%s (rounded from an exact integer of %d digits)", decimal, len(above))
	}
	return fmt.Sprintf("%s (rounded from an exact fraction of %d over %s)", decimal, len(above), words.Plural(len(below), "digit"))
}

// describeCount gives a total and, unless that is 0, each rung's share.
func describeCount(rungs []lp.Rung, count func(lp.Rung) int) string {
	total := 0
	for _, r := range rungs {
		total += count(r)
	}
	if total == 0 {
		return "0"
	}
	return fmt.Sprint(total, describeRungs(rungs, func(r lp.Rung) string { return fmt.Sprint(count(r)) }))
}

func describeRungs(rungs []lp.Rung, amount func(lp.Rung) string) string {
	if len(rungs) == 0 {
		return ""
	}
	return " (" + words.List(rungs, func(r lp.Rung) string { return amount(r) + " in " + words.Arithmetic(r.Arithmetic) }) + ")"
}
