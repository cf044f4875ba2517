package ladder

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/linalg/newton"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/ipm"
	"github.com/xprec/xprec/kkt"
)

// run is the interior-point method on one rung.
type run[T arith.Field[T]] struct {
	*level[T]
	m     *ipm.Method[T]
	watch watch
	// inUse is the solver. It is borrowed from a cheaper rung until that stops converging.
	inUse    newton.Solver[T]
	borrowed bool

	// trusted is the last iterate that a higher rung can resume from.
	trusted, beforeTrusted *ipm.Point[T]
	// previous is the iterate before the latest step.
	previous *ipm.Point[T]
	// copies is the storage of those and of the level's best, which are often the
	// same iterate. latest is the one that holds the current iterate.
	copies []*ipm.Point[T]
	latest *ipm.Point[T]

	// The next try at a face or a ray waits for these digits.
	nextFace, nextRay float64
	// patience counts down the iterations spent on a face once an interior point has passed.
	patience int
}

var (
	errStalled  = errors.New("ladder: stalled")
	errDiverged = errors.New("ladder: the plain method does not converge")
)

func (l *level[T]) iterate(from handover) (handover, error) {
	r := &run[T]{level: l}
	err := r.start(from)
	if err == nil {
		err = r.loop()
	}
	if errors.Is(err, errDiverged) || errors.Is(err, errStalled) && !l.homogeneous && r.watch.gap < r.watch.precision/4 {
		l.homogeneous, l.WarmPrimal = true, nil
		return l.iterate(handover{})
	}
	if !errors.Is(err, errStalled) {
		return handover{}, err
	}
	if r.watch.steps == 0 {
		return handover{point: from.point}, nil
	}
	if err := r.lastResort(); err != nil {
		return handover{}, err
	}
	l.homogeneous = true // it recovers better from a spoilt iterate
	to := handover{point: r.trusted.Carry(l.ops), reached: r.watch.reached()}
	if l.solver = nil; r.watch.latest.Margin > trustedMargin && !r.borrowed {
		to.solver = l.lend(r.inUse)
	}
	return to, nil
}

func (r *run[T]) start(from handover) (err error) {
	// Borrowing saves the factorization, and costs solves in refinement.
	const worthBorrowing = 20
	factorCost := r.plan.FactorFlops / max(r.plan.SolveFlops, 1)
	if r.borrowed = from.solver != nil && factorCost > worthBorrowing; r.borrowed {
		r.inUse = newton.Borrow(from.solver, r.ops)
	} else if r.inUse, err = r.ownSolver(); err != nil {
		return err
	}
	r.m = ipm.New(&r.form.Problem, r.arithmetic.like, r.inUse, ipm.Config{Homogeneous: r.homogeneous, FactorCost: factorCost})
	switch {
	case from.point != nil:
		r.m.StartAt(from.point)
	case r.WarmPrimal != nil && !r.feasibility:
		r.m.StartNear(r.form.Enter(r.reduction.Project(r.WarmPrimal, r.WarmDual)))
	default:
		err = r.numerical(r.m.Start(r.ctx))
	}
	r.copyIterate()
	r.trusted, r.beforeTrusted, r.previous = r.latest, r.latest, r.latest
	r.watch = newWatch(r.m.Progress, vec.PrecisionDigits(r.ops.Precision()))
	r.nextRay, r.nextFace = r.firstRayDigits(), math.Inf(-1)
	return err
}

// loop iterates until there is a verdict, a stall or a limit, and says which.
func (r *run[T]) loop() error {
	for {
		r.keepIfBest()
		if r.tryRay() || r.hasWaited() {
			return errSettled
		}
		err := r.predictAndTryFace()
		if !errors.Is(err, errSettled) && r.ctx.Err() == nil {
			r.tryInterior()
		}
		if err != nil {
			return err
		}
		r.previous = r.latest
		if err := r.m.Step(r.ctx); err != nil {
			return r.numerical(err)
		}
		r.report()
		if err := r.review(); err != nil {
			return err
		}
	}
}

func (r *run[T]) predictAndTryFace() error {
	if r.MaxIterations > 0 && r.iterations >= r.MaxIterations {
		return errIterationLimit
	}
	if err := r.m.Predict(r.ctx); err != nil {
		return r.numerical(err)
	}
	return r.tryLimit()
}

// copyIterate sets latest, in storage that holds nothing still wanted.
func (r *run[T]) copyIterate() {
	wanted := []*ipm.Point[T]{r.trusted, r.beforeTrusted, r.previous, r.best}
	free := slices.IndexFunc(r.copies, func(p *ipm.Point[T]) bool { return !slices.Contains(wanted, p) })
	if free < 0 {
		free, r.copies = len(r.copies), append(r.copies, r.form.NewPoint())
	}
	r.latest = r.copies[free]
	r.latest.Set(r.m.Point)
}

// keepIfBest remembers the iterate if it is the search's best so far.
func (r *run[T]) keepIfBest() {
	if digits := r.m.Progress.Digits(); digits > r.bestDigits {
		r.best, r.bestRung, r.bestDigits = r.latest, r.level, digits
	}
}

// numerical turns a breakdown into a stall, and passes on any other error.
func (r *run[T]) numerical(err error) error {
	var tooLarge *kkt.MemoryError
	if err == nil || r.ctx.Err() != nil || errors.As(err, &tooLarge) {
		return err
	}
	if customSolver[T](r.job) != nil && !errors.Is(err, ipm.ErrBreakdown) {
		return fmt.Errorf("kkt back end: %w", err)
	}
	return errStalled
}

func (r *run[T]) report() {
	r.iterations++
	r.clock.countIteration()
	if r.OnIteration != nil {
		progress := r.m.Progress
		progress.Objective, progress.DualObjective = r.layout.Objective(progress.Objective), r.layout.Objective(progress.DualObjective)
		r.OnIteration(r.arithmetic.Name(), progress)
	}
}

// review decides after a step whether to go on as before.
func (r *run[T]) review() (err error) {
	if r.borrowed && r.m.Progress.Margin < affectedMargin {
		if r.inUse, err = r.ownSolver(); err != nil {
			return err
		}
		r.borrowed = false
		r.m.Use(r.inUse)
		r.m.StartAt(r.previous.Carry(r.ops))
		r.copyIterate()
		return nil
	}
	r.watch.observe(r.m.Progress)
	if r.watch.trustworthy {
		r.beforeTrusted = r.trusted // first, so that the copy can take the old one's storage
	}
	if r.copyIterate(); r.watch.trustworthy {
		r.trusted = r.latest
	}
	switch {
	case !r.homogeneous && r.watch.diverging():
		return errDiverged
	case r.watch.stalled(r.above(r.arithmetic) == nil):
		return errStalled
	}
	return nil
}
