package colgen

import (
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/decompose/dantzig"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/lp"
)

// Solution is the best that [Solve] found. Its verdicts rest on the oracles' answers.
type Solution[T any] struct {
	Status lp.Status
	Rounds int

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

// Column is one of an oracle's answers. The weights of a block's points add up to 1.
type Column[T any] struct {
	Weight T
	Point  []T
	Ray    bool
}

func newSolution[T arith.Field[T]](r *dantzig.Result[T], blocks []Block[T], maximize bool, ops vec.Ops[T]) *Solution[T] {
	s := &Solution[T]{Status: r.Status, Rounds: r.Rounds, DualRay: r.DualRay}
	if r.Dual != nil {
		s.Bound, s.Dual = signed(ops, []T{r.Dual.Value}, maximize)[0], signed(ops, r.Dual.Dual, maximize)
	}
	if r.Primal == nil {
		return s
	}
	s.Objective, s.Primal = signed(ops, []T{r.Primal.Objective}, maximize)[0], append([]T{}, r.Primal.Own...)
	s.Blocks = make([]BlockSolution[T], len(blocks))
	for k := range blocks {
		b := &s.Blocks[k]
		b.Primal = make([]T, len(blocks[k].Cost))
		r.Primal.Recover(b.Primal, k)
		for term := range r.Primal.Terms(k) {
			b.Columns = append(b.Columns, Column[T](term))
		}
	}
	return s
}
