package vertex

import (
	"context"
	"errors"
	"math"
	"math/big"

	"github.com/xprec/xprec/internal/basis/exact"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/solve/ladder"
	"github.com/xprec/xprec/internal/verdict/check"
	"github.com/xprec/xprec/internal/verdict/measure"
	"github.com/xprec/xprec/lp"
)

// ErrNoOptimum says that a problem is optimal only to a tolerance: exactly, it
// is infeasible or unbounded.
var ErrNoOptimum = errors.New("vertex: the problem has no optimum")

// Goal is what a vertex must achieve.
type Goal struct {
	// Digits sets the tolerance, and ObjectiveDigits the objective's right digits.
	Digits, ObjectiveDigits float64
	// Bits is the least precision of the answer.
	Bits int
	// Objective and ObjectiveError are those of the verified interior solution.
	Objective      *big.Rat
	ObjectiveError lp.Magnitude
}

// Vertex returns an optimal basic solution that passes the same check as any
// other answer, with its basis. It fails if there is none, or if ctx ends.
func (s *Search) Vertex(ctx context.Context, goal Goal) (answer *ladder.Answer, basis []simplex.Status, err error) {
	err = s.climb(ctx, func(a Arithmetic, solver solver, result simplex.Result) error {
		if result != simplex.Optimal {
			// No precision will do better if this verdict is the exact one.
			if _, err := exact.Prove(ctx, measure.New(s.Problem), claimOf(solver, result), 1); err == nil {
				return ErrNoOptimum
			}
			return ErrNotFound
		}
		working := s.Top
		if working == nil {
			working = s.builtIn(max(goal.Bits, a.bits(), doubleBits))
		}
		r := s.examine(ctx, solver, working)
		if !goal.accepts(r) {
			return ErrNotFound
		}
		answer, basis = &r.Answer, solver.Basis()
		return nil
	})
	return answer, basis, err
}

// examine computes the basic solution in the working arithmetic, and checks it.
func (s *Search) examine(ctx context.Context, f simplex.Factored, working Arithmetic) *report {
	at := working.refine(ctx, f, s.Problem)
	return s.builtIn(max(working.bits(), doubleBits)).judge(s.Problem, at, working.bits())
}

// point is a basic solution.
type point struct{ primal, activity, reducedCost, dual vec.Vector }

func (a arithmetic[T]) refine(ctx context.Context, f simplex.Factored, p *problem.Problem) point {
	ops, n := vec.For(a.like), p.Columns
	x, d := simplex.Refine(ctx, f, p, a.like)
	return point{vec.Wrap(ops, x[:n]), vec.Wrap(ops, x[n:]), vec.Wrap(ops, d[:n]), vec.Wrap(ops, d[n:])}
}

// report is a checked point.
type report struct {
	ladder.Answer
	// objective is nil if it is not finite.
	objective *big.Rat
	// digits is those of the largest error.
	digits float64
	// vectorOf rounds a number, as Objective was.
	vectorOf func(*big.Rat) vec.Vector
}

func (a arithmetic[T]) judge(p *problem.Problem, at point, bits int) *report {
	ops := vec.For(a.like)
	r := check.New(p, a.like).Point(vec.Loaded(ops, at.primal), vec.Loaded(ops, at.dual), bits)
	return &report{
		Answer: ladder.Answer{
			Status: lp.Optimal, Bits: bits, Objective: vec.Wrap(ops, []T{r.Objective}),
			Primal: at.primal, Activity: at.activity, ReducedCost: at.reducedCost, Dual: at.dual,
			Errors: lp.Errors{Primal: lp.MagnitudeOfDigits(r.Primal), Dual: lp.MagnitudeOfDigits(r.Dual), Gap: lp.MagnitudeOfDigits(r.Gap)},
		},
		objective: r.Objective.Rat(), digits: min(r.Primal, r.Dual, r.Gap),
		vectorOf: func(x *big.Rat) vec.Vector { return vec.Wrap(ops, []T{a.like.FromRat(x)}) },
	}
}

// accepts reports whether r meets the goal, and sets its objective's error:
// that of the interior objective, plus the distance between the two.
func (g Goal) accepts(r *report) bool {
	if !(r.digits >= g.Digits) || r.objective == nil {
		return false
	}
	reference := rational.FromRat(g.Objective)
	distance := rational.FromRat(r.objective).Sub(reference).Digits()
	if reference.Sign() != 0 {
		agreement := distance - reference.Digits()
		if !(agreement >= g.ObjectiveDigits) {
			return false
		}
		if digits := sumOfDigits(agreement, g.ObjectiveError.Digits()); digits >= g.ObjectiveDigits {
			r.ObjectiveError = lp.MagnitudeOfDigits(digits)
			return true
		}
	}
	// The interior objective is given as 0, or has no digits to spare. It stays
	// the one claimed, so its distance counts towards the gap.
	gap := sumOfDigits(r.Errors.Gap.Digits(), distance-min(0, reference.Digits()))
	r.Objective, r.ObjectiveError, r.Errors.Gap = r.vectorOf(g.Objective), g.ObjectiveError, lp.MagnitudeOfDigits(gap)
	return gap >= g.Digits
}

// sumOfDigits returns the digits of the sum of two errors.
func sumOfDigits(a, b float64) float64 {
	least := min(a, b)
	if math.IsInf(least, 0) {
		return least
	}
	return least - math.Log10(1+math.Pow(10, least-max(a, b)))
}
