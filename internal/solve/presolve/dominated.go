package presolve

import (
	"math"

	"github.com/xprec/xprec/internal/model/num"
)

// priceBound limits a row's multiplier, as if the problem were minimized.
type priceBound struct {
	approx float64
	// source is the entry of the singleton column whose cost sets the limit, or
	// none if that is 0 or infinite by the row's sides alone.
	source int32
}

// fixDominatedColumns fixes each column whose reduced cost has the same sign
// under all multipliers that the singleton columns allow. Those columns stay,
// so the sign holds in any dual solution of the reduced problem.
func (s *state) fixDominatedColumns() {
	if s.stopped() {
		return
	}
	prices := s.boundPrices()
	if prices == nil {
		return
	}
	s.sweep(&s.columns, func(j int32) { s.fixIfDominated(j, prices) })
}

func (s *state) fixIfDominated(j int32, prices [][2]priceBound) {
	for _, d := range sides {
		if s.columns.lines[j].count > 1 && !s.columns.bounds[d].isInf(j) && s.isDominated(j, d, prices) {
			s.fix(j, s.columns.bounds[d].exact(j))
		}
	}
}

// boundPrices returns the limits on each row's multiplier, or nil if no
// singleton column sets one.
func (s *state) boundPrices() (prices [][2]priceBound) {
	for j := range int32(len(s.columns.lines)) {
		for _, open := range sides {
			if s.columns.lines[j].count != 1 || !s.columns.bounds[open].isInf(j) {
				continue
			}
			if prices == nil {
				prices = s.priceSigns()
			}
			e := s.column(j)[0]
			x := &s.entries[e]
			d, limit := open.times(x.approx), s.slope(j)/x.approx
			if bound := &prices[x.row][d]; (bound.approx-limit)*float64(d.sign()) > 0 {
				*bound = priceBound{limit, e}
			}
		}
	}
	return prices
}

func (s *state) priceSigns() [][2]priceBound {
	prices := make([][2]priceBound, len(s.rows.lines))
	for i := range prices {
		for _, d := range sides {
			prices[i][d].source = none
			if !s.rows.bounds[d.opposite()].isInf(int32(i)) {
				prices[i][d].approx = math.Inf(d.sign())
			}
		}
	}
	return prices
}

// isDominated reports whether column j's reduced cost never draws it from bound d.
func (s *state) isDominated(j int32, d side, prices [][2]priceBound) bool {
	column := s.column(j)
	var worst extreme
	worst.add(s.slope(j))
	for _, e := range column {
		x := &s.entries[e]
		if worst.add(-x.approx * prices[x.row][d.opposite().times(x.approx)].approx); worst.infinite > 0 {
			return false
		}
	}
	sign, certain := clearSign(worst.sum, worst.size, int32(len(column)))
	if !certain {
		sign = s.exactReducedCost(j, d, prices).Sign() * int(s.sense)
	}
	return sign != d.sign()
}

func (s *state) exactReducedCost(j int32, d side, prices [][2]priceBound) num.Number {
	z := s.cost.exact(j)
	for _, e := range s.column(j) {
		x := &s.entries[e]
		if source := prices[x.row][d.opposite().times(x.approx)].source; source != none {
			z = z.Sub(s.value(e).Mul(s.cost.exact(s.entries[source].column)).Quo(s.value(source)))
			s.spend(z.Bits() / 8)
		}
	}
	return z
}
