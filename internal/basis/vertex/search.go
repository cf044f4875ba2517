// Package vertex takes an interior solution to a basis, and the basis to a
// verified vertex or to a proof in fractions.
//
// It crosses over in the cheapest arithmetic. As long as the basis then fails its
// check, the simplex method goes on from it in the next higher precision.
package vertex

import (
	"context"
	"errors"
	"log/slog"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/solve/ladder"
)

// ErrNotFound says that no precision allowed gave a basis that passes.
var ErrNotFound = errors.New("vertex: no basis passes the check")

const (
	float64Bits   = 53
	doubleBits    = 106
	firstWideBits = 256
	mostBits      = 1<<16 - 1
)

// Search describes where to look for a basis.
type Search struct {
	// Problem has no crossed bounds.
	Problem *problem.Problem
	// Values and ReducedCosts, of columns and then rows and for a minimization,
	// are the point to start from. With nil the search starts from nothing.
	Values, ReducedCosts vec.Vector
	// StartBits is the precision of the iterations that found that point.
	StartBits int
	// DualRay takes their place if the problem appears to be infeasible.
	DualRay vec.Vector
	// Top caps the precision; nil is no cap. With Pure it is the only one used.
	Top  Arithmetic
	Pure bool
	// Log is told of each phase.
	Log func(ctx context.Context, phase string, attrs ...slog.Attr)

	wideData bool
}

// Arithmetic is a number type at one precision, for code that is not generic.
type Arithmetic interface {
	bits() int
	open(p *problem.Problem, maxSteps int) solver
	refine(ctx context.Context, f simplex.Factored, p *problem.Problem) point
	judge(p *problem.Problem, at point, bits int) *report
}

// solver is a simplex.Solver of any number type.
type solver interface {
	simplex.Factored
	Crossover(ctx context.Context, values, reducedCosts vec.Vector) error
	SetBasis([]simplex.Status)
	Solve(context.Context) (simplex.Result, error)
	Steps() int
	Certificate() simplex.Certificate
}

// Of returns the arithmetic of like.
func Of[T arith.Field[T]](like T) Arithmetic { return arithmetic[T]{like} }

type arithmetic[T arith.Field[T]] struct{ like T }

func (a arithmetic[T]) bits() int { return a.like.Precision() }

func (a arithmetic[T]) open(p *problem.Problem, maxSteps int) solver {
	s := simplex.FromProblem(p, a.like)
	if maxSteps > 0 {
		s.MaxSteps = maxSteps
	}
	return s
}

// builtIn returns the cheapest arithmetic that has so many bits and suits the data.
func (s *Search) builtIn(bits int) Arithmetic {
	switch {
	case s.wideData || bits > doubleBits:
		return Of(bigfloat.Zero(min(max(bits, 128), mostBits)))
	case bits > float64Bits:
		return Of(double.Float{})
	}
	return Of(f64.Float(0))
}

// atLeast is builtIn under the cap.
func (s *Search) atLeast(bits int) Arithmetic {
	if a := s.builtIn(bits); s.Top == nil || !s.Pure && a.bits() < s.Top.bits() {
		return a
	}
	return s.Top
}

// above returns the arithmetic after a, or nil.
func (s *Search) above(a Arithmetic) Arithmetic {
	bits := max(firstWideBits, 2*a.bits())
	if a.bits() < doubleBits {
		bits = doubleBits
	}
	if next := s.atLeast(bits); next.bits() > a.bits() {
		return next
	}
	return nil
}

// climb offers the verdict of each precision in turn, until accept returns
// anything but ErrNotFound.
func (s *Search) climb(ctx context.Context, accept func(Arithmetic, solver, simplex.Result) error) error {
	s.wideData = ladder.HasWideData(s.Problem)
	var basis []simplex.Status
	for a := s.atLeast(0); a != nil; {
		if err := ctx.Err(); err != nil {
			return err
		}
		solver, result, err := s.pivot(ctx, a, basis)
		if err != nil {
			return err
		}
		s.Log(ctx, "simplex", slog.Int("bits", a.bits()), slog.Int("steps", solver.Steps()), slog.String("result", result.String()))
		basis = solver.Basis()
		if result != simplex.Stalled {
			if err := accept(a, solver, result); !errors.Is(err, ErrNotFound) {
				return err
			}
		}
		// Where rounding errors have led the basis astray, the interior point is the better start.
		if wider := s.atLeast(s.StartBits); s.Values != nil && wider.bits() > a.bits() {
			a, basis = wider, nil
			continue
		}
		if s.Values != nil && result == simplex.Stalled && a.bits() <= doubleBits {
			basis = nil
		}
		a = s.above(a)
	}
	return ErrNotFound
}

// pivot runs the simplex method from basis, or without one from the search's start.
func (s *Search) pivot(ctx context.Context, a Arithmetic, basis []simplex.Status) (solver, simplex.Result, error) {
	maxSteps := 0
	if s.Values != nil && a.bits() <= float64Bits && s.above(a) != nil {
		// An optimal start that takes many steps needs more precision, the more
		// likely so if the interior solution did.
		if maxSteps = 1000 + 2*s.Problem.Rows; s.StartBits > float64Bits {
			maxSteps /= 16
		}
	}
	solver := a.open(s.Problem, maxSteps)
	if basis != nil {
		solver.SetBasis(basis)
	} else if s.Values != nil {
		if err := solver.Crossover(ctx, s.Values, s.ReducedCosts); err != nil {
			return nil, simplex.Stalled, err
		}
		s.Log(ctx, "crossed over", slog.Int("bits", a.bits()))
	}
	result, err := solver.Solve(ctx)
	return solver, result, err
}
