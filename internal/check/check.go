// Package check bounds a solution's errors on the problem as written, in
// floating point. Each figure includes an allowance for the check's own rounding
// and for the solution's being printed, so a wrong answer cannot pass. Package
// measure computes the same errors exactly, at a far higher cost.
//
// Errors are in digits: −log₁₀, with +Inf for none.
package check

import (
	"math"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/num"
	"github.com/xprec/xprec/internal/problem"
	"github.com/xprec/xprec/internal/vec"
)

// Checker holds a problem rounded to T.
type Checker[T arith.Field[T]] struct {
	p   *problem.Problem
	ops vec.Ops[T]
	one T

	value, size []T // the matrix's entries, and their magnitudes
	cost        []T
	offset      T

	// The rest runs over the rows and then the columns, which are judged alike.
	lower, upper side[T]
	rowTerms     []int32
}

// side is one end of each row's and column's interval.
type side[T any] struct {
	at      []T // 0 where absent
	present []T // 1 or 0
}

// New prepares to check solutions of p at the precision of like.
func New[T arith.Field[T]](p *problem.Problem, like T) *Checker[T] {
	ops := vec.For(like)
	c := &Checker[T]{p: p, ops: ops, one: ops.FromFloat64(1), offset: num.To(ops, p.Offset)}
	c.value, c.size, c.cost = make([]T, len(p.Value)), make([]T, len(p.Value)), make([]T, p.Columns)
	num.ToSlice(ops, c.value, p.Value)
	ops.Abs(c.size, c.value)
	num.ToSlice(ops, c.cost, p.Cost)
	c.lower, c.upper = c.newSide(p.RowLower, p.Lower), c.newSide(p.RowUpper, p.Upper)
	c.rowTerms = make([]int32, p.Rows)
	for _, i := range p.Index {
		c.rowTerms[i]++
	}
	return c
}

func (c *Checker[T]) newSide(rows, columns []num.Number) side[T] {
	s, from := side[T]{c.vector(), c.vector()}, 0
	for _, sides := range [][]num.Number{rows, columns} {
		num.ToSlice(c.ops, s.at[from:from+len(sides)], sides)
		for k, x := range sides {
			if !x.IsInf() {
				s.present[from+k] = c.one
			}
		}
		from += len(sides)
	}
	return s
}

func (c *Checker[T]) vector() []T { return make([]T, c.p.Rows+c.p.Columns) }

// sums holds a computed value for each row and column.
type sums[T any] struct {
	value []T
	size  []T // the sum of the magnitudes of its terms
	slop  []T // a bound on its error
}

// allowance returns the relative error of a sum of so many products, one factor
// of each being a solution's number of so many bits.
func (c *Checker[T]) allowance(terms, bits int) T {
	const perOperation, conversions = 16, 8
	own := c.ops.Ldexp(c.ops.FromFloat64(perOperation*float64(terms+conversions)), -c.ops.Precision())
	return own.Add(c.ops.Ldexp(c.one, 2-bits))
}

// bound sets the slop of s, whose k-th sum has terms(k) terms.
func (c *Checker[T]) bound(s *sums[T], bits int, terms func(k int) int32) {
	counts := make([]float64, len(s.value))
	for k := range counts {
		counts[k] = float64(terms(k))
	}
	c.ops.FromPairs(s.slop, counts, nil)
	base := c.allowance(0, bits)
	c.ops.Scale(s.slop, c.allowance(1, c.ops.Precision()).Sub(c.allowance(0, c.ops.Precision())), s.slop)
	c.ops.Shift(s.slop, base, s.slop)
	c.ops.Mul(s.slop, s.slop, s.size)
}

// activities returns Ax, then x.
func (c *Checker[T]) activities(x []T, bits int) *sums[T] {
	p, ops := c.p, c.ops
	s := &sums[T]{c.vector(), c.vector(), c.vector()}
	copy(s.value[p.Rows:], x)
	ops.Abs(s.size[p.Rows:], x)
	ops.Combine(s.value, x, p.Start, p.Start[1:], p.Index, c.value)
	ops.Combine(s.size, s.size[p.Rows:], p.Start, p.Start[1:], p.Index, c.size)
	c.bound(s, bits, func(k int) int32 {
		if k < p.Rows {
			return c.rowTerms[k]
		}
		return 0
	})
	return s
}

// multipliers returns y, then cost − Aᵀy.
func (c *Checker[T]) multipliers(y, cost []T, bits int) *sums[T] {
	p, ops := c.p, c.ops
	s := &sums[T]{c.vector(), c.vector(), c.vector()}
	reduced, size, costSize := s.value[p.Rows:], s.size[p.Rows:], s.slop[p.Rows:]
	copy(s.value, y)
	ops.Abs(s.size[:p.Rows], y)
	ops.Dots(reduced, p.Start, p.Start[1:], p.Index, c.value, y)
	ops.Sub(reduced, cost, reduced)
	ops.Dots(size, p.Start, p.Start[1:], p.Index, c.size, s.size)
	ops.Abs(costSize, cost)
	ops.Add(size, size, costSize)
	c.bound(s, bits, func(k int) int32 {
		if k < p.Rows {
			return 0
		}
		return p.Start[k-p.Rows+1] - p.Start[k-p.Rows]
	})
	return s
}

// positivePart replaces x by max(x, 0), and reports whether it is finite.
func (c *Checker[T]) positivePart(x []T) bool {
	var zero T
	largest := c.ops.MaxAbs(x)
	c.ops.Clamp(x, x, zero, largest.Add(largest))
	return c.ops.Finite(largest)
}

// relative returns the digits of the largest violation over 1 + its size.
func (c *Checker[T]) relative(violation, size []T) float64 {
	ratio := c.vector()
	c.ops.Shift(ratio, c.one, size)
	c.ops.Quo(ratio, violation, ratio)
	return c.digits(c.ops.MaxAbs(ratio))
}

// digits gives away a little, for the reductions that are not correctly rounded.
func (c *Checker[T]) digits(x T) float64 { return vec.Digits(c.ops, x) - 1e-6 }

func (c *Checker[T]) abs(x T) T {
	if c.ops.Sign(x) < 0 {
		return x.Neg()
	}
	return x
}

var noDigits = math.Inf(-1)
