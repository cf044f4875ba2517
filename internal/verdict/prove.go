package verdict

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"

	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/basis/vertex"
	"github.com/xprec/xprec/internal/model/measure"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/internal/verdict/enclose"
)

// ErrNoBasis reports that the simplex method failed in every precision allowed.
var ErrNoBasis = errors.New("no basis passed the check")

// Prover finds the true status of its judge's problem, whose bounds do not cross,
// and the optimum to the judge's digits. No cap on the iteration binds it. Its
// methods count their operations against their meter, and their
// errors are [ErrNoBasis] or those of [work.Meter].
type Prover struct {
	*Judge
	// StartBits is the precision that the iteration needed, and LostBits, if known, what the optimum's condition takes of it.
	StartBits, LostBits int
	// OnHeadway is that of [vertex.Search]. OnRefuted, if set, is called when the
	// simplex method contradicts the candidate.
	OnHeadway, OnRefuted func()
	// Log, if set, is told of each phase.
	Log func(phase string, attrs ...slog.Attr)

	prepared *measure.Problem
}

// Prove starts from a candidate, which may be wrong or rough. It tries an
// enclosure around it, and then the simplex method from it. So the theorem may
// contradict the candidate, and then has a witness of its own.
func (p *Prover) Prove(meter work.Meter, c Candidate) (*Theorem, error) {
	if c.OnFace || c.Claim != Optimum {
		if t, err := p.Enclose(meter, c); !errors.Is(err, enclose.ErrFailed) {
			return t, err
		}
	}
	return p.Pivot(meter, c)
}

// Enclose is the first half of Prove. It may also fail with an error that wraps
// [enclose.ErrFailed]. For a [Direction] it proves the ray, and gives no theorem.
func (p *Prover) Enclose(meter work.Meter, c Candidate) (*Theorem, error) {
	if c.Claim == Direction {
		return nil, cmp.Or(p.attempt(c, p.StartBits).PrimalRay(meter, c.PrimalRay), ErrOnlyRay)
	}
	return p.enclose(meter, c, p.StartBits)
}

// ErrOnlyRay reports a ray that is proved, but lacks its feasible point.
var ErrOnlyRay = fmt.Errorf("%w: the ray has no point", enclose.ErrFailed)

// NeedsDigits reports whether an enclosure that failed with err might succeed on the same face, refined further.
func NeedsDigits(err error) bool {
	return (errors.Is(err, errWide) || errors.Is(err, enclose.ErrRough) || errors.Is(err, enclose.ErrImprecise)) && !errors.Is(err, enclose.ErrViolated)
}

// Pivot is the second half of Prove.
func (p *Prover) Pivot(meter work.Meter, c Candidate) (*Theorem, error) {
	return p.pivotFrom(meter, c, false)
}

// ProveExactly is Prove with a basis and a solution in fractions: see [Theorem.Exactly].
// It starts from the basis given, if there is one.
func (p *Prover) ProveExactly(meter work.Meter, basis []simplex.Status, c Candidate) (*Theorem, error) {
	if basis != nil {
		return p.ProveFrom(meter, basis, Candidate{}, true)
	}
	return p.pivotFrom(meter, c, true)
}

// ProveFrom runs the simplex method from a basis, which may be singular or
// infeasible. Without one it starts near a point, or from nothing.
func (p *Prover) ProveFrom(meter work.Meter, basis []simplex.Status, near Candidate, exactly bool) (*Theorem, error) {
	search := p.Search(near, p.ladder())
	search.Basis = basis
	return p.pivot(meter, search, exactly, func(*vertex.Found) {})
}

// Bound returns what an iterate proves of the optimum, which may be nothing.
func (p *Prover) Bound(meter work.Meter, c Candidate) Interval {
	attempt := p.attempt(c, 0)
	attempt.Rough = true
	lower, upper, _ := attempt.Optimum(meter, c.Primal, c.Dual, false) // a failure leaves its end nil
	return Interval{lower, upper}
}

func (p *Prover) ladder() ladder.Ladder { return ladder.Ladder{Wide: p.Wide} }

func (p *Prover) log(phase string, attrs ...slog.Attr) {
	if p.Log != nil {
		p.Log(phase, attrs...)
	}
}

func (p *Prover) attempt(c Candidate, factorBits int) *enclose.Attempt {
	return &enclose.Attempt{Problem: p.Problem, Ladder: p.ladder(), Bits: c.Bits, FactorBits: factorBits, Threads: max(p.Threads, 1)}
}

// enclose proves c's claim with exact solutions next to c.
func (p *Prover) enclose(meter work.Meter, c Candidate, factorBits int) (*Theorem, error) {
	t, attempt := &Theorem{claim: c.Claim}, p.attempt(c, factorBits)
	var err error
	switch c.Claim {
	case Infeasibility:
		err = attempt.DualRay(meter, c.DualRay)
	case Unboundedness:
		attempt.Rough = true
		err = errors.Join(attempt.PrimalRay(meter, c.PrimalRay), attempt.Feasible(meter, c.Primal))
	case Optimum:
		// Leaving reduced costs to the bounds that can absorb them costs up to a float64's digits.
		tight := vec.PrecisionDigits(c.Bits-ladder.Float64Bits) < p.Digits
		t.bounds.Lower, t.bounds.Upper, err = attempt.Optimum(meter, c.Primal, c.Dual, tight)
		if err == nil && !t.bounds.agrees(p.Digits) {
			err = errWide
		}
	default:
		err = enclose.ErrFailed
	}
	if err != nil {
		p.log("enclosed", slog.String("failure", err.Error()))
		return nil, cmp.Or(meter.Err(), err)
	}
	p.log("enclosed")
	return t, nil
}

var errWide = fmt.Errorf("%w: the bounds lack digits", enclose.ErrFailed)

// Search returns one for a basis, which starts near c.
func (p *Prover) Search(c Candidate, l ladder.Ladder) *vertex.Search {
	s := &vertex.Search{Problem: p.Problem, StartBits: p.StartBits, LostBits: p.LostBits, Ladder: l, OnHeadway: p.OnHeadway, Log: p.Log}
	if c.Primal != nil {
		r := p.Measure(Candidate{Primal: c.Primal, Dual: c.Dual, Bits: c.Bits})
		s.StartAt(vertex.Point{Primal: c.Primal, Activity: r.Activity, ReducedCost: r.ReducedCost, Dual: c.Dual}, l.Uncapped().AtLeast(c.Bits))
	}
	return s
}

func (p *Prover) pivotFrom(meter work.Meter, c Candidate, exactly bool) (*Theorem, error) {
	// Equations that leave no choice need no search, however ill-conditioned they are.
	if basis := onlyBasis(p.Problem); basis != nil {
		if t, err := p.solveExactly(meter, &vertex.Found{Result: simplex.Optimal, Basis: basis}); !errors.Is(err, errRefuted) {
			return t, err
		}
	}
	search := p.Search(c, p.ladder())
	if c.Claim == Infeasibility {
		if t, err := p.proveRay(meter, search.Elastic(c.DualRay)); t != nil || err != nil {
			return t, err
		}
	}
	return p.pivot(meter, search, exactly, func(found *vertex.Found) {
		if found.Rung.Bits() > ladder.Float64Bits && claimOf(found.Result) != c.Claim && p.OnRefuted != nil {
			p.OnRefuted()
		}
	})
}

// onlyBasis returns that of all the variables that are not fixed, if they are as many as the rows.
func onlyBasis(p *problem.Problem) []simplex.Status {
	basis, basic := make([]simplex.Status, 0, p.Columns+p.Rows), 0
	for _, sides := range [][2][]num.Number{{p.Lower, p.Upper}, {p.RowLower, p.RowUpper}} {
		for k, lower := range sides[0] {
			if lower.Equal(sides[1][k]) {
				basis = append(basis, simplex.AtLower)
			} else {
				basis, basic = append(basis, simplex.Basic), basic+1
			}
		}
	}
	if basic != p.Rows {
		return nil
	}
	return basis
}

func claimOf(r simplex.Result) Claim {
	return map[simplex.Result]Claim{simplex.Optimal: Optimum, simplex.Infeasible: Infeasibility, simplex.Unbounded: Unboundedness}[r]
}

// pivot proves the first result of a search that is true.
func (p *Prover) pivot(meter work.Meter, search *vertex.Search, exactly bool, see func(*vertex.Found)) (*Theorem, error) {
	var previous, refuted *vertex.Found
	for found, err := range search.Bases(meter) {
		if err != nil {
			return nil, err
		}
		if see(found); found.Same(refuted) {
			continue // the flaw is too small for this precision too
		}
		// A basis that comes twice gets the exact test, whatever rounding says of it.
		t, err := p.examine(meter, found, exactly, found.Same(previous))
		switch previous = found; {
		case errors.Is(err, errRefuted):
			refuted = found
		case !errors.Is(err, enclose.ErrViolated):
			return t, err
		}
	}
	return nil, ErrNoBasis
}

// examine proves what the simplex method found, by an enclosure if it can. Unless
// it must insist, it spares a basis that is clearly wrong the cost of fractions.
func (p *Prover) examine(meter work.Meter, found *vertex.Found, exactly, insist bool) (*Theorem, error) {
	if found.Result == simplex.Optimal {
		t, err := p.encloseBasis(meter, found, exactly)
		if err != nil && !errors.Is(err, enclose.ErrFailed) || errors.Is(err, enclose.ErrViolated) && !insist || t != nil {
			return t, err
		}
	}
	t, err := p.solveExactly(meter, found)
	p.log("solved in fractions", slog.Bool("proved", err == nil))
	return t, err
}

// encloseBasis encloses a basic solution, with twice the bits again if it is too
// rough. If screening, it only looks for a clear violation.
func (p *Prover) encloseBasis(meter work.Meter, found *vertex.Found, screening bool) (t *Theorem, err error) {
	rung := p.ladder().AtLeast(max(ladder.AnswerBits(p.Digits), found.Bits))
	c := candidateAt(found.Point(meter, rung), rung)
	if screening {
		return nil, p.attempt(c, 0).Screen(meter, c.Primal, c.Dual)
	}
	t, err = p.enclose(meter, c, found.Rung.Bits())
	if NeedsDigits(err) {
		rung, _ = p.ladder().Above(rung)
		t, err = p.enclose(meter, candidateAt(found.Point(meter, rung), rung), found.Rung.Bits())
	}
	if t != nil {
		t.found, t.bits = found, rung.Bits()
	}
	return t, err
}
