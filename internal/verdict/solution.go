package verdict

import (
	"math"
	"slices"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/lp"
)

// spareDigits is how many more digits than were asked for the objective's bounds
// keep, so that rounding them outwards leaves them in agreement.
const spareDigits = 3

// Solution returns a verdict on p in the type of like, for a request of so many
// digits. The names and the accounts are the caller's to add.
func Solution[T arith.Field[T]](v *Verdict, p *problem.Problem, like T, digits int) *lp.Solution[T] {
	rung := ladder.Of(like)
	load := func(x vec.Vector) []T { return ladder.Load(rung, like, x) }
	s := &lp.Solution[T]{
		Status: v.Status(), Proved: v.proved, ObjectiveError: v.ObjectiveError, Errors: v.Errors, Precision: like.Precision(),
		Primal: load(v.Primal), Activity: load(v.Activity), Dual: load(v.Dual), ReducedCost: load(v.ReducedCost),
		PrimalRay: load(v.PrimalRay), DualRay: load(v.DualRay), Basis: v.basis(p.Columns), Exact: v.fractions(),
	}
	if v.Objective != nil {
		s.Objective = like.FromRat(v.Objective)
	}
	if s.Exact != nil {
		s.ObjectiveBounds = v.bounds.Rounded(0)
		return s
	}
	s.ObjectiveBounds, s.Tolerance = v.bounds.Rounded(digits+spareDigits), lp.MagnitudeOfDigits(float64(digits))
	if s.Status == lp.Optimal && (v.Basis == nil || !vec.IsIn(vec.For(like), v.Primal)) { // a vertex has its bounds rounded already
		roundBounds(like, v.Bits, s.Primal, p.Lower, p.Upper)
		roundBounds(like, v.Bits, s.Activity, p.RowLower, p.RowUpper)
	}
	return s
}

// roundBounds rounds the values that are on a bound straight from the model, so
// that they print as written although they came through a type of so many bits.
// A two-stage solution may have more values than bounds.
func roundBounds[T arith.Field[T]](like T, bits int, values []T, lower, upper []num.Number) {
	ops := vec.For(like)
	lastPlace := float64(1 - min(bits, like.Precision()))
	for k, value := range values[:min(len(values), len(lower))] {
		for _, bound := range [...]num.Number{lower[k], upper[k]} {
			if !mayBeOn(ops.Float64(value), bound) {
				continue
			}
			if nearest := simplex.Nearest(ops, bound); ops.Log2(value.Sub(nearest)) <= bound.Log2()+lastPlace {
				values[k] = nearest
			}
		}
	}
}

// mayBeOn is a quick test that most values fail.
func mayBeOn(value float64, bound num.Number) bool {
	const far = 0x1p-20 // more than the last place of any type
	return !bound.IsInf() && !bound.IsZero() && !(math.Abs(value-bound.Approx()) > far*math.Abs(value))
}

// BasisWords holds the name of each simplex.Status.
var BasisWords = [...]lp.BasisStatus{simplex.AtLower: lp.AtLower, simplex.AtUpper: lp.AtUpper, simplex.Between: lp.AtZero, simplex.Basic: lp.Basic}

func (v *Verdict) basis(columns int) *lp.Basis {
	if v.Basis == nil {
		return nil
	}
	all := make([]lp.BasisStatus, len(v.Basis))
	for j, status := range v.Basis {
		all[j] = BasisWords[status]
	}
	return &lp.Basis{Columns: all[:columns:columns], Rows: all[columns:]}
}

func (v *Verdict) fractions() *lp.Exact {
	e := v.Exact
	if e == nil {
		return nil
	}
	return &lp.Exact{
		Objective: v.Objective, Primal: detached(e.Primal), Activity: detached(e.Activity),
		Dual: (*lp.Fractions)(e.Dual), ReducedCost: (*lp.Fractions)(e.ReducedCost),
		PrimalRay: (*lp.Fractions)(e.PrimalRay), DualRay: (*lp.Fractions)(e.DualRay),
	}
}

// detached returns a copy of v, which may be nil, with the same integers. A judge keeps its point for the next proof.
func detached(v *rational.Vector) *lp.Fractions {
	if v == nil {
		return nil
	}
	return &lp.Fractions{Numerators: slices.Clone(v.Numerators), Denominator: v.Denominator}
}

// Rungs returns a ledger's accounts, as a solution has them.
func Rungs(ledger *work.Ledger) (rungs []lp.Rung) {
	for _, share := range ledger.Shares() {
		rungs = append(rungs, lp.Rung(share))
	}
	return rungs
}
