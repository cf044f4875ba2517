package newton

import (
	"cmp"
	"context"
	"slices"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/sparse"
)

// preconditioner approximates A·Θ·Aᵀ + r. It factors the terms of the columns
// with the largest θ, as many as keep the factor small, and takes only the
// diagonal of the others. Near an optimum, where a diagonal alone fails, about
// a basis of columns outweighs the rest, and a basis fills in far less than A.
type preconditioner[T arith.Field[T]] struct {
	*products[T]
	like    T
	squares *sparse.Operator[T] // of the squares of Aᵀ's entries

	// candidates are the columns of several entries, by falling θ; count is how many to try next.
	candidates []int32
	count      int
	weight     []float64 // log₂ θ

	solver             *direct[T]
	d, diagonal, light []T // the solver's d and r, and θ without the solver's columns
}

// factorBudget returns the most entries of a preconditioner's factor.
func factorBudget(a *sparse.Pattern) int64 { return 4 * int64(len(a.Index)+a.Rows) }

func newPreconditioner[T arith.Field[T]](p *products[T], like T) *preconditioner[T] {
	a := p.a
	squares := &sparse.Matrix[T]{Pattern: p.transposed.Pattern, Value: make([]T, len(a.Value))}
	p.ops.Mul(squares.Value, p.transposed.Value, p.transposed.Value)
	c := &preconditioner[T]{
		products: p, like: like, squares: sparse.NewOperator(squares, like, p.threads), count: a.Rows, weight: make([]float64, a.Columns),
		d: make([]T, a.Columns), diagonal: make([]T, a.Rows), light: make([]T, a.Columns),
	}
	for j := range int32(a.Columns) {
		if a.Start[j+1]-a.Start[j] > 1 {
			c.candidates = append(c.candidates, j)
		}
	}
	return c
}

// normalDiagonal sets dst to the diagonal of A·Θ·Aᵀ + r.
func (c *preconditioner[T]) normalDiagonal(dst, theta, r []T) {
	c.squares.MultiplyTransposed(dst, theta)
	c.ops.Add(dst, dst, r)
}

func (c *preconditioner[T]) factor(ctx context.Context, d, theta, r []T) error {
	for _, j := range c.candidates {
		c.weight[j] = c.ops.Log2(theta[j])
	}
	slices.SortFunc(c.candidates, func(i, j int32) int { return cmp.Or(cmp.Compare(c.weight[j], c.weight[i]), cmp.Compare(i, j)) })
	c.solver = nil // so that its memory can be reused
	heavy, a, plan, err := c.choose(ctx)
	if err != nil {
		return err
	}
	var zero T
	copy(c.light, theta)
	for _, j := range heavy {
		c.light[j] = zero
	}
	c.normalDiagonal(c.diagonal, c.light, r)
	c.d = c.d[:len(heavy)]
	c.ops.Gather(c.d, d, heavy)
	c.solver = newDirect(plan.direct, a, c.like, c.threads)
	return c.solver.Factor(ctx, c.d, c.diagonal)
}

// choose returns leading candidates whose factor is within the budget. Fill
// rises steeply with their number, so that moves in small steps from call to call.
func (c *preconditioner[T]) choose(ctx context.Context) ([]int32, *sparse.Matrix[T], *Plan, error) {
	for {
		c.count = min(c.count, len(c.candidates))
		heavy := slices.Sorted(slices.Values(c.candidates[:c.count]))
		a := pickColumns(c.a, heavy)
		plan, err := NewPlan(ctx, &a.Pattern, Normal, c.threads)
		if err != nil {
			return nil, nil, nil, err
		}
		entries, budget := plan.direct.analysis.Nonzeros(), factorBudget(&c.a.Pattern)
		if entries > budget && c.count > 0 {
			c.count = c.count / 6 * 5
			continue
		}
		if 2*entries < budget {
			c.count += c.count/6 + 1
		}
		return heavy, a, plan, nil
	}
}

func pickColumns[T any](a *sparse.Matrix[T], columns []int32) *sparse.Matrix[T] {
	picked := &sparse.Matrix[T]{Pattern: sparse.Pattern{Rows: a.Rows, Columns: len(columns), Start: []int32{0}}}
	for _, j := range columns {
		rows, values := a.Column(int(j))
		picked.Index, picked.Value = append(picked.Index, rows...), append(picked.Value, values...)
		picked.Start = append(picked.Start, int32(len(picked.Index)))
	}
	return picked
}

// solve sets dst to the preconditioner's inverse times v.
func (c *preconditioner[T]) solve(dst, v []T) {
	x := c.light[:len(c.d)]
	clear(x)
	copy(dst, v)
	c.solver.Solve(x, dst)
}
