package main

import (
	"fmt"
	"strings"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/format/nl"
	"github.com/xprec/xprec/internal/format/solfile"
	"github.com/xprec/xprec/internal/format/words"
	"github.com/xprec/xprec/lp"
)

// The values of AMPL's solve_result_num. Callers go by the hundreds: solved,
// solved with a doubt, infeasible, unbounded, at a limit, and failed.
const (
	amplSolved           = 0
	amplRepaired         = 100
	amplRelaxed          = 101
	amplUnfinished       = 102 // optimal, but without the proof or the fractions that were asked for
	amplInfeasible       = 200
	amplUnbounded        = 300
	amplUnboundedChanged = 301 // once relaxed or repaired
	amplIterationLimit   = 400
	amplTimeLimit        = 401
	amplInterrupted      = 402
	amplStalled          = 500
	amplRefused          = 510
)

// doubts are the ways in which a solution may not be the one that the caller asked for.
type doubts struct{ repaired, relaxed, unfinished bool }

func (d doubts) code(status lp.Status) int {
	switch {
	case status == lp.Optimal && d.repaired:
		return amplRepaired
	case status == lp.Optimal && d.relaxed:
		return amplRelaxed
	case status == lp.Optimal && d.unfinished:
		return amplUnfinished
	case status == lp.Optimal:
		return amplSolved
	case status == lp.Infeasible:
		return amplInfeasible
	case status == lp.Unbounded && (d.repaired || d.relaxed):
		return amplUnboundedChanged
	case status == lp.Unbounded:
		return amplUnbounded
	case status == lp.IterationLimit:
		return amplIterationLimit
	case status == lp.TimeLimit:
		return amplTimeLimit
	case status == lp.Interrupted:
		return amplInterrupted
	}
	return amplStalled
}

// solveForAMPL returns the answer even if another output failed, and nil if the solve did.
func solveForAMPL[T arith.Field[T]](like T, c *amplCall) (*nl.Answer, error) {
	s, err := solveAndReport(like, c.solveJob)
	if s == nil {
		return nil, err
	}
	asked := c.flags.options
	d := doubts{
		repaired:   s.Repair != nil,
		relaxed:    s.Relaxed > 0,
		unfinished: asked.Exact && s.Exact == nil || asked.Prove == xprec.ProveOn && !s.Proved,
	}
	decimals := func(x []T) []string { return solfile.Decimals(x, nl.MaxDigits) }
	answer := &nl.Answer{
		Message: amplMessage(c, s, d),
		Code:    d.code(s.Status),
		Primal:  decimals(s.Primal),
		Dual:    decimals(s.Dual), // the objective's change with the side, which is AMPL's sign too
		Suffixes: []nl.Suffix{
			{Name: "unbdd", Values: decimals(s.PrimalRay)},
			{Name: "dunbdd", OfRows: true, Values: decimals(s.DualRay)},
		},
	}
	if !c.byAMPL { // which computes reduced costs itself, and reserves the name rc
		answer.Suffixes = append(answer.Suffixes, reducedCostSuffixes(decimals(s.ReducedCost), c.file.Maximize)...)
	}
	return answer, err
}

// amplMessage returns sentences, since JuMP joins the lines with nothing between them.
func amplMessage[T arith.Field[T]](c *amplCall, s *lp.Solution[T], d doubts) (lines []string) {
	add := func(sentence string) { lines = append(lines, asOptions(sentence)+".") }
	outcome := "xprec: " + strings.ReplaceAll(string(s.Status), "_", " ")
	if d.relaxed {
		outcome += " with the integer variables relaxed"
	}
	if solfile.HasObjective(s) {
		outcome += "; objective " + describeObjective(s)
	}
	add(outcome)
	if d.repaired {
		add(fmt.Sprintf("The model as written is infeasible, so %s moved, by at most %s of a side's size; repair=0 forbids that",
			words.Plural(len(s.Repair.Rows)+len(s.Repair.Columns), "side"), s.Repair.Largest))
	}
	if s.Status.IsVerdict() && !s.Proved {
		add("The verdict meets the tolerance, but is not proved")
	}
	for _, warning := range s.Warnings {
		add("Warning: " + warning)
	}
	if s.Advice != "" {
		add("Advice: " + s.Advice)
	}
	return lines
}

// reducedCostSuffixes gives the reduced costs as Pyomo reads them, and split by the bound that holds, as JuMP does.
func reducedCostSuffixes(costs []string, maximize bool) []nl.Suffix {
	lower, upper := make([]string, len(costs)), make([]string, len(costs))
	for j, cost := range costs {
		if strings.HasPrefix(cost, "-") == maximize {
			lower[j] = cost
		} else {
			upper[j] = cost
		}
	}
	return []nl.Suffix{{Name: "rc", Values: costs}, {Name: "lower_bound_duals", Values: lower}, {Name: "upper_bound_duals", Values: upper}}
}
