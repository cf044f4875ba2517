package decompose

import (
	"math"
	"slices"

	"github.com/xprec/xprec/internal/decompose/dantzig"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/verdict/check"
)

// dualRay checks y on the few scenarios where it is not 0. The others have no part in the measure.
func (c *checker[T]) dualRay(y []T) float64 {
	var scenarios []int
	support := slices.Clone(y[:c.First.Rows])
	for s := range c.Scenarios {
		if part := span(y, c.First.Rows, c.Second.Rows, s); vec.Digits(c.ops, c.ops.MaxAbs(part)) != math.Inf(1) {
			scenarios, support = append(scenarios, s), append(support, part...)
		}
	}
	return check.New(c.Join(scenarios), c.like).DualRay(support, c.checkedBits())
}

// primalRay returns the digits of d's largest violation in any part, per unit of its gain in all.
func (c *checker[T]) primalRay(d []T) float64 {
	var gain, size T
	digits := math.Inf(1)
	add := func(p *problem.Problem, direction []T) {
		cost := dantzig.Round(c.ops, dantzig.Minimized(p).Cost)
		gain, size = gain.Sub(c.ops.Dot(cost, direction)), size.Add(c.ops.AbsDot(cost, direction))
		digits = min(digits, c.violation(p, direction))
	}
	add(&c.First.Problem, d[:c.shared])
	for run := range checkRuns {
		for s, p := range c.scenarios(run) {
			add(p, slices.Concat(d[:c.shared], span(d, c.shared, c.own, s)))
		}
	}
	if gain = gain.Sub(c.ops.Ldexp(size, 3-c.checkedBits())); c.ops.Sign(gain) <= 0 {
		return math.Inf(-1)
	}
	return digits - vec.Digits(c.ops, gain)
}

// violation returns the digits of how far d is from a feasible direction of p.
// It is the ray's error once a free column, the only one with a cost, gains 1.
func (c *checker[T]) violation(p *problem.Problem, d []T) float64 {
	q := *p
	q.Maximize, q.Columns, q.Cost = true, p.Columns+1, append(make([]num.Number, p.Columns), num.Int(1))
	q.Start = append(slices.Clip(p.Start), p.Start[p.Columns])
	q.Lower, q.Upper = append(slices.Clip(p.Lower), num.Inf(-1)), append(slices.Clip(p.Upper), num.Inf(1))
	return check.New(&q, c.like).PrimalRay(append(slices.Clip(d), c.ops.FromFloat64(1)), c.checkedBits())
}
