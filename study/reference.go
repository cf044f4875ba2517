package study

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/format/claim"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/lp"
)

const (
	spareDigits           = 20 // beyond all that the best arithmetic can hold
	fewestReferenceDigits = 60 // so that a multiplier of half as many is negligible
	mostReferenceDigits   = 4900

	// failed is the status of a solve that returned an error.
	failed lp.Status = "failed"
)

type solution = lp.Solution[bigfloat.Float]

// reference adds what is needed to compare a trial with an optimum.
type reference struct {
	Reference
	objective rational.Fraction
	primal    rational.Vector
	// settled marks the columns that have the same value at every optimum.
	settled []bool
}

// negligible reports whether a number of the reference, with this −log₁₀, stands for 0.
func (r *reference) negligible(digits float64) bool { return digits > float64(r.Digits)*3/4 }

func (r *runner) findReference(ctx context.Context) (*reference, error) {
	best := r.Digits
	for _, arithmetic := range r.arithmetics {
		best = max(best, int(math.Ceil(vec.PrecisionDigits(arithmetic.Bits()))))
	}
	ref := &reference{Reference: Reference{Digits: min(max(best+spareDigits, fewestReferenceDigits), mostReferenceDigits)}}
	s, err := r.solveTo(ctx, r.model, ref.Digits)
	switch {
	case errors.Is(err, xprec.ErrOptions):
		return nil, err
	case err != nil:
		ref.Status = failed
		return ref, nil
	}
	if ref.Status = s.Status; s.Status.IsVerdict() && !s.Proved {
		ref.Status = lp.Stalled
	}
	if ref.Status == lp.Optimal {
		c := claim.Of(s)
		ref.objective, ref.primal, ref.Objective = *c.Objective, *c.Primal, claim.Text(*c.Objective, ref.Digits)
		r.examineFace(ctx, ref, s)
	}
	return ref, nil
}

func (r *runner) solveTo(ctx context.Context, model *lp.Model, digits int) (*solution, error) {
	options := r.limits()
	options.Digits, options.Prove = digits, xprec.ProveOn
	return xprec.Solve(ctx, model, bigfloat.Float{}, options)
}

// examineFace finds out whether the optimum is unique. By complementary
// slackness, the optimal points are the feasible ones that are at a bound
// wherever the reference has a multiplier. That set is a single point just when
// a random objective is constant on it.
func (r *runner) examineFace(ctx context.Context, ref *reference, s *solution) {
	face := *r.data
	face.Lower, face.Upper = ref.hold(face.Lower, face.Upper, s.Primal, s.ReducedCost, face.Maximize)
	face.RowLower, face.RowUpper = ref.hold(face.RowLower, face.RowUpper, s.Activity, s.Dual, face.Maximize)
	face.Offset, face.Cost = num.Number{}, make([]num.Number, face.Columns)
	rng := rand.New(rand.NewPCG(1, 1))
	for j := range face.Cost {
		face.Cost[j] = num.Decimal(1e6+rng.Int64N(1e6), -6)
	}
	ref.Unique = r.isConstant(ctx, face, ref.Digits/2)
	ref.settled = make([]bool, face.Columns)
	for j := range ref.settled {
		ref.settled[j] = ref.Unique != nil && *ref.Unique || face.Lower[j].Equal(face.Upper[j])
	}
}

// hold returns the intervals, each shrunk to the side that its multiplier holds it at.
func (r *reference) hold(lower, upper []num.Number, values, multipliers []bigfloat.Float, maximize bool) (_, _ []num.Number) {
	lower, upper = slices.Clone(lower), slices.Clone(upper)
	for k, multiplier := range multipliers {
		ops := vec.For(multiplier)
		side := upper[k]
		if multiplier.Sign() > 0 != maximize {
			side = lower[k]
		}
		if side.IsInf() || r.negligible(-ops.Log2(multiplier)*math.Ln2/math.Ln10) {
			continue
		}
		if slack := values[k].Sub(num.To(ops, side)); slack.Abs().Cmp(multiplier.Abs()) < 0 {
			lower[k], upper[k] = side, side
		}
	}
	return lower, upper
}

// isConstant reports whether p's minimum and maximum agree, or nil if it cannot tell.
func (r *runner) isConstant(ctx context.Context, p problem.Named, digits int) *bool {
	var extremes [2]bigfloat.Float
	for k := range extremes {
		probe := p
		probe.Maximize = k == 1
		s, err := r.solveTo(ctx, (*lp.Model)(problem.NewStore(&probe)), digits)
		switch {
		case err == nil && s.Status == lp.Unbounded && s.Proved:
			return new(false)
		case err != nil || s.Status != lp.Optimal || !s.Proved:
			return nil
		}
		extremes[k] = s.Objective
	}
	const doubtfulDigits = 3
	least, most := rational.FromRat(extremes[0].Rat()), rational.FromRat(extremes[1].Rat())
	return new(distance(least, most).Digits() > float64(digits-doubtfulDigits))
}

// distance returns |x − reference|, relative to the reference unless that is 0.
func distance(x, reference rational.Fraction) rational.Fraction {
	if reference.Sign() == 0 {
		return x.Abs()
	}
	return x.Sub(reference).Abs().Quo(reference.Abs())
}
