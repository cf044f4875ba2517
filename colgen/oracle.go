package colgen

import (
	"context"
	"fmt"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/decompose"
	"github.com/xprec/xprec/internal/decompose/dantzig"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/lp"
)

// Oracle minimizes linear functions over a block's feasible set. That may be a
// polyhedron, or any set, such as the solutions of an integer program, whose
// convex hull is one.
type Oracle[T any] interface {
	// Minimize returns a point x of the set with the least cost·x. If there is no
	// least, it returns a direction x of the set with cost·x < 0, and ray is true.
	// If the set is empty, its error is [ErrEmpty].
	//
	// The bounds are only as right as the minimum is. Calls for one block never
	// overlap, but those for different blocks do. The oracle may overwrite cost,
	// and may reuse x.
	Minimize(ctx context.Context, cost []T) (x []T, ray bool, err error)
}

// ErrEmpty is what an [Oracle] returns if its block has no feasible point.
// [Solve] then ends with the status lp.Infeasible and no error.
var ErrEmpty = dantzig.ErrEmpty

// LP returns the oracle for the rows and bounds that the model has now. It
// ignores the objective, and starts each call from the last one's basis, so
// give each block an oracle of its own. With such oracles alone, [Solve] knows the
// whole problem and can prove its verdict.
func LP[T arith.Field[T]](model *lp.Model, like T) Oracle[T] {
	numbers := numbersLike(like)
	return &linearOracle[T]{decompose.NewLP(&(*problem.Store)(model).Snapshot().Problem, numbers.rung), numbers}
}

type linearOracle[T arith.Field[T]] struct {
	lp      *decompose.LP
	numbers numbers[T]
}

func (o *linearOracle[T]) Minimize(ctx context.Context, cost []T) (x []T, ray bool, err error) {
	if len(cost) != o.lp.Problem.Columns {
		return nil, false, fmt.Errorf("%w: %d costs for a model of %d columns", ErrProblem, len(cost), o.lp.Problem.Columns)
	}
	if err := checkPrecision(o.numbers.rung); err != nil {
		return nil, false, err
	}
	answer, ray, err := o.lp.Minimize(ctx, o.numbers.hide(cost))
	return o.numbers.load(answer), ray, err
}
