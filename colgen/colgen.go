// Package colgen solves block-angular problems by Dantzig–Wolfe column generation:
//
//	optimize    the master's objective + Σₖ Costₖ·xₖ
//	subject to  the master's rows, with Σₖ Linkₖ·xₖ added to their activities,
//	            and each xₖ in the convex hull of its block's set.
//
// The master is an ordinary model: its rows are the linking rows, and it may have
// columns of its own. A block's set is known only to its [Oracle].
package colgen

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/decompose"
	"github.com/xprec/xprec/internal/decompose/dantzig"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/prove"
	"github.com/xprec/xprec/lp"
	"github.com/xprec/xprec/sparse"
)

// ErrProblem is wrapped by the errors for blocks that do not fit their master or their oracle.
var ErrProblem = errors.New("colgen: invalid problem")

// Block is a vector of variables x that only the linking rows tie to the rest.
type Block[T any] struct {
	// Cost·x is the block's term in the objective.
	Cost []T
	// Link·x is its term in the master's rows. Blocks may share a matrix.
	Link   *sparse.Matrix[T]
	Oracle Oracle[T]
}

// Options adjusts [Solve]. A nil pointer and the zero value give the defaults.
type Options struct {
	// Digits sets the tolerance of the relative gap and of violations to
	// 10^−Digits. With 0 it is 8 at 53 bits, else a fifth of the bits.
	Digits int
	// Prove says how hard to try for a proof, which needs every oracle to be an [LP].
	Prove xprec.Proof
	// MaxColumns turns on partial pricing: a round asks oracles in random order
	// until it has so many new columns. Every few rounds it asks all, for a bound.
	MaxColumns int
	// Seed sets that order.
	Seed uint64
	// WarmStart is a guess at the linking rows' duals, such as those of a similar problem.
	WarmStart []float64

	// TimeLimit ends the solve with [lp.TimeLimit]; 0 is no limit.
	TimeLimit time.Duration
	// MaxRounds ends the solve with [lp.IterationLimit]; 0 is no limit.
	MaxRounds int
	// Threads is the most goroutines that compute at once; 0 is GOMAXPROCS.
	// It does not affect the result.
	Threads int

	// OnRound is called after each round, on the goroutine that called Solve.
	OnRound func(Round)
}

// Round describes the state after a round of pricing.
type Round struct {
	// Number counts from 1.
	Number int
	// Lower and Upper are the best bounds on the optimum; infinite while there is none.
	Lower, Upper float64
	// Columns counts the generated columns in the master, and Added the new ones among them.
	Columns, Added int
}

// Solve generates columns, in the arithmetic of like, until the objective and
// the Lagrangian bound agree to the tolerance. The answer is then checked as any
// other: see [Solution.Proved].
//
// A limit, the end of ctx or a stall is no error: the solution has that status
// and the best bounds so far. An oracle's error is returned together with such a
// solution. Other errors wrap [ErrProblem] or xprec.ErrOptions.
func Solve[T arith.Field[T]](ctx context.Context, master *lp.Model, blocks []Block[T], like T, options *Options) (*Solution[T], error) {
	// Go compiles this function again for each caller, so all the work is in code that is not generic.
	if ctx == nil || master == nil {
		return nil, fmt.Errorf("%w: the context or the master is nil", xprec.ErrOptions)
	}
	links, opts := &(*problem.Store)(master).Snapshot().Problem, cmp.Or(options, new(Options))
	if err := opts.validate(like.Precision(), links.Rows); err != nil {
		return nil, fmt.Errorf("%w: %w", xprec.ErrOptions, err)
	}
	if err := checkPrecision(ladder.Of(like)); err != nil {
		return nil, err
	}
	n, hidden := numbersLike(like), make([]decompose.Block, len(blocks))
	for k, b := range blocks {
		if err := b.validate(links.Rows, n.ops); err != nil {
			return nil, fmt.Errorf("%w: block %d: %w", ErrProblem, k, err)
		}
		hidden[k] = hideBlock(b, n, links.Maximize)
	}
	if opts.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, opts.TimeLimit)
		defer cancel()
	}
	inner := opts.internal(n.rung, links.Maximize)
	generated, err := decompose.Generate(ctx, links, hidden, inner)
	if err != nil {
		err = fmt.Errorf("colgen: %w", err)
	}
	return newSolution(generated, links, blocks, n, inner.Digits), err
}

func checkPrecision(rung ladder.Rung) error {
	const least = 24
	if rung.Bits() < least {
		return fmt.Errorf("%w: a precision of %d bits is below the least, %d", xprec.ErrOptions, rung.Bits(), least)
	}
	return nil
}

func (o *Options) validate(bits, rows int) error {
	switch {
	case o.Digits < 0 || o.MaxColumns < 0 || o.TimeLimit < 0 || o.MaxRounds < 0 || o.Threads < 0:
		return errors.New("the digits, a limit or the number of threads is negative")
	case float64(o.Digits) > vec.PrecisionDigits(bits):
		return fmt.Errorf("%d digits do not fit in %d bits", o.Digits, bits)
	case !slices.Contains([]xprec.Proof{"", xprec.ProveAuto, xprec.ProveOn, xprec.ProveOff}, o.Prove):
		return fmt.Errorf("unknown effort of proof %q", o.Prove)
	case o.WarmStart != nil && len(o.WarmStart) != rows:
		return fmt.Errorf("the warm start has %d duals for %d rows", len(o.WarmStart), rows)
	}
	for _, y := range o.WarmStart {
		if math.IsNaN(y) || math.IsInf(y, 0) {
			return errors.New("the warm start has a dual that is not finite")
		}
	}
	return nil
}

func (o *Options) internal(rung ladder.Rung, maximize bool) decompose.Options {
	opts := decompose.Options{
		Ladder: ladder.Ladder{Top: rung}, Effort: prove.EffortOf(string(o.Prove), false), Digits: cmp.Or(o.Digits, ladder.ImpliedDigits(rung.Bits())),
		Threads: o.Threads, MaxRounds: o.MaxRounds, MaxColumns: o.MaxColumns, Seed: o.Seed,
	}
	for _, y := range o.WarmStart {
		if maximize {
			y = -y
		}
		opts.Start = append(opts.Start, y)
	}
	if o.OnRound != nil {
		opts.OnRound = func(_ string, p dantzig.Progress) { o.OnRound(Round(p)) }
	}
	return opts
}

// hideBlock returns b for the engine, with its cost to be minimized.
func hideBlock[T arith.Field[T]](b Block[T], n numbers[T], maximize bool) decompose.Block {
	hidden := decompose.Block{Cost: n.hide(n.signed(b.Cost, maximize)), Link: b.Link.Pattern, Entries: n.hide(b.Link.Value)}
	// An LP that does not fit is left to say so, as any oracle would.
	if linear, ok := b.Oracle.(*linearOracle[T]); ok && linear.lp.Problem.Columns == len(b.Cost) && checkPrecision(linear.numbers.rung) == nil {
		hidden.LP = linear.lp
		return hidden
	}
	hidden.Oracle = func(ctx context.Context, cost vec.Vector) (vec.Vector, bool, error) {
		x, ray, err := b.Oracle.Minimize(ctx, n.load(cost))
		return n.hide(x), ray, err
	}
	return hidden
}

func (b Block[T]) validate(rows int, ops vec.Ops[T]) error {
	if b.Link == nil || b.Oracle == nil {
		return errors.New("its Link or its Oracle is nil")
	}
	if err := b.Link.Validate(); err != nil {
		return err
	}
	if b.Link.Rows != rows || b.Link.Columns != len(b.Cost) {
		return fmt.Errorf("its Link is %d×%d, for %d linking rows and %d costs", b.Link.Rows, b.Link.Columns, rows, len(b.Cost))
	}
	if !ops.Finite(ops.MaxAbs(b.Cost)) || !ops.Finite(ops.MaxAbs(b.Link.Value)) {
		return errors.New("it has a number that is not finite")
	}
	return nil
}
