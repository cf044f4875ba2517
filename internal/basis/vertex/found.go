package vertex

import (
	"cmp"
	"slices"

	"github.com/xprec/xprec/internal/basis/exact"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/sys/work"
)

// Found is what the simplex method ended with in one arithmetic. It holds only to
// that arithmetic's tolerances, and has a Point only until the search goes on.
type Found struct {
	Result      simplex.Result
	Basis       []simplex.Status
	Certificate simplex.Certificate
	Rung        ladder.Rung
	// Bits is the precision in which the basic solution should be seen.
	Bits int

	problem  *problem.Problem
	solver   solver
	lostBits int
	// leastBits is the first precision that could factor the solver's basis, if that was adopted.
	leastBits int
	// point is the latest basic solution computed, in pointRung.
	point     Point
	pointRung ladder.Rung
}

// Same reports whether f ended as other did, which may be nil.
func (f *Found) Same(other *Found) bool {
	return other != nil && f.Result == other.Result && f.Certificate == other.Certificate && slices.Equal(f.Basis, other.Basis)
}

// FactorBits returns the least precision that is worth trying for other factors of the basis.
func (f *Found) FactorBits() int {
	if f.leastBits == 0 {
		return f.Rung.Bits()
	}
	return min(max(f.leastBits, f.lostBits*3/2), f.Rung.Bits())
}

// IsHeadway reports a result, or a solution beyond the rung's range. Either shows
// that the simplex method suits the problem.
func (f *Found) IsHeadway() bool { return f.Result != simplex.Stalled || f.solver.OutOfRange() }

// isDeadEnd reports, of a result that was rejected, whether it is a ray that even big
// floats take as it is. The way out is then so long that another start is quicker.
func (f *Found) isDeadEnd() bool {
	return (f.Result == simplex.Infeasible || f.Result == simplex.Unbounded) && f.Rung.Bits() > ladder.DoubleBits && f.solver.Steps() == 0
}

// Follow gives f's solver an edited problem, for a search to resume. If the matrix
// is another, origin has each variable's old place, or -1 for a new one.
func (f *Found) Follow(p *problem.Problem, origin []int32) {
	if f.solver.Unzoom(f.problem); !p.SharesMatrix(f.problem) {
		f.solver.Follow(p, origin)
	} else {
		for _, j := range p.Changed(f.problem) {
			f.solver.Load(p, j)
		}
	}
	f.Result, f.Basis, f.problem, f.point, f.pointRung = simplex.Stalled, f.solver.Basis(), p, Point{}, ladder.Rung{}
}

// Adopt gives the search's Basis to a solver whose rounding errors will not pass for
// violations, so that an optimal basis takes no pivot. A search can resume the result, whose solution
// will be wanted in so many bits. Each rung's operations count as float64's, since any solve would need that rung.
func (s *Search) Adopt(meter work.Meter, answerBits int) (*Found, error) {
	var first *Found
	regular := false
	for rung := s.Ladder.AtLeast(0); ; {
		s.Ledger.Enter(rung.Name())
		solver, err := s.start(meter, rung, s.Basis)
		if err != nil {
			return nil, err
		}
		fit := simplex.Fits
		if s.LostBits == 0 { // else the tolerances allow for those
			fit, s.LostBits, err = solver.Fit(meter)
		}
		if fit != simplex.Singular {
			s.leastBits = cmp.Or(s.leastBits, rung.Bits())
		}
		found := s.found(simplex.Stalled, rung, solver, 0)
		// One rung may be too low, but after two it takes fractions to tell whether any will do.
		if fit == simplex.Singular && first != nil && !regular {
			if regular, err = isRegular(meter, s.Problem, s.Basis); !regular {
				return first, err
			}
		}
		next, more := s.Ladder.Above(rung)
		if err != nil || fit == simplex.Fits || !more {
			return found, err
		}
		// Factors in the answer's own precision spare its refinement, which is worth twice the bits.
		if next.Bits() > ladder.DoubleBits && answerBits <= 2*next.Bits() {
			next = s.Ladder.AtLeast(max(next.Bits(), answerBits))
		}
		first, rung = cmp.Or(first, found), next
	}
}

// isRegular reports whether a basis is nonsingular in fractions.
func isRegular(meter work.Meter, p *problem.Problem, basis []simplex.Status) (bool, error) {
	var rows, columns, all []int
	for k, status := range basis {
		if k < p.Columns && status == simplex.Basic {
			all, columns = append(all, len(columns)), append(columns, k)
		} else if k >= p.Columns && status != simplex.Basic {
			rows = append(rows, k-p.Columns)
		}
	}
	square := rational.NewMatrix(&p.Part(rows, columns).Matrix)
	return exact.HasRank(meter, &square.Matrix, func(int32) bool { return true }, all, len(all))
}
