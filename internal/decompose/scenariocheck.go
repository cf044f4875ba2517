package decompose

import (
	"iter"
	"math"
	"slices"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/decompose/dantzig"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/parallel"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/internal/verdict/check"
)

// checkRuns is into how many runs the scenarios are divided. It is fixed so
// that sums do not depend on the threads.
const checkRuns = 64

// claim is the argument of the generic check.
type claim struct {
	twoStage
	verdict.Candidate
	threads int
}

// measure bounds the errors that c has on the extensive form, scenario by scenario.
func (t *twoStage) measure(l lens, c verdict.Candidate) verdict.Report {
	return inFiner(l, c, claim{twoStage{t.Model, t.everything || c.PrimalRay != nil}, c, l.threads}, measureIn, measureIn)
}

// checker checks a claim in an arithmetic far finer than the claim's own.
type checker[T arith.Field[T]] struct {
	claim
	like        T
	ops         vec.Ops[T]
	shared, own int
}

func measureIn[T arith.Field[T]](like T, claim claim) verdict.Report {
	c := &checker[T]{claim, like, vec.For(like), claim.First.Columns, claim.Second.Columns - claim.First.Columns}
	r := noReport()
	if c.Primal != nil {
		y := vec.View(c.ops, c.Dual)
		if y == nil {
			y = make([]T, c.First.Rows+c.Scenarios*c.Second.Rows)
		}
		point := c.point(vec.View(c.ops, c.Primal), y)
		r.Objective, r.Activity, r.ReducedCost = point.Objective.Rat(), vec.Wrap(c.ops, point.Activity), vec.Wrap(c.ops, point.ReducedCost)
		r.Primal, r.Dual, r.Gap, r.Uncertainty = point.Primal, point.Dual, point.Gap, point.Uncertainty
	}
	if c.PrimalRay != nil {
		r.Ray = c.primalRay(vec.View(c.ops, c.PrimalRay))
	}
	if c.DualRay != nil {
		r.Ray = c.dualRay(vec.View(c.ops, c.DualRay))
	}
	return r
}

// checkedBits is the precision that the check may rely on: it rounds the first stage's decisions once more.
func (c claim) checkedBits() int { return c.Bits - 1 }

// tally adds up the reports of parts of the extensive form.
type tally[T arith.Field[T]] struct {
	primal, dual           float64
	objective, uncertainty T
	// charge is Σ Tᵀy over the scenarios, and chargeSize Σ |T|ᵀ|y|.
	charge, chargeSize []T
}

func (c *checker[T]) newTally() *tally[T] {
	return &tally[T]{primal: math.Inf(1), dual: math.Inf(1), charge: make([]T, c.shared), chargeSize: make([]T, c.shared)}
}

func (c *checker[T]) count(t *tally[T], r *check.Report[T]) {
	t.primal, t.dual, t.objective = min(t.primal, r.Primal), min(t.dual, r.Dual), t.objective.Add(r.Objective)
	switch {
	case math.IsInf(r.Uncertainty, -1) || math.IsNaN(r.Uncertainty):
		t.primal = math.Inf(-1)
	case !math.IsInf(r.Uncertainty, 1):
		t.uncertainty = t.uncertainty.Add(vec.FromDigits(c.ops, r.Uncertainty))
	}
}

// point checks each scenario with the first stage's columns fixed, and then the
// first stage under what the scenarios' duals charge those columns. The parts'
// objectives add up to the extensive form's, and so do their dual objectives.
func (c *checker[T]) point(x, y []T) *check.Report[T] {
	fixed := make([]num.Number, c.shared)
	for j := range fixed {
		fixed[j] = c.near(x[j])
	}
	whole := &check.Report[T]{Activity: make([]T, c.First.Rows), ReducedCost: make([]T, c.shared)}
	if c.everything {
		whole.Activity, whole.ReducedCost = make([]T, len(y)), make([]T, len(x))
	}
	runs := make([]*tally[T], checkRuns)
	parallel.For(c.threads, checkRuns, func(_, run int) { runs[run] = c.checkRun(run, x, y, fixed, whole) })
	total := c.newTally()
	for _, t := range runs {
		c.count(total, &check.Report[T]{Primal: t.primal, Dual: t.dual, Objective: t.objective, Uncertainty: vec.Digits(c.ops, t.uncertainty)})
		c.ops.Add(total.charge, total.charge, t.charge)
		c.ops.Add(total.chargeSize, total.chargeSize, t.chargeSize)
	}
	if c.ops.Finite(c.ops.MaxAbs(total.chargeSize)) {
		duals := append(slices.Clone(y[:c.First.Rows]), c.ops.FromFloat64(1), c.ops.FromFloat64(1))
		first := check.New(c.chargedFirstStage(total, fixed), c.like).Point(x[:c.shared], duals, c.checkedBits())
		c.count(total, first)
		copy(whole.Activity, first.Activity[:c.First.Rows])
		copy(whole.ReducedCost, first.ReducedCost)
	} else {
		total.primal = math.Inf(-1)
	}
	const rounding = 1e-6 // of the logarithms
	whole.Primal, whole.Dual, whole.Objective = total.primal, total.dual, total.objective
	whole.Uncertainty = vec.Digits(c.ops, total.uncertainty) - rounding
	whole.Gap = whole.Uncertainty + max(0, -vec.Digits(c.ops, total.objective))
	return whole
}

// near returns a number within the claim's precision of x, short if it can be.
func (c *checker[T]) near(x T) num.Number {
	if !c.ops.Finite(x) {
		return num.Number{}
	}
	if hi, lo := c.ops.Pair(x); lo == 0 && c.Bits <= ladder.Float64Bits && !math.IsInf(hi, 0) {
		return num.Shortest(hi)
	}
	return num.FromRat(x.Rat())
}

func (c *checker[T]) checkRun(run int, x, y []T, fixed []num.Number, whole *check.Report[T]) *tally[T] {
	t, ops := c.newTally(), c.ops
	point, charge := slices.Clone(x[:c.shared]), make([]T, c.shared)
	entries, sizes := make([]T, c.Second.Start[c.shared]), make([]T, c.Second.Rows)
	for s, p := range c.scenarios(run) {
		copy(p.Lower, fixed)
		copy(p.Upper, fixed)
		point = append(point[:c.shared], span(x, c.shared, c.own, s)...)
		duals := span(y, c.First.Rows, p.Rows, s)
		r := check.New(p, c.like).Point(point, duals, c.checkedBits())
		c.count(t, r)
		ops.Sub(t.charge, t.charge, r.ReducedCost)

		num.ToSlice(ops, entries, p.Value[:len(entries)])
		ops.Abs(entries, entries)
		ops.Abs(sizes, duals)
		ops.Dots(charge, p.Start, p.Start[1:], p.Index, entries, sizes)
		ops.Add(t.chargeSize, t.chargeSize, charge)
		if c.everything {
			copy(span(whole.Activity, c.First.Rows, p.Rows, s), r.Activity)
			copy(span(whole.ReducedCost, c.shared, c.own, s), r.ReducedCost[c.shared:])
		}
	}
	return t
}

// scenarios yields a run's scenarios, with their costs as in the extensive form.
func (c *checker[T]) scenarios(run int) iter.Seq2[int, *problem.Problem] {
	return func(yield func(int, *problem.Problem) bool) {
		size := dantzig.GroupSize(c.Scenarios, checkRuns)
		if run*size >= c.Scenarios {
			return
		}
		r := c.NewRealization()
		weighted := r.Problem
		weighted.Cost = make([]num.Number, r.Columns)
		for s := run * size; s < min((run+1)*size, c.Scenarios); s++ {
			r.Set(s)
			probability := c.Probability(s)
			for j, cost := range r.Cost {
				weighted.Cost[j] = probability.Mul(cost)
			}
			if !yield(s, &weighted) {
				return
			}
		}
	}
}

// chargedFirstStage returns the first stage with two more rows, for duals of 1.
// One holds the positive terms of the scenarios' charges and the other the
// negative ones, so reduced costs have the extensive form's values and sizes.
// Both are equations that the fixed decisions satisfy.
func (c *checker[T]) chargedFirstStage(t *tally[T], fixed []num.Number) *problem.Problem {
	first := &c.First.Problem
	p, half := *first, num.Decimal(5, -1)
	p.Rows, p.Start, p.Index, p.Value = first.Rows+2, []int32{0}, nil, nil
	sides := make([]num.Number, 2)
	for j := range first.Columns {
		rows, values := first.Column(j)
		p.Index, p.Value = append(p.Index, rows...), append(p.Value, values...)
		charge, size := num.FromRat(t.charge[j].Rat()), num.FromRat(t.chargeSize[j].Rat())
		for k, twice := range []num.Number{charge.Add(size), charge.Sub(size)} {
			if entry := half.Mul(twice); !entry.IsZero() {
				p.Index, p.Value = append(p.Index, int32(first.Rows+k)), append(p.Value, entry)
				sides[k] = sides[k].Add(entry.Mul(fixed[j]))
			}
		}
		p.Start = append(p.Start, int32(len(p.Index)))
	}
	p.RowLower, p.RowUpper = slices.Concat(first.RowLower, sides), slices.Concat(first.RowUpper, sides)
	return &p
}
