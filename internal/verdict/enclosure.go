package verdict

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/internal/verdict/enclose"
)

var (
	// ErrOnlyRay reports a ray that is proved, but lacks its feasible point.
	ErrOnlyRay = fmt.Errorf("%w: the ray has no point", enclose.ErrFailed)

	errFewDigits = fmt.Errorf("%w: the bounds lack digits", enclose.ErrFailed)
)

// NeedsDigits reports whether an enclosure that failed with err might succeed on the same face, refined further.
func NeedsDigits(err error) bool {
	return (errors.Is(err, errFewDigits) || errors.Is(err, enclose.ErrRough) || errors.Is(err, enclose.ErrImprecise)) && !errors.Is(err, enclose.ErrViolated)
}

// Enclose proves c's claim, and an optimum to the judge's digits, with exact
// solutions next to c. Its factorizations start with so many bits. If it shows
// nothing, the error wraps [enclose.ErrFailed].
func (j *Judge) Enclose(meter work.Meter, c Candidate, factorBits int) (*Theorem, error) {
	t, attempt := &Theorem{claim: c.Claim}, j.attempt(c, factorBits)
	var err error
	switch c.Claim {
	case Infeasibility:
		err = attempt.DualRay(meter, c.DualRay)
	case Direction:
		err = cmp.Or(attempt.PrimalRay(meter, c.PrimalRay), ErrOnlyRay)
	case Unboundedness:
		attempt.Rough = true
		err = errors.Join(attempt.PrimalRay(meter, c.PrimalRay), attempt.Feasible(meter, c.Primal))
	case Optimum:
		// Leaving reduced costs to the bounds that can absorb them costs up to a float64's digits.
		tight := vec.PrecisionDigits(c.Bits-ladder.Float64Bits) < j.Digits
		t.bounds.Lower, t.bounds.Upper, err = attempt.Optimum(meter, c.Primal, c.Dual, tight)
		if err == nil && !t.bounds.agrees(j.Digits) {
			err = errFewDigits
		}
	default:
		err = enclose.ErrFailed
	}
	if err != nil {
		return nil, cmp.Or(meter.Err(), err)
	}
	return t, nil
}

// Bound returns what an iterate proves of the optimum, which may be nothing.
func (j *Judge) Bound(meter work.Meter, c Candidate) Interval {
	attempt := j.attempt(c, 0)
	attempt.Rough = true
	lower, upper, _ := attempt.Optimum(meter, c.Primal, c.Dual, false) // a failure leaves its end nil
	return Interval{lower, upper}
}

func (j *Judge) attempt(c Candidate, factorBits int) *enclose.Attempt {
	return &enclose.Attempt{Problem: j.problem, Ladder: j.Ladder(), Bits: c.Bits, FactorBits: factorBits, Threads: max(j.Threads, 1), Memory: j.enclosures}
}
