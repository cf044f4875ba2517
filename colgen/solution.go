package colgen

import (
	"slices"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/decompose"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/lp"
)

// Solution is the best that [Solve] found.
type Solution[T any] struct {
	Status lp.Status
	// Proved reports that the status is a theorem about the master and the blocks as
	// given, which it can be only if every oracle is an [LP]. Otherwise a verdict
	// meets the tolerance, and takes the oracles' answers for true.
	Proved bool
	// ObjectiveBounds is that of lp.Solution, and nil unless every oracle is an [LP].
	ObjectiveBounds *lp.Bounds
	Rounds          int

	// Objective is the value of Primal and Blocks, which are nil until a feasible
	// solution is found. Short of a verdict, that may violate the linking rows by
	// float64's tolerance even if a finer one was asked for.
	Objective T
	// Primal holds the master's own columns.
	Primal []T
	Blocks []BlockSolution[T]

	// Bound is the Lagrangian bound on the optimum that the linking rows'
	// multipliers in Dual give. Dual is nil until there is one.
	Bound T
	Dual  []T

	// DualRay is Farkas's proof on the linking rows, if they are what makes the
	// problem infeasible: positive on a row held at its lower side.
	DualRay []T
}

// BlockSolution is one block's part of a [Solution].
type BlockSolution[T any] struct {
	// Primal holds the block's variables: the weighted sum of Columns.
	Primal  []T
	Columns []Column[T]
}

// Column is one of an oracle's answers, or the block's whole solution where a proof
// has found a better one than the search. The weights of a block's points add up to 1.
type Column[T any] struct {
	Weight T
	Point  []T
	Ray    bool
}

func newSolution[T arith.Field[T]](g *decompose.Generated, master *problem.Problem, blocks []Block[T], n numbers[T], digits int) *Solution[T] {
	s := &Solution[T]{Status: g.Status(), Proved: g.Proved(), ObjectiveBounds: g.Bounds(digits), Rounds: g.Rounds}
	if g.Objective != nil {
		s.Objective = n.like.FromRat(g.Objective)
	}
	switch {
	case g.Prices != nil:
		s.Bound, s.Dual = n.signed(n.load(g.Bound), master.Maximize)[0], n.signed(n.load(g.Prices), master.Maximize)
	case s.Status == lp.Optimal:
		s.Bound, s.Dual = s.Objective, slices.Clip(n.load(g.Dual)[:master.Rows])
	case s.Status == lp.Infeasible && g.DualRay != nil && !g.Empty:
		s.DualRay = slices.Clip(n.load(g.DualRay)[:master.Rows])
	}
	if g.Primal == nil {
		return s
	}
	x := n.load(g.Primal)
	s.Primal, x = slices.Clip(x[:master.Columns]), x[master.Columns:]
	s.Blocks = make([]BlockSolution[T], len(blocks))
	for k, b := range blocks {
		own := slices.Clip(x[:len(b.Cost)])
		s.Blocks[k], x = BlockSolution[T]{own, columnsOf(g, k, own, n)}, x[len(own):]
	}
	return s
}

// columnsOf returns those that make up a block's x.
func columnsOf[T arith.Field[T]](g *decompose.Generated, block int, x []T, n numbers[T]) (columns []Column[T]) {
	if g.Mixture == nil {
		return []Column[T]{{Weight: n.ops.FromFloat64(1), Point: slices.Clone(x)}}
	}
	m := g.Mixture(block)
	for k, weight := range n.load(m.Weights) {
		columns = append(columns, Column[T]{weight, n.load(m.Points[k]), m.Rays[k]})
	}
	return columns
}
