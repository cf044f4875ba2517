// Package path follows a problem's central path by the interior-point method, from
// one rung of the ladder to the next. On every rung it tries to finish on the optimal
// face or on a ray. Whatever it finds is only a candidate: it never proves.
package path

import (
	"context"
	"errors"
	"log/slog"
	"math"

	"github.com/xprec/xprec/internal/linalg/newton"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/solve/standard"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/ipm"
	"github.com/xprec/xprec/kkt"
	"github.com/xprec/xprec/sparse"
)

// Options adjusts the iteration. MaxMemory must be set.
type Options struct {
	// With ipm.MPC, the embedding still takes over if that does not converge.
	Algorithm ipm.Algorithm
	Backend   kkt.Backend
	// MaxIterations limits those in the ledger, unless it is 0.
	MaxIterations int
	MaxMemory     int64
	// OnIteration is told of each step, with objectives in the problem's own units.
	OnIteration func(arithmetic string, progress ipm.Progress)
}

// Config is what a path is followed for.
type Config struct {
	Options
	verdict.Tolerance
	Ladder ladder.Ladder
	// Proved says that a proof will follow, so that the path need not guard against false findings.
	Proved  bool
	Guide   Guide
	Threads int
	Ledger  *work.Ledger
}

// Guide answers what a path cannot know for itself.
type Guide interface {
	// Check has a candidate judged on the model as written, in a rung.
	Check(c verdict.Candidate, rung ladder.Rung) *verdict.Verdict
	// WorthConfirming reports whether to go on for the face in a rung, although an interior point has passed.
	WorthConfirming(rung ladder.Rung) bool
	// IsLarge reports a problem on which a point near a face will do.
	IsLarge() bool
}

// setting is what the parts of a path share. None of them changes it.
type setting struct {
	Config
	ctx context.Context
	// goal is what a point is to show: an optimum, or feasibility alone.
	goal   verdict.Claim
	layout *standard.Layout
	plan   *newton.Plan
}

// Outcome says why a path has paused.
type Outcome uint8

const (
	// Running has not paused.
	Running Outcome = iota
	// OnFace has a face or a ray that passes. The path can go on if that is rejected.
	OnFace
	// Settled has some other candidate to end with.
	Settled
	// Stalled can gain nothing more in this arithmetic.
	Stalled
	// Exhausted has used up the iterations allowed.
	Exhausted
	// diverged shows no sign of an optimum, without the embedding.
	diverged
)

// Path is one climb of the ladder.
type Path struct {
	*setting
	record
	// Rung is the one that the iteration is on, and Gain the digits that it made there before it stalled.
	Rung ladder.Rung
	Gain float64

	faces *faces
	run   runner
	// from is where the next run starts.
	from handover
}

// New lays out and analyses p, for a goal of [verdict.Optimum] or [verdict.Feasibility].
// With an error, the path has only a [Path.Layout] and a [Path.Best].
func New(ctx context.Context, p *problem.Problem, goal verdict.Claim, config Config) (_ *Path, err error) {
	s := &setting{Config: config, ctx: ctx, goal: goal}
	s.layout = standard.NewWhile(ctx, p, s.Threads, func(a *sparse.Pattern) { err = s.analyse(a) })
	if err == nil {
		s.Ledger.Log("analysed", slog.String("kkt", s.plan.Method), slog.Float64("flops", s.plan.FactorFlops))
	}
	return &Path{
		setting: s, record: record{bestDigits: math.Inf(-1)}, Rung: s.Ladder.AtLeast(0),
		faces: &faces{setting: s, levels: map[ladder.Rung]level{}},
	}, err
}

func (s *setting) analyse(a *sparse.Pattern) (err error) {
	method, builtIn := s.Backend.(kkt.Method)
	if !builtIn {
		method = kkt.Auto
	}
	s.plan, err = newton.NewPlanWithin(s.ctx, a, string(method), s.Threads, s.MaxMemory)
	if large, ok := errors.AsType[*newton.TooLargeError](err); ok && large.Needed > s.MaxMemory {
		return &kkt.MemoryError{Needed: large.Needed, Allowed: s.MaxMemory}
	}
	return err
}

// Layout returns the problem in standard form.
func (s *setting) Layout() *standard.Layout { return s.layout }

// IterationCost estimates an iteration's operations, as package work counts them.
// The factorization's are a fraction of its flops, as they run in block kernels.
func (s *setting) IterationCost(rung ladder.Rung) float64 {
	const flopsPerOperation, solves, vectorPasses = 30, 3, 20
	lines := float64(s.layout.Pattern.Rows + s.layout.Pattern.Columns)
	return rung.Price() * (s.plan.FactorFlops/flopsPerOperation + solves*s.plan.SolveFlops + vectorPasses*lines)
}

// Follow iterates on the path's rung until there is something to report. After a
// stall, the caller sets a higher Rung. An error is the context's or the back end's.
func (p *Path) Follow() (Outcome, error) {
	p.Ledger.Enter(p.Rung.Name())
	if p.run == nil {
		algorithm := p.Algorithm
		if p.from.point != nil {
			algorithm = ipm.HSD // which recovers better from an iterate that rounding has harmed
		}
		p.run = p.faces.level(p.Rung).newRun(p.from, algorithm, p.faces, &p.record)
	}
	end, err := p.run.follow()
	if end == diverged {
		p.run = p.faces.level(p.Rung).newRun(handover{}, ipm.HSD, p.faces, &p.record)
		end, err = p.run.follow()
	}
	if end == Stalled && err == nil {
		to := p.run.handOver()
		p.run, p.from, p.Gain = nil, to, to.reached-p.from.reached
	}
	return end, err
}

// Depth returns the digits that a face must be right to.
func (p *Path) Depth() float64 { return p.faces.depth() }

// Face returns the finding behind [OnFace].
func (p *Path) Face() *Finding { return p.faces.result.found }

// Refine gives that face more digits, and reports whether it could.
func (p *Path) Refine() bool {
	gained := p.faces.refine()
	p.best = p.Face()
	return gained
}

// Reject keeps that face only in reserve. The next must be right to twice the digits.
func (p *Path) Reject() {
	f := p.Face()
	if p.faces.deeper, f.Shortfall = p.Depth()+confirmPlaces, 1; f.Claim == verdict.Optimum {
		p.interior = f
	}
}

// Iterate returns the best one, checked.
func (p *Path) Iterate() *Finding {
	if p.bestLevel == nil {
		p.bestRung = p.Ladder.AtLeast(0)
		p.bestLevel = p.faces.level(p.bestRung)
	}
	checker := p.bestLevel
	// Whoever interrupts a solve is waiting, and a rough iterate needs no slow arithmetic.
	if cheaper := p.Ladder.Uncapped().AtLeast(ladder.DoubleBits); p.ctx.Err() != nil && cheaper.Bits() < p.bestRung.Bits() &&
		p.bestDigits < vec.PrecisionDigits(ladder.Float64Bits) {
		checker = p.faces.level(cheaper)
	}
	return checker.checkIterate(p.bestLevel.bestIterate())
}
