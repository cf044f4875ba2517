package path

import (
	"fmt"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/linalg/newton"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/solve/face"
	"github.com/xprec/xprec/internal/solve/standard"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/ipm"
	"github.com/xprec/xprec/kkt"
)

// level is a path's data on one rung. It hides the rung's number type.
type level interface {
	// newRun prepares the interior-point method, which reports to a record.
	newRun(from handover, algorithm ipm.Algorithm, faces *faces, seen *record) runner
	// project moves a guess onto its face, with the factorization that some level holds.
	project(a attempt) (projected, error)
	// bestIterate returns the best iterate that the level has seen, or else the origin.
	bestIterate() (x, y vec.Vector)
	// checkIterate checks a point of the standard form.
	checkIterate(x, y vec.Vector) *Finding
}

// handover is where a run starts: what a stalled rung gives to the next.
type handover struct {
	// point is the last iterate that can be trusted, or nil to start afresh.
	point *carried
	// solver is the rung's own, if it was still accurate.
	solver lender
	// reached measures how far the rung got, in digits.
	reached float64
}

// carried is an ipm.Point with its type hidden.
type carried struct{ primal, dual, y, kappa vec.Vector }

// levelOf is the level of T.
type levelOf[T arith.Field[T]] struct {
	*setting
	rung   ladder.Rung
	like   T
	ops    vec.Ops[T]
	form   *standard.Form[T]
	solver kkt.Solver[T] // nil until needed
	// bestPoint is the best iterate, if this is the record's bestLevel.
	bestPoint *ipm.Point[T]
}

type opening struct {
	setting *setting
	rung    ladder.Rung
}

func openLevel[T arith.Field[T]](like T, o opening) level {
	ops := vec.For(like)
	return &levelOf[T]{setting: o.setting, rung: o.rung, like: like, ops: ops, form: standard.Round(o.setting.layout, ops)}
}

func (l *levelOf[T]) carry(p *ipm.Point[T]) *carried {
	return &carried{vec.Wrap(l.ops, p.Primal), vec.Wrap(l.ops, p.Dual), vec.Wrap(l.ops, p.Y), vec.Wrap(l.ops, []T{p.Kappa})}
}

func (l *levelOf[T]) receive(c *carried) *ipm.Point[T] {
	return &ipm.Point[T]{Primal: vec.View(l.ops, c.primal), Dual: vec.View(l.ops, c.dual), Y: vec.View(l.ops, c.y), Kappa: vec.View(l.ops, c.kappa)[0]}
}

// ownSolver opens the level's solver, unless its factor would not fit.
func (l *levelOf[T]) ownSolver() (kkt.Solver[T], error) {
	if l.solver != nil {
		return l.solver, nil
	}
	if open, _ := l.Backend.(kkt.Custom[T]); open != nil {
		solver, err := open(l.form.A, l.like)
		l.solver = solver
		return solver, err
	}
	if needed := newton.Bytes(l.plan, l.like); needed > l.MaxMemory {
		return nil, &kkt.MemoryError{Needed: needed, Allowed: l.MaxMemory}
	}
	l.solver = newton.Open(l.plan, l.form.A, l.like)
	return l.solver, nil
}

// fatal returns the error of a factorization if it must end the solve: that of
// the context, or of the user's back end. A built-in one fails only by overflow.
func (l *levelOf[T]) fatal(err error) error {
	switch open, _ := l.Backend.(kkt.Custom[T]); {
	case l.ctx.Err() != nil:
		return l.ctx.Err()
	case err != nil && open != nil:
		return fmt.Errorf("kkt back end: %w", err)
	}
	return nil
}

// candidate unscales a point or a ray of the standard form.
func (l *levelOf[T]) candidate(kind face.Kind, x, y []T) verdict.Candidate {
	c := verdict.Candidate{Claim: l.goal, Bits: l.ops.Precision()}
	switch kind {
	case face.DualRay:
		c.Claim, c.DualRay = verdict.Infeasibility, vec.Wrap(l.ops, l.form.DualRay(y))
	case face.PrimalRay:
		c.Claim, c.PrimalRay = verdict.Direction, vec.Wrap(l.ops, l.form.PrimalRay(x))
	default:
		c.Primal, c.Dual = vec.Wrap(l.ops, l.form.Primal(x)), vec.Wrap(l.ops, l.form.Dual(y))
	}
	return c
}

// checkScaled has a point or a ray of the standard form judged.
func (l *levelOf[T]) checkScaled(kind face.Kind, x, y []T) *Finding {
	// The data are near 1, so values this large leave float64 less than half its digits.
	const hugeExponent = ladder.Float64Bits / 2
	c := l.candidate(kind, x, y)
	found := &Finding{Verdict: l.Guide.Check(c, l.rung), Reduced: c}
	found.Huge = max(l.ops.Log2(l.ops.MaxAbs(x)), l.ops.Log2(l.ops.MaxAbs(y))) > hugeExponent
	return found
}

func (l *levelOf[T]) bestIterate() (x, y vec.Vector) {
	if l.bestPoint == nil {
		l.bestPoint = l.form.NewPoint()
	}
	return vec.Wrap(l.ops, l.form.X(l.bestPoint.Primal)), vec.Wrap(l.ops, l.bestPoint.Y)
}

func (l *levelOf[T]) checkIterate(x, y vec.Vector) *Finding {
	return l.checkScaled(face.Optimum, vec.View(l.ops, x), vec.View(l.ops, y))
}
