package colgen

import (
	"context"
	"fmt"
	"sync"

	"github.com/xprec/xprec/arith"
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
// give each block an oracle of its own.
func LP[T arith.Field[T]](model *lp.Model, like T) Oracle[T] {
	return &linearOracle[T]{problem: &(*problem.Store)(model).Snapshot().Problem, like: like}
}

type linearOracle[T arith.Field[T]] struct {
	problem *problem.Problem
	like    T
	mutex   sync.Mutex
	solver  *dantzig.LP[T]
}

func (o *linearOracle[T]) Minimize(ctx context.Context, cost []T) (x []T, ray bool, err error) {
	if len(cost) != o.problem.Columns {
		return nil, false, fmt.Errorf("%w: %d costs for a model of %d columns", ErrProblem, len(cost), o.problem.Columns)
	}
	if err := checkPrecision(o.like); err != nil {
		return nil, false, err
	}
	o.mutex.Lock()
	defer o.mutex.Unlock()
	if o.solver == nil {
		o.solver = dantzig.NewLP(o.problem, o.like)
	}
	return o.solver.Minimize(ctx, cost)
}
