package explain

import (
	"math"

	"github.com/xprec/xprec/arith/double"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/solve"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/lp"
)

// Unstarted returns the answer of a solve that was interrupted before it began:
// the origin, with errors that are not measured and so infinite. It reads no coefficient.
func Unstarted(p *problem.Problem) *Answer {
	ops, unknown := vec.For(double.Float{}), lp.MagnitudeOfDigits(math.Inf(-1))
	zeros, costs := make([]double.Float, max(p.Rows, p.Columns)), make([]double.Float, p.Columns)
	num.ToSlice(ops, costs, p.Cost)
	byRow := vec.Wrap(ops, zeros[:p.Rows])
	v := &verdict.Verdict{
		Candidate: verdict.Candidate{Primal: vec.Wrap(ops, zeros[:p.Columns]), Dual: byRow, Bits: ladder.DoubleBits},
		Activity:  byRow, ReducedCost: vec.Wrap(ops, costs), Objective: p.Offset.Rat(),
		Errors: lp.Errors{Primal: unknown, Dual: unknown, Gap: unknown},
	}
	v.Stop(lp.Interrupted, verdict.Interval{})
	return &Answer{Answer: &solve.Answer{Verdict: v, Crossed: -1}, Problem: p}
}
