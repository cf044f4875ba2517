package path

import (
	"errors"
	"math"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/ipm"
	"github.com/xprec/xprec/kkt"
	"github.com/xprec/xprec/sparse"
)

// runner is a run, with its number type hidden.
type runner interface {
	// follow iterates until there is something to report. After [OnFace] it can go on.
	follow() (Outcome, error)
	// handOver ends a run that has stalled.
	handOver() handover
}

// run is the interior-point method on one rung. Of the path's state, it can change only the record.
type run[T arith.Field[T]] struct {
	*setting
	level     *levelOf[T]
	faces     *faces
	seen      *record
	from      handover
	algorithm ipm.Algorithm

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
	// examined reports that the iterate has had its tries, so that only the step remains.
	examined bool
	// hasStalled reports that the run has had its last try at a face.
	hasStalled bool
}

func (l *levelOf[T]) newRun(from handover, algorithm ipm.Algorithm, faces *faces, seen *record) runner {
	return &run[T]{setting: l.setting, level: l, faces: faces, seen: seen, from: from, algorithm: algorithm, history: history[T]{problem: &l.form.Problem}}
}

func (r *run[T]) follow() (end Outcome, err error) {
	if r.hasStalled {
		return Stalled, r.ctx.Err()
	}
	if r.m == nil {
		end, err = r.start(r.from)
	}
	for end == Running && err == nil {
		end, err = r.step()
	}
	switch {
	case end != Stalled || err != nil:
		return end, err
	case r.algorithm == ipm.MPC && r.monitor.gap < r.monitor.precision/4:
		return diverged, nil // without the embedding, a run that got nowhere may have no optimum to find
	case r.monitor.steps > 0:
		r.hasStalled = true
		if end, err = r.tryLikeliest(); end != Running || err != nil {
			return end, err
		}
	}
	return Stalled, r.ctx.Err()
}

func (r *run[T]) start(from handover) (Outcome, error) {
	// Borrowing saves the factorization, and costs solves in refinement.
	const worthBorrowing = 20
	if from.solver == nil || r.factorCost() <= worthBorrowing {
		from.solver = nil
	}
	if err := r.use(from.solver); err != nil {
		return Stalled, err
	}
	var err error
	if from.point != nil {
		r.m.StartAt(r.level.receive(from.point))
	} else {
		err = r.m.Start(r.ctx)
	}
	r.m.Measure()
	r.history.begin(r.m.Point)
	r.monitor = newMonitor(r.m.Progress, vec.PrecisionDigits(r.level.ops.Precision()))
	r.nextRay, r.nextFace = r.firstRayDigits(), math.Inf(-1)
	if err != nil {
		return Stalled, r.level.fatal(err)
	}
	return Running, nil
}

// factorCost returns a factorization's flops over a solve's.
func (s *setting) factorCost() float64 { return s.plan.FactorFlops / max(s.plan.SolveFlops, 1) }

// use makes a method that solves with a cheaper rung's solver, or for nil with the level's own.
func (r *run[T]) use(cheaper lender) (err error) {
	if r.borrowed = cheaper != nil; r.borrowed {
		r.inUse = borrow(cheaper, r.level.ops)
	} else if r.inUse, err = r.level.ownSolver(); err != nil {
		return err
	}
	// Gondzio's rule: one more correction each time the factorization's cost doubles.
	const mostCorrections, costOfSecond = 5, 32
	r.m, err = ipm.New(r.ctx, &r.level.form.Problem, r.level.like, &ipm.Options{
		Algorithm: r.algorithm, Threads: r.Threads,
		Corrections: min(1+int(math.Log2(1+r.factorCost()/costOfSecond)), mostCorrections),
		KKT:         kkt.Custom[T](func(*sparse.Matrix[T], T) (kkt.Solver[T], error) { return r.inUse, nil }),
	})
	return err
}

// step takes an iteration, with tries at finishing in place of the stopping tests of ipm.Solve.
func (r *run[T]) step() (end Outcome, err error) {
	if end, err = r.examine(); end != Running || err != nil {
		return end, err
	}
	refactored := false
	stepErr := r.m.Step(r.ctx, func(affine *ipm.Point[T]) bool {
		if end, refactored, err = r.tryFace(affine); end == Running && !refactored && r.ctx.Err() == nil {
			r.tryInterior()
		}
		return end == Running && err == nil && !refactored
	})
	switch {
	case errors.Is(stepErr, ipm.ErrBreakdown):
		return Stalled, r.ctx.Err()
	case stepErr != nil:
		r.tryInterior()
		return Stalled, r.level.fatal(stepErr)
	case end != Running || err != nil || refactored:
		return end, err
	}
	r.m.Measure()
	r.report()
	return r.review()
}

// examine looks at a new iterate, for a reason not to go on.
func (r *run[T]) examine() (Outcome, error) {
	if r.examined {
		return Running, nil
	}
	r.keepIfBest()
	if end, err := r.tryRay(); end != Running || err != nil {
		return end, err
	}
	switch r.examined = true; {
	case r.interiorHasHeld():
		return Settled, nil
	case r.MaxIterations > 0 && r.Ledger.Total().Iterations >= r.MaxIterations:
		r.tryInterior()
		return Exhausted, nil
	}
	return Running, nil
}

// keepIfBest remembers the iterate if it is the path's best so far.
func (r *run[T]) keepIfBest() {
	if digits := r.m.Progress.Digits(); digits > r.seen.bestDigits {
		r.level.bestPoint, r.seen.bestLevel, r.seen.bestRung, r.seen.bestDigits = r.history.latest, r.level, r.level.rung, digits
	}
}

func (r *run[T]) report() {
	r.examined = false
	r.Ledger.CountIteration()
	r.seen.Iterations++
	r.seen.Spent += r.IterationCost(r.level.rung)
	if r.OnIteration != nil {
		progress := r.m.Progress
		progress.Objective, progress.DualObjective = r.layout.Objective(progress.Objective), r.layout.Objective(progress.DualObjective)
		r.OnIteration(r.level.rung.Name(), progress)
	}
}

// review decides after a step whether to go on as before.
func (r *run[T]) review() (Outcome, error) {
	if r.borrowed && r.m.Progress.Margin < affectedMargin {
		// The cheaper factors no longer serve: take the step again with the level's own.
		if err := r.use(nil); err != nil {
			return Stalled, err
		}
		r.m.StartAt(r.history.latest)
		r.m.Measure()
		r.history.previous = r.history.latest
		return Running, nil
	}
	r.monitor.observe(r.m.Progress)
	r.history.record(r.m.Point, r.monitor.trustworthy, r.level.bestPoint)
	switch _, more := r.Ladder.Above(r.level.rung); {
	case r.algorithm == ipm.MPC && r.monitor.diverging():
		return diverged, nil
	case r.monitor.stalled(!more):
		return Stalled, nil
	}
	return Running, nil
}

// handOver frees the level's factor, unless the next rung can borrow it.
func (r *run[T]) handOver() handover {
	if r.level.solver = nil; r.monitor.steps == 0 {
		return handover{point: r.from.point}
	}
	to := handover{point: r.level.carry(r.history.trusted), reached: r.monitor.reached()}
	if r.monitor.latest.Margin > trustedMargin && !r.borrowed {
		to.solver = r.lend()
	}
	return to
}

func (r *run[T]) lend() lender {
	return &lenderOf[T]{solver: r.inUse, ops: r.level.ops, x: make([]T, len(r.level.form.C)), y: make([]T, len(r.level.form.B)), fatal: r.level.fatal}
}
