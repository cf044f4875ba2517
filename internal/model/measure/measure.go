// Package measure computes, without any rounding, the errors by which a
// solution or a ray is judged against a problem as written.
package measure

import (
	"math/big"
	"sync"

	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
)

// Problem is a problem prepared for exact arithmetic. But for Follow, it is safe
// for concurrent use. Vectors passed to its methods must have the problem's dimensions.
type Problem struct {
	Source        *problem.Problem
	A             *rational.Matrix
	Cost          rational.Vector
	Rows, Columns Intervals

	absA func() *rational.Matrix
}

// New prepares p.
func New(p *problem.Problem) *Problem {
	a := rational.NewMatrix(&p.Matrix)
	return &Problem{
		Source:  p,
		A:       a,
		Cost:    rational.FromNumbers(p.Cost),
		Rows:    newIntervals(p.RowLower, p.RowUpper),
		Columns: newIntervals(p.Lower, p.Upper),
		absA:    sync.OnceValue(a.Abs),
	}
}

// Follow makes p the preparation of q, which has the matrix of p's source. It
// prepares again only the vectors that the two do not share.
func (p *Problem) Follow(q *problem.Problem) {
	old := p.Source
	if p.Source = q; !problem.Shared(q.Cost, old.Cost) {
		p.Cost = rational.FromNumbers(q.Cost)
	}
	if !problem.Shared(q.RowLower, old.RowLower) || !problem.Shared(q.RowUpper, old.RowUpper) {
		p.Rows = newIntervals(q.RowLower, q.RowUpper)
	}
	if !problem.Shared(q.Lower, old.Lower) || !problem.Shared(q.Upper, old.Upper) {
		p.Columns = newIntervals(q.Lower, q.Upper)
	}
}

// Violations holds an error, never negative, for each row and each column.
type Violations struct {
	Rows, Columns []rational.Fraction
}

// Max returns the largest violation, or 0 if there is none.
func (v Violations) Max() rational.Fraction {
	return larger(larger(rational.Fraction{}, v.Rows...), v.Columns...)
}

func larger(largest rational.Fraction, others ...rational.Fraction) rational.Fraction {
	for _, f := range others {
		if f.Cmp(largest) > 0 {
			largest = f
		}
	}
	return largest
}

// Objective returns c·x plus the objective's constant.
func (p *Problem) Objective(x rational.Vector) rational.Fraction {
	return p.Cost.Dot(x).Add(rational.FromNumber(p.Source.Offset))
}

// Primal returns Ax, and how far x is outside each row and bound, over 1 plus
// the size of the terms.
func (p *Problem) Primal(x rational.Vector) (activity rational.Vector, errors Violations) {
	activity = p.A.Multiply(x)
	errors = Violations{p.Rows.outside(activity), p.Columns.outside(x)}
	relate(errors.Rows, func() rational.Vector { return p.absA().Multiply(x.Abs()) })
	relate(errors.Columns, x.Abs)
	return activity, errors
}

// Dual returns the dual objective of y, the reduced costs c − Aᵀy, and each
// multiplier of the wrong sign, over 1 plus the size of its terms.
func (p *Problem) Dual(y rational.Vector) (bound rational.Fraction, reducedCost rational.Vector, errors Violations) {
	reducedCost = p.Cost.Plus(-1, p.A.MultiplyTransposed(y))
	rowPart, rowErrors := p.Rows.support(y, p.Source.Maximize)
	columnPart, columnErrors := p.Columns.support(reducedCost, p.Source.Maximize)
	relate(rowErrors, y.Abs)
	relate(columnErrors, func() rational.Vector { return p.Cost.Abs().Plus(1, p.absA().MultiplyTransposed(y.Abs())) })
	bound = rowPart.Add(columnPart).Add(rational.FromNumber(p.Source.Offset))
	return bound, reducedCost, Violations{rowErrors, columnErrors}
}

// Gap returns the distance from the primal objective to the farthest of the
// others (the dual objective, and any value claimed), over 1 plus its size.
func Gap(primal rational.Fraction, others ...rational.Fraction) rational.Fraction {
	var distance rational.Fraction
	for _, other := range others {
		distance = larger(distance, primal.Sub(other).Abs())
	}
	return distance.Quo(onePlus(primal.Abs()))
}

// Farkas returns how far y is from proving infeasibility: each multiplier of
// the wrong sign, per unit of contradiction. It reports false, with unscaled
// violations, if y gives no contradiction at all.
func (p *Problem) Farkas(y rational.Vector) (Violations, bool) {
	rowPart, rowErrors := p.Rows.support(y, false)
	// The columns' multipliers are −Aᵀy.
	columnPart, columnErrors := p.Columns.support(p.A.MultiplyTransposed(y), true)
	return Violations{rowErrors, columnErrors}.per(rowPart.Sub(columnPart))
}

// Ray returns how far d is from a feasible direction, per unit of improvement.
// It reports false, with unscaled violations, if d does not improve the objective.
func (p *Problem) Ray(d rational.Vector) (Violations, bool) {
	gain := p.Cost.Dot(d)
	if !p.Source.Maximize {
		gain = gain.Neg()
	}
	return Violations{p.Rows.outsideCone(p.A.Multiply(d)), p.Columns.outsideCone(d)}.per(gain)
}

// per divides v by unit if that is positive.
func (v Violations) per(unit rational.Fraction) (Violations, bool) {
	if unit.Sign() <= 0 {
		return v, false
	}
	for _, errors := range [][]rational.Fraction{v.Rows, v.Columns} {
		for i, e := range errors {
			errors[i] = e.Quo(unit)
		}
	}
	return v, true
}

// relate divides each error by 1 plus its size. Sizes are computed only if
// there is an error, so an exact solution does not pay for them.
func relate(errors []rational.Fraction, sizes func() rational.Vector) {
	sizes = sync.OnceValue(sizes)
	for i, e := range errors {
		if e.Sign() != 0 {
			errors[i] = e.Quo(onePlus(sizes().At(i)))
		}
	}
}

func onePlus(f rational.Fraction) rational.Fraction {
	n, d := f.Parts()
	return rational.Over(new(big.Int).Add(n, d), d)
}
