// Package dantzig is Dantzig–Wolfe column generation over blocks that it knows
// only through their proposals.
//
// The master problem has a pair of penalized slacks on each linking row. They
// keep it feasible, and confine its duals to a box around those of the best
// Lagrangian bound: a penalty is the box's radius. Penalties grow while their
// slacks are in use.
package dantzig

import (
	"context"
	"errors"
	"math"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/model/problem"
)

// Problem is Links, minimized, with a term from each block added to its
// objective and to its rows' activities.
type Problem[T any] struct {
	// Links holds the linking rows and the master's own columns.
	Links  *problem.Problem
	Blocks int
	// GroupSize consecutive blocks share a convexity row, and their proposals
	// are added up. One worker prices a group, in order and without a break.
	GroupSize int
	Price     Pricer[T]
}

// Pricer returns the block's point that minimizes cost − usage·Dual, or a ray
// along which that falls, and overwrites usage with its part in each linking row.
// It returns [ErrEmpty] if the block has no point. Calls that overlap have
// distinct workers, below Options.Threads.
type Pricer[T any] func(ctx context.Context, worker, block int, prices Prices[T], usage []T) (Proposal[T], error)

// ErrEmpty says that a block has no feasible point.
var ErrEmpty = errors.New("the block has no feasible point")

// Prices is what a block is priced at.
type Prices[T any] struct {
	Dual []T
	// Costless leaves the cost out of what is minimized, to seek feasibility alone.
	Costless bool
}

// Proposal is a block's point or ray.
type Proposal[T any] struct {
	Cost T
	Ray  bool
	// Point is kept for the recovery, and never changed.
	Point []T
}

// Options adjusts [Solve]. Digits and Threads must be positive.
type Options struct {
	// Digits sets the tolerance of the relative gap and of violations.
	Digits  int
	Threads int
	// MaxRounds and MaxColumns, which is by round, are no limit if 0.
	MaxRounds, MaxColumns int
	// MaxMemory is the most bytes that a master's factorization may need; 0 is the machine's.
	MaxMemory int64
	Seed      uint64
	// Start is a guess at the duals, and Penalty at its error; both are optional.
	Start   []float64
	Penalty float64
	// Negated reports progress for the negated objective.
	Negated bool
	OnRound func(Progress)
}

// Progress describes the state after a round of pricing.
type Progress struct {
	Number int
	// Lower and Upper are the best bounds on the minimum; infinite while there is none.
	Lower, Upper float64
	// Columns counts those in the master, and Added the new ones among them.
	Columns, Added int
}

// Outcome says why a search ended. None is a verdict: that is for package verdict to give.
type Outcome uint8

const (
	running Outcome = iota
	// Converged means that the bounds agree to the tolerance.
	Converged
	// Contradicted comes with DualRay or EmptyBlock.
	Contradicted
	// Diverged comes with Ray and Primal.
	Diverged
	// Stalled also stands for a pricer's error.
	Stalled
	OutOfRounds
	// Cancelled means that the context ended.
	Cancelled
)

// Result holds the best that was found. Each part is nil if there is none.
type Result[T any] struct {
	Outcome Outcome
	// Primal is feasible, and gives the upper bound.
	Primal *Mix[T]
	// Dual gives the lower bound.
	Dual *Bound[T]
	// Ray improves the objective without end, whether or not the problem is feasible.
	Ray *Mix[T]
	// DualRay is a positive bound without the costs. EmptyBlock is −1 if there is no such block.
	DualRay    *Bound[T]
	EmptyBlock int
	Rounds     int
}

// Solve generates columns in the arithmetic of like. Limits and the end of ctx
// are outcomes; a pricer's error is returned with the result so far.
func Solve[T arith.Field[T]](ctx context.Context, p *Problem[T], like T, opts Options) (*Result[T], error) {
	g := newGenerator(p, like, opts)
	s := g.newSearch(false)
	outcome, err := s.run(ctx)
	if err != nil {
		outcome, err = OutcomeOf(ctx, err)
	}
	result := &g.result
	if result.Outcome = outcome; outcome != Contradicted {
		result.Primal, result.Dual = s.primal, s.bound
	}
	return result, err
}

// OutcomeOf returns that of a search that err ended, and err if it is a true failure.
func OutcomeOf(ctx context.Context, err error) (Outcome, error) {
	switch {
	case errors.Is(err, ErrEmpty):
		return Contradicted, nil
	case ctx.Err() != nil:
		return Cancelled, nil
	case errors.Is(err, ErrStalled):
		return Stalled, nil
	}
	return Stalled, err
}

// GroupSize returns the size of at most the given number of groups.
func GroupSize(blocks, groups int) int { return max(1, (blocks+groups-1)/groups) }

// MaxGroups is where further convexity rows cost more in the master than they save in rounds.
const MaxGroups = 1024

// Radius returns a share of the typical size of duals, as the penalty to start from them with.
func Radius(duals []float64, share float64) float64 {
	var sum float64
	for _, y := range duals {
		sum += math.Abs(y)
	}
	return share * sum / float64(max(len(duals), 1))
}
