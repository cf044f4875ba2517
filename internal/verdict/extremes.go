package verdict

import (
	"errors"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/xprec/xprec/internal/basis/exact"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/basis/vertex"
	"github.com/xprec/xprec/internal/model/measure"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/sys/work"
)

// End is one end of the range of a column's values.
type End uint8

const (
	Least End = iota
	Greatest
)

// Extremes proves the ranges of the columns of one polyhedron, in fractions. So
// its results depend neither on their order nor on who shares the work.
//
// An end is proved by a feasible point that has the value, and by duals that show
// that none goes further. A column's own bound needs no duals, and a point serves
// all the ends that it attains. So most of the work of separate proofs is saved.
type Extremes struct {
	problem  *problem.Problem // without an objective
	prepared *measure.Problem
	wide     bool
	basis    []simplex.Status
	// attained marks the bounds that a feasible point is known to be on.
	attained [][2]atomic.Bool
}

// NewExtremes prepares for p's rows and bounds, which have a feasible point. The basis is a start.
func NewExtremes(p *problem.Problem, basis []simplex.Status) *Extremes {
	q := *p
	q.Maximize, q.Offset, q.Cost = false, num.Number{}, make([]num.Number, p.Columns)
	return &Extremes{&q, measure.New(&q), HasWideData(&q), basis, make([][2]atomic.Bool, p.Columns)}
}

// Explorer is one goroutine's way to an [Extremes]. Each solve goes on from its last.
type Explorer struct {
	shared *Extremes
	// prover's problem and its prepared form have the objective of the moment.
	prover *Prover
	walk   *vertex.Walk

	statuses []simplex.Status
	factored *exact.Basis     // of statuses
	point    *rational.Vector // the last that was feasible
}

// NewExplorer is safe for concurrent use.
func (e *Extremes) NewExplorer() *Explorer {
	const screenDigits = 8 // only sets the precision in which the prover screens a basis
	p, prepared := *e.problem, *e.prepared
	p.Cost, prepared.Cost.Numerators, prepared.Source = slices.Clone(p.Cost), slices.Clone(prepared.Cost.Numerators), &p
	prover := &Prover{Judge: &Judge{Problem: &p, Digits: screenDigits, Wide: e.wide, Threads: 1}, prepared: &prepared}
	return &Explorer{shared: e, prover: prover, walk: vertex.NewWalk(e.problem, prover.ladder(), e.basis)}
}

// Extreme returns an end of a column's range, or nil if it has none. Its errors are those of a [Prover].
func (x *Explorer) Extreme(meter work.Meter, column int, end End) (*rational.Fraction, error) {
	if p := x.shared.problem; x.shared.attained[column][end].Load() {
		return new(rational.FromNumber([...]num.Number{p.Lower[column], p.Upper[column]}[end])), nil
	}
	cost := [...]int64{Least: 1, Greatest: -1}[end]
	x.setCost(column, cost)
	defer x.setCost(column, 0)
	least, err := x.minimize(meter, column, cost)
	if least != nil && end == Greatest {
		return new(least.Neg()), err
	}
	return least, err
}

func (x *Explorer) setCost(column int, cost int64) {
	x.prover.Problem.Cost[column], x.prover.prepared.Cost.Numerators[column] = num.Int(cost), big.NewInt(cost)
}

// minimize tries the walk's vertex, and leaves the rest to the prover.
func (x *Explorer) minimize(meter work.Meter, column int, cost int64) (*rational.Fraction, error) {
	found, err := x.walk.Minimize(meter, column, float64(cost))
	if err != nil {
		return nil, err
	}
	if found.Result == simplex.Optimal {
		least, err := x.proveVertex(meter, found.Basis)
		if !errors.Is(err, errRefuted) && !errors.Is(err, exact.ErrSingular) {
			return least, err
		}
	}
	t, err := x.prover.ProveFrom(meter, slices.Clone(found.Basis), Candidate{}, true)
	switch {
	case err != nil:
		return nil, err
	case t.claim == Infeasibility:
		return nil, ErrNoOptimum
	}
	x.walk.MoveTo(t.found.Basis)
	x.notePoint(t.exact.Primal)
	return t.bounds.Lower, nil
}

// proveVertex returns the minimum, if a basis's duals bound it by the value of
// the last feasible point or of the basis's own.
func (x *Explorer) proveVertex(meter work.Meter, statuses []simplex.Status) (*rational.Fraction, error) {
	prepared := x.prover.prepared
	if !slices.Equal(statuses, x.statuses) {
		statuses = slices.Clone(statuses)
		factored, err := exact.Factor(meter, prepared, statuses)
		if err != nil {
			return nil, err
		}
		x.statuses, x.factored = statuses, factored
	}
	l := &lifting{Problem: prepared, basis: x.factored}
	if err := l.dual(meter); err != nil {
		return nil, err
	}
	if x.point != nil && prepared.Objective(*x.point).Cmp(l.dualObjective) == 0 {
		return new(l.dualObjective), nil
	}
	if err := l.primal(meter); err != nil {
		return nil, err
	}
	x.notePoint(l.Exact.Primal)
	return new(l.objective), refutedUnless(l.objective.Cmp(l.dualObjective) == 0)
}

// notePoint keeps a feasible point, and marks the bounds that it is on.
func (x *Explorer) notePoint(point *rational.Vector) {
	x.point = point
	bounds := x.shared.prepared.Columns
	for j := range x.shared.attained {
		for end, bound := range [...]*big.Int{bounds.Lower[j], bounds.Upper[j]} {
			if attained := &x.shared.attained[j][end]; bound != nil && !attained.Load() && point.At(j).Cmp(rational.Over(bound, bounds.Denominator)) == 0 {
				attained.Store(true)
			}
		}
	}
}
