package ipm

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/kkt"
	"github.com/xprec/xprec/sparse"
)

// ErrBreakdown reports a direction that is not finite. The iterate is unchanged.
var ErrBreakdown = errors.New("ipm: the Newton direction is not finite")

// Method is one run of the iteration. Call one of the Start methods, and then
// Measure and Step in turn, as [Solve] does. It is not safe for concurrent use.
type Method[T arith.Field[T]] struct {
	// Point is the iterate, and Progress describes it as of the last Measure.
	Point    *Point[T]
	Progress Progress

	p           *Problem[T]
	options     Options
	homogeneous bool
	ops         vec.Ops[T]
	solver      kkt.Solver[T]
	matrix      kkt.Multiplier[T]
	one         T
	pairs       int

	residual residuals[T]
	norms    norms[T]
	mu       T // the mean of Primal ∘ Dual
	leastMu  T // over the run

	ratio []T // Dual / Primal
	d, r  []T // the Newton matrix's diagonals

	affine    *direction[T]
	direction *direction[T] // the one to take, with the corrections so far
	trial     *direction[T] // a correction
	blend     *direction[T] // a sum of the two, on trial
	embedding embedding[T]
	sigma     float64 // the centring of direction, in digits
	margin    float64 // and its Progress.Margin

	target  []T // the change in products that a direction is to make
	defect  residuals[T]
	careful bool // refine every solve, not only the last
	scratch []T
}

// New returns a method for p that computes at the precision of like. It keeps p,
// and does not change it. The error is the back end's, or wraps [ErrInvalid].
func New[T arith.Field[T]](ctx context.Context, p *Problem[T], like T, options *Options) (*Method[T], error) {
	options = cmp.Or(options, new(Options))
	if err := errors.Join(p.validate(), options.validate()); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrInvalid, err)
	}
	if like.Precision() == 0 {
		return nil, fmt.Errorf("%w: the number given has no precision", ErrInvalid)
	}
	ops, pairs := vec.For(like), len(p.U)+p.Signed
	m := &Method[T]{
		Point: p.NewPoint(), p: p, options: options.withDefaults(like.Precision(), vec.PrecisionDigits(like.Precision())),
		homogeneous: options.Algorithm != MPC, ops: ops, one: ops.FromFloat64(1), pairs: pairs,
		residual: newResiduals(p), defect: newResiduals(p), norms: newNorms(p, ops),
		ratio: make([]T, pairs), target: make([]T, pairs), d: make([]T, len(p.C)), r: make([]T, len(p.B)),
		affine: newDirection(p), direction: newDirection(p), trial: newDirection(p), blend: newDirection(p),
		scratch: make([]T, max(pairs, len(p.C), len(p.B), 1)),
	}
	solver, err := kkt.Open(ctx, options.KKT, p.A, like, m.options.Threads)
	if errors.Is(err, sparse.ErrInvalid) {
		return nil, fmt.Errorf("%w: %w", ErrInvalid, err)
	} else if err != nil {
		return nil, err
	}
	m.solver = solver
	if own, ok := solver.(kkt.Multiplier[T]); ok {
		m.matrix = own
	} else {
		m.matrix = sparse.NewOperator(p.A, like, m.options.Threads)
	}
	return m, nil
}

// Factor factors the regularized Newton matrix at the iterate.
func (m *Method[T]) Factor(ctx context.Context) error {
	m.setDiagonals()
	if err := m.solver.Factor(ctx, m.d, m.r); err != nil {
		return err
	}
	return ctx.Err()
}

// Predict finds the affine-scaling direction, which aims straight at the optimum.
// The result has τ held, is valid until the next call, and must not be changed.
func (m *Method[T]) Predict() *Point[T] {
	m.solveAffine()
	return m.affine.Point
}

// Correct turns the prediction into the direction to take: it adds Mehrotra's
// centring and second-order term and Gondzio's centrality corrections, and
// refines the sum against rounding. It stops early if ctx ends.
func (m *Method[T]) Correct(ctx context.Context) {
	predicted := m.predictor()
	m.sigma = m.centring(predicted)
	m.correctMehrotra(predicted, m.sigma)
	m.correctGondzio(ctx, m.sigma)
	m.margin = m.refine(ctx)
}

// Advance moves the iterate along the corrected direction, short of the boundary.
// With an error, that of ctx or [ErrBreakdown], it leaves the iterate as it is.
func (m *Method[T]) Advance(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if !m.finite(m.direction) {
		return ErrBreakdown
	}
	step := m.dampedStep(m.direction, m.sigma)
	m.move(m.direction, step)
	m.Progress.Iterations++
	m.Progress.Step, m.Progress.Margin = m.shorter(step), m.margin
	return nil
}

func (m *Method[T]) constant(f float64) T { return m.ops.FromFloat64(f) }

// scratchOf returns room for a vector, which any other method of m may overwrite.
func (m *Method[T]) scratchOf(n int) []T { return m.scratch[:n] }

// precision returns the digits of the arithmetic.
func (m *Method[T]) precision() float64 { return vec.PrecisionDigits(m.ops.Precision()) }
