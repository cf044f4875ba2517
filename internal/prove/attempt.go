package prove

import (
	"cmp"
	"errors"
	"log/slog"
	"math"

	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/basis/vertex"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/internal/verdict/enclose"
)

// Means is a choice among the ways to a proof.
type Means uint8

const (
	// AnyMeans tries an enclosure around a face or a ray, and then pivots.
	AnyMeans Means = iota
	// Enclosure takes no pivot, and may fail with any error of [verdict.Judge.Enclose].
	Enclosure
	// Pivots goes straight to the simplex method, and Fractions also solves its basis exactly.
	Pivots
	Fractions
)

// Start is where a proof begins: at a basis, which may be singular or infeasible, or
// else near a point or a ray. With neither it goes on from the last proof, or from nothing.
type Start struct {
	Basis []simplex.Status
	Near  verdict.Candidate
	// Bits is the precision that the search needed, and LostBits, if known, what the optimum's condition takes of it.
	Bits, LostBits int
	Means          Means
}

// Proof is a theorem, and the basis behind it if there is one.
type Proof struct {
	*verdict.Theorem
	found *vertex.Found
	// bits is the precision of the basic solution that shows the theorem.
	bits int
}

// Basis returns the one at which the simplex method ended, whatever the claim, or nil.
func (p *Proof) Basis() []simplex.Status {
	if p.found == nil {
		return nil
	}
	return p.found.Basis
}

// Prove finds the true status of the session's own problem, and its optimum to the tolerance.
func (s *Session) Prove(meter work.Meter, start Start) (*Proof, error) {
	return (&attempt{session: s, Start: start, meter: meter}).run()
}

// attempt is one try at a proof. The meter starts at the budget's operations, and gains what its terms allow.
type attempt struct {
	Start
	session      *Session
	meter        work.Meter
	budget       Budget
	contradicted bool
}

func (a *attempt) run() (*Proof, error) {
	s, near := a.session, a.Near
	if a.Means == Enclosure || a.Means == AnyMeans && (near.OnFace || near.Claim != verdict.Optimum) {
		if proof, err := a.enclose(near, a.Bits); a.Means == Enclosure || !errors.Is(err, enclose.ErrFailed) {
			return proof, err
		}
	}
	search := s.search(a.Start, s.Judge.Ladder())
	// Equations that leave no choice need no search, however ill-conditioned they are.
	if basis := onlyBasis(search.Problem); basis != nil && a.Basis == nil {
		if proof, err := a.solveExactly(&vertex.Found{Result: simplex.Optimal, Basis: basis}); !errors.Is(err, verdict.ErrRefuted) {
			return proof, err
		}
	}
	if near.Claim == verdict.Infeasibility {
		if proof, err := a.proveRay(search.Elastic(near.DualRay)); proof != nil || err != nil {
			return proof, err
		}
	}
	return a.pivot(search)
}

// search returns one for a basis, on a ladder.
func (s *Session) search(start Start, l ladder.Ladder) *vertex.Search {
	search := &vertex.Search{Problem: s.Judge.Problem(), Basis: start.Basis, StartBits: start.Bits, LostBits: start.LostBits, Ladder: l, Ledger: s.Ledger}
	if c := start.Near; c.Primal != nil {
		r := s.Judge.Measure(verdict.Candidate{Primal: c.Primal, Dual: c.Dual, Bits: c.Bits})
		search.StartAt(vertex.Point{Primal: c.Primal, Activity: r.Activity, ReducedCost: r.ReducedCost, Dual: c.Dual}, l.Uncapped().AtLeast(c.Bits))
	} else if start.Basis == nil {
		search.Resume = s.last
	}
	return search
}

// onlyBasis returns that of all the variables that are not fixed, if they are as many as the rows.
func onlyBasis(p *problem.Problem) []simplex.Status {
	basis, basic := make([]simplex.Status, p.Columns+p.Rows), 0
	for k := 0; k < len(basis) && basic <= p.Rows; k++ {
		if lower, upper := p.BoundsAt(k); !lower.Equal(upper) {
			basis[k], basic = simplex.Basic, basic+1
		}
	}
	if basic != p.Rows {
		return nil
	}
	return basis
}

// proveRay takes the exact duals of an elastic search for a Farkas ray. It
// returns nil if there is no such search, or if the problem is feasible after all.
func (a *attempt) proveRay(elastic *vertex.Search) (*Proof, error) {
	if elastic == nil {
		return nil, nil
	}
	inner := &attempt{session: New(elastic.Problem, Request{Threads: a.session.Threads, Ledger: a.session.Ledger}), Start: Start{Means: Fractions}, meter: a.meter}
	elastic.Ladder = inner.session.Ladder
	proof, err := inner.pivot(elastic)
	if errors.Is(err, ErrNoBasis) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	theorem, err := a.session.Judge.Farkas(a.meter, cmp.Or(proof.Fractions().DualRay, proof.Fractions().Dual))
	if theorem == nil {
		return nil, err
	}
	return &Proof{Theorem: theorem}, nil
}

// pivot proves the first result of a search that is true.
func (a *attempt) pivot(search *vertex.Search) (*Proof, error) {
	var previous, refuted *vertex.Found
	// A search that goes on from an exact proof is likely to be right at once.
	trusted := search.Resume != nil && a.session.wasExact && a.Means == Fractions
	for found, err := range search.Bases(a.meter) {
		if err != nil {
			return nil, err
		}
		// A flaw that fractions have shown may be too small for this precision too.
		if a.reviewBudget(found); found.Result == simplex.Stalled || found.Same(refuted) {
			continue
		}
		// A basis that comes twice, from a search that could see what the point shows, gets the exact test whatever rounding says.
		proof, err := a.examine(found, trusted || found.Same(previous) && found.Bits >= a.session.pointRung(0).Bits())
		switch previous, trusted = found, false; {
		case err == nil:
			a.session.last, a.session.wasExact = found, proof.Fractions() != nil
			return proof, nil
		case errors.Is(err, verdict.ErrRefuted):
			refuted = found
		case !errors.Is(err, enclose.ErrViolated):
			return nil, err
		}
	}
	return nil, ErrNoBasis
}

// reviewBudget grants what the budget's terms allow after a result.
func (a *attempt) reviewBudget(found *vertex.Found) {
	if found.IsHeadway() && a.budget.AfterHeadway > 0 {
		a.meter.Grant(a.budget.AfterHeadway)
		a.budget.AfterHeadway = 0
	}
	// Float64's word alone is worth no more than the candidate's.
	if a.budget.Last && found.Result != simplex.Stalled && found.Rung.Bits() > ladder.Float64Bits && claimOf(found) != a.Near.Claim {
		a.meter.Grant(math.Inf(1))
		a.contradicted = true
	}
}

func claimOf(found *vertex.Found) verdict.Claim {
	return [...]verdict.Claim{simplex.Optimal: verdict.Optimum, simplex.Infeasible: verdict.Infeasibility, simplex.Unbounded: verdict.Unboundedness}[found.Result]
}

// examine proves what the simplex method found, by an enclosure if it may. Unless
// it must insist, it spares a basis that is clearly wrong the cost of either proof.
func (a *attempt) examine(found *vertex.Found, insist bool) (*Proof, error) {
	if found.Result != simplex.Optimal {
		return a.solveExactly(found)
	}
	rung := a.session.pointRung(found.Bits)
	if !insist && found.Point(a.meter, rung).Violated {
		return nil, enclose.ErrViolated
	}
	if a.Means != Fractions {
		proof, err := a.encloseBasis(found, rung)
		if !errors.Is(err, enclose.ErrFailed) || errors.Is(err, enclose.ErrViolated) && !insist {
			return proof, err
		}
	}
	return a.solveExactly(found)
}

// encloseBasis encloses a basic solution: with cheap factors, then with the solver's, and with twice the bits again if it is too rough.
func (a *attempt) encloseBasis(found *vertex.Found, rung ladder.Rung) (*Proof, error) {
	proof, err := a.enclose(pointOf(a.meter, found, rung), found.FactorBits())
	if errors.Is(err, enclose.ErrFailed) && !errors.Is(err, enclose.ErrViolated) && found.FactorBits() < found.Rung.Bits() {
		proof, err = a.enclose(pointOf(a.meter, found, rung), found.Rung.Bits())
	}
	if verdict.NeedsDigits(err) {
		rung, _ = a.session.Judge.Ladder().Above(rung)
		proof, err = a.enclose(pointOf(a.meter, found, rung), found.Rung.Bits())
	}
	if err == nil {
		proof.found, proof.bits = found, rung.Bits()
	}
	return proof, err
}

func pointOf(meter work.Meter, found *vertex.Found, rung ladder.Rung) verdict.Candidate {
	p := found.Point(meter, rung)
	return verdict.Candidate{Primal: p.Primal, Dual: p.Dual, Bits: rung.Bits(), OnFace: true}
}

func (a *attempt) enclose(c verdict.Candidate, factorBits int) (*Proof, error) {
	theorem, err := a.session.Judge.Enclose(a.meter, c, factorBits)
	if a.session.Ledger.Log("enclosed", slog.Any("failure", err)); err != nil {
		return nil, err
	}
	return &Proof{Theorem: theorem}, nil
}

func (a *attempt) solveExactly(found *vertex.Found) (*Proof, error) {
	theorem, err := a.session.Judge.SolveExactly(a.meter, verdict.Basis{Claim: claimOf(found), Statuses: found.Basis, Certificate: found.Certificate})
	if a.session.Ledger.Log("solved in fractions", slog.Bool("proved", err == nil)); err != nil {
		return nil, err
	}
	return &Proof{theorem, found, found.Bits}, nil
}
