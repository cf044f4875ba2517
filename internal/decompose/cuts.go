package decompose

import (
	"context"
	"slices"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/decompose/dantzig"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/sparse"
)

// maxGroups is the most optimality cuts in a round. A scenario is far cheaper
// to solve after its neighbour than a column is to carry in the master.
const maxGroups = 128

// dualOf returns the dual of the minimized p, negated so that it is minimized
// too and so that its own duals are p's variables. Each finite side of p gives it a
// column, and rows names the row of p that each of the first ones belongs to.
func dualOf(p *problem.Problem) (dual *problem.Problem, rows []int) {
	var zero num.Number
	dual = &problem.Problem{Offset: p.Offset.Neg(), RowLower: dantzig.Negated(p.Cost)}
	dual.Matrix = sparse.Matrix[num.Number]{Pattern: sparse.Pattern{Rows: p.Columns, Start: []int32{0}}}
	dual.RowUpper = dual.RowLower
	addSides := func(lower, upper num.Number, index []int32, values []num.Number) (added int) {
		add := func(side, least, most num.Number) {
			if side.IsInf() {
				return
			}
			dual.Cost, dual.Lower, dual.Upper = append(dual.Cost, side.Neg()), append(dual.Lower, least), append(dual.Upper, most)
			dual.Index, dual.Value = append(dual.Index, index...), append(dual.Value, dantzig.Negated(values)...)
			dual.Start = append(dual.Start, int32(len(dual.Index)))
			dual.Columns, added = dual.Columns+1, added+1
		}
		if lower.Equal(upper) {
			add(lower, num.Inf(-1), num.Inf(1))
		} else {
			add(lower, zero, num.Inf(1))
			add(upper, num.Inf(-1), zero)
		}
		return added
	}
	byRow := p.Transpose()
	for i := range p.Rows {
		index, values := byRow.Column(i)
		for range addSides(p.RowLower[i], p.RowUpper[i], index, values) {
			rows = append(rows, i)
		}
	}
	for j := range p.Columns {
		addSides(p.Lower[j], p.Upper[j], []int32{int32(j)}, []num.Number{num.Int(1)})
	}
	return dual, rows
}

// cuts prices some scenarios. A scenario's point is a vertex of its dual, which
// is an optimality cut, and its ray a feasibility cut.
type cuts[T arith.Field[T]] struct {
	*stage[T]
	scenarios []int
	weights   []T // a scenario of weight 0 need only be feasible
	groupSize int

	workers []*recourse[T]
	// bases holds the last basis of each group's first scenario, and root the one for those without.
	bases [][]simplex.Status
	root  []simplex.Status
}

func (s *stage[T]) newCuts(scenarios []int, weights []T, threads int, root []simplex.Status) *cuts[T] {
	return &cuts[T]{stage: s, scenarios: scenarios, weights: weights, groupSize: dantzig.GroupSize(len(scenarios), maxGroups),
		workers: make([]*recourse[T], threads), bases: make([][]simplex.Status, maxGroups), root: root}
}

// solve solves the k-th scenario. A worker must take a group's in order.
func (c *cuts[T]) solve(ctx context.Context, worker, k int, to setting[T]) (*recourse[T], simplex.Result, error) {
	if c.workers[worker] == nil {
		c.workers[worker] = c.newRecourse()
	}
	r, costless := c.workers[worker], c.ops.Sign(c.weights[k]) == 0
	if k%c.groupSize != 0 {
		r.load(c.scenarios[k], costless)
		result, err := r.solve(ctx)
		return r, result, err
	}
	basis := &c.bases[k/c.groupSize]
	if *basis == nil {
		*basis = slices.Clone(c.root)
	}
	r.restart(to, c.scenarios[k], costless, *basis)
	result, err := r.solve(ctx)
	if result == simplex.Optimal {
		copy(*basis, r.solver.Basis())
	}
	return r, result, err
}

// price is a dantzig.Pricer. A point is the scenario's duals without its weight.
func (c *cuts[T]) price(ctx context.Context, worker, k int, prices dantzig.Prices[T], usage []T) (dantzig.Proposal[T], error) {
	r, result, err := c.solve(ctx, worker, k, setting[T]{prices.Dual, prices.Costless})
	switch {
	case err != nil:
		return dantzig.Proposal[T]{}, err
	case result == simplex.Unbounded:
		return dantzig.Proposal[T]{}, dantzig.ErrEmpty
	case result == simplex.Infeasible:
		c.ops.Scale(usage, c.ops.FromFloat64(-1), r.usage)
		return dantzig.Proposal[T]{Cost: r.dualObjective(true).Neg(), Ray: true, Point: r.dual}, nil
	}
	value := r.solver.Objective().Add(c.ops.Dot(r.usage, r.x))
	if r.recession {
		value = r.dualObjective(false)
	}
	c.ops.Scale(usage, c.weights[k].Neg(), r.usage)
	return dantzig.Proposal[T]{Cost: c.weights[k].Mul(value).Neg(), Point: r.dual}, nil
}

// generate runs column generation for the given first stage, which is minimized.
func (c *cuts[T]) generate(ctx context.Context, first *problem.Problem, opts dantzig.Options) (*dantzig.Result[T], error) {
	links, _ := dualOf(first)
	result, err := dantzig.Solve(ctx, &dantzig.Problem[T]{Links: links, Blocks: len(c.scenarios), GroupSize: c.groupSize, Price: c.price}, c.like, opts)
	if c.bases[0] != nil {
		c.root = slices.Clone(c.bases[0])
	}
	return result, err
}
