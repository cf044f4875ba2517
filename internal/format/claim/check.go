package claim

import (
	"fmt"
	"math"
	"slices"

	"github.com/xprec/xprec/internal/model/measure"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/numtext"
	"github.com/xprec/xprec/lp"
)

// The names of a report's errors.
const (
	Primal    = "primal"
	Dual      = "dual"
	Gap       = "gap"
	Objective = "objective" // between the value claimed and that of the primal solution
	Ray       = "ray"
)

// Report is the measure of a claim.
type Report struct {
	// Objective is the objective's value at the primal solution, if one was measured.
	Objective *rational.Fraction
	// Errors is empty if the claim has nothing that backs its status.
	Errors []Error
	// Unchecked says what could not be checked, and why.
	Unchecked []string
	// Reach is set for a ray with a violation, which shows only that every solution
	// has a number of at least 10^Reach: a value or an activity if it is Farkas's, and
	// else a multiplier. For the violations, weighted by those, must add up to 1.
	Reach *int
}

// Proves reports whether the claim is checked in full, and has no error at all.
func (r *Report) Proves() bool {
	return len(r.Errors) > 0 && len(r.Unchecked) == 0 && !slices.ContainsFunc(r.Errors, func(e Error) bool { return e.Exceeds(rational.Fraction{}) })
}

// Error is one of the measures by which a solution is judged.
type Error struct {
	Name string
	Size rational.Fraction
	// Infinite is set, in place of Size, for a ray that proves nothing.
	Infinite bool
	// Worst lists the largest violations, largest first.
	Worst []Violation
}

// Violation is an error in one row or column.
type Violation struct {
	Kind  string // "row" or "column"
	Index int
	Name  string
	Size  rational.Fraction
}

// Magnitude returns the size of f.
func Magnitude(f rational.Fraction) lp.Magnitude { return lp.MagnitudeOfDigits(f.Digits()) }

// Text returns f rounded to so many significant digits.
func Text(f rational.Fraction, digits int) string {
	numerator, denominator := f.Parts()
	return numtext.Exact{Num: numerator, Den: denominator}.Round(digits, digits)
}

// Magnitude returns e's size.
func (e Error) Magnitude() lp.Magnitude {
	if e.Infinite {
		return lp.MagnitudeOfDigits(math.Inf(-1))
	}
	return Magnitude(e.Size)
}

// Exceeds reports whether e is above the tolerance.
func (e Error) Exceeds(tolerance rational.Fraction) bool {
	return e.Infinite || e.Size.Cmp(tolerance) > 0
}

// Checker measures claims about one model.
type Checker struct {
	model *problem.Named
	exact *measure.Problem
	worst int
}

// NewChecker returns a Checker whose reports list up to worst violations an error.
func NewChecker(model *problem.Named, worst int) *Checker {
	return &Checker{model, measure.New(&model.Problem), worst}
}

// Check measures what c's status calls for. A status that is no verdict is
// measured like a claim of optimality.
func (k *Checker) Check(c *Claim) *Report {
	r := new(Report)
	switch {
	case c.Status == lp.Infeasible && c.CrossedBounds != "":
		r.Errors = []Error{{Name: Ray, Infinite: !k.isCrossed(c.CrossedBounds)}}
	case c.Status == lp.Infeasible && c.DualRay != nil:
		violations, contradicts := k.exact.Farkas(*c.DualRay)
		k.addRay(r, violations, contradicts)
	case c.Status == lp.Unbounded && c.PrimalRay != nil:
		k.checkFeasible(r, c)
		violations, improves := k.exact.Ray(*c.PrimalRay)
		k.addRay(r, violations, improves)
	case c.Status == lp.Infeasible || c.Status == lp.Unbounded:
		r.Unchecked = []string{fmt.Sprintf("that the model is %s: there is no ray", c.Status)}
	default:
		k.checkFeasible(r, c)
		k.checkOptimal(r, c)
	}
	return r
}

func (k *Checker) checkFeasible(r *Report, c *Claim) {
	if c.Primal == nil {
		r.Unchecked = append(r.Unchecked, "feasibility: there are no primal values")
		return
	}
	_, violations := k.exact.Primal(*c.Primal)
	r.Errors = append(r.Errors, k.errorOf(Primal, violations))
}

func (k *Checker) checkOptimal(r *Report, c *Claim) {
	if c.Primal != nil {
		r.Objective = new(k.exact.Objective(*c.Primal))
	}
	if c.Dual == nil {
		r.Unchecked = append(r.Unchecked, "optimality (the dual error and the gap): there are no duals")
	} else {
		bound, _, violations := k.exact.Dual(*c.Dual)
		r.Errors = append(r.Errors, k.errorOf(Dual, violations))
		if r.Objective != nil {
			r.Errors = append(r.Errors, Error{Name: Gap, Size: measure.Gap(*r.Objective, bound)})
		}
	}
	if r.Objective != nil && c.Objective != nil {
		r.Errors = append(r.Errors, Error{Name: Objective, Size: measure.Gap(*r.Objective, *c.Objective)})
	}
}

func (k *Checker) isCrossed(name string) bool {
	m := k.model
	j, i := slices.Index(m.ColumnNames, name), slices.Index(m.RowNames, name)
	return j >= 0 && m.Lower[j].Cmp(m.Upper[j]) > 0 || i >= 0 && m.RowLower[i].Cmp(m.RowUpper[i]) > 0
}

func (k *Checker) addRay(r *Report, violations measure.Violations, gains bool) {
	if !gains {
		r.Errors = append(r.Errors, Error{Name: Ray, Infinite: true})
		return
	}
	e := k.errorOf(Ray, violations)
	if r.Errors = append(r.Errors, e); e.Size.Sign() == 0 {
		return
	}
	const rounding = 1e-6 // of the logarithms
	largest, sum := e.Size.Digits(), 0.0
	for _, v := range slices.Concat(violations.Rows, violations.Columns) {
		sum += math.Pow(10, largest-v.Digits())
	}
	r.Reach = new(int(math.Floor(largest - math.Log10(sum) - rounding)))
}

func (k *Checker) errorOf(name string, violations measure.Violations) Error {
	worst := Largest(nil, k.worst, "row", k.model.RowNames, violations.Rows)
	return Error{Name: name, Size: violations.Max(), Worst: Largest(worst, k.worst, "column", k.model.ColumnNames, violations.Columns)}
}

// Largest merges the positive sizes into list, which descends and stays at most limit long.
func Largest(list []Violation, limit int, kind string, names []string, sizes []rational.Fraction) []Violation {
	for i, size := range sizes {
		place := len(list)
		for place > 0 && size.Cmp(list[place-1].Size) > 0 {
			place--
		}
		if place < limit && size.Sign() > 0 {
			list = slices.Insert(list, place, Violation{kind, i, names[i], size})
			list = list[:min(limit, len(list))]
		}
	}
	return list
}
