// Package kkttest tests that a back end keeps the promises of [kkt.Solver].
package kkttest

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/kkt"
	"github.com/xprec/xprec/sparse"
)

// refinements is the most solves that may go into one right-hand side.
const refinements = 8

// Run checks the back end at the precision of like, and reports to t what is wrong.
//
// It solves with small matrices of many shapes, some with empty or dependent
// rows, and with diagonals from equal to spanning more digits than T has. Eight
// rounds of iterative refinement must bring the equilibrated residual to 2/3 of
// T's digits; where d·r is below the rounding error it need only be finite.
// Run also checks that Factor heeds its context, that no input is changed,
// and the products of a solver that is a [kkt.Multiplier].
func Run[T arith.Field[T]](t testing.TB, backend kkt.Backend, like T) {
	t.Helper()
	for i, shape := range shapes() {
		c := &checker[T]{ops: vec.For(like), random: rand.New(rand.NewPCG(uint64(i), 0))}
		if err := c.run(t.Context(), backend, like, shape); err != nil {
			t.Errorf("%T, %s matrix: %v", like, shape.name, err)
		}
	}
}

type checker[T arith.Field[T]] struct {
	ops    vec.Ops[T]
	random *rand.Rand
	a      *sparse.Matrix[T]
	solver kkt.Solver[T]
}

func (c *checker[T]) run(ctx context.Context, backend kkt.Backend, like T, shape shape) (err error) {
	if c.a, err = c.matrix(shape); err != nil {
		return err
	}
	given := &sparse.Matrix[T]{Pattern: c.a.Pattern, Value: slices.Clone(c.a.Value)}
	given.Start, given.Index = slices.Clone(given.Start), slices.Clone(given.Index)
	if c.solver, err = kkt.Open(ctx, backend, given, like, 2); err != nil {
		return err
	}
	if err := c.cancellation(ctx); err != nil {
		return err
	}
	// In the third system rounding swamps d·r, and no method promises accuracy.
	// The fourth shows that it leaves no trace.
	bits := c.ops.Precision()
	for _, s := range []spread{{0, 0, true}, {bits / 3, bits, true}, {bits, bits, false}, {2, 2, true}} {
		if err := c.system(ctx, s); err != nil {
			return fmt.Errorf("with d from 2^-%d to 2^%d: %w", s.below, s.above, err)
		}
	}
	if !slices.Equal(given.Start, c.a.Start) || !slices.Equal(given.Index, c.a.Index) || !equal(given.Value, c.a.Value) {
		return errors.New("the solver changes its matrix")
	}
	return nil
}

func (c *checker[T]) cancellation(ctx context.Context) error {
	ended, cancel := context.WithCancel(ctx)
	cancel()
	d, r := c.diagonals(spread{})
	if err := c.solver.Factor(ended, d, r); !errors.Is(err, context.Canceled) {
		return fmt.Errorf("with a cancelled context, Factor returns %v", err)
	}
	return nil
}

// system factors once, and solves several times with products in between.
func (c *checker[T]) system(ctx context.Context, s spread) error {
	d, r := c.diagonals(s)
	givenD, givenR := slices.Clone(d), slices.Clone(r)
	if err := c.solver.Factor(ctx, givenD, givenR); err != nil {
		return err
	}
	if err := errors.Join(c.refine(d, r, s.solvable), c.products(), c.zeroSolve()); err != nil {
		return err
	}
	if !equal(givenD, d) || !equal(givenR, r) {
		return errors.New("the solver changes d or r")
	}
	return nil
}

// refine solves for a planted solution. Vectors hold x's part, then y's.
func (c *checker[T]) refine(d, r []T, solvable bool) error {
	ops, n := c.ops, c.a.Columns
	scale := c.equilibrate(d, r)
	planted := c.vector(len(scale))
	ops.Mul(planted, planted, scale)
	rhs, solution := c.apply(d, r, planted), make([]T, len(scale))
	residual, goal := slices.Clone(rhs), -float64(ops.Precision())*2/3
	var size float64
	for range refinements {
		c.solver.Solve(residual[:n:n], residual[n:])
		ops.Add(solution, solution, residual)
		ops.Sub(residual, rhs, c.apply(d, r, solution))
		ops.Mul(planted, residual, scale)
		if size = ops.Log2(ops.MaxAbs(planted)); size <= goal || !solvable && size < math.Inf(1) {
			return nil
		}
	}
	return fmt.Errorf("the residual is 2^%.0f after %d solves, above 2^%.0f", size, refinements, goal)
}

// equilibrate returns powers of two that bring the Newton matrix's entries to about 1 or less.
func (c *checker[T]) equilibrate(d, r []T) []T {
	ops, diagonal := c.ops, slices.Concat(d, r)
	for j := range d {
		rows, values := c.a.Column(j)
		for k, i := range rows {
			sum := &diagonal[len(d)+int(i)]
			*sum = (*sum).Add(values[k].Mul(values[k]).Quo(d[j]))
		}
	}
	one := ops.FromFloat64(1)
	for k, v := range diagonal {
		diagonal[k] = ops.Ldexp(one, -int(math.Round(ops.Log2(v)/2)))
	}
	return diagonal
}

// apply returns the Newton matrix times v.
func (c *checker[T]) apply(d, r, v []T) []T {
	x, y := v[:len(d)], v[len(d):]
	f, g := c.multiply(x, y)
	c.ops.SubMul(f, f, d, x)
	c.ops.AddMul(g, g, r, y)
	return append(f, g...)
}

// multiply returns Aᵀ·y and A·x.
func (c *checker[T]) multiply(x, y []T) (byColumn, byRow []T) {
	a := c.a
	byColumn, byRow = make([]T, a.Columns), make([]T, a.Rows)
	c.ops.Dots(byColumn, a.Start, a.Start[1:], a.Index, a.Value, y)
	c.ops.Combine(byRow, x, a.Start, a.Start[1:], a.Index, a.Value)
	return byColumn, byRow
}

func (c *checker[T]) products() error {
	own, ok := c.solver.(kkt.Multiplier[T])
	if !ok {
		return nil
	}
	ops, x, y := c.ops, c.vector(c.a.Columns), c.vector(c.a.Rows)
	givenX, givenY, byColumn, byRow := slices.Clone(x), slices.Clone(y), c.vector(len(x)), c.vector(len(y))
	own.Multiply(byRow, givenX)
	own.MultiplyTransposed(byColumn, givenY)
	if !equal(givenX, x) || !equal(givenY, y) {
		return errors.New("a product changes its operand")
	}
	miss := slices.Concat(c.multiply(x, y))
	ops.Sub(miss, miss, append(byColumn, byRow...))
	const slackBits = 14 // for the entries' size and number
	if size := ops.Log2(ops.MaxAbs(miss)); !(size <= float64(slackBits-ops.Precision())) {
		return fmt.Errorf("a product is off by 2^%.0f", size)
	}
	return nil
}

func (c *checker[T]) zeroSolve() error {
	x, y := make([]T, c.a.Columns), make([]T, c.a.Rows)
	c.solver.Solve(x, y)
	if !math.IsInf(c.ops.Log2(c.ops.MaxAbs(append(x, y...))), -1) {
		return errors.New("the solution for a right-hand side of zeros is not zero")
	}
	return nil
}

func equal[T arith.Field[T]](x, y []T) bool {
	return slices.EqualFunc(x, y, func(a, b T) bool { return a.Cmp(b) == 0 })
}
