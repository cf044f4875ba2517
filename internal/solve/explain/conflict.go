package explain

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/xprec/xprec/arith/double"
	"github.com/xprec/xprec/internal/basis/exact"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/prove"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/lp"
)

// part is some of a problem's rows with the columns that they touch, and no costs.
type part struct {
	*problem.Problem
	// rows gives each row's place in the whole, and variables each column's and then each row's.
	rows, variables []int
}

// partOf takes rows of p, which ascend.
func partOf(p *problem.Problem, rows []int) part {
	taken := make([]bool, p.Rows)
	for _, i := range rows {
		taken[i] = true
	}
	var variables []int
	for j := range p.Columns {
		if touched, _ := p.Column(j); slices.ContainsFunc(touched, func(i int32) bool { return taken[i] }) {
			variables = append(variables, j)
		}
	}
	taking := p.Part(rows, variables)
	clear(taking.Cost)
	for _, i := range rows {
		variables = append(variables, p.Columns+i)
	}
	return part{taking, rows, variables}
}

// whole returns p as a part of itself.
func whole(p *problem.Problem) part { return part{p, everyRow(p), upTo(p.Columns + p.Rows)} }

// found is a conflict, proved in a part of the problem.
type found struct {
	*verdict.Conflict
	part  part
	judge *verdict.Judge
}

// floor returns a move that any repair needs. The conflict may be nil.
func (f *found) floor() rational.Fraction {
	if f == nil {
		return rational.Fraction{}
	}
	return f.Margin
}

// rows returns the conflict's rows in the whole problem p.
func (f *found) rows(p *problem.Problem) (rows []int) {
	for _, side := range f.Sides {
		if i := f.part.variables[side.Variable] - p.Columns; i >= 0 {
			rows = append(rows, i)
		}
	}
	return rows
}

// sides returns the conflict's sides in the whole problem.
func (f *found) sides() []verdict.Side {
	sides := slices.Clone(f.Sides)
	for k := range sides {
		sides[k].Variable = f.part.variables[sides[k].Variable]
	}
	return sides
}

// conflict looks for a conflict: to the end if one was asked for, and else
// briefly. It returns nil if bounds cross, or with the error that stopped it.
func (q *inquiry) conflict() (*found, error) {
	if !q.seeksProofs() {
		return nil, nil
	}
	f, err := q.conflictNear(q.proving(), supportOf(q.DualRay), q.DualRay)
	if errors.Is(err, errFeasible) { // which is only of the ray's rows
		f, err = q.conflictNear(q.proving(), everyRow(q.Problem), q.DualRay)
	}
	return f, err
}

// seeksProofs reports whether a conflict or a ray is to be found exactly.
func (q *inquiry) seeksProofs() bool {
	return q.Crossed < 0 && (q.questions.Conflict || q.config.Effort != prove.NoProof)
}

// proving returns the meter for a proof of a conflict or a ray.
func (q *inquiry) proving() work.Meter {
	if q.questions.Conflict {
		return work.Until(q.ctx)
	}
	const effort = 500 // a solve takes some thousands
	return q.briefly(effort)
}

// conflictNear proves a conflict among some rows, from a rough ray of the whole problem.
func (q *inquiry) conflictNear(meter work.Meter, rows []int, ray vec.Vector) (*found, error) {
	taken, near := partOf(q.Problem, rows), candidateIn(rows, ray)
	session := q.session(taken.Problem)
	t, err := dependency(meter, session.Judge, near.DualRay)
	if errors.Is(err, verdict.ErrRefuted) {
		var proof *prove.Proof
		if proof, err = session.Prove(meter, prove.Start{Near: near, Means: prove.Fractions}); err == nil {
			t = proof.Theorem
		}
	}
	if err != nil {
		return nil, err
	}
	if t.Claim() != verdict.Infeasibility {
		return nil, errFeasible
	}
	conflict, err := session.Judge.Conflict(meter, *t.Fractions().DualRay)
	if conflict == nil {
		return nil, cmp.Or(err, prove.ErrNoBasis)
	}
	return &found{conflict, taken, session.Judge}, nil
}

// dependency shows the judge the first dependency that the rows have in the columns where a
// rough ray cancels. It takes no pivots, and serves where that ray is extreme already.
func dependency(meter work.Meter, judge *verdict.Judge, ray vec.Vector) (*verdict.Theorem, error) {
	prepared, err := judge.Prepared(meter)
	if err != nil {
		return nil, err
	}
	p, ops := judge.Problem(), vec.For(double.Float{})
	y := vec.View(ops, ray)
	statuses, err := exact.BasisOf(meter, &prepared.A.Matrix, cancelling(p, y))
	if err != nil {
		return nil, err
	}
	row := slices.Index(statuses[p.Columns:], simplex.Basic)
	if row < 0 {
		return nil, verdict.ErrRefuted
	}
	return judge.SolveExactly(meter, verdict.Basis{
		Claim: verdict.Infeasibility, Statuses: statuses, Certificate: simplex.Certificate{Variable: p.Columns + row, Sign: cmp.Or(ops.Sign(y[row]), 1)},
	})
}

// cancelling returns the columns in which the terms of Aᵀy cancel, to half of float64's digits.
func cancelling(p *problem.Problem, y []double.Float) (columns []int) {
	for j := range p.Columns {
		rows, values := p.Column(j)
		var sum, size float64
		for k, i := range rows {
			term := values[k].Approx() * y[i].Float64()
			sum, size = sum+term, size+math.Abs(term)
		}
		if math.Abs(sum) <= 0x1p-26*size {
			columns = append(columns, j)
		}
	}
	return columns
}

// candidateIn returns a ray's entries in some rows.
func candidateIn(rows []int, ray vec.Vector) verdict.Candidate {
	ops := vec.For(double.Float{})
	return verdict.Candidate{Claim: verdict.Infeasibility, DualRay: vec.Wrap(ops, problem.Pick(vec.View(ops, ray), rows)), Bits: ladder.DoubleBits}
}

func everyRow(p *problem.Problem) []int { return upTo(p.Rows) }

func upTo(n int) []int {
	places := make([]int, n)
	for k := range places {
		places[k] = k
	}
	return places
}

// describeConflict reports f, or the smallest set that is known if err stopped the search for it.
func (q *inquiry) describeConflict(f *found, err error) *lp.Conflict {
	if q.Crossed >= 0 {
		return &lp.Conflict{Constraints: []lp.Constraint{q.constraint(q.Crossed, lp.BothSides)}, Irreducible: true}
	}
	// These proofs are brief, and worth having even if a limit has passed.
	const operations = 2e8
	late := work.Limited(context.WithoutCancel(q.ctx), operations)
	c := new(lp.Conflict)
	if f == nil {
		c.Constraints = q.roughConflict(late)
	} else {
		c.Constraints = q.constraints(f.sides())
		if c.Irreducible, err = f.judge.Irreducible(work.Until(q.ctx), f.Conflict); err != nil {
			c.Irreducible, _ = f.judge.Irreducible(late, f.Conflict) // err says why it fails
		}
	}
	if !c.Irreducible {
		q.warn("the conflict may not be irreducible", cmp.Or(err, prove.ErrNoBasis))
	}
	if firstRow := slices.IndexFunc(c.Constraints, func(c lp.Constraint) bool { return !c.IsColumn }); firstRow > 0 {
		c.Constraints = slices.Concat(c.Constraints[firstRow:], c.Constraints[:firstRow])
	}
	return c
}

// roughConflict returns all sides of the ray's rows and of their columns, if they
// are proved to conflict, and else those of every row.
func (q *inquiry) roughConflict(meter work.Meter) (constraints []lp.Constraint) {
	rows := supportOf(q.DualRay)
	taken := partOf(q.Problem, rows)
	if t, err := q.session(taken.Problem).Prove(meter, prove.Start{Near: candidateIn(rows, q.DualRay)}); err != nil || t.Claim() != verdict.Infeasibility {
		taken = partOf(q.Problem, everyRow(q.Problem))
	}
	for _, k := range taken.variables {
		switch lower, upper := q.Problem.BoundsAt(k); {
		case !lower.IsInf() && !upper.IsInf():
			constraints = append(constraints, q.constraint(k, lp.BothSides))
		case !lower.IsInf():
			constraints = append(constraints, q.constraint(k, lp.LowerSide))
		case !upper.IsInf():
			constraints = append(constraints, q.constraint(k, lp.UpperSide))
		}
	}
	return constraints
}

func (q *inquiry) constraint(variable int, side lp.Side) lp.Constraint {
	return lp.Constraint{Name: q.model.NameAt(variable), IsColumn: variable < q.Problem.Columns, Side: side}
}

func (q *inquiry) constraints(sides []verdict.Side) []lp.Constraint {
	constraints := make([]lp.Constraint, len(sides))
	for k, side := range sides {
		if constraints[k] = q.constraint(side.Variable, lp.LowerSide); side.Upper {
			constraints[k].Side = lp.UpperSide
		}
	}
	return constraints
}

// supportOf returns the places where v is not 0, to double-double's range.
func supportOf(v vec.Vector) (support []int) {
	ops := vec.For(double.Float{})
	for k, x := range vec.View(ops, v) {
		if ops.Sign(x) != 0 {
			support = append(support, k)
		}
	}
	return support
}
