package verdict

import (
	"cmp"
	"math"
	"math/big"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/double"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/verdict/check"
	"github.com/xprec/xprec/internal/verdict/enclose"
	"github.com/xprec/xprec/lp"
)

// ZeroPlaces is how far past the digits asked for an optimum that looks like 0
// is followed, if no proof will settle it: one more float64's worth.
const ZeroPlaces = 16

// Tolerance is what a verdict must meet.
type Tolerance struct {
	// Digits sets the tolerance, and the right digits wanted of the objective.
	// ObjectiveDigits, which may be fewer, will do.
	Digits, ObjectiveDigits float64
	// An optimum that looks like 0 must be that to ZeroDigits places, and the
	// judge would like ZeroPlaces more.
	ZeroDigits, ZeroPlaces float64
}

// Judge checks the candidates of one problem. The methods that take a meter count
// their operations on it, and end with its error. It is not safe for concurrent use.
type Judge struct {
	Tolerance
	Threads int
	problem *problem.Problem
	wide    bool
	memory
	// enclosures is nil until there is a sequence of problems.
	enclosures *enclose.Memory
}

// New returns the judge of p.
func New(p *problem.Problem, t Tolerance, threads int) *Judge {
	return &Judge{Tolerance: t, problem: p, wide: HasWideData(p), Threads: threads}
}

// Follow makes j the judge of an edited problem. It keeps what it knows of the parts that the two share.
func (j *Judge) Follow(p *problem.Problem) {
	news := p
	if !j.wide {
		news = p.Unshared(j.problem)
	}
	j.problem, j.wide = p, HasWideData(news)
	j.follow(p)
	j.enclosures = cmp.Or(j.enclosures, new(enclose.Memory))
}

// Problem returns the one that is judged.
func (j *Judge) Problem() *problem.Problem { return j.problem }

// Ladder returns the arithmetics whose range suits the problem.
func (j *Judge) Ladder() ladder.Ladder { return ladder.Ladder{Wide: j.wide} }

// Report holds bounds on a candidate's errors, in digits as in package check.
type Report struct {
	Objective             *big.Rat
	Activity, ReducedCost vec.Vector
	Primal, Dual, Gap     float64
	// Uncertainty estimates the objective's absolute error.
	Uncertainty, Ray float64
}

// Check measures a candidate and decides on it.
func (j *Judge) Check(c Candidate) *Verdict { return j.Decide(c, j.Measure(c)) }

// Measure bounds c's errors, in double-double or with as many bits as c has.
func (j *Judge) Measure(c Candidate) Report {
	// Rounding a vector to double-double must not lose an entry before the check sees it.
	reach := vec.Reach(vec.For(double.Float{}))
	if j.wide || c.Bits > ladder.DoubleBits || !new(problem.Problem).Within(reach, c.Primal, c.Dual, c.PrimalRay, c.DualRay) {
		return measureIn(bigfloat.Zero(max(c.Bits, 128)), j, c)
	}
	return measureIn(double.Float{}, j, c)
}

func measureIn[T arith.Field[T]](like T, j *Judge, c Candidate) (r Report) {
	ops, checker := vec.For(like), check.New(j.problem, like)
	checker.Threads = max(j.Threads, 1)
	if c.Primal != nil {
		y := vec.View(ops, c.Dual)
		if y == nil {
			y = make([]T, j.problem.Rows)
		}
		point := checker.Point(vec.View(ops, c.Primal), y, c.Bits)
		r = Report{
			Objective: point.Objective.Rat(), Activity: vec.Wrap(ops, point.Activity), ReducedCost: vec.Wrap(ops, point.ReducedCost),
			Primal: point.Primal, Dual: point.Dual, Gap: point.Gap, Uncertainty: point.Uncertainty,
		}
	}
	switch c.Claim {
	case Infeasibility:
		r.Ray = checker.DualRay(vec.View(ops, c.DualRay), c.Bits)
	case Unboundedness, Direction:
		r.Ray = checker.PrimalRay(vec.View(ops, c.PrimalRay), c.Bits)
	}
	return r
}

// Decide applies the tolerance to a report of c. A problem that is never written
// out whole, such as an extensive form, can be measured in parts and come here.
func (t Tolerance) Decide(c Candidate, r Report) *Verdict {
	v := &Verdict{Candidate: c}
	var reached float64
	switch c.Claim {
	case Infeasibility, Direction:
		reached, v.Errors.Ray = r.Ray, lp.MagnitudeOfDigits(r.Ray)
	case Unboundedness:
		reached, v.Activity = min(r.Primal, r.Ray), r.Activity
		v.Errors = lp.Errors{Primal: lp.MagnitudeOfDigits(r.Primal), Ray: lp.MagnitudeOfDigits(r.Ray)}
	default:
		v.Objective, v.Activity, v.ReducedCost = r.Objective, r.Activity, r.ReducedCost
		v.Errors = lp.Errors{Primal: lp.MagnitudeOfDigits(r.Primal), Dual: lp.MagnitudeOfDigits(r.Dual), Gap: lp.MagnitudeOfDigits(r.Gap)}
		reached = r.Primal
	}
	if v.Shortfall, v.passes = t.Digits-reached, reached >= t.Digits; c.Claim == Optimum {
		t.decideOptimum(v, r)
	}
	if math.IsNaN(v.Shortfall) {
		v.Shortfall = math.Inf(1)
	}
	return v
}

// decideOptimum adds the dual side and the objective's own error.
func (t Tolerance) decideOptimum(v *Verdict, r Report) {
	if r.Objective == nil {
		v.passes, v.Shortfall, v.ObjectiveError = false, math.Inf(1), lp.MagnitudeOfDigits(math.Inf(-1))
		return
	}
	smallness := rational.FromRat(r.Objective).Digits()
	relative := r.Uncertainty - smallness
	if math.IsInf(r.Uncertainty, 1) {
		relative = r.Uncertainty
	}
	v.ObjectiveError = lp.MagnitudeOfDigits(relative)
	lacking, enough := t.Digits-relative, relative >= t.ObjectiveDigits
	places := min(r.Uncertainty, smallness) - math.Log10(2)
	switch feasible := min(r.Primal, r.Dual); {
	case feasible < t.Digits:
		// The estimate is a first-order one, and means little this far from the constraints.
		v.ObjectiveError = lp.MagnitudeOfDigits(min(relative, feasible))
	case !(relative > 1) && places >= t.Digits:
		lacking, enough = t.ZeroDigits+t.ZeroPlaces-places, places >= t.ZeroDigits
		v.Objective, v.ObjectiveError, v.Errors.Gap = new(big.Rat), lp.MagnitudeOfDigits(places), lp.MagnitudeOfDigits(min(r.Gap, places))
	}
	v.Shortfall = max(v.Shortfall, t.Digits-r.Dual, t.Digits-v.Errors.Gap.Digits())
	v.passes, v.Shortfall = v.Shortfall <= 0 && enough, max(v.Shortfall, lacking)
}

// HasWideData reports whether a product of two of p's numbers could leave the range in
// which double-doubles have their full precision. That only steers the choice of arithmetics.
func HasWideData(p *problem.Problem) bool { return !p.Within(400) }
