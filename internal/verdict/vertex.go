package verdict

import (
	"errors"

	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/basis/vertex"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/lp"
)

// ErrNoOptimum says that a problem is optimal only to a tolerance: exactly, it
// is infeasible or unbounded.
var ErrNoOptimum = errors.New("in exact arithmetic the model has no optimum")

// Vertex returns a basic solution that passes the same check as the optimum that
// it starts from, and agrees with that in the objective. Unlike a proof, it keeps to the ladder given.
// A basis, if given, spares it the crossover.
func (p *Prover) Vertex(meter work.Meter, interior *Verdict, basis []simplex.Status, l ladder.Ladder) (*Verdict, error) {
	search := p.Search(interior.Candidate, l)
	search.Basis = basis
	for found, err := range search.Bases(meter) {
		if err != nil {
			return nil, err
		}
		if found.Result != simplex.Optimal {
			if p.confirms(meter, found, interior) {
				return nil, ErrNoOptimum
			}
			continue
		}
		rung := l.Top
		if !l.Capped() {
			rung = l.AtLeast(max(interior.Bits, found.Bits-ladder.Float64Bits, ladder.DoubleBits))
		}
		v := p.AtVertex(meter, found, rung)
		if p.inherit(v, interior) {
			return v, nil
		}
	}
	return nil, ErrNoBasis
}

// confirms reports whether a result that contradicts the interior verdict is the true one.
func (p *Prover) confirms(meter work.Meter, found *vertex.Found, interior *Verdict) bool {
	if interior.proved {
		return false
	}
	_, err := p.solveExactly(meter, found)
	return err == nil
}

// AtVertex checks a basic solution. Its activities and reduced costs are the
// basis's own, which have true zeros and true bounds.
func (j *Judge) AtVertex(meter work.Meter, found *vertex.Found, rung ladder.Rung) *Verdict {
	point := found.Point(meter, rung)
	v := j.Check(candidateAt(point, rung))
	v.Activity, v.ReducedCost, v.Basis = point.Activity, point.ReducedCost, found.Basis
	return v
}

// inherit gives a vertex what is known of the interior solution's objective, and
// reports whether the two agree. Without a proof, the objective's error is that of
// the interior one plus the distance between them.
func (j *Judge) inherit(v, interior *Verdict) bool {
	if interior.proved {
		return j.Certify(v, &Theorem{claim: Optimum, bounds: interior.bounds})
	}
	if v.Objective == nil || min(v.Errors.Primal.Digits(), v.Errors.Dual.Digits(), v.Errors.Gap.Digits()) < j.Digits {
		return false
	}
	reference := rational.FromRat(interior.Objective)
	distance := rational.FromRat(v.Objective).Sub(reference).Digits()
	if v.passes = true; reference.Sign() != 0 {
		agreement := distance - reference.Digits()
		if digits := sumOfDigits(agreement, interior.ObjectiveError.Digits()); digits >= j.ObjectiveDigits || !(agreement >= j.ObjectiveDigits) {
			v.ObjectiveError = lp.MagnitudeOfDigits(digits)
			return digits >= j.ObjectiveDigits
		}
	}
	// The interior objective is given as 0, or has no digits to spare. It stays
	// the one claimed, so its distance counts towards the gap.
	gap := sumOfDigits(v.Errors.Gap.Digits(), distance-min(0, reference.Digits()))
	v.Objective, v.ObjectiveError, v.Errors.Gap = interior.Objective, interior.ObjectiveError, lp.MagnitudeOfDigits(gap)
	return gap >= j.Digits
}
