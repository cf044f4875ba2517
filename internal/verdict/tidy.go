package verdict

import (
	"math"
	"slices"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/lp"
)

// Tidy returns an optimum without its noise: what only rounding keeps from a bound,
// or from 0, is put there. If that moves the point, it is judged again, and v stays
// unless it passes. The rung is one that holds v's numbers.
//
// Noise is always relative to the terms of a row or a column, never to 1, so a value
// that is tiny because the data make it so is left alone.
func (j *Judge) Tidy(v *Verdict, rung ladder.Rung) *Verdict {
	if v.Status() != lp.Optimal || v.Basis != nil || v.Exact != nil {
		return v
	}
	// The errors say how many digits the point has, less a few for its condition.
	const conditionDigits = 4
	reached := min(v.Errors.Primal.Digits(), v.Errors.Dual.Digits(), v.Errors.Gap.Digits(), vec.PrecisionDigits(v.Bits))
	t := &tidying{judge: j, Problem: j.problem, verdict: v, noise: -max(reached-conditionDigits, j.Digits+1) * (math.Ln10 / math.Ln2)}
	t.entries = make([]float32, len(t.Value))
	for k, a := range t.Value {
		t.entries[k] = float32(a.Log2())
	}
	return ladder.Dispatch(rung, t, tidy, tidy, tidy, tidy)
}

// tidying is a call of Tidy. Its sizes are all log₂.
type tidying struct {
	*problem.Problem
	judge   *Judge
	verdict *Verdict
	noise   float64
	entries []float32
}

func tidy[T arith.Field[T]](like T, t *tidying) *Verdict {
	ops, v := vec.For(like), t.verdict
	x, y := vec.Loaded(ops, v.Primal), vec.Loaded(ops, v.Dual)
	xSizes, ySizes := sizesOf(ops, x), sizesOf(ops, y)
	rowTerms, columnTerms := t.largestTerms(xSizes, false), t.largestTerms(ySizes, true)
	moved := snap(ops, x, t.Lower, t.Upper, xSizes, t.noise)
	for _, j := range t.idle(xSizes, rowTerms, false) {
		x[j], moved = ops.FromFloat64(0), true
	}
	for _, i := range t.idle(ySizes, columnTerms, true) {
		y[i], moved = ops.FromFloat64(0), true
	}
	if moved {
		c := v.Candidate
		c.Primal, c.Dual = vec.Wrap(ops, x), vec.Wrap(ops, y)
		if tidier := t.judge.Check(c); t.judge.Inherit(tidier, v) {
			v = tidier
		}
	}

	// No error depends on these two.
	activity, reducedCost := vec.Loaded(ops, v.Activity), vec.Loaded(ops, v.ReducedCost)
	snap(ops, activity, t.RowLower, t.RowUpper, rowTerms, t.noise)
	dropNoise(ops, activity, rowTerms, t.noise)
	dropNoise(ops, reducedCost, columnTerms, t.noise)
	v.Activity, v.ReducedCost = vec.Wrap(ops, activity), vec.Wrap(ops, reducedCost)
	return v
}

func sizesOf[T any](ops vec.Ops[T], x []T) []float64 {
	sizes := make([]float64, len(x))
	for k, value := range x {
		sizes[k] = ops.Log2(value)
	}
	return sizes
}

// snap puts each x on a bound that it passes, or is within the noise of its terms from.
// It reports whether any moved.
func snap[T arith.Field[T]](ops vec.Ops[T], x []T, lower, upper []num.Number, terms []float64, noise float64) (moved bool) {
	for k := range x {
		for side, bound := range [...]num.Number{lower[k], upper[k]} {
			if bound.IsInf() || bound.IsZero() && math.IsInf(terms[k], -1) {
				continue
			}
			at := num.To(ops, bound)
			off := x[k].Sub(at)
			if sign := ops.Sign(off); sign == 2*side-1 || sign != 0 && ops.Log2(off) <= terms[k]+noise {
				x[k], moved = at, true
			}
		}
	}
	return moved
}

func dropNoise[T any](ops vec.Ops[T], x []T, terms []float64, noise float64) {
	for k := range x {
		if ops.Log2(x[k]) <= terms[k]+noise {
			x[k] = ops.FromFloat64(0)
		}
	}
}

// eachTerm visits the terms of the rows, given the sizes of the columns' values;
// or, transposed, those of the columns, given the sizes of the duals.
func (t *tidying) eachTerm(sizes []float64, transposed bool, visit func(line, factor int, size float64)) {
	for j := range t.Columns {
		for k := t.Start[j]; k < t.Start[j+1]; k++ {
			line, factor := int(t.Index[k]), j
			if transposed {
				line, factor = factor, line
			}
			if !math.IsInf(sizes[factor], -1) {
				visit(line, factor, sizes[factor]+float64(t.entries[k]))
			}
		}
	}
}

// largestTerms returns the largest term of each row, or transposed of each column.
func (t *tidying) largestTerms(sizes []float64, transposed bool) []float64 {
	lines := t.Rows
	if transposed {
		lines = t.Columns
	}
	largest := slices.Repeat([]float64{math.Inf(-1)}, lines)
	t.eachTerm(sizes, transposed, func(line, _ int, size float64) { largest[line] = max(largest[line], size) })
	return largest
}

// idle returns the values, or transposed the duals, that are noise. They are tiny
// next to the largest, and each line that has one either drowns it, or has nothing
// else and holds at 0.
func (t *tidying) idle(sizes, terms []float64, transposed bool) (idle []int) {
	largest := math.Inf(-1)
	for _, size := range sizes {
		largest = max(largest, size)
	}
	for k, size := range sizes {
		if !math.IsInf(size, -1) && size <= largest+t.noise && (transposed || t.admitsZero(k)) {
			idle = append(idle, k)
		}
	}
	// Each pass follows a chain of true values one link further. Noise forms no long ones.
	const passes = 4
	for pass := 0; pass < passes && len(idle) > 0; pass++ {
		matters := t.mattering(idle, sizes, terms, transposed)
		before := len(idle)
		if idle = slices.DeleteFunc(idle, func(k int) bool { return matters[k] }); len(idle) == before {
			return idle
		}
	}
	return nil
}

// mattering marks what some line cannot do without, if all that is idle were 0.
func (t *tidying) mattering(idle []int, sizes, terms []float64, transposed bool) []bool {
	rest := slices.Clone(sizes)
	for _, k := range idle {
		rest[k] = math.Inf(-1)
	}
	left, matters := t.largestTerms(rest, transposed), make([]bool, len(sizes))
	t.eachTerm(sizes, transposed, func(line, factor int, size float64) {
		if size <= terms[line]+t.noise {
			return
		}
		holdsAtZero := transposed && (t.Cost[line].IsZero() || size <= t.Cost[line].Log2()+t.noise) || !transposed && t.admitsZero(t.Columns+line)
		matters[factor] = matters[factor] || !holdsAtZero || !math.IsInf(left[line], -1)
	})
	return matters
}

func (t *tidying) admitsZero(variable int) bool {
	lower, upper := t.BoundsAt(variable)
	return lower.Sign() <= 0 && upper.Sign() >= 0
}
