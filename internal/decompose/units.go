package decompose

import (
	"context"
	"math"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/precision"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/solve/standard"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/lp"
)

// rayDigits is what a ray needs on the equilibrated problem, unless the precision
// is capped. One of 8 digits only shows that no solution is smaller than 1e8.
const rayDigits = 24

// Pattern is a problem with the units of a method's own: that has its leading
// Rows and Columns once, and then the rest over and over.
type Pattern struct {
	*problem.Problem
	Rows, Columns int
}

// equilibrated is a method's problem in units that cannot fool the measures, as
// 1e-13·x ≥ 1 does with a ray whose error is 1e-13.
type equilibrated struct {
	Method
	pattern Pattern
	units   problem.Units
	// wide reports numbers that float64's exponent cannot be trusted with.
	wide bool
}

func equilibrate(ctx context.Context, m Method) *equilibrated {
	e := &equilibrated{pattern: m.Pattern()}
	if p := e.pattern.Problem; p.Crossed() < 0 {
		e.units, e.wide = standard.New(ctx, p, 1).Units(), verdict.HasWideData(p)
		e.Method = m.In(e.units)
	}
	return e
}

// shortfall returns how many digits a verdict lacks in the equilibrated units.
func (e *equilibrated) shortfall(p precision.Precision, a *Answer, status lp.Status, opts Options) (float64, error) {
	if a.CrossedBounds != "" {
		return 0, nil
	}
	scaled, err := precision.Dispatch(p, rescaling{e, a}, rescale, rescale, rescale, rescale)
	if err != nil {
		return 0, err
	}
	r, err := e.Check(p, opts.Threads, scaled)
	if err != nil {
		return 0, err
	}
	digits, ray := float64(opts.Digits), float64(opts.Digits)
	if opts.Precision.Bits() == 0 {
		ray = max(ray, rayDigits)
	}
	lacking := digits - min(r.Primal, r.Dual)
	switch status {
	case lp.Infeasible:
		lacking = ray - r.Ray
	case lp.Unbounded:
		lacking = max(digits-r.Primal, ray-r.Ray)
	}
	if math.IsNaN(lacking) {
		lacking = math.Inf(1)
	}
	return lacking, nil
}

// rescaling is the argument of rescale.
type rescaling struct {
	*equilibrated
	answer *Answer
}

func rescale[T arith.Field[T]](like T, r rescaling) (*Answer, error) {
	ops, a := vec.For(like), *r.answer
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
	u, rows, columns := r.units, r.pattern.Rows, r.pattern.Columns
	a.Primal, a.PrimalRay = times(a.Primal, u.Column, columns, 0), times(a.PrimalRay, u.Column, columns, 0)
	a.Dual, a.DualRay = times(a.Dual, u.Row, rows, u.Objective), times(a.DualRay, u.Row, rows, 0)
	return &a, nil
}
