package claim

import (
	"slices"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/lp"
)

// rateError is twice what rounding a rate to its 8 digits can change of it.
var rateError = rational.FromNumber(num.Decimal(1, -7))

// checkRunaway confirms that the rates are an improving ray, but for their rounding and the tolerance.
func (r *review) checkRunaway() {
	if r.runaway == nil {
		return
	}
	rates := make([]num.Number, r.model.Columns)
	for j, rate := range r.runaway {
		rates[j] = rate
	}
	d := rational.FromNumbers(rates)
	gain, gainTerms := r.exact.Cost.Dot(d), r.exact.Cost.Abs().Dot(d.Abs())
	if !r.model.Maximize {
		gain = gain.Neg()
	}
	if r.Status != lp.Unbounded || gainTerms.Sign() == 0 || gain.Quo(gainTerms).Add(rateError).Sign() <= 0 {
		r.Refute("runaway is no ray that improves the objective")
	} else if k := r.firstObstacle(d, gainTerms); k >= 0 {
		r.Refute("runaway is no ray: %s stops it", NameOf(r.model, k))
	} else if !slices.ContainsFunc(rates, func(rate num.Number) bool { return rate.Abs().Equal(num.Int(1)) }) {
		r.Refute("runaway has no rate of ±1")
	}
}

// firstObstacle returns a line with a side that d moves towards, or −1. A move
// does not count if it is rounding in the rates, or within the tolerance of the gain's terms.
func (r *review) firstObstacle(d rational.Vector, gainTerms rational.Fraction) int {
	first := 0
	for _, part := range [][2]rational.Vector{{d, d.Abs()}, {r.exact.A.Multiply(d), r.exact.A.Abs().Multiply(d.Abs())}} {
		for k := range part[0].Numerators {
			move, terms := part[0].At(k), part[1].At(k)
			lower, upper := r.model.BoundsAt(first + k)
			isBlocked := move.Sign() < 0 && !lower.IsInf() || move.Sign() > 0 && !upper.IsInf()
			if isBlocked && move.Abs().Quo(terms).Cmp(rateError) > 0 && move.Abs().Quo(gainTerms).Cmp(r.tolerance) > 0 {
				return first + k
			}
		}
		first = r.model.Columns
	}
	return -1
}
