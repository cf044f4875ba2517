// Package ipm is the primal-dual interior-point method, for any number type and
// any solver of the Newton systems. It is the iteration that xprec.Solve runs.
//
// It follows Tanneau, Anjos and Lodi (2021): the regularized homogeneous
// self-dual method, with Mehrotra's and Gondzio's corrections. The iterate is
// rescaled to τ = 1 after each step, which makes the embedding an addition to
// the plain predictor-corrector method: one more solve and one more equation.
//
// Call [Solve], or write its loop yourself to see each iterate. The package
// neither presolves nor scales, and certifies nothing: its statuses only say that
// a tolerance was met in floating point. For a proved verdict, use xprec.Solve.
package ipm

import (
	"context"

	"github.com/xprec/xprec/arith"
)

// Solve iterates at the precision of like until a tolerance or the limit is met.
// If the context, the back end or [ErrBreakdown] stops it, it returns that error
// with the last iterate. Other errors wrap [ErrInvalid], and come with no result.
func Solve[T arith.Field[T]](ctx context.Context, p *Problem[T], like T, options *Options) (*Result[T], error) {
	m, err := New(ctx, p, like, options)
	if err != nil {
		return nil, err
	}
	if err := m.Start(ctx); err != nil { // Mehrotra's starting point
		return m.Result(), err
	}
	for m.Measure(); !m.Done(); m.Measure() { // residuals, μ, the stopping tests
		if err := m.Step(ctx, nil); err != nil {
			return m.Result(), err
		}
	}
	return m.Result(), nil
}

// Step takes one iteration. If proceed is not nil, it is shown the affine-scaling
// direction while the factorization is at hand, and can call the step off by
// returning false. Then, or with an error, the iterate stays as it is.
func (m *Method[T]) Step(ctx context.Context, proceed func(affine *Point[T]) bool) error {
	if err := m.Factor(ctx); err != nil { // the regularized Newton matrix
		return err
	}
	affine := m.Predict() // the affine-scaling direction
	if proceed != nil && !proceed(affine) {
		return nil
	}
	m.Correct(ctx)        // Mehrotra's correction, then Gondzio's
	return m.Advance(ctx) // a damped step
}

// Status says which test an iterate meets. None is a certificate.
type Status string

const (
	// Unfinished meets no test.
	Unfinished Status = "unfinished"
	// LooksOptimal meets the primal, dual and gap tolerances.
	LooksOptimal Status = "looks optimal"
	// LooksInfeasible has a Y that is a Farkas ray, to the infeasibility tolerance.
	LooksInfeasible Status = "looks infeasible"
	// LooksUnbounded has an X that is an improving ray, to that tolerance. The
	// problem may have no feasible point either.
	LooksUnbounded Status = "looks unbounded"
)

// Result is an iterate.
type Result[T any] struct {
	Status Status
	X, Y   []T
	// Objective is C·X + Offset.
	Objective T
	Progress  Progress
}

// Result returns a copy of the iterate, as of the last Measure.
func (m *Method[T]) Result() *Result[T] {
	x := m.p.X(m.Point.Primal)
	return &Result[T]{
		Status: m.status(), X: append([]T{}, x...), Y: append([]T{}, m.Point.Y...),
		Objective: m.ops.Dot(m.p.C, x).Add(m.p.Offset), Progress: m.Progress,
	}
}

// Done reports whether the iterate meets a test, or the iterations are used up.
func (m *Method[T]) Done() bool {
	return m.status() != Unfinished || m.Progress.Iterations >= m.options.MaxIterations
}

func (m *Method[T]) status() Status {
	switch p, o := &m.Progress, &m.options; {
	case p.Primal >= o.PrimalDigits && p.Dual >= o.DualDigits && p.Gap >= o.GapDigits:
		return LooksOptimal
	case p.DualRay >= o.InfeasibilityDigits:
		return LooksInfeasible
	case p.PrimalRay >= o.InfeasibilityDigits:
		return LooksUnbounded
	}
	return Unfinished
}
