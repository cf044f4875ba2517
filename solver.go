package xprec

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/solve"
	"github.com/xprec/xprec/lp"
)

// Solver lives with a model, for a sequence of solves. Edit the model in any way,
// and call [Solver.Solve] again: the simplex method goes on with the basis, the
// factors and the precision of the last solve, so a small edit costs a few pivots and
// a proof. After a large one the interior-point method starts afresh.
//
// A Solver is safe for concurrent use, and runs one solve at a time.
type Solver[T arith.Field[T]] struct {
	model  *lp.Model
	like   T
	mutex  sync.Mutex
	memory solve.Memory
}

// NewSolver returns a solver for the model, whose answers are in the type of like. See [Solve] for that.
func NewSolver[T arith.Field[T]](model *lp.Model, like T) *Solver[T] {
	return &Solver[T]{model: model, like: like}
}

// Solve is the function [Solve] for the model as it now stands, but an optimum is a
// vertex, as with Options.Vertex. The options may change from call to call. A
// WarmStart among them takes the place of the solver's own basis. A solve that is cut
// short keeps its pivots for the next.
func (s *Solver[T]) Solve(ctx context.Context, options *Options) (*lp.Solution[T], error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return solveWith(ctx, s.model, s.like, options, &s.memory)
}

// ErrNoOptimum is wrapped by the error of [Solver.RestrictToOptimum] for a model whose exact optimum was not found.
var ErrNoOptimum = errors.New("xprec: no exact optimum")

// RestrictToOptimum solves the model in fractions, and then leaves it just its optimal
// solutions, so that another objective can choose among them. Each row and column
// with a multiplier gets the side that holds it for both of its bounds. No tolerance
// and no new number enters the model. To undo it, set those bounds again.
//
// With [ErrNoOptimum] it returns the solution too, and the model is as it was.
func (s *Solver[T]) RestrictToOptimum(ctx context.Context, options *Options) (*lp.Solution[T], error) {
	var exactly Options
	if options != nil {
		exactly = *options
	}
	exactly.Exact = true
	s.mutex.Lock()
	defer s.mutex.Unlock()
	solution, err := solveWith(ctx, s.model, s.like, &exactly, &s.memory)
	if err != nil {
		return nil, err
	}
	return solution, restrict(s.model, s.memory.Model(), solution.Status, solution.Exact, solution.Repair)
}

// restrict leaves a model, which was solved as it stood in a snapshot, the optimal face of an answer.
func restrict(model *lp.Model, solved *problem.Named, status lp.Status, e *lp.Exact, repair *lp.Repair) error {
	switch {
	case repair != nil:
		return fmt.Errorf("%w: the model is infeasible until its repair is applied", ErrNoOptimum)
	case status != lp.Optimal:
		return fmt.Errorf("%w: the status is %s", ErrNoOptimum, status)
	case e == nil:
		return fmt.Errorf("%w: the solve was stopped before it had the fractions", ErrNoOptimum)
	}
	face := solved.Face(e.ReducedCost.Numerators, e.Dual.Numerators)
	if !(*problem.Store)(model).TakeBounds(solved, face) {
		return fmt.Errorf("%w: the model was edited during the solve", ErrNoOptimum)
	}
	return nil
}
