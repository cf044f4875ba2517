package decompose

import (
	"context"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/double"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/solve/standard"
	"github.com/xprec/xprec/internal/verdict"
)

// rayDigits is what a ray without a proof needs on the equilibrated problem, under
// any cap. One of 8 digits only shows that no solution is smaller than 1e8.
const rayDigits = 24

// pattern is a problem with the units of a subject: that has its leading rows and
// columns once, and then the rest over and over.
type pattern struct {
	*problem.Problem
	rows, columns int
}

// equilibrated is a subject in units that cannot fool the measures, as
// 1e-13·x ≥ 1 does with a ray whose error is 1e-13.
type equilibrated struct {
	subject
	rows, columns int // the pattern's leading ones
	units         problem.Units
}

func equilibrate(ctx context.Context, s subject) *equilibrated {
	p := s.pattern()
	units := standard.New(context.WithoutCancel(ctx), p.Problem, 1).Units()
	return &equilibrated{s.in(units), p.rows, p.columns, units}
}

// holdsEquilibrated reports whether a candidate that passes is feasible in the
// equilibrated units too. A verdict without a proof must be.
func (c *climb) holdsEquilibrated(ctx context.Context, candidate verdict.Candidate) bool {
	e := equilibrate(ctx, c.method)
	scaled := inFiner(c.lens, candidate, rescaling{e, candidate}, rescale, rescale)
	r, ray := e.measure(c.lens, scaled), c.tolerance.Digits
	// An oracle's answers, which a ray then rests on, have no more digits than its one arithmetic.
	if c.method.known() {
		ray = max(ray, rayDigits)
	}
	switch candidate.Claim {
	case verdict.Infeasibility:
		return r.Ray >= ray
	case verdict.Unboundedness:
		return r.Ray >= ray && r.Primal >= c.tolerance.Digits
	}
	return min(r.Primal, r.Dual) >= c.tolerance.Digits
}

// inFiner calls the function that takes an arithmetic far finer than c's, whose
// rounding the allowance for printing c therefore covers.
func inFiner[A, R any](l lens, c verdict.Candidate, arg A, inDouble func(double.Float, A) R, inBigfloat func(bigfloat.Float, A) R) R {
	if l.wide || c.Bits > ladder.Float64Bits {
		return inBigfloat(bigfloat.Zero(ladder.Ladder{Wide: true}.AtLeast(c.Bits+ladder.Float64Bits).Bits()), arg)
	}
	return inDouble(double.Float{}, arg)
}

// rescaling is the argument of rescale.
type rescaling struct {
	*equilibrated
	candidate verdict.Candidate
}

func rescale[T arith.Field[T]](like T, r rescaling) verdict.Candidate {
	ops, c := vec.For(like), r.candidate
	times := func(v vec.Vector, powers []int, leading, shift int) vec.Vector {
		if v == nil {
			return nil
		}
		factors := make([]T, len(powers))
		for k, power := range powers {
			factors[k] = num.To(ops, num.Decimal(1, shift-power))
		}
		x := vec.Loaded(ops, v)
		ops.Mul(x[:leading], x, factors)
		for rest, period := x[leading:], factors[leading:]; len(rest) > 0; rest = rest[len(period):] {
			ops.Mul(rest[:len(period)], rest, period)
		}
		return vec.Wrap(ops, x)
	}
	u := r.units
	c.Primal, c.PrimalRay = times(c.Primal, u.Column, r.columns, 0), times(c.PrimalRay, u.Column, r.columns, 0)
	c.Dual, c.DualRay = times(c.Dual, u.Row, r.rows, u.Objective), times(c.DualRay, u.Row, r.rows, 0)
	return c
}
