package claim

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/lp"
)

// Findings holds what has become of a file's statements. One that was confirmed leaves no trace.
type Findings struct {
	False, Unchecked, Notes []string
}

// Refute notes why a statement is false.
func (f *Findings) Refute(format string, args ...any) {
	f.False = append(f.False, fmt.Sprintf(format, args...))
}

// Skip notes a statement that was not checked, and why.
func (f *Findings) Skip(statement, reason string) {
	f.Unchecked = append(f.Unchecked, statement+": "+reason)
}

// review is a call of [Checker.Review].
type review struct {
	*Checker
	*Claim
	Findings
	report    *Report
	tolerance rational.Fraction
}

// Review checks those of a claim's statements that take no solve, given its report.
// Values that follow from others may be off by the tolerance. The only errors are those of the meter.
func (k *Checker) Review(meter work.Meter, c *Claim, report *Report, tolerance rational.Fraction) (Findings, error) {
	r := &review{Checker: k, Claim: c, report: report, tolerance: tolerance}
	if c.Exact {
		r.tolerance = rational.Fraction{}
	}
	r.checkLabels()
	r.checkErrors()
	r.checkRepair()
	r.checkRunaway()
	values, multipliers := r.lineValues(), r.lineMultipliers()
	r.checkDerived("activity", c.activity, k.model.Columns, values)
	r.checkDerived("reduced_cost", c.reducedCost, 0, multipliers)
	err := r.checkBasis(meter, values, multipliers)
	if c.Solver == Xprec {
		r.nameTheRest()
	}
	return r.Findings, err
}

func (r *review) checkLabels() {
	if r.Proved && !r.Status.IsVerdict() {
		r.Refute("proved is true, but the status is no verdict")
	}
	if r.Exact && slices.ContainsFunc(r.report.Errors, func(e Error) bool { return e.Exceeds(rational.Fraction{}) }) {
		r.Refute("exact is true, but not every error is 0")
	}
	if integers := r.model.Integers(); r.relaxed != nil && *r.relaxed != integers {
		r.Refute("relaxed is %d, but the model's integer columns number %d", *r.relaxed, integers)
	}
	if r.CrossedBounds != "" && !r.isCrossed(r.CrossedBounds) {
		r.Refute("crossed_bounds names %s, whose bounds do not cross", r.CrossedBounds)
	}
	if r.Bounds != nil && r.Bounds.Lower.Cmp(r.Bounds.Upper) > 0 {
		r.Refute("objective_bounds has its lower end above its upper one")
	}
	if m := r.Margin; m != nil && (m.Count < len(m.Sides) || m.Withstands.Sign() < 0 || m.Suffices != nil && m.Suffices.Sign() < 0) {
		r.Refute("margin has a negative move, or lists more constraints than it counts")
	}
}

// logSlack allows for the rounding of logarithms.
const logSlack = 1e-6

// checkErrors takes the errors that a file states for upper bounds, as xprec's are.
func (r *review) checkErrors() {
	const underflowDigits = 300 // beyond which an error that was measured in hardware types is 0
	for _, name := range slices.Sorted(maps.Keys(r.errors)) {
		k := slices.IndexFunc(r.report.Errors, func(e Error) bool { return e.Name == name })
		if k < 0 {
			r.Skip("errors."+name, "there is nothing to measure it on")
			continue
		}
		stated, measured := r.errors[name], r.report.Errors[k].Magnitude()
		if measured.Digits() >= stated.Digits()-logSlack {
			continue
		}
		text := fmt.Sprintf("errors.%s is given as %s, but is %s", name, stated, measured)
		if math.IsInf(stated.Digits(), 1) && measured.Digits() > underflowDigits {
			r.Notes = append(r.Notes, text)
		} else {
			r.Refute("%s", text)
		}
	}
}

// checkRepair looks at the sides after their moves, which are relative to the sides.
func (r *review) checkRepair() {
	for _, k := range slices.Sorted(maps.Keys(r.Repair)) {
		side, upper := r.model.BoundsAt(k)
		if r.Repair[k].Sign() > 0 {
			side = upper
		}
		if side.IsInf() || side.Equal(r.Repair[k]) {
			r.Refute("repair moves a side of %s that is 0 or absent", NameOf(r.model, k))
			return
		}
	}
	if r.Repair != nil {
		r.Skip("repair", "that its moves are the least")
	}
}

// sums holds a value for each line, with the sum of the magnitudes of its terms.
type sums struct{ columns, rows, columnSizes, rowSizes rational.Vector }

// isNear reports whether line k's value is within the tolerance of x, relative to 1 plus its terms.
func (s *sums) isNear(k int, x num.Number, tolerance rational.Fraction) bool {
	values, sizes := s.columns, s.columnSizes
	if n := len(values.Numerators); k >= n {
		values, sizes, k = s.rows, s.rowSizes, k-n
	}
	return values.At(k).Sub(rational.FromNumber(x)).Abs().Quo(sizes.At(k).Add(one)).Cmp(tolerance) <= 0
}

var one = rational.FromNumber(num.Int(1))

// lineValues returns x and Ax, or nil without x.
func (r *review) lineValues() *sums {
	x, a := r.Primal, r.exact.A
	if x == nil {
		return nil
	}
	return &sums{*x, a.Multiply(*x), x.Abs(), a.Abs().Multiply(x.Abs())}
}

// lineMultipliers returns c − Aᵀy and y, or nil without y.
func (r *review) lineMultipliers() *sums {
	y, a, cost := r.Dual, r.exact.A, r.exact.Cost
	if y == nil {
		return nil
	}
	return &sums{cost.Plus(-1, a.MultiplyTransposed(*y)), *y, cost.Abs().Plus(1, a.Abs().MultiplyTransposed(y.Abs())), y.Abs()}
}

// checkDerived compares a vector, whose entries start at a line, with the one that it follows from.
// Other solvers have their own conventions for these, so for them a difference is only noted.
func (r *review) checkDerived(key string, stated vector, first int, truth *sums) {
	if stated.given != nil && truth == nil {
		r.Skip(key, "the file lacks the values that it follows from")
		return
	}
	for k, given := range stated.given {
		if !given || truth.isNear(first+k, stated.values[k], r.tolerance) {
			continue
		}
		text := fmt.Sprintf("the %s of %s does not follow from the file's other values", key, NameOf(r.model, first+k))
		if r.Solver == Xprec {
			r.Refute("%s", text)
		} else {
			r.Notes = append(r.Notes, text+"; it is not used")
		}
		return
	}
}

// nameTheRest lists what a file of xprec has, but no check reads.
func (r *review) nameTheRest() {
	isInfeasible, isUnbounded := r.Status == lp.Infeasible, r.Status == lp.Unbounded
	var idle []string
	for key, isIdle := range map[string]bool{
		"objective":  r.Objective != nil && r.report.Objective == nil,
		"primal":     r.Primal != nil && isInfeasible,
		"dual":       r.Dual != nil && (isInfeasible || isUnbounded),
		"primal_ray": r.PrimalRay != nil && !isUnbounded,
		"dual_ray":   r.DualRay != nil && (!isInfeasible || r.CrossedBounds != ""),
	} {
		if isIdle {
			idle = append(idle, key)
		}
	}
	if slices.Sort(idle); idle != nil {
		r.Skip(strings.Join(idle, ", "), "the status does not rest on that")
	}
	if r.unknownKeys != nil {
		r.Skip(strings.Join(r.unknownKeys, ", "), "this xprec knows no such key")
	}
}
