package ladder

import (
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/linalg/newton"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/solve/face"
	"github.com/xprec/xprec/internal/solve/standard"
	"github.com/xprec/xprec/ipm"
	"github.com/xprec/xprec/kkt"
)

// rung is a search's work in one arithmetic.
type rung interface {
	// iterate runs the interior-point method until it stalls. Its error is
	// errSettled once the search has its verdict.
	iterate(from handover) (handover, error)
	// finish projects a guess onto its face, with the factorization that a rung holds.
	finish(a attempt) finished
	// bestIterate returns the best iterate that the rung has seen, checked.
	bestIterate() *Answer
	// judgeIterate checks a point of the standard form.
	judgeIterate(x, y vec.Vector) *Answer
}

// handover is what a stalled rung gives to the next.
type handover struct {
	// point is the last iterate that can be trusted, or nil to start afresh.
	point *ipm.Carried
	// solver is the rung's own, if it was still accurate.
	solver newton.Lender
	// reached measures how far the rung got, in digits.
	reached float64
}

// level is the rung of T.
type level[T arith.Field[T]] struct {
	*search
	arithmetic *arithmetic[T]
	ops        vec.Ops[T]
	form       *standard.Form[T]
	solver     newton.Solver[T] // nil until needed
	best       *ipm.Point[T]
}

func (a *arithmetic[T]) open(s *search) rung {
	ops := vec.For(a.like)
	return &level[T]{search: s, arithmetic: a, ops: ops, form: standard.Round(s.layout, ops)}
}

// ownSolver opens the level's solver, unless its factor would not fit.
func (l *level[T]) ownSolver() (newton.Solver[T], error) {
	if l.solver != nil {
		return l.solver, nil
	}
	like := l.arithmetic.like
	if open := customSolver[T](l.job); open != nil {
		solver, err := open(l.form.A, like)
		l.solver = solver
		return solver, err
	}
	if needed := newton.Bytes(l.plan, like); needed > l.MaxMemory {
		return nil, &kkt.MemoryError{Needed: needed, Allowed: l.MaxMemory}
	}
	l.solver = newton.Open(l.plan, l.form.A, like)
	return l.solver, nil
}

func (l *level[T]) lend(solver newton.Solver[T]) newton.Lender {
	return newton.Lend(solver, l.ops, len(l.form.B), len(l.form.C))
}

// judge unscales, postsolves and checks a point or a ray of the standard form.
func (l *level[T]) judge(kind face.Kind, x, y []T) *Answer {
	switch kind {
	case face.DualRay:
		return judgeRay(l.job, l.ops, kind, l.form.DualRay(y))
	case face.PrimalRay:
		return judgeRay(l.job, l.ops, kind, l.form.PrimalRay(x))
	}
	return judgePoint(l.search, l.ops, l.form.Primal(x), l.form.Dual(y))
}

func (l *level[T]) bestIterate() *Answer {
	if l.best == nil {
		l.best = l.form.NewPoint()
	}
	x, y := vec.Wrap(l.ops, l.form.X(l.best.Primal)), vec.Wrap(l.ops, l.best.Y)
	// Whoever interrupts a solve is waiting, and a rough iterate needs no slow arithmetic.
	if l.ops.Precision() > doubleBits && !l.wideData && l.bestDigits < vec.PrecisionDigits(doubleBits)/2 {
		return l.level(l.builtInOf(doubleBits)).judgeIterate(x, y)
	}
	return l.judgeIterate(x, y)
}

func (l *level[T]) judgeIterate(x, y vec.Vector) *Answer {
	return l.judge(face.Optimum, vec.Loaded(l.ops, x), vec.Loaded(l.ops, y))
}
