package ipm

import (
	"context"
	"errors"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/linalg/batch"
	"github.com/xprec/xprec/internal/linalg/newton"
	"github.com/xprec/xprec/internal/number/vec"
)

// ErrBreakdown reports a direction that is not finite. The iterate is unchanged.
var ErrBreakdown = errors.New("ipm: the Newton direction is not finite")

// Config chooses a variant of the method.
type Config struct {
	// Homogeneous adds the self-dual embedding, whose iterates grow along a ray
	// if the problem has no optimum.
	Homogeneous bool
	// FactorCost is a factorization's flops over a solve's. The dearer it is, the
	// more centrality corrections are tried on it.
	FactorCost float64
}

// Method is one run of the iteration. Call one of the Start methods, then
// Predict and Step in turn.
type Method[T arith.Field[T]] struct {
	*Problem[T]
	Config
	// Point is the iterate, and Progress describes it.
	Point    *Point[T]
	Progress Progress

	ops    vec.Ops[T]
	solver newton.Solver[T]
	matrix newton.Multiplier[T]
	one    T
	pairs  int

	residual residuals[T]
	norms    norms[T]
	products []T // Primal ∘ Dual
	mu       T   // their mean
	leastMu  T   // over the run

	ratio []T // Dual / Primal
	d, r  []T // the Newton matrix's diagonals

	affine    *direction[T]
	direction *direction[T] // the one to take, with the corrections so far
	trial     *direction[T] // a correction
	blend     *direction[T] // a sum of the two, on trial
	embedding embedding[T]

	target  []T // the change in products that a direction is to make
	defect  residuals[T]
	careful bool // refine every solve, not only the last
	scratch []T
}

// New returns a method for p that computes at the precision of like.
func New[T arith.Field[T]](p *Problem[T], like T, solver newton.Solver[T], config Config) *Method[T] {
	ops, pairs := vec.For(like), len(p.U)+p.Signed
	m := &Method[T]{
		Problem: p, Config: config, Point: p.NewPoint(),
		ops: ops, one: ops.FromFloat64(1), pairs: pairs,
		residual: newResiduals(p), defect: newResiduals(p), norms: newNorms(p, ops),
		products: make([]T, pairs), ratio: make([]T, pairs), target: make([]T, pairs),
		d: make([]T, len(p.C)), r: make([]T, len(p.B)),
		affine: newDirection(p), direction: newDirection(p), trial: newDirection(p), blend: newDirection(p),
		scratch: make([]T, max(pairs, len(p.C), len(p.B), 1)),
	}
	m.Use(solver)
	return m
}

// Use changes the solver, from the next call of Predict.
func (m *Method[T]) Use(solver newton.Solver[T]) {
	m.solver, m.matrix = solver, Products(m.Problem, m.ops, solver)
}

// Products returns the quickest way at hand to multiply by p's matrix.
func Products[T any](p *Problem[T], ops vec.Ops[T], solver newton.Solver[T]) newton.Multiplier[T] {
	if own, ok := solver.(newton.Multiplier[T]); ok {
		return own
	}
	return products[T]{ops, p.A, batch.Split(&p.A.Pattern, p.Threads)}
}

// Predict begins an iteration: it factors the Newton matrix and finds the
// affine-scaling direction, which aims straight at the optimum.
func (m *Method[T]) Predict(ctx context.Context) error {
	m.setDiagonals()
	if err := m.solver.Factor(ctx, m.d, m.r); err != nil {
		return err
	}
	m.solveAffine()
	return ctx.Err()
}

// Step ends the iteration that Predict began, and moves the iterate.
func (m *Method[T]) Step(ctx context.Context) error {
	predicted := m.predictor()
	sigma := m.centring(predicted)
	m.correctMehrotra(predicted, sigma)
	m.correctGondzio(ctx, sigma)
	margin := m.refine(ctx)
	if err := ctx.Err(); err != nil {
		return err
	}
	if !m.finite(m.direction) {
		return ErrBreakdown
	}
	step := m.dampedStep(m.direction, sigma)
	m.move(m.direction, step)
	m.measure()
	m.Progress.Step, m.Progress.Margin = m.shorter(step), margin
	return nil
}

func (m *Method[T]) constant(f float64) T { return m.ops.FromFloat64(f) }

// scratchOf returns room for a vector, which any other method of m may overwrite.
func (m *Method[T]) scratchOf(n int) []T { return m.scratch[:n] }

// precision returns the digits of the arithmetic.
func (m *Method[T]) precision() float64 { return vec.PrecisionDigits(m.ops.Precision()) }
