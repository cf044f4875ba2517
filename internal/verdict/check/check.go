// Package check bounds a solution's errors on the problem as written, in
// floating point. Each figure includes an allowance for the check's own rounding
// and for the solution's being printed, so a wrong answer cannot pass. Package
// measure computes the same errors exactly, at a far higher cost.
//
// Numbers whose products could leave the range of a Checker's type are checked in
// big floats. Beyond those, and for what is not finite, an error has no digits.
//
// Errors are in digits: −log₁₀, with +Inf for none.
package check

import (
	"math"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/vec"
)

// Checker checks solutions of one problem in T. It keeps no rounded copy of the
// data: a check runs when a solve's memory is at its peak.
type Checker[T arith.Field[T]] struct {
	// Threads may be raised from 1. Results do not depend on it.
	Threads int

	p   *problem.Problem
	ops vec.Ops[T]
	one T
}

// New prepares to check solutions of p at the precision of like.
func New[T arith.Field[T]](p *problem.Problem, like T) *Checker[T] {
	ops := vec.For(like)
	return &Checker[T]{Threads: 1, p: p, ops: ops, one: ops.FromFloat64(1)}
}

// Report describes a primal and dual point.
type Report[T any] struct {
	Activity, ReducedCost    []T
	Objective, DualObjective T
	Primal, Dual, Gap        float64
	// Uncertainty estimates the absolute distance from Objective to the optimum:
	// the gap, and each violation weighted by its counterpart in the other problem.
	Uncertainty float64
}

// Point checks x and y, whose numbers are printed to at least so many bits.
func (c *Checker[T]) Point(x, y []T, bits int) *Report[T] {
	if !reaches(c.ops, c, x, y) {
		return c.widePoint(x, y, bits)
	}
	return c.point(x, y, bits)
}

func (c *Checker[T]) point(x, y []T, bits int) *Report[T] {
	s := &sweep[T]{Checker: c, x: x, y: y, bits: bits, primal: true, dual: true}
	t := s.run()
	r := &Report[T]{Activity: s.activity, ReducedCost: s.reducedCost, Primal: t.outside.relative, Dual: t.wrongSign.relative}
	cost, bound, offset := c.estimate(t.cost, bits), s.dualObjective(t), num.To(c.ops, c.p.Offset)
	r.Objective, r.DualObjective = cost.value.Add(offset), bound.value.Add(offset)
	// The objective as printed is off by the slop of cost, and so is the true one.
	printing := cost.slop.Add(c.allowance(0, bits).Mul(c.abs(offset)))
	gap := c.abs(cost.value.Sub(bound.value)).Add(bound.slop).Add(printing).Add(printing)
	r.Gap = c.digits(gap)
	if least := c.abs(r.Objective).Sub(printing); c.ops.Sign(least) > 0 {
		r.Gap = c.digits(gap.Quo(c.one.Add(least)))
	}
	r.Uncertainty = c.digits(gap.Add(t.weighted))
	return r
}

// DualRay returns the digits to which y proves infeasibility: its violation per unit of contradiction.
func (c *Checker[T]) DualRay(y []T, bits int) float64 { return c.anyRay(y, bits, true) }

// PrimalRay returns the digits to which d is an improving feasible direction.
func (c *Checker[T]) PrimalRay(d []T, bits int) float64 { return c.anyRay(d, bits, false) }

func (c *Checker[T]) anyRay(v []T, bits int, dual bool) float64 {
	if reaches(c.ops, c, v, nil) {
		return c.checkRay(v, bits, dual)
	} else if wide, v, _ := c.widened(v, nil); wide != nil {
		return wide.checkRay(v, bits, dual)
	}
	return noDigits
}

func (c *Checker[T]) checkRay(v []T, bits int, dual bool) float64 {
	s := &sweep[T]{Checker: c, x: v, y: v, bits: bits, primal: !dual, dual: dual}
	t := s.run()
	violation, gain := t.outside, c.estimate(t.cost, bits)
	if dual {
		violation, gain = t.wrongSign, s.dualObjective(t)
	} else if !c.p.Maximize {
		gain.value = gain.value.Neg()
	}
	if least := gain.value.Sub(gain.slop); c.ops.Sign(least) > 0 {
		return violation.absolute - vec.Digits(c.ops, least)
	}
	return noDigits
}

// allowance returns the relative error of a sum of so many products, one factor
// of each being a solution's number of so many bits.
func (c *Checker[T]) allowance(terms, bits int) T {
	own := c.ops.Ldexp(c.ops.FromFloat64(Roundings(terms)), -c.ops.Precision())
	return own.Add(c.ops.Ldexp(c.one, 2-max(bits, 0)))
}

// Roundings bounds the error of a sum of so many products of a model's numbers,
// in units of 2^−precision times the sum of their magnitudes. The least exact
// operation, double-double's multiply-add, errs by 14 units, and num.To takes at most 8 operations.
func Roundings(terms int) float64 {
	const perOperation, conversions = 16, 8
	return perOperation * float64(terms+conversions)
}

// digits gives away a little, for the reductions that are not correctly rounded.
func (c *Checker[T]) digits(x T) float64 { return vec.Digits(c.ops, x) - 1e-6 }

func (c *Checker[T]) abs(x T) T {
	if c.ops.Sign(x) < 0 {
		return x.Neg()
	}
	return x
}

var noDigits = math.Inf(-1)
