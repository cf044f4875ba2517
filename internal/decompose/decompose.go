// Package decompose solves block-angular and two-stage problems by the column
// generation of package dantzig. It recovers a candidate in the original variables
// for package verdict, and climbs the ladder until one is proved or passes.
package decompose

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"time"

	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/decompose/dantzig"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/prove"
	"github.com/xprec/xprec/internal/sys/machine"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/lp"
)

const (
	// guardDigits are the digits of an arithmetic that column generation cannot use.
	guardDigits = 4
	// warmUpDigits is what a rung is asked for when it only finds a start for the next.
	warmUpDigits = 8
	// maxAttempts bounds the rungs that are tried without a cap. The search steers in
	// float64, so a stall that 1024 bits do not cure has another cause.
	maxAttempts = 5
	// A guess at the duals is taken to be off by a share of their size: a caller's, and a lower rung's.
	guessError, rungError = 1e-2, 1e-4
	// roundOperations is about what a round costs in float64, for each row, column and entry.
	roundOperations = 20
)

// Options adjusts a solve. The fields mean what they do in solve.Config and dantzig.Options.
type Options struct {
	Ladder ladder.Ladder
	Effort prove.Effort
	// Digits, Threads and MaxMemory have the usual defaults.
	Digits, Threads       int
	MaxMemory             int64
	MaxRounds, MaxColumns int
	Seed                  uint64
	Start                 []float64
	// OnRound gets the search's own bounds on the model's objective, in either sense.
	OnRound func(arithmetic string, p dantzig.Progress)
	// OnPivots is told of the proof's.
	OnPivots func(arithmetic string, pivots int)
}

// Solution is an answer in the precision that it was found in. Its iterations are the rounds.
type Solution = lp.Solution[bigfloat.Float]

// subject is a problem that candidates are judged on. It need not be written out.
type subject interface {
	measure(l lens, c verdict.Candidate) verdict.Report
	// pattern returns the problem to find units for, and in the subject in those.
	pattern() pattern
	in(units problem.Units) subject
}

// lens is how a subject is measured. If wide is wrong, the errors are only overstated.
type lens struct {
	wide    bool
	threads int
}

// method is one kind of decomposition.
type method interface {
	subject
	// attempt generates columns in a rung. It returns a finding even with an error.
	attempt(ctx context.Context, rung ladder.Rung, opts dantzig.Options) (finding, error)
	// size counts the problem's rows, columns and entries.
	size() int
	// known reports whether the problem is known in full, and not through oracles.
	known() bool
	// whole writes a known problem out, or returns nil if a proof of it would need more bytes.
	whole(bytes int64) *problem.Problem
}

// finding is what an attempt ends with. Its candidate may lack all vectors.
type finding struct {
	verdict.Candidate
	outcome dantzig.Outcome
	// start holds the master's best duals, for the next attempt.
	start []float64
}

// job is the argument of a method's generic attempt.
type job[M any] struct {
	ctx    context.Context
	method M
	opts   dantzig.Options
}

// attempted is its result.
type attempted struct {
	finding
	err error
}

// climb is one solve.
type climb struct {
	Options
	method    method
	tolerance verdict.Tolerance
	lens      lens
	// session is set once a proof needs the whole problem.
	session *prove.Session
	proof   proofState

	began  time.Time
	rounds int
	ledger *work.Ledger
	// strained reports that a search has stalled.
	strained bool
	spent    float64 // estimates the operations of the search
	warnings []string
}

// newClimb prepares to solve by m. Wide is that of ladder.Ladder.
func newClimb(m method, wide bool, opts Options) *climb {
	opts.Threads, opts.MaxMemory = cmp.Or(opts.Threads, runtime.GOMAXPROCS(0)), cmp.Or(opts.MaxMemory, machine.Memory())
	opts.Digits, opts.Ladder.Wide = cmp.Or(opts.Digits, ladder.ImpliedDigits(opts.Ladder.Top.Bits())), wide
	digits := float64(opts.Digits)
	return &climb{
		Options: opts, method: m, began: time.Now(), ledger: work.NewLedger(nil, opts.OnPivots), lens: lens{wide, opts.Threads},
		tolerance: verdict.Tolerance{Digits: digits, ObjectiveDigits: digits, ZeroDigits: digits, ZeroPlaces: verdict.ZeroPlaces},
	}
}

// run climbs until it has a verdict, or a reason to stop. With an error it returns the best so far.
func (c *climb) run(ctx context.Context) (*verdict.Verdict, error) {
	var best *verdict.Verdict
	goal, rung := c.Digits+1, c.Ladder.AtLeast(0)
	for attempts := 1; ; attempts++ {
		found, err := c.search(ctx, rung, goal)
		v := c.tolerance.Decide(found.Candidate, c.method.measure(c.lens, found.Candidate))
		if best == nil || best.Dual == nil || v.Dual != nil || v.Passes() {
			best = v
		}
		if err != nil || found.outcome == dantzig.Cancelled || found.outcome == dantzig.OutOfRounds {
			return c.stop(ctx, best, found.outcome), err
		}
		next, more := c.above(rung, goal)
		c.strained = c.strained || found.outcome == dantzig.Stalled
		last := !more || attempts == maxAttempts
		settled := c.settle(ctx, best, v.Passes(), last)
		if settled == nil && attempts > 1 && found.outcome == dantzig.Stalled && c.isSmall() {
			settled = c.tryProof(ctx, best) // which is quicker than a search that more bits may not cure
		}
		if settled != nil {
			return settled, nil
		}
		if last || ctx.Err() != nil {
			return c.stop(ctx, best, dantzig.Stalled), nil
		}
		goal, rung = c.nextGoal(goal, rung, v), next
	}
}

// above returns the rung after r, or a higher one that the goal calls for.
func (c *climb) above(r ladder.Rung, goal int) (ladder.Rung, bool) {
	next, more := c.Ladder.Above(r)
	return c.Ladder.AtLeast(max(next.Bits(), bitsFor(goal))), more
}

// nextGoal returns the digits to search for, after a search for goal in a rung has led to v.
func (c *climb) nextGoal(goal int, rung ladder.Rung, v *verdict.Verdict) int {
	if bitsFor(goal) <= rung.Bits() {
		goal += 2 + int(min(max(v.Shortfall, 0), verdict.ZeroPlaces))
	}
	if v.Claim != verdict.Optimum {
		return max(goal, rayDigits+2)
	}
	return goal
}

// bitsFor returns the precision in which column generation reaches so many digits.
func bitsFor(digits int) int { return ladder.BitsOf(float64(digits + guardDigits)) }

// search makes an attempt, and one more from scratch if a warm start stalls: its
// duals may lie a rounding outside the blocks' domain, with no way in.
func (c *climb) search(ctx context.Context, rung ladder.Rung, goal int) (finding, error) {
	warm := c.Start != nil
	found, err := c.attempt(ctx, rung, goal)
	if err != nil || !warm || found.outcome != dantzig.Stalled {
		return found, err
	}
	c.Start = nil
	return c.attempt(ctx, rung, goal)
}

func (c *climb) attempt(ctx context.Context, rung ladder.Rung, goal int) (finding, error) {
	opts := dantzig.Options{
		Digits:  min(goal, int(vec.PrecisionDigits(rung.Bits()))-1),
		Threads: c.Threads, MaxColumns: c.MaxColumns, MaxMemory: c.MaxMemory, Seed: c.Seed, Start: c.Start, Penalty: dantzig.Radius(c.Start, rungError),
	}
	if bitsFor(goal) > rung.Bits() && rung != c.Ladder.Top {
		opts.Digits = warmUpDigits
	}
	if c.rounds == 0 {
		opts.Penalty = dantzig.Radius(c.Start, guessError)
	}
	if c.MaxRounds > 0 {
		opts.MaxRounds = max(1, c.MaxRounds-c.rounds)
	}
	opts.OnRound = func(progress dantzig.Progress) {
		c.rounds++
		c.ledger.CountIteration()
		c.spent += roundOperations * rung.Price() * float64(c.method.size())
		if progress.Number = c.rounds; c.OnRound != nil {
			c.OnRound(rung.Name(), progress)
		}
	}
	c.ledger.Enter(rung.Name())
	found, err := c.method.attempt(ctx, rung, opts)
	if found.Bits = rung.Bits(); found.start != nil {
		c.Start = found.start
	}
	return found, err
}

// stop withholds v's verdict, after a search that ended so.
func (c *climb) stop(ctx context.Context, v *verdict.Verdict, outcome dantzig.Outcome) *verdict.Verdict {
	reason := lp.Stalled
	switch {
	case outcome == dantzig.OutOfRounds:
		reason = lp.IterationLimit
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		reason = lp.TimeLimit
	case ctx.Err() != nil:
		reason = lp.Interrupted
	}
	v.Stop(reason, c.bound(ctx, v))
	return v
}

// solution returns v with the climb's accounts, and p's names.
func (c *climb) solution(v *verdict.Verdict, p *problem.Named) *Solution {
	s := verdict.Solution(v, &p.Problem, bigfloat.Zero(max(v.Bits, c.Ladder.AtLeast(0).Bits())), c.Digits)
	s.RowNames, s.ColumnNames, s.Warnings = p.RowNames, p.ColumnNames, c.warnings
	s.Iterations, s.Rungs, s.Elapsed = c.rounds, verdict.Rungs(c.ledger), time.Since(c.began)
	return s
}

// startOf returns the duals of a result's best bound in float64, or nil.
func startOf[T any](r *dantzig.Result[T], ops vec.Ops[T]) []float64 {
	if r.Dual == nil || r.Primal == nil {
		return nil
	}
	start := make([]float64, len(r.Dual.Dual))
	ops.Pairs(start, nil, r.Dual.Dual)
	return start
}
