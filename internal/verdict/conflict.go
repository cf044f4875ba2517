package verdict

import (
	"math/big"

	"github.com/xprec/xprec/internal/basis/exact"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/sys/work"
)

// Side is a bound of a column, or of a row counted on from the columns.
type Side struct {
	Variable int
	Upper    bool
	// Weight is log₁₀ of the size of its term in a contradiction.
	Weight float64
}

// Conflict is the sides that an exact Farkas ray uses, which cannot all hold.
type Conflict struct {
	// Sides ascend by variable.
	Sides []Side
	// Margin is the contradiction over the sum of its terms' sizes. The ray stays
	// a proof while each side moves by less than that share of itself.
	Margin rational.Fraction
}

// Conflict returns the conflict of y, or nil if y is not exactly a Farkas ray.
func (j *Judge) Conflict(meter work.Meter, y rational.Vector) (*Conflict, error) {
	prepared, err := j.Prepared(meter)
	if err != nil || !isFarkasRay(prepared, y) {
		return nil, err
	}
	c := new(Conflict)
	// The columns' multipliers are −Aᵀy.
	columnSum, columnSize := c.add(0, -1, prepared.A.MultiplyTransposed(y), prepared.Columns.Lower, prepared.Columns.Upper, prepared.Columns.Denominator)
	rowSum, rowSize := c.add(j.problem.Columns, 1, y, prepared.Rows.Lower, prepared.Rows.Upper, prepared.Rows.Denominator)
	c.Margin = rowSum.Sub(columnSum).Quo(rowSize.Add(columnSize))
	return c, nil
}

// add appends the sides that sign·multipliers holds, and returns the sum of the terms and of their sizes.
func (c *Conflict) add(first, sign int, multipliers rational.Vector, lower, upper []*big.Int, denominator *big.Int) (sum, size rational.Fraction) {
	total, sizes, term := new(big.Int), new(big.Int), new(big.Int)
	denominator = new(big.Int).Mul(denominator, multipliers.Denominator)
	for k, n := range multipliers.Numerators {
		if n.Sign() == 0 {
			continue
		}
		isUpper, side := n.Sign() != sign, lower[k]
		if isUpper {
			side = upper[k]
		}
		total.Add(total, term.Mul(n, side))
		sizes.Add(sizes, term.Abs(term))
		c.Sides = append(c.Sides, Side{first + k, isUpper, -rational.Over(term, denominator).Digits()})
	}
	return rational.Over(total, denominator), rational.Over(sizes, denominator)
}

// Irreducible reports a proof that the sides of c can hold without any one of them.
//
// A ray is a linear dependency among its sides' normals that involves them all. If
// they have no other, any fewer are independent, and so can even hold as equations.
// That is so if the rows, in the columns whose bounds c leaves out, fall short of
// full rank by just one. The ray of a simplex basis always passes.
func (j *Judge) Irreducible(meter work.Meter, c *Conflict) (bool, error) {
	prepared, err := j.Prepared(meter)
	if err != nil {
		return false, err
	}
	n, rows := j.problem.Columns, 0
	isMember := make([]bool, n+j.problem.Rows)
	for _, side := range c.Sides {
		if isMember[side.Variable] = true; side.Variable >= n {
			rows++
		}
	}
	var free []int
	for k, bounded := range isMember[:n] {
		if !bounded {
			free = append(free, k)
		}
	}
	return exact.HasRank(meter, &prepared.A.Matrix, func(i int32) bool { return isMember[n+int(i)] }, free, rows-1)
}

// CertifyByPart makes an infeasible verdict a proved one, given a conflict in some of its problem's rows.
func (v *Verdict) CertifyByPart(c *Conflict) {
	v.proved = v.proved || c != nil && v.passes && v.Claim == Infeasibility
}
