package verdict

import (
	"cmp"
	"errors"

	"github.com/xprec/xprec/internal/basis/exact"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/basis/vertex"
	"github.com/xprec/xprec/internal/model/measure"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/sys/work"
)

// Exact holds a verdict's fractions, which have errors of exactly 0. Vectors are
// nil where the verdict has none.
type Exact struct {
	Primal, Activity, Dual, ReducedCost *rational.Vector
	PrimalRay, DualRay                  *rational.Vector
}

// errRefuted says that a basis does not prove what the simplex method took it to.
var errRefuted = errors.New("the basis is no proof")

func refutedUnless(holds bool) error {
	if holds {
		return nil
	}
	return errRefuted
}

func (p *Prover) prepare(meter work.Meter) (*measure.Problem, error) {
	const operationsPerEntry = 200 // to make it an integer, and for the checks
	if p.prepared == nil {
		if err := meter.Spend(operationsPerEntry * len(p.Problem.Index)); err != nil {
			return nil, err
		}
		p.prepared = measure.New(p.Problem)
	}
	return p.prepared, nil
}

// solveExactly solves a basis in fractions, and checks them in integer arithmetic.
func (p *Prover) solveExactly(meter work.Meter, found *vertex.Found) (*Theorem, error) {
	prepared, err := p.prepare(meter)
	if err != nil {
		return nil, err
	}
	basis, err := exact.Factor(meter, prepared, found.Basis)
	if errors.Is(err, exact.ErrSingular) {
		return nil, errRefuted
	} else if err != nil {
		return nil, err
	}
	l, t := &lifting{Problem: prepared, basis: basis, certificate: found.Certificate}, &Theorem{claim: claimOf(found.Result), found: found, bits: found.Bits}
	switch t.exact = &l.Exact; found.Result {
	case simplex.Optimal:
		err = meter.Share(max(p.Threads, 1), l.primal, l.dual)
		if t.bounds = (Interval{&l.objective, &l.objective}); err == nil {
			err = refutedUnless(l.objective.Cmp(l.dualObjective) == 0)
		}
	case simplex.Infeasible:
		err = l.dualRay(meter)
	default:
		err = meter.Share(1, l.primal, l.primalRay) // both use the same solve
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
	basis                    *exact.Basis
	certificate              simplex.Certificate
	objective, dualObjective rational.Fraction
}

func (l *lifting) primal(meter work.Meter) error {
	x, err := l.basis.Primal(meter)
	if err != nil {
		return err
	}
	activity, violations := l.Problem.Primal(x)
	l.Exact.Primal, l.Activity, l.objective = &x, &activity, l.Objective(x)
	return refutedUnless(violations.Max().Sign() == 0)
}

func (l *lifting) dual(meter work.Meter) error {
	y, err := l.basis.Dual(meter)
	if err != nil {
		return err
	}
	bound, reducedCost, violations := l.Problem.Dual(y)
	l.Exact.Dual, l.ReducedCost, l.dualObjective = &y, &reducedCost, bound
	return refutedUnless(violations.Max().Sign() == 0)
}

func (l *lifting) primalRay(meter work.Meter) error {
	d, err := l.basis.PrimalRay(meter, l.certificate)
	if err != nil {
		return err
	}
	violations, improves := l.Ray(d)
	l.PrimalRay = &d
	return refutedUnless(improves && violations.Max().Sign() == 0)
}

func (l *lifting) dualRay(meter work.Meter) error {
	y, err := l.basis.DualRay(meter, l.certificate)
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

// proveRay takes the exact duals of an elastic search for a Farkas ray. It
// returns nil if there is no such search, or if the problem is feasible after all.
func (p *Prover) proveRay(meter work.Meter, elastic *vertex.Search) (*Theorem, error) {
	if elastic == nil {
		return nil, nil
	}
	inner := &Prover{Judge: &Judge{Problem: elastic.Problem, Wide: p.Wide || HasWideData(elastic.Problem), Threads: p.Threads}, Log: p.Log}
	elastic.Ladder = inner.ladder()
	t, err := inner.pivot(meter, elastic, true, func(*vertex.Found) {})
	if errors.Is(err, ErrNoBasis) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	prepared, err := p.prepare(meter)
	if ray := cmp.Or(t.exact.DualRay, t.exact.Dual); err == nil && isFarkasRay(prepared, *ray) {
		return &Theorem{claim: Infeasibility, exact: &Exact{DualRay: ray}}, nil
	}
	return nil, err
}
