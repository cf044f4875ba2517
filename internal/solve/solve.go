// Package solve takes a problem from presolve to a verdict, doing each part in
// the cheapest arithmetic that still makes progress.
//
// The iteration starts in float64 and is carried up a rung whenever it stalls. On
// every rung it tries to finish on the optimal face or on a ray. Whatever it finds
// is a candidate, which package verdict checks and proves.
package solve

import (
	"context"
	"log/slog"
	"time"

	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/solve/presolve"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/ipm"
	"github.com/xprec/xprec/kkt"
	"github.com/xprec/xprec/lp"
)

// Config is a request. Digits, ObjectiveDigits, MaxMemory and Threads must be set.
type Config struct {
	// Ladder binds the iteration and the search for a vertex, but no proof.
	Ladder ladder.Ladder
	// Digits sets the tolerance. The objective must have ObjectiveDigits right
	// digits too, though the ladder tries for Digits while it can.
	Digits, ObjectiveDigits float64
	Effort                  Effort
	Vertex, Exact           bool

	NoPresolve bool
	// With ipm.MPC, the embedding still takes over if that does not converge.
	Algorithm ipm.Algorithm
	Backend   kkt.Backend
	Warm      Warm

	MaxIterations int
	MaxMemory     int64
	Threads       int

	// OnIteration is told of each step, with objectives in the problem's own units.
	OnIteration func(arithmetic string, progress ipm.Progress)
	Logger      *slog.Logger
}

// Warm is a guess at the solution: a point, a basis, both or neither.
type Warm struct {
	Primal, Dual []float64
	Basis        []simplex.Status // of the columns and then the rows
}

// Answer is a solution to the original problem, in whichever arithmetic found it.
type Answer struct {
	*verdict.Verdict
	// Crossed is what problem.Crossed gives.
	Crossed  int
	Warnings []string
	Rungs    []lp.Rung
}

// Solve solves p. When ctx ends it returns the best iterate, with the status
// lp.Interrupted. An error is a *kkt.MemoryError, or comes from a custom back end.
func Solve(ctx context.Context, p *problem.Problem, config Config) (*Answer, error) {
	if v, place := verdict.Crossed(p); v != nil {
		if config.Exact {
			v.Exact = new(verdict.Exact)
		}
		return &Answer{Verdict: v, Crossed: place}, nil
	}
	j := newJob(ctx, p, config)
	v := j.goOnFromBasis()
	if v == nil {
		j.presolve()
		found, err := j.find()
		if err != nil {
			return nil, err
		}
		v = j.deliver(found)
	}
	return &Answer{Verdict: v, Crossed: -1, Warnings: j.warnings, Rungs: j.clock.stop()}, nil
}

// job is one call of Solve.
type job struct {
	Config
	ctx       context.Context
	start     time.Time
	judge     *verdict.Judge // of the original problem
	reduction *presolve.Reduction

	clock      clock
	iterations int
	// spent estimates the operations of the search, and highest is the most bits that it iterated in.
	spent   float64
	highest int
	// basis is the reduced problem's optimal one, if a proof has found it.
	basis    []simplex.Status
	warnings []string
	// unlessProved is a warning for a verdict that ends without a proof.
	unlessProved string
}

func newJob(ctx context.Context, p *problem.Problem, config Config) *job {
	config.Ladder.Wide = verdict.HasWideData(p)
	j := &job{Config: config, ctx: ctx, start: time.Now(), judge: &verdict.Judge{
		Problem: p, Digits: config.Digits, ObjectiveDigits: config.ObjectiveDigits, ZeroDigits: config.Digits,
		Wide: config.Ladder.Wide, Threads: config.Threads,
	}}
	if !j.proves() {
		j.judge.ZeroPlaces = verdict.ZeroPlaces
	}
	return j
}

func (j *job) presolve() {
	original := j.judge.Problem
	if j.NoPresolve {
		j.reduction = presolve.Identity(original)
		return
	}
	j.reduction = presolve.Reduce(j.ctx, original)
	reduced := j.reduction.Problem
	j.log("presolved", slog.Int("rows", reduced.Rows), slog.Int("columns", reduced.Columns), slog.Int("nonzeros", len(reduced.Value)))
	if reduced != original && verdict.HasWideData(reduced) {
		j.Ladder.Wide, j.judge.Wide = true, true
	}
}

// deliver turns the search's finding into the kind of answer that was asked for.
func (j *job) deliver(found *finding) *verdict.Verdict {
	if j.Exact {
		return j.exactly(found)
	}
	v := j.prove(found)
	if j.Vertex && v.Status() == lp.Optimal && v.Basis == nil {
		return j.vertex(v)
	}
	return v
}

func (j *job) log(message string, attrs ...slog.Attr) {
	if j.Logger != nil {
		j.Logger.LogAttrs(j.ctx, slog.LevelInfo, message, append(attrs, slog.Duration("elapsed", time.Since(j.start)))...)
	}
}
