package decompose

import (
	"math"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/decompose/dantzig"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/verdict/check"
	"github.com/xprec/xprec/lp"
)

// zeroPlaces is how far past the digits asked for an optimum that looks like 0 is followed.
const zeroPlaces = 16

// Answer is what an attempt claims, in the original variables. Vectors are nil
// where it has none. Primal and Dual come together.
type Answer struct {
	Status                           lp.Status
	Primal, Dual, PrimalRay, DualRay vec.Vector
	CrossedBounds                    string
	// Start holds the master's best duals, for the next attempt.
	Start []float64
	Bits  int
}

// Report is an answer as checked. Errors are in digits, as in package check.
type Report struct {
	// Rows and Columns say how much of each vector the solution keeps.
	Rows, Columns                       int
	Objective, Activity, ReducedCost    vec.Vector
	Primal, Dual, Gap, Uncertainty, Ray float64
}

// NewReport returns the report of a point. Its ray has no digits yet.
func NewReport[T any](ops vec.Ops[T], r *check.Report[T]) *Report {
	return &Report{
		Rows: len(r.Activity), Columns: len(r.ReducedCost),
		Objective: vec.Wrap(ops, []T{r.Objective}), Activity: vec.Wrap(ops, r.Activity), ReducedCost: vec.Wrap(ops, r.ReducedCost),
		Primal: r.Primal, Dual: r.Dual, Gap: r.Gap, Uncertainty: r.Uncertainty, Ray: math.Inf(-1),
	}
}

// solution returns a with its errors. A verdict that lacks digits becomes
// lp.Stalled, and shortfall says how many. If lenient, an optimum of 0 need not
// be followed past the digits.
func (r *Report) solution(a *Answer, digits int, lenient bool) (s *lp.Solution[bigfloat.Float], shortfall float64) {
	ops := vec.For(bigfloat.Zero(a.Bits))
	head := func(v vec.Vector, length int) []bigfloat.Float {
		if v == nil {
			return nil
		}
		x := make([]bigfloat.Float, length)
		vec.Load(ops, x, v)
		return x
	}
	s = &lp.Solution[bigfloat.Float]{
		Status: a.Status, CrossedBounds: a.CrossedBounds, Precision: a.Bits, Tolerance: lp.MagnitudeOfDigits(float64(digits)),
		Primal: head(a.Primal, r.Columns), PrimalRay: head(a.PrimalRay, r.Columns), DualRay: head(a.DualRay, r.Rows),
	}
	reached := math.Inf(-1)
	switch {
	case a.CrossedBounds != "":
		reached = math.Inf(1)
	case a.Status == lp.Infeasible:
		reached, s.Errors.Ray = r.Ray, lp.MagnitudeOfDigits(r.Ray)
	case a.Status == lp.Unbounded:
		reached, s.Errors = min(r.Primal, r.Ray), lp.Errors{Primal: lp.MagnitudeOfDigits(r.Primal), Ray: lp.MagnitudeOfDigits(r.Ray)}
		s.Objective, s.Activity = head(r.Objective, 1)[0], head(r.Activity, r.Rows)
	case a.Primal != nil:
		s.Objective, s.Activity = head(r.Objective, 1)[0], head(r.Activity, r.Rows)
		s.Dual, s.ReducedCost = head(a.Dual, r.Rows), head(r.ReducedCost, r.Columns)
		if reached = r.judgeOptimum(s, ops, lenient); s.Status == lp.Stalled {
			s.Status = lp.Optimal // the check decides, not the search
		}
	default:
		none := lp.MagnitudeOfDigits(reached)
		s.Errors, s.ObjectiveError = lp.Errors{Primal: none, Dual: none, Gap: none}, none
	}
	if s.Status.IsVerdict() && !(reached >= float64(digits)) {
		s.Status = lp.Stalled
	}
	if shortfall = float64(digits) - reached; math.IsNaN(shortfall) {
		shortfall = math.Inf(1)
	}
	return s, shortfall
}

// judgeOptimum sets s's errors, and returns the digits to which it is optimal.
func (r *Report) judgeOptimum(s *lp.Solution[bigfloat.Float], ops vec.Ops[bigfloat.Float], lenient bool) float64 {
	smallness, gap := vec.Digits(ops, s.Objective), r.Gap
	right := r.Uncertainty - smallness
	s.ObjectiveError = lp.MagnitudeOfDigits(right)
	if looksLikeZero := !(right > 1); looksLikeZero && min(r.Uncertainty, smallness) > 1 {
		right = min(r.Uncertainty, smallness) - math.Log10(2)
		s.Objective, s.ObjectiveError, gap = ops.FromFloat64(0), lp.MagnitudeOfDigits(right), min(gap, right)
		if !lenient {
			right -= zeroPlaces
		}
	}
	s.Errors = lp.Errors{Primal: lp.MagnitudeOfDigits(r.Primal), Dual: lp.MagnitudeOfDigits(r.Dual), Gap: lp.MagnitudeOfDigits(gap)}
	return min(r.Primal, r.Dual, gap, right)
}

// StartOf returns the duals of a result's best bound in float64, or nil.
func StartOf[T arith.Field[T]](r *dantzig.Result[T], ops vec.Ops[T]) []float64 {
	if r.Dual == nil || r.Primal == nil {
		return nil
	}
	start := make([]float64, len(r.Dual.Dual))
	ops.Pairs(start, nil, r.Dual.Dual)
	return start
}

// CheckedBits is the precision that a check may rely on: the vectors are rounded
// once more on their way into the solution.
func (a *Answer) CheckedBits() int { return a.Bits - 1 }
