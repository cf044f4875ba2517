package check

import "github.com/xprec/xprec/internal/vec"

// Report describes a primal and dual point.
type Report[T any] struct {
	Activity, ReducedCost    []T
	Objective, DualObjective T
	Primal, Dual, Gap        float64
	// Uncertainty estimates the absolute distance from Objective to the optimum:
	// the gap, and each violation weighted by its counterpart in the other problem.
	Uncertainty float64
}

// Point checks x and y, whose numbers are printed to at least so many bits.
func (c *Checker[T]) Point(x, y []T, bits int) *Report[T] {
	ops, rows := c.ops, c.p.Rows
	primal, dual := c.activities(x, bits), c.multipliers(y, c.cost, bits)
	r := &Report[T]{Activity: primal.value[:rows], ReducedCost: dual.value[rows:]}
	outside := c.outside(primal, false, bits)
	wrongSign, bound := c.price(dual, c.p.Maximize, bits)
	if outside == nil || wrongSign == nil {
		r.Primal, r.Dual, r.Gap, r.Uncertainty = noDigits, noDigits, noDigits, noDigits
		return r
	}
	r.Primal, r.Dual = c.relative(outside, primal.size), c.relative(wrongSign, dual.size)

	cost := c.dot(c.cost, x, bits)
	r.Objective, r.DualObjective = cost.value.Add(c.offset), bound.value.Add(c.offset)
	// The objective as printed is off by the slop of cost, and so is the true one.
	printing := cost.slop.Add(c.allowance(0, bits).Mul(c.abs(c.offset)))
	gap := c.abs(cost.value.Sub(bound.value)).Add(bound.slop).Add(printing).Add(printing)
	r.Gap = c.digits(gap.Quo(c.one.Add(c.abs(r.Objective))))
	r.Uncertainty = c.digits(gap.Add(ops.AbsDot(outside, dual.value)).Add(ops.AbsDot(wrongSign, primal.value)))
	return r
}

// DualRay returns the digits to which y proves infeasibility: its violation per unit of contradiction.
func (c *Checker[T]) DualRay(y []T, bits int) float64 {
	wrongSign, contradiction := c.price(c.multipliers(y, make([]T, c.p.Columns), bits), false, bits)
	return c.perUnit(wrongSign, contradiction)
}

// PrimalRay returns the digits to which d is an improving feasible direction.
func (c *Checker[T]) PrimalRay(d []T, bits int) float64 {
	gain := c.dot(c.cost, d, bits)
	if !c.p.Maximize {
		gain.value = gain.value.Neg()
	}
	return c.perUnit(c.outside(c.activities(d, bits), true, bits), gain)
}

func (c *Checker[T]) perUnit(violation []T, unit estimate[T]) float64 {
	least := unit.value.Sub(unit.slop)
	if violation == nil || !c.ops.Finite(least) || c.ops.Sign(least) <= 0 {
		return noDigits
	}
	return c.digits(c.ops.MaxAbs(violation).Quo(least))
}

// estimate is a computed number and a bound on its error.
type estimate[T any] struct{ value, slop T }

func (c *Checker[T]) dot(data, x []T, bits int) estimate[T] {
	// Summing in blocks keeps the allowance near the root of the length.
	const block = 256
	var sum T
	for from := 0; from < len(data); from += block {
		sum = sum.Add(c.ops.Dot(data[from:min(from+block, len(data))], x[from:]))
	}
	return estimate[T]{sum, c.allowance(min(block, len(data))+len(data)/block, bits).Mul(c.ops.AbsDot(data, x))}
}

// outside bounds how far each value lies outside its interval, or outside the
// interval's cone. It returns nil if a value is not finite.
func (c *Checker[T]) outside(s *sums[T], cone bool, bits int) []T {
	ops, total, past := c.ops, c.vector(), c.vector()
	for k, end := range []side[T]{c.lower, c.upper} {
		inward := ops.FromFloat64(float64(1 - 2*k))
		clear(past)
		if !cone {
			ops.Abs(past, end.at)
			ops.Scale(past, c.allowance(0, bits), past)
			ops.AddScaled(past, past, inward, end.at)
		}
		ops.AddScaled(past, past, inward.Neg(), s.value)
		ops.Add(past, past, s.slop)
		if !c.positivePart(past) {
			return nil
		}
		ops.AddMul(total, total, past, end.present)
	}
	return total
}

// price bounds each multiplier's part of the wrong sign, and returns the dual
// objective without its constant. It returns nil if a multiplier is not finite.
func (c *Checker[T]) price(s *sums[T], maximize bool, bits int) (wrongSign []T, bound estimate[T]) {
	ops, part, doubt := c.ops, c.vector(), c.vector()
	wrongSign = c.vector()
	ends := []side[T]{c.lower, c.upper}
	if maximize {
		ends[0], ends[1] = ends[1], ends[0]
	}
	for k, end := range ends {
		sign := ops.FromFloat64(float64(1 - 2*k))
		ops.Scale(part, sign, s.value)
		if !c.positivePart(part) {
			return nil, bound
		}
		term := c.dot(end.at, part, bits)
		// Wherever the multiplier may have this sign, its slop counts at this end.
		ops.AddScaled(part, s.slop, sign, s.value)
		c.positivePart(part)
		copyWhere(ops, doubt, s.slop, part)
		bound = estimate[T]{bound.value.Add(sign.Mul(term.value)), bound.slop.Add(term.slop).Add(ops.AbsDot(doubt, end.at))}
		ops.SubMul(part, part, part, end.present)
		ops.Add(wrongSign, wrongSign, part)
	}
	return wrongSign, bound
}

// copyWhere sets dst to x where condition is positive, and to 0 elsewhere.
func copyWhere[T any](ops vec.Ops[T], dst, x, condition []T) {
	clear(dst)
	for k := range dst {
		if ops.Sign(condition[k]) > 0 {
			dst[k] = x[k]
		}
	}
}
