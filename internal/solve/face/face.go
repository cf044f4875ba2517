// Package face finishes an interior-point run. Once it is clear which variables
// end on a bound, the optimum satisfies linear equations. Refining those with one
// factorization, which may be of a lower precision, gives any number of digits
// for the price of solves. It also tests the guess: on a wrong face the equations
// have no solution, or theirs has a wrong sign.
package face

import (
	"context"
	"math"
	"slices"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/ipm"
	"github.com/xprec/xprec/kkt"
	"github.com/xprec/xprec/sparse"
)

// Kind is what a face holds.
type Kind int

const (
	Optimum   Kind = iota
	PrimalRay      // x with Ax = 0
	DualRay        // y with Aᵀy ≤ 0
)

// Guess is a face, with a point near it.
type Guess struct {
	Kind Kind
	X, Y vec.Vector
	// Vanishes tells for each complementary pair whether it is the primal variable that is 0.
	Vanishes []bool
}

// Projection moves a point onto a face. A variable is inner if the face does not hold it on a bound.
type Projection[T arith.Field[T]] struct {
	X, Y []T
	// Digits measures the largest relative residual or sign violation, after Refine.
	Digits float64

	*ipm.Problem[T] // with zeros for the data that a ray ignores
	source          *ipm.Problem[T]
	kind            Kind
	ops             vec.Ops[T]
	matrix          kkt.Multiplier[T]
	threads         int
	one             T

	inner   []T // 1 for an inner variable, else 0
	side    []T // 1 for a variable held at 0, −1 at its upper bound, else 0
	freeRow []T // 0 for a row whose multiplier is 0 because its slack is inner, else 1
}

// New puts the guess's outer variables on their bounds, at the precision of like.
func New[T arith.Field[T]](p *ipm.Problem[T], like T, threads int, g Guess) *Projection[T] {
	ops, n := vec.For(like), len(p.C)
	f := &Projection[T]{
		X: vec.Loaded(ops, g.X), Y: vec.Loaded(ops, g.Y),
		Problem: p, source: p, kind: g.Kind, ops: ops, matrix: sparse.NewOperator(p.A, like, threads), threads: threads, one: ops.FromFloat64(1),
		inner: make([]T, n), side: make([]T, n), freeRow: make([]T, len(p.B)),
	}
	if g.Kind != Optimum {
		f.Problem = &ipm.Problem[T]{A: p.A, B: make([]T, len(p.B)), C: make([]T, n), U: p.U, Signed: p.Signed}
		f.normalize(f.X)
		f.normalize(f.Y)
	}
	vec.Fill(f.freeRow, f.one)
	if g.Vanishes != nil {
		for j := range n {
			f.place(j, g.Vanishes)
		}
	}
	return f
}

func (f *Projection[T]) normalize(ray []T) {
	if size := f.ops.Log2(f.ops.MaxAbs(ray)); !math.IsInf(size, 0) && !math.IsNaN(size) {
		f.ops.Scale(ray, f.ops.Ldexp(f.one, -int(size)), ray)
	}
}

func (f *Projection[T]) place(j int, vanishes []bool) {
	var zero T
	boxed := len(f.U)
	atLower, atUpper := j < f.Signed && vanishes[boxed+j], j < boxed && vanishes[j]
	switch {
	case j < boxed && f.kind != Optimum: // cannot move along a ray, and its multipliers absorb anything
		f.X[j] = zero
	case atUpper && (!atLower || f.X[j].Add(f.X[j]).Cmp(f.U[j]) > 0):
		f.X[j], f.side[j] = f.U[j], f.one.Neg()
	case atLower:
		f.X[j], f.side[j] = zero, f.one
	default:
		f.inner[j] = f.one
		if first := f.A.Start[j]; f.A.Start[j+1] == first+1 && f.ops.Sign(f.C[j]) == 0 {
			f.Y[f.A.Index[first]], f.freeRow[f.A.Index[first]] = zero, zero
		}
	}
}

// Factor has solver factor the face's own equations, with outer variables
// weighted by floor. An inner one weighs less when it is near a bound, but at
// least by the root of floor.
func (f *Projection[T]) Factor(ctx context.Context, solver kkt.Solver[T], floor T) error {
	ops, boxed := f.ops, len(f.U)
	d, r := make([]T, len(f.C)), make([]T, len(f.B))
	ops.Sub(d[:boxed], f.U, f.X)
	ops.Quo(d[:boxed], d, f.U)
	vec.Fill(d[boxed:], f.one)
	ops.Mul(d[:f.Signed], d, f.X)
	ops.Clamp(d, d, floor.Sqrt().Sqrt(), f.one)
	ops.Mul(d, d, f.inner)
	ops.Shift(d, floor, d)
	ops.Quo(d, slices.Repeat([]T{f.one}, len(d)), d)
	vec.Fill(r, floor)
	return solver.Factor(ctx, d, r)
}

// Outcome is how a refinement ended.
type Outcome int

const (
	// Reached means that the point is on the face, with the right signs.
	Reached Outcome = iota
	// Stuck means that the factorization is too poor to tell whether the equations have a solution.
	Stuck
	// Inconsistent means that the residual fell quickly and then not at all.
	Inconsistent
	// WrongSign means that the solution found is outside the face.
	WrongSign
)

func (o Outcome) String() string {
	return [...]string{"reached", "stuck", "inconsistent", "wrong sign"}[o]
}

// Refine tries to bring the relative residuals to so many digits, or as near as
// the precision allows. The solver holds a factorization in which inner
// variables weigh far more than outer ones. It gives up at the first fault,
// unless f.Digits is still tolerable then.
func (f *Projection[T]) Refine(ctx context.Context, solver kkt.Solver[T], digits, tolerable float64) Outcome {
	available := vec.PrecisionDigits(f.ops.Precision())
	goal, enough := min(digits, available-1), min(digits, available-max(2.5, available/10))
	outcome := Reached
	f.Digits = math.Inf(1)
	goesOn := func(e *equations[T]) bool {
		residual := make([]T, len(e.weight))
		reached, converged := e.refine(ctx, f.ops, residual, goal)
		if f.Digits = min(f.Digits, reached); outcome == Reached && reached < enough {
			if outcome = Stuck; converged {
				outcome = Inconsistent
			}
		}
		if outcome != Reached && f.Digits < tolerable {
			return false
		}
		if f.Digits = min(f.Digits, e.signs(residual)); outcome == Reached && f.Digits < enough-1 {
			outcome = WrongSign
		}
		return outcome == Reached || f.Digits >= tolerable
	}
	primalPasses := f.kind == DualRay || goesOn(f.primalEquations(solver))
	if primalPasses && f.kind != PrimalRay {
		goesOn(f.dualEquations(solver))
	}
	return outcome
}

// Denoised returns X and Y with 0 for what the refinement cannot tell from it. A
// proof is far cheaper if it may take those for exact zeros.
func (f *Projection[T]) Denoised() (x, y []T) {
	const amplification = 4 // digits by which an unknown's error may exceed the residuals
	noise := vec.FromDigits(f.ops, min(f.Digits, vec.PrecisionDigits(f.ops.Precision()))-amplification)
	without := func(v []T) []T {
		var zero T
		v = slices.Clone(v)
		for k, value := range v {
			if value.Cmp(noise) < 0 && value.Neg().Cmp(noise) < 0 {
				v[k] = zero
			}
		}
		return v
	}
	return without(f.X), without(f.Y)
}

// RayDigits returns the digits of a projected ray's error per unit of gain, with
// the data that make the gain scaled to 1 or less. Otherwise large costs alone
// would make any point look like a ray.
func (f *Projection[T]) RayDigits() float64 {
	ops, data, gain := f.ops, f.source.C, f.ops.Dot(f.source.C, f.X).Neg()
	if f.kind == DualRay {
		var zero T
		slopes := f.reducedCosts(make([]T, len(f.C)))[:len(f.U)]
		ops.Clamp(slopes, slopes, ops.MaxAbs(slopes).Mul(ops.FromFloat64(-2)), zero)
		data, gain = f.source.B, ops.Dot(f.source.B, f.Y).Add(ops.Dot(f.U, slopes))
	}
	if ops.Sign(gain) <= 0 {
		return math.Inf(-1)
	}
	return min(f.Digits, vec.PrecisionDigits(ops.Precision())) - vec.Digits(ops, gain) + min(normDigits(ops, data), 0)
}

// Digits returns the least digits of the relative primal and dual residuals of an interior point.
func Digits[T arith.Field[T]](p *ipm.Problem[T], like T, threads int, point *ipm.Point[T]) float64 {
	ops := vec.For(like)
	f := New(p, like, threads, Guess{X: vec.Wrap(ops, p.X(point.Primal)), Y: vec.Wrap(ops, point.Y)})
	primal, dual := f.primalResidual(make([]T, len(f.B))), f.reducedCosts(make([]T, len(f.C)))
	ops.Sub(dual[:p.Signed], dual, point.Dual[len(p.U):])
	ops.Add(dual[:len(p.U)], dual, point.Dual)
	ops.Mul(primal, primal, f.rowWeights())
	ops.Mul(dual, dual, f.columnWeights())
	return min(normDigits(ops, primal), normDigits(ops, dual), f.boundDigits())
}

func normDigits[T any](ops vec.Ops[T], x []T) float64 { return vec.Digits(ops, ops.MaxAbs(x)) }
