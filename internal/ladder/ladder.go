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
	"errors"
	"fmt"
	"log/slog"
	"math"
	"time"

	"github.com/xprec/xprec/internal/face"
	"github.com/xprec/xprec/internal/ipm"
	"github.com/xprec/xprec/internal/newton"
	"github.com/xprec/xprec/internal/num"
	"github.com/xprec/xprec/internal/presolve"
	"github.com/xprec/xprec/internal/problem"
	"github.com/xprec/xprec/internal/standard"
	"github.com/xprec/xprec/internal/vec"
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
	checkers   map[int]checker
	clock      clock
	iterations int
}

func newJob(ctx context.Context, p *problem.Problem, config Config) *job {
	j := &job{Config: config, ctx: ctx, original: p, reduction: presolve.Identity(p), builtIn: map[int]Arithmetic{}, checkers: map[int]checker{}}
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

// search climbs the ladder on p, the reduced problem or a costless copy of it.
func (j *job) search(p *problem.Problem, feasibility bool) (*Answer, error) {
	s := &search{job: j, layout: standard.New(p), feasibility: feasibility, levels: map[Arithmetic]rung{}, homogeneous: j.Homogeneous}
	s.bestDigits = math.Inf(-1)
	method, builtIn := j.Backend.(kkt.Method)
	if !builtIn {
		method = kkt.Auto
	}
	var err error
	if s.plan, err = newton.NewPlan(j.ctx, &s.layout.Pattern, string(method), j.Threads); err == nil {
		j.log("analysed", slog.String("kkt", s.plan.Method), slog.Float64("flops", s.plan.FactorFlops))
		err = s.climb()
	}
	return s.conclude(err)
}

// search is the state that the rungs of one climb share.
type search struct {
	*job
	layout *standard.Layout
	plan   *newton.Plan
	// feasibility asks for a feasible point alone.
	feasibility bool
	homogeneous bool
	levels      map[Arithmetic]rung

	// answer is the best candidate checked so far.
	answer *Answer
	// missedBy is the digits by which the latest face guessed had no point, or 0.
	missedBy float64
	// best is the iterate with the most digits, which bestRung holds.
	bestRung   rung
	bestDigits float64
}

var (
	errSettled        = errors.New("ladder: the answer is a verdict")
	errIterationLimit = errors.New("ladder: iteration limit")
)

// climb iterates on one rung after another. It returns nil if it runs out of them.
func (s *search) climb() error {
	var from handover
	for arithmetic := s.atLeast(0); arithmetic != nil; arithmetic = s.above(arithmetic) {
		s.clock.enter(arithmetic.Name())
		reached := from.reached
		var err error
		if from, err = s.level(arithmetic).iterate(from); err != nil {
			return err
		}
		if s.answer != nil && s.answer.Status.IsVerdict() && !s.worthConfirming(s.above(arithmetic)) {
			return errSettled
		}
		// A run that gains nothing from far more bits than it needs will not from yet more.
		if arithmetic.Bits() > 8*finishBits(s.Digits) && !(from.reached > reached+1) && s.Top == nil {
			break
		}
	}
	return nil
}

// worthConfirming reports whether to go on for the optimal face in an arithmetic,
// although an interior point has passed every test. The face settles what the
// error estimate can miss, such as a better optimum very far away, so only a
// large problem does without it.
func (s *search) worthConfirming(a Arithmetic) bool {
	const affordableFlops = 4e8 // for an iteration, counted in float64
	if a == nil {
		return false
	}
	words := float64(a.Bits()) / float64Bits
	return (s.plan.FactorFlops+100*s.plan.SolveFlops)*words*words*words < 8*affordableFlops && a.Bits() <= max(firstWideBits, 2*finishBits(s.Digits))
}

func (s *search) level(a Arithmetic) rung {
	if s.levels[a] == nil {
		s.levels[a] = a.open(s)
	}
	return s.levels[a]
}

// offer keeps a candidate if it is the best so far.
func (s *search) offer(a *Answer) {
	if s.answer == nil || a.Status.IsVerdict() || !s.answer.Status.IsVerdict() && a.fallback != "" && (s.answer.fallback == "" || a.shortfall < s.answer.shortfall) {
		s.answer = a
	}
}

// conclude returns the verdict if there is one, else the best iterate with the reason that climb gave.
func (s *search) conclude(err error) (*Answer, error) {
	if s.answer != nil && s.answer.Status.IsVerdict() {
		s.warnOfNearMiss()
		return s.answer, nil
	}
	status := lp.Stalled
	switch {
	case errors.Is(err, errSettled), err == nil && s.answer != nil && s.answer.fallback != "":
		s.answer.Status = s.answer.fallback
		return s.answer, nil
	case errors.Is(err, errIterationLimit):
		status = lp.IterationLimit
	case err != nil && s.ctx.Err() != nil:
		status = lp.Interrupted
	case err != nil:
		return nil, err
	}
	if s.bestRung == nil {
		s.bestRung = s.level(s.atLeast(0))
	}
	answer := s.bestRung.bestIterate()
	answer.Status = status
	return answer, nil
}

// warnOfNearMiss notes that an optimum within the tolerance may have no exact counterpart.
func (s *search) warnOfNearMiss() {
	if a := s.answer; !a.OnFace && s.missedBy > s.Digits {
		a.Warnings = append(a.Warnings, fmt.Sprintf(
			"the constraints that look active conflict by about %v, below the tolerance; the model may be barely infeasible, which --digits=%.0f would settle",
			lp.MagnitudeOfDigits(math.Round(s.missedBy)), s.missedBy+confirmPlaces/2))
	}
}
