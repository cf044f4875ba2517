package solve

import (
	"math"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/ipm"
	"github.com/xprec/xprec/kkt"
	"github.com/xprec/xprec/sparse"
)

// run is the interior-point method on one rung.
type run[T arith.Field[T]] struct {
	*levelOf[T]
	m       *ipm.Method[T]
	monitor monitor
	history history[T]
	// inUse is the solver. It is borrowed from a cheaper rung until that stops converging.
	inUse    kkt.Solver[T]
	borrowed bool

	// The next try at a face or a ray waits for these digits.
	nextFace, nextRay float64
	rayTries          int
	// interiorAge counts the iterations since an interior point passed.
	interiorAge int
}

func (l *levelOf[T]) iterate(from handover) (handover, outcome, error) {
	r := &run[T]{levelOf: l, history: history[T]{problem: &l.form.Problem}}
	l.highest = max(l.highest, l.rung.Bits())
	end, err := r.start(from)
	for end == running && err == nil {
		end, err = r.step()
	}
	// Without the embedding, a run that got nowhere may have no optimum to find.
	if end == diverged || end == stalled && l.algorithm == ipm.MPC && r.monitor.gap < r.monitor.precision/4 {
		l.algorithm, l.Warm = ipm.HSD, Warm{}
		return l.iterate(handover{})
	}
	if end != stalled || err != nil || r.monitor.steps == 0 {
		return handover{point: from.point}, end, err
	}
	if end, err = r.tryLikeliestFaces(); end == settled || err != nil {
		return handover{}, end, err
	}
	return r.handOver(), stalled, nil
}

func (r *run[T]) start(from handover) (outcome, error) {
	// Borrowing saves the factorization, and costs solves in refinement.
	const worthBorrowing = 20
	if from.solver == nil || r.factorCost() <= worthBorrowing {
		from.solver = nil
	}
	if err := r.use(from.solver); err != nil {
		return stalled, err
	}
	var err error
	switch {
	case from.point != nil:
		r.m.StartAt(r.receive(from.point))
	case r.Warm.Primal != nil && r.goal == verdict.Optimum:
		r.m.StartNear(r.form.Enter(r.reduction.Project(r.Warm.Primal, r.Warm.Dual)))
	default:
		err = r.m.Start(r.ctx)
	}
	r.m.Measure()
	r.history.begin(r.m.Point)
	r.monitor = newMonitor(r.m.Progress, vec.PrecisionDigits(r.ops.Precision()))
	r.nextRay, r.nextFace = r.firstRayDigits(), math.Inf(-1)
	if err != nil {
		return stalled, r.fatal(err)
	}
	return running, nil
}

// factorCost returns a factorization's flops over a solve's.
func (s *search) factorCost() float64 { return s.plan.FactorFlops / max(s.plan.SolveFlops, 1) }

// use makes a method that solves with a cheaper rung's solver, or for nil with the level's own.
func (r *run[T]) use(cheaper lender) (err error) {
	if r.borrowed = cheaper != nil; r.borrowed {
		r.inUse = borrow(cheaper, r.ops)
	} else if r.inUse, err = r.ownSolver(); err != nil {
		return err
	}
	// Gondzio's rule: one more correction each time the factorization's cost doubles.
	const mostCorrections, costOfSecond = 5, 32
	r.m, err = ipm.New(r.ctx, &r.form.Problem, r.like, &ipm.Options{
		Algorithm: r.algorithm, Threads: r.Threads,
		Corrections: min(1+int(math.Log2(1+r.factorCost()/costOfSecond)), mostCorrections),
		KKT:         kkt.Custom[T](func(*sparse.Matrix[T], T) (kkt.Solver[T], error) { return r.inUse, nil }),
	})
	return err
}

// step is the loop of ipm.Solve, with tries at finishing in place of its stopping tests.
func (r *run[T]) step() (outcome, error) {
	r.keepIfBest()
	if end, err := r.tryRay(); end != running || err != nil {
		return end, err
	}
	if r.interiorHasHeld() {
		return settled, nil
	}
	end, err := r.predictAndTryFace()
	if end != settled && r.ctx.Err() == nil {
		r.tryInterior()
	}
	if end != running || err != nil {
		return end, err
	}
	r.m.Correct(r.ctx)
	if err := r.m.Advance(r.ctx); err != nil {
		return stalled, r.ctx.Err()
	}
	r.m.Measure()
	r.report()
	return r.review()
}

func (r *run[T]) predict() (affine *ipm.Point[T], end outcome, err error) {
	if err := r.m.Factor(r.ctx); err != nil {
		return nil, stalled, r.fatal(err)
	}
	return r.m.Predict(), running, nil
}

// keepIfBest remembers the iterate if it is the search's best so far.
func (r *run[T]) keepIfBest() {
	if digits := r.m.Progress.Digits(); digits > r.bestDigits {
		r.bestPoint, r.bestLevel, r.bestDigits = r.history.latest, r.levelOf, digits
	}
}

func (r *run[T]) report() {
	r.iterations++
	r.clock.countIteration()
	r.spent += r.iterationCost(r.rung)
	if r.OnIteration != nil {
		progress := r.m.Progress
		progress.Objective, progress.DualObjective = r.layout.Objective(progress.Objective), r.layout.Objective(progress.DualObjective)
		r.OnIteration(r.rung.Name(), progress)
	}
}

// review decides after a step whether to go on as before.
func (r *run[T]) review() (outcome, error) {
	if r.borrowed && r.m.Progress.Margin < affectedMargin {
		// The cheaper factors no longer serve: take the step again with the level's own.
		if err := r.use(nil); err != nil {
			return stalled, err
		}
		r.m.StartAt(r.history.latest)
		r.m.Measure()
		r.history.previous = r.history.latest
		return running, nil
	}
	r.monitor.observe(r.m.Progress)
	r.history.record(r.m.Point, r.monitor.trustworthy, r.bestPoint)
	switch _, more := r.Ladder.Above(r.rung); {
	case r.algorithm == ipm.MPC && r.monitor.diverging():
		return diverged, nil
	case r.monitor.stalled(!more):
		return stalled, nil
	}
	return running, nil
}

// handOver frees the level's factor, unless the next rung can borrow it.
func (r *run[T]) handOver() handover {
	to := handover{point: r.carry(r.history.trusted), reached: r.monitor.reached()}
	if r.monitor.latest.Margin > trustedMargin && !r.borrowed {
		to.solver = r.lend()
	}
	r.solver, r.algorithm = nil, ipm.HSD // which recovers better from an iterate that rounding has harmed
	return to
}

func (r *run[T]) lend() lender {
	return &lenderOf[T]{solver: r.inUse, ops: r.ops, x: make([]T, len(r.form.C)), y: make([]T, len(r.form.B)), fatal: r.fatal}
}
