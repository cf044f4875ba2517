package verdict

import (
	"errors"
	"slices"

	"github.com/xprec/xprec/internal/basis/exact"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/model/measure"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/sys/work"
)

// Exact holds a verdict's fractions, which have errors of exactly 0. Vectors are
// nil where the verdict has none.
type Exact struct {
	Primal, Activity, Dual, ReducedCost *rational.Vector
	PrimalRay, DualRay                  *rational.Vector
}

// ErrRefuted says that a basis or a ray does not prove what it was taken to.
var ErrRefuted = errors.New("the basis is no proof")

func refutedUnless(holds bool) error {
	if holds {
		return nil
	}
	return ErrRefuted
}

// Basis is a candidate for a proof in fractions. A ray's claim needs the Certificate.
type Basis struct {
	Claim       Claim
	Statuses    []simplex.Status
	Certificate simplex.Certificate
}

// memory is the judge's exact work on a problem, which later proofs can use again.
type memory struct {
	prepared *measure.Problem
	// factored is the latest basis, whose statuses these are.
	factored *exact.Basis
	statuses []simplex.Status
	// point, unless nil, is that basis's solution and is feasible.
	point, activity *rational.Vector
}

// follow forgets what an edit may have made false.
func (m *memory) follow(p *problem.Problem) {
	if m.prepared == nil || !p.SharesMatrix(m.prepared.Source) {
		*m = memory{}
		return
	}
	if old := m.prepared.Source; !problem.Shared(p.Lower, old.Lower) || !problem.Shared(p.Upper, old.Upper) ||
		!problem.Shared(p.RowLower, old.RowLower) || !problem.Shared(p.RowUpper, old.RowUpper) {
		m.point = nil
	}
	m.prepared.Follow(p)
}

// Prepared returns the problem in integers, which the caller must not change.
func (j *Judge) Prepared(meter work.Meter) (*measure.Problem, error) {
	const operationsPerEntry = 200 // to make it an integer, and for the checks
	if j.prepared == nil {
		if err := meter.Spend(operationsPerEntry * len(j.problem.Index)); err != nil {
			return nil, err
		}
		j.prepared = measure.New(j.problem)
	}
	return j.prepared, nil
}

// factor makes statuses the basis in memory.
func (j *Judge) factor(meter work.Meter, statuses []simplex.Status) error {
	if _, err := j.Prepared(meter); err != nil || j.factored != nil && slices.Equal(statuses, j.statuses) {
		return err
	}
	statuses = slices.Clone(statuses)
	factored, err := exact.Factor(meter, j.prepared, statuses)
	if errors.Is(err, exact.ErrSingular) {
		return ErrRefuted
	} else if err != nil {
		return err
	}
	if j.point != nil && !j.hasSamePoint(statuses) {
		j.point = nil
	}
	j.factored, j.statuses = factored, statuses
	return nil
}

// hasSamePoint reports whether the point in memory is another basis's too, as
// after degenerate pivots: it is so if each nonbasic variable has its value there.
func (j *Judge) hasSamePoint(statuses []simplex.Status) bool {
	for k, status := range statuses {
		if status == j.statuses[k] || status == simplex.Basic {
			continue
		}
		values, place := j.point, k
		if k >= j.problem.Columns {
			values, place = j.activity, k-j.problem.Columns
		}
		lower, upper := j.problem.BoundsAt(k)
		if bound := [...]num.Number{simplex.AtLower: lower, simplex.AtUpper: upper, simplex.Between: {}}[status]; bound.IsInf() || values.At(place).Cmp(rational.FromNumber(bound)) != 0 {
			return false
		}
	}
	return true
}

// SolveExactly solves a basis in fractions, and checks them in integer arithmetic.
// If they do not show its claim, the error wraps [ErrRefuted].
func (j *Judge) SolveExactly(meter work.Meter, b Basis) (*Theorem, error) {
	err := j.factor(meter, b.Statuses)
	if err != nil {
		return nil, err
	}
	l, t := &lifting{Problem: j.prepared, memory: &j.memory, certificate: b.Certificate}, &Theorem{claim: b.Claim}
	switch t.exact = &l.Exact; b.Claim {
	case Optimum:
		if err = meter.Share(max(j.Threads, 1), l.primal, l.dual); err == nil {
			optimum := l.Objective(*l.Exact.Primal)
			t.bounds, err = Interval{&optimum, &optimum}, refutedUnless(optimum.Cmp(l.dualObjective) == 0)
		}
	case Infeasibility:
		err = l.dualRay(meter)
	case Unboundedness:
		err = meter.Share(1, l.primal, l.primalRay) // both use the same solve
	default:
		err = ErrRefuted
	}
	if err != nil {
		return nil, err
	}
	return t, nil
}

// lifting is the exact solves of one basis. Each fails unless its result has no error at all.
type lifting struct {
	*measure.Problem
	Exact
	memory        *memory
	certificate   simplex.Certificate
	dualObjective rational.Fraction
}

func (l *lifting) primal(meter work.Meter) error {
	m := l.memory
	if m.point == nil {
		x, err := m.factored.Primal(meter)
		if err != nil {
			return err
		}
		activity, violations := l.Problem.Primal(x)
		if violations.Max().Sign() != 0 {
			return ErrRefuted
		}
		m.point, m.activity = &x, &activity
	}
	l.Exact.Primal, l.Activity = m.point, m.activity
	return nil
}

func (l *lifting) dual(meter work.Meter) error {
	y, err := l.memory.factored.Dual(meter)
	if err != nil {
		return err
	}
	bound, reducedCost, violations := l.Problem.Dual(y)
	l.Exact.Dual, l.ReducedCost, l.dualObjective = &y, &reducedCost, bound
	return refutedUnless(violations.Max().Sign() == 0)
}

func (l *lifting) primalRay(meter work.Meter) error {
	d, err := l.memory.factored.PrimalRay(meter, l.certificate)
	if err != nil {
		return err
	}
	violations, improves := l.Ray(d)
	l.PrimalRay = &d
	return refutedUnless(improves && violations.Max().Sign() == 0)
}

func (l *lifting) dualRay(meter work.Meter) error {
	y, err := l.memory.factored.DualRay(meter, l.certificate)
	if err != nil {
		return err
	}
	l.DualRay = &y
	return refutedUnless(isFarkasRay(l.Problem, y))
}

func isFarkasRay(p *measure.Problem, y rational.Vector) bool {
	violations, contradicts := p.Farkas(y)
	return contradicts && violations.Max().Sign() == 0
}

// Farkas returns the theorem that y shows, or nil if it is not exactly a Farkas ray.
func (j *Judge) Farkas(meter work.Meter, y *rational.Vector) (*Theorem, error) {
	prepared, err := j.Prepared(meter)
	if err != nil || !isFarkasRay(prepared, *y) {
		return nil, err
	}
	return &Theorem{claim: Infeasibility, exact: &Exact{DualRay: y}}, nil
}
