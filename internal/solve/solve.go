// Package solve takes a problem from presolve to a verdict, doing each part in
// the cheapest arithmetic that still makes progress.
//
// It has a few ways to a candidate, which take turns. A session of package prove
// settles each candidate, and the first verdict ends the search.
package solve

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"

	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/prove"
	"github.com/xprec/xprec/internal/solve/path"
	"github.com/xprec/xprec/internal/solve/presolve"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/lp"
)

// Config is a request. Digits, ObjectiveDigits, MaxMemory and Threads must be set.
type Config struct {
	prove.Request
	path.Options
	Effort        prove.Effort
	Vertex, Exact bool
	NoPresolve    bool
	// Simplex starts with that method, and not along the path.
	Simplex bool
	Warm    Warm
	// Memory, if set, has followed the problem.
	Memory *Memory
}

// Warm is a guess at the solution: a point, a basis, both or neither.
type Warm struct {
	Primal, Dual []float64
	Basis        []simplex.Status // of the columns and then the rows
}

// Answer is a solution to the original problem, in whichever arithmetic found it.
type Answer struct {
	*verdict.Verdict
	// Crossed is what problem.Crossed gives.
	Crossed  int
	Warnings []string
}

// Solve solves p. When ctx ends it returns the best iterate, with the status
// lp.Interrupted. An error is a *kkt.MemoryError, or comes from a custom back end.
func Solve(ctx context.Context, p *problem.Problem, config Config) (*Answer, error) {
	if v, place := verdict.Crossed(p); v != nil {
		if config.Exact {
			v.Exact = new(verdict.Exact)
		}
		return &Answer{Verdict: v, Crossed: place}, nil
	}
	return newSearch(ctx, p, config).answer()
}

// way yields the candidates that it has in this round of a search.
type way func(*search) iter.Seq[prove.Candidate]

// run returns the first verdict that a candidate leads to, or nil.
func (s *search) run() (v *verdict.Verdict) {
	for s.best == nil && s.err == nil {
		for _, way := range []way{fromBasis, fromNothing, alongPath, byRebasing, byPivoting} { // the cheapest first
			for candidate := range way(s) {
				if v, s.objection = s.session.Settle(s.ctx, candidate); v != nil {
					return v
				}
			}
		}
	}
	return nil
}

// search is one call of Solve.
type search struct {
	Config
	policy
	ctx     context.Context
	session *prove.Session
	// objection is why the session rejected the latest candidate.
	objection error

	reduction *presolve.Reduction
	path      *path.Path
	// pause is why the path has stopped for now, and enclosed the last of its faces that an enclosure failed on.
	pause    path.Outcome
	enclosed *path.Finding
	// ray is an improving direction, once the path is looking for its feasible point.
	ray *path.Finding
	// spent estimates the operations of the paths that have ended, and highest is the most bits that any iterated in.
	spent   float64
	highest int
	rebased bool

	// best is set once the last path has ended, and err if the solve has failed.
	best     *path.Finding
	err      error
	warnings []string
}

func newSearch(ctx context.Context, p *problem.Problem, config Config) *search {
	if config.ZeroDigits = config.Digits; config.Effort == prove.NoProof {
		config.ZeroPlaces = verdict.ZeroPlaces
	}
	session := config.Memory.open(p, config.Request)
	config.Ladder = session.Ladder
	return &search{Config: config, policy: calibrated, ctx: ctx, session: session}
}

func (s *search) proves() bool { return s.Effort != prove.NoProof }

// answer runs the search, and turns its verdict into the kind of answer that was asked for.
func (s *search) answer() (*Answer, error) {
	v := s.run()
	if s.Memory != nil && s.searched() > 0 {
		s.Memory.coldCost = s.searched()
	}
	switch s.path = nil; { // whose memory a basis may need
	case s.err != nil:
		return nil, s.err
	case s.Exact:
		v = s.exactly(v)
	case v == nil:
		v = s.unproved()
	}
	if s.Vertex && !s.Exact && v.Status() == lp.Optimal && v.Basis == nil {
		v = s.vertex(v)
	}
	return &Answer{Verdict: v, Crossed: -1, Warnings: s.warnings}, nil
}

// unproved returns the best finding as it stands, after a proof that failed or was not tried.
func (s *search) unproved() *verdict.Verdict {
	f := s.best
	if errors.Is(s.objection, prove.ErrContradicted) && f.Stopped == "" {
		f.Stopped = lp.Stalled
	}
	if s.objection != nil && f.Stopped != "" && s.ctx.Err() != nil {
		f.Stopped = lp.Interrupted
	}
	if f.Stopped != "" {
		var bounds verdict.Interval
		if s.proves() && s.Ledger.Total().Iterations > 0 && f.Reduced.Dual != nil {
			bounds = s.session.Bound(s.ctx, f.Reduced)
		}
		f.Stop(f.Stopped, bounds)
		return f.Verdict
	}
	if s.Effort == prove.Unlimited && s.objection != nil {
		s.warn("the verdict is not proved: %s", prove.Reason(s.objection))
	}
	if f.MissedBy > s.Digits {
		s.warn("the constraints that look active conflict by about %v, below the tolerance, so the model may be barely infeasible", lp.MagnitudeOfDigits(math.Round(f.MissedBy)))
	}
	return f.Verdict
}

// exactly answers in fractions, from a verdict or for nil from the best finding. A
// stalled iterate will do as the start. If that fails, it returns the start with a warning.
func (s *search) exactly(v *verdict.Verdict) *verdict.Verdict {
	start := v
	switch {
	case v == nil && !isStart(s.best):
		return s.unproved()
	case v == nil:
		start = s.best.Verdict
	case v.Exact != nil:
		return v
	}
	s.Ledger.Log("crossing over")
	exact, err := s.session.Exactly(s.ctx, prove.Start{Near: start.Candidate, Bits: s.highest})
	if err == nil {
		return exact
	}
	if v != nil || s.best.Stopped == "" {
		s.warnOfLesser("exact", prove.Reason(err))
	}
	if v == nil {
		return s.unproved()
	}
	return v
}

// isStart reports whether a proof may go on from a finding: no limit has stopped it.
func isStart(f *path.Finding) bool { return f.Stopped == "" || f.Stopped == lp.Stalled }

// vertex turns an optimum into a basic solution. If it cannot, it returns the optimum with a warning.
func (s *search) vertex(interior *verdict.Verdict) *verdict.Verdict {
	s.Ledger.Log("crossing over")
	v, err := s.session.Vertex(s.ctx, interior, s.highest, s.warmOperations())
	if errors.Is(err, prove.ErrNoOptimum) {
		// The simplex method has refuted the optimum, so that is no answer to give.
		if v, err = s.session.Exactly(s.ctx, prove.Start{Near: interior.Candidate, Bits: s.highest}); err != nil {
			interior.Stop(lp.Interrupted, verdict.Interval{})
			return interior
		}
	}
	switch {
	case err == nil:
		return v
	case errors.Is(err, prove.ErrNoBasis) && s.Ladder.Capped():
		s.warnOfLesser("a vertex", fmt.Sprintf("%v in %d bits", err, s.Ladder.Top.Bits()))
	default:
		s.warnOfLesser("a vertex", prove.Reason(err))
	}
	return interior
}

func (s *search) warnOfLesser(wanted, reason string) {
	s.warn("the answer is not %s, only verified to %v: %s", wanted, lp.MagnitudeOfDigits(s.Digits), reason)
}

func (s *search) warn(format string, args ...any) {
	s.warnings = append(s.warnings, fmt.Sprintf(format, args...))
}
