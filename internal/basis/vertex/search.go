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

	restarted bool
}

// SlackBasis returns the basis of all the rows.
func SlackBasis(p *problem.Problem) []simplex.Status {
	return slices.Concat(make([]simplex.Status, p.Columns), slices.Repeat([]simplex.Status{simplex.Basic}, p.Rows))
}

// Found is what the simplex method ended with in one arithmetic. It holds only to
// that arithmetic's tolerances, and has a Point only until the search goes on.
type Found struct {
	Result      simplex.Result
	Basis       []simplex.Status
	Certificate simplex.Certificate
	Rung        ladder.Rung
	// Bits is the precision in which the basic solution should be seen.
	Bits int

	problem *problem.Problem
	solver  solver
	// point is the latest basic solution computed, in pointRung.
	point     Point
	pointRung ladder.Rung
	// zoomed reports that the solver has a magnified problem in place of the true one.
	zoomed bool
}

// Follow gives f's solver an edited problem with the same matrix, for a search to resume.
func (f *Found) Follow(p *problem.Problem) {
	for _, j := range p.Changed(f.problem) {
		f.solver.Load(p, j)
	}
	f.problem, f.pointRung = p, ladder.Rung{}
}

// IsHeadway reports a result, or a solution beyond the rung's range. Either shows
// that the simplex method suits the problem.
func (f *Found) IsHeadway() bool { return f.Result != simplex.Stalled || f.solver.OutOfRange() }

// solver is a simplex.Solver of any number type.
type solver interface {
	simplex.Factored
	Crossover(meter work.Meter, values, reducedCosts vec.Vector) error
	SetBasis([]simplex.Status)
	Load(p *problem.Problem, j int)
	Solve(work.Meter) (simplex.Result, error)
	Steps() int
	OutOfRange() bool
	Certificate() simplex.Certificate
}

// Same reports whether f ended as other did, which may be nil.
func (f *Found) Same(other *Found) bool {
	return other != nil && f.Result == other.Result && f.Certificate == other.Certificate && slices.Equal(f.Basis, other.Basis)
}

// isDeadEnd reports, of a result that was rejected, whether it is a ray that even big
// floats take as it is. The way out is then so long that another start is quicker.
func (f *Found) isDeadEnd() bool {
	return (f.Result == simplex.Infeasible || f.Result == simplex.Unbounded) && f.Rung.Bits() > ladder.DoubleBits && f.solver.Steps() == 0
}

// Bases yields how each rung ends, even if that is a stall. An error, one of the meter, is the last thing yielded.
func (s *Search) Bases(meter work.Meter) iter.Seq2[*Found, error] {
	return func(yield func(*Found, error) bool) {
		basis, first := s.Basis, s.Ladder.AtLeast(0)
		if s.StartBits > ladder.DoubleBits { // no hardware type has a chance
			first = s.Ladder.AtLeast(s.StartBits)
		}
		if s.Resume != nil {
			basis, first = s.Resume.solver.Basis(), s.Resume.Rung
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
	return s.found(result, rung, solver, rung.Bits()+ladder.Float64Bits), meter.Context().Err()
}

// start returns the solver that is to be resumed, or else a new one at basis, or
// without that at the search's point.
func (s *Search) start(meter work.Meter, rung ladder.Rung, basis []simplex.Status) (solver, error) {
	resumed := s.Resume
	if s.Resume = nil; resumed != nil && !resumed.zoomed {
		return resumed.solver, nil
	}
	const setUp = 30 // operations for each entry, to round and scale it
	if err := meter.Spend(setUp * len(s.Problem.Index)); err != nil {
		return nil, err
	}
	solver := open(rung, opening{s.Problem, s.mostSteps(rung), s.LostBits})
	if basis != nil {
		solver.SetBasis(basis)
	} else if s.Values != nil {
		defer s.Ledger.Log("crossed over", slog.Int("bits", rung.Bits()))
		return solver, solver.Crossover(meter, s.Values, s.ReducedCosts)
	}
	return solver, nil
}

func (s *Search) found(result simplex.Result, rung ladder.Rung, solver solver, bits int) *Found {
	return &Found{Result: result, Basis: slices.Clone(solver.Basis()), Certificate: solver.Certificate(), Rung: rung, Bits: bits, problem: s.Problem, solver: solver}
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

type opening struct {
	problem            *problem.Problem
	maxSteps, lostBits int
}

// open is not inlined, so that no importer compiles the simplex method again.
//
//go:noinline
func open(rung ladder.Rung, o opening) solver {
	return ladder.Dispatch(rung, o, openIn, openIn, openIn, openIn)
}

func openIn[T arith.Field[T]](like T, o opening) solver {
	s := simplex.FromProblem(o.problem, like)
	if o.maxSteps > 0 {
		s.MaxSteps = o.maxSteps
	}
	const margin = 24 // between the tolerance and the rounding errors
	if o.lostBits > 0 {
		s.ToleranceBits = min(s.ToleranceBits, max(like.Precision()-o.lostBits-margin, margin))
	}
	return s
}
