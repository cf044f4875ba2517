// Package vertex looks for a basis: by crossover from an interior point, from an
// earlier basis, or from nothing.
//
// It starts in the cheapest arithmetic. For as long as the caller finds fault with
// the result, the simplex method goes on from it in the next higher precision.
package vertex

import (
	"iter"
	"log/slog"
	"slices"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/work"
)

// Search describes where to look for a basis.
type Search struct {
	// Problem has no crossed bounds.
	Problem *problem.Problem
	// Resume is an earlier result for the problem, or one that has followed its edits.
	// The search goes on with its factors, in its precision.
	Resume *Found
	// Without that, Basis is the one to start from. Without either, Values and ReducedCosts are the
	// point to start from: of columns and then rows, and for a minimization.
	Basis                []simplex.Status
	Values, ReducedCosts vec.Vector
	// StartBits is the precision of the iterations that found that point.
	StartBits int
	// LostBits, if known, is how many of any precision the optimal basis's condition takes.
	LostBits int
	Ladder   ladder.Ladder
	// Ledger is told of each phase and its pivots.
	Ledger *work.Ledger

	// leastBits is that of [Found], for the solver in use.
	leastBits int
	restarted bool
}

// SlackBasis returns the basis of all the rows.
func SlackBasis(p *problem.Problem) []simplex.Status {
	return slices.Concat(make([]simplex.Status, p.Columns), slices.Repeat([]simplex.Status{simplex.Basic}, p.Rows))
}

// solver is a simplex.Solver of any number type.
type solver interface {
	simplex.Factored
	Crossover(meter work.Meter, values, reducedCosts vec.Vector) error
	SetBasis([]simplex.Status)
	Fit(work.Meter) (_ simplex.Fit, lostBits int, _ error)
	Load(p *problem.Problem, j int)
	Follow(p *problem.Problem, origin []int32)
	Unzoom(p *problem.Problem)
	Solve(work.Meter) (simplex.Result, error)
	Limit(steps, lostBits int)
	Steps() int
	OutOfRange() bool
	Certificate() simplex.Certificate
}

// Bases yields how each rung ends, even if that is a stall. An error, one of the meter, is the last thing yielded.
func (s *Search) Bases(meter work.Meter) iter.Seq2[*Found, error] {
	return func(yield func(*Found, error) bool) {
		basis, first := s.Basis, s.Ladder.AtLeast(0)
		if s.StartBits > ladder.DoubleBits { // no hardware type has a chance
			first = s.Ladder.AtLeast(s.StartBits)
		}
		if s.Resume != nil {
			first, s.LostBits, s.leastBits = s.Resume.Rung, s.Resume.lostBits, s.Resume.leastBits
		}
		for rung, more := first, true; more; {
			found, err := s.pivot(meter.Priced(rung.Price()), rung, basis)
			if err != nil {
				yield(nil, err)
				return
			}
			if !yield(found, nil) {
				return
			}
			for closer, err := range s.closer(meter, found) {
				if !yield(closer, err) || err != nil {
					return
				}
			}
			rung, basis, more = s.after(found)
			s.leastBits = 0
		}
	}
}

// after returns the rung to go on in, if there is one, and the basis to start from.
// That is nil where rounding errors have led it astray, and the search's point is the better start.
func (s *Search) after(found *Found) (rung ladder.Rung, basis []simplex.Status, more bool) {
	stalled, wider := found.Result == simplex.Stalled, s.Ladder.AtLeast(s.StartBits)
	rung, more = s.Ladder.Above(found.Rung)
	switch {
	case stalled && found.solver.OutOfRange() && rung.Bits() == ladder.DoubleBits: // which has no more range
		rung, more = s.Ladder.Above(rung)
	case found.isDeadEnd() && !s.restarted:
		s.restarted = true
		return found.Rung, SlackBasis(s.Problem), true
	case s.Values == nil:
	case wider.Bits() > found.Rung.Bits():
		return wider, nil, true
	case stalled && found.solver.Steps() == s.mostSteps(found.Rung):
		return rung, nil, more
	}
	return rung, found.solver.Basis(), more
}

// pivot runs the simplex method in a rung.
func (s *Search) pivot(meter work.Meter, rung ladder.Rung, basis []simplex.Status) (*Found, error) {
	s.Ledger.Enter(rung.Name())
	solver, err := s.start(meter, rung, basis)
	if err != nil {
		return nil, err
	}
	result, err := solver.Solve(meter)
	if s.Ledger.CountPivots(solver.Steps()); err != nil {
		return nil, err
	}
	s.Ledger.Log("simplex", slog.Int("bits", rung.Bits()), slog.Int("steps", solver.Steps()), slog.String("result", result.String()))
	bits := rung.Bits()
	if s.leastBits == 0 || bits <= ladder.DoubleBits { // else its noise is known to be below its tolerances
		bits += ladder.Float64Bits
	}
	return s.found(result, rung, solver, bits), meter.Context().Err()
}

// start returns the solver that is to be resumed, or else a new one at basis, or
// without that at the search's point.
func (s *Search) start(meter work.Meter, rung ladder.Rung, basis []simplex.Status) (solver, error) {
	if resumed := s.Resume; resumed != nil {
		s.Resume = nil
		resumed.solver.Unzoom(s.Problem)
		resumed.solver.Limit(0, s.LostBits)
		return resumed.solver, nil
	}
	const setUp = 30 // operations for each entry, to round and scale it
	if err := meter.Spend(setUp * len(s.Problem.Index)); err != nil {
		return nil, err
	}
	solver := open(rung, s.Problem)
	if solver.Limit(s.mostSteps(rung), s.LostBits); basis != nil {
		solver.SetBasis(basis)
	} else if s.Values != nil {
		defer s.Ledger.Log("crossed over", slog.Int("bits", rung.Bits()))
		return solver, solver.Crossover(meter, s.Values, s.ReducedCosts)
	}
	return solver, nil
}

func (s *Search) found(result simplex.Result, rung ladder.Rung, solver solver, bits int) *Found {
	return &Found{
		Result: result, Basis: slices.Clone(solver.Basis()), Certificate: solver.Certificate(), Rung: rung, Bits: bits,
		problem: s.Problem, solver: solver, lostBits: s.LostBits, leastBits: s.leastBits,
	}
}

// mostSteps limits float64, or is 0 for the solver's own limit. An optimal start
// that takes many steps needs more precision, the more likely so if its iteration did.
func (s *Search) mostSteps(rung ladder.Rung) int {
	if _, more := s.Ladder.Above(rung); s.Values == nil || rung.Bits() > ladder.Float64Bits || !more {
		return 0
	}
	if s.StartBits > ladder.Float64Bits {
		return (1000 + 2*s.Problem.Rows) / 4
	}
	return 1000 + 2*s.Problem.Rows
}

// open is not inlined, so that no importer compiles the simplex method again.
//
//go:noinline
func open(rung ladder.Rung, p *problem.Problem) solver {
	return ladder.Dispatch(rung, p, openIn, openIn, openIn, openIn)
}

func openIn[T arith.Field[T]](like T, p *problem.Problem) solver { return simplex.FromProblem(p, like) }
