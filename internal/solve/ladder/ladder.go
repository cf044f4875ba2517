// Package ladder takes a problem from presolve to a verified answer, doing each
// part in the cheapest arithmetic that still makes progress.
//
// The iteration starts in float64 and is carried up a rung whenever it stalls.
// On every rung it looks out for the optimal face or a ray, finishes there in as
// high a precision as the digits need, and checks the result on the original
// problem. Nothing becomes a verdict without that check.
package ladder

import (
	"context"
	"log/slog"
	"math"
	"time"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/solve/face"
	"github.com/xprec/xprec/internal/solve/presolve"
	"github.com/xprec/xprec/ipm"
	"github.com/xprec/xprec/kkt"
	"github.com/xprec/xprec/lp"
)

// Config is a request. All fields that are not pointers or functions must be set.
type Config struct {
	// Top caps the ladder; nil is no cap. With Pure it is the only rung.
	Top  Arithmetic
	Pure bool
	// Digits sets the tolerance. The objective must have ObjectiveDigits right
	// digits too, though the ladder tries for Digits while it can.
	Digits, ObjectiveDigits float64

	Presolve bool
	// Homogeneous starts with the self-dual embedding. Otherwise it takes over if
	// the plain method does not converge.
	Homogeneous bool
	Backend     kkt.Backend
	// WarmPrimal and WarmDual are a guess at the solution, or nil.
	WarmPrimal, WarmDual []float64

	MaxIterations int
	MaxMemory     int64
	Threads       int

	// OnIteration is told of each step, with objectives in the problem's own units.
	OnIteration func(arithmetic string, progress ipm.Progress)
	Logger      *slog.Logger
}

// Answer is a solution to the original problem, in whichever arithmetic found it.
type Answer struct {
	Status lp.Status
	// Objective has one element. Vectors are nil where the status has none.
	Objective, Primal, Dual, ReducedCost, Activity, PrimalRay, DualRay vec.Vector
	// Bits is the precision that the vectors must keep for Errors to hold.
	Bits           int
	Errors         lp.Errors
	ObjectiveError lp.Magnitude
	// OnFace reports that the optimal face was identified and its equations solved.
	OnFace   bool
	Warnings []string
	Rungs    []lp.Rung

	// shortfall is how many digits the answer lacks to be a verdict.
	shortfall float64
	// fallback is the verdict that it gives if a capped ladder cannot do better, or empty.
	fallback lp.Status
}

// Solve solves p, whose bounds must not cross. When ctx ends it returns the best
// iterate, with the status lp.Interrupted.
func Solve(ctx context.Context, p *problem.Problem, config Config) (*Answer, error) {
	j := newJob(ctx, p, config)
	answer, err := j.solve()
	if err != nil {
		return nil, err
	}
	answer.Rungs = j.clock.stop()
	return answer, nil
}

// job is one call of Solve.
type job struct {
	Config
	ctx       context.Context
	original  *problem.Problem
	reduction *presolve.Reduction
	// wideData reports numbers that float64's exponent cannot be trusted with.
	wideData   bool
	builtIn    map[int]Arithmetic
	clock      clock
	iterations int
}

func newJob(ctx context.Context, p *problem.Problem, config Config) *job {
	j := &job{Config: config, ctx: ctx, original: p, reduction: presolve.Identity(p), builtIn: map[int]Arithmetic{}}
	if config.Presolve {
		start := time.Now()
		j.reduction = presolve.Reduce(ctx, p)
		reduced := j.reduction.Problem
		j.log("presolved", slog.Int("rows", reduced.Rows), slog.Int("columns", reduced.Columns),
			slog.Int("nonzeros", len(reduced.Value)), slog.Duration("elapsed", time.Since(start)))
	}
	j.wideData = HasWideData(p) || j.reduction.Problem != p && HasWideData(j.reduction.Problem)
	return j
}

// HasWideData reports whether a product of two of p's numbers could leave the
// range in which double-doubles have their full precision.
func HasWideData(p *problem.Problem) bool {
	const limit = 0x1p400
	for _, numbers := range [][]num.Number{p.Value, p.Cost, p.Lower, p.Upper, p.RowLower, p.RowUpper, {p.Offset}} {
		for _, x := range numbers {
			if !x.IsZero() && !x.IsInf() {
				if size := math.Abs(x.Approx()); !(size < limit && size > 1/limit) {
					return true
				}
			}
		}
	}
	return false
}

func (j *job) log(message string, attrs ...slog.Attr) {
	if j.Logger != nil {
		j.Logger.LogAttrs(j.ctx, slog.LevelInfo, message, attrs...)
	}
}

func (j *job) solve() (*Answer, error) {
	var answer *Answer
	var err error
	switch r := j.reduction; {
	case r.DualRay != nil:
		answer = j.roundRay(face.DualRay, r.DualRay)
	case r.PrimalRay != nil:
		answer = j.roundRay(face.PrimalRay, r.PrimalRay)
	}
	if answer == nil || !answer.Status.IsVerdict() {
		answer, err = j.search(j.reduction.Problem, false)
	}
	if err != nil || answer.Status != lp.Unbounded {
		return answer, err
	}
	return j.completeUnbounded(answer)
}

// roundRay turns presolve's exact ray into an answer, in the least precision that does it.
func (j *job) roundRay(kind face.Kind, ray []num.Number) *Answer {
	arithmetic := j.atLeast(finishBits(j.Digits))
	for {
		answer := arithmetic.roundRay(j, kind, ray)
		next := j.raise(arithmetic, answer.shortfall)
		if answer.Status.IsVerdict() || next == nil || j.ctx.Err() != nil {
			return answer
		}
		arithmetic = next
	}
}

// completeUnbounded looks for the feasible point without which a ray proves nothing.
func (j *job) completeUnbounded(ray *Answer) (*Answer, error) {
	costless := *j.reduction.Problem
	costless.Cost = make([]num.Number, costless.Columns)
	answer, err := j.search(&costless, true)
	if err != nil || answer.Status != lp.Optimal {
		return answer, err
	}
	answer.Status, answer.PrimalRay, answer.Bits = lp.Unbounded, ray.PrimalRay, max(answer.Bits, ray.Bits)
	answer.Dual, answer.ReducedCost, answer.Objective, answer.ObjectiveError = nil, nil, nil, lp.Magnitude{}
	answer.Errors = lp.Errors{Primal: answer.Errors.Primal, Ray: ray.Errors.Ray}
	return answer, nil
}
