package claim

import (
	"fmt"
	"math"

	"github.com/xprec/xprec/internal/model/measure"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/rational"
)

// Optimum is a proved enclosure of an optimum.
type Optimum struct{ Lower, Upper rational.Fraction }

// distances returns those from x to the nearest and to the farthest point of o.
func (o Optimum) distances(x rational.Fraction) (least, most rational.Fraction) {
	least, most = x.Sub(o.Lower).Abs(), x.Sub(o.Upper).Abs()
	if least.Cmp(most) > 0 {
		least, most = most, least
	}
	if o.Lower.Cmp(x) <= 0 && x.Cmp(o.Upper) <= 0 {
		least = rational.Fraction{}
	}
	return least, most
}

func (o Optimum) isIn(i Interval) bool {
	return compare(o.Lower, i.Lower) >= 0 && compare(o.Upper, i.Upper) <= 0
}

func (o Optimum) meets(i Interval) bool {
	return compare(o.Upper, i.Lower) >= 0 && compare(o.Lower, i.Upper) <= 0
}

// compare takes an infinite end too.
func compare(x rational.Fraction, end num.Number) int {
	if end.IsInf() {
		return -end.Sign()
	}
	return x.Cmp(rational.FromNumber(end))
}

// statesItsError reports whether the claim gives an objective with its error.
func (c *Claim) statesItsError() bool { return c.ObjectiveError != nil && c.Objective != nil }

// boundsItsError reports whether that error is stated as a bound, and not as an estimate.
func (c *Claim) boundsItsError() bool {
	return c.Proved || c.Bounds != nil && !c.Bounds.Lower.IsInf() && !c.Bounds.Upper.IsInf()
}

// OptimumDigits returns how many digits of the optimum the claim vouches for by its objective's error.
// It is 0 if there are none or all, since no enclosure that is short of a point would confirm all.
func (c *Claim) OptimumDigits() float64 {
	if !c.statesItsError() || math.IsInf(c.ObjectiveError.Digits(), 0) {
		return 0
	}
	return c.ObjectiveError.Digits()
}

// Settles reports whether o is narrow enough to confirm or refute all that the claim says of the optimum.
func (c *Claim) Settles(o Optimum) bool {
	var f Findings
	c.checkBounds(&f, o)
	return f.Unchecked == nil || f.False != nil
}

// CheckOptimum holds a claim's bounds and its objective's error against the optimum, which is nil if none is known.
func (c *Claim) CheckOptimum(f *Findings, o *Optimum, whyUnknown string) {
	if c.ObjectiveError != nil && c.Objective == nil {
		f.Skip("objective_error", "the file has no objective")
	}
	if o != nil {
		c.checkBounds(f, *o)
		return
	}
	if c.Bounds != nil {
		f.Skip("objective_bounds", whyUnknown)
	}
	if c.statesItsError() {
		f.Skip("objective_error", whyUnknown)
	}
}

func (c *Claim) checkBounds(f *Findings, o Optimum) {
	const tooWide = "the proved bounds are too far apart to tell"
	if c.Bounds != nil && !o.meets(*c.Bounds) {
		f.Refute("objective_bounds does not hold the optimum")
	} else if c.Bounds != nil && !o.isIn(*c.Bounds) {
		f.Skip("objective_bounds", tooWide)
	}
	if !c.statesItsError() {
		return
	}
	least, most := o.distances(*c.Objective)
	if c.Objective.Sign() != 0 {
		least, most = least.Quo(c.Objective.Abs()), most.Quo(c.Objective.Abs())
	}
	switch stated := c.ObjectiveError.Digits() - logSlack; {
	case least.Digits() < stated && c.boundsItsError():
		f.Refute("objective_error is given as %s, but is %s", c.ObjectiveError, Magnitude(least))
	case least.Digits() < stated:
		f.Notes = append(f.Notes, fmt.Sprintf("objective_error is estimated as %s, but is %s", c.ObjectiveError, Magnitude(least)))
	case most.Digits() < stated:
		f.Skip("objective_error", tooWide)
	}
}

// CheckObjective holds the objective of a claim's point, and the one that it states, against the optimum.
//
// Errors within the tolerance can add up to a few times it, so ten times is allowed,
// relative to 1 plus the objective. That alone would let any small number pass for
// any other. So where the optimum is not 0, a digit of it must be right too, unless
// the objective's terms cancel: if moving each term by the tolerance, relative to
// itself, would mend the objective, then the point is as good as was asked.
func (k *Checker) CheckObjective(f *Findings, c *Claim, o Optimum, tolerance rational.Fraction) {
	if c.Primal == nil {
		return
	}
	objectives := []rational.Fraction{k.exact.Objective(*c.Primal)}
	if c.Objective != nil {
		objectives = append(objectives, *c.Objective)
	}
	terms := k.exact.Cost.Abs().Dot(c.Primal.Abs()).Add(rational.FromNumber(k.model.Offset).Abs())
	allowed, isNonzero := tolerance.Digits()-1, o.Lower.Sign()*o.Upper.Sign() > 0
	const shown = 3
	var note []string
	for _, objective := range objectives {
		distance, _ := o.distances(objective)
		switch {
		case measure.Gap(objective, objective.Add(distance)).Digits() < allowed:
			f.Refute("the optimum is over ten times the tolerance away")
			return
		case !isNonzero || distance.Digits()-o.Lower.Digits() >= min(1, allowed):
		case terms.Sign() > 0 && distance.Quo(terms).Cmp(tolerance) <= 0:
			note = []string{"the objective has no right digit, but only because its terms cancel: it is within the tolerance of their size"}
		default:
			f.Refute("the objective %s has no right digit, since the optimum is %s", Text(objective, shown), Text(o.Lower, shown))
			return
		}
	}
	f.Notes = append(f.Notes, note...)
}
