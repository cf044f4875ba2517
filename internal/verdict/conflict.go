package verdict

import (
	"math/big"
	"slices"

	"github.com/xprec/xprec/internal/basis/exact"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/model/problem"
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

// Fractions returns the exact solution or ray behind t, or nil if it has none.
func (t *Theorem) Fractions() *Exact { return t.exact }

// LastBasis returns the basis at which the simplex method proved t, whatever its claim, or nil.
func (t *Theorem) LastBasis() []simplex.Status {
	if t.found == nil {
		return nil
	}
	return t.found.Basis
}

// Conflict returns the conflict of y, or nil if y is not exactly a Farkas ray.
// Its errors are those of the meter.
func (p *Prover) Conflict(meter work.Meter, y rational.Vector) (*Conflict, error) {
	prepared, err := p.prepare(meter)
	if err != nil || !isFarkasRay(prepared, y) {
		return nil, err
	}
	c := new(Conflict)
	// The columns' multipliers are −Aᵀy.
	columnSum, columnSize := c.add(0, -1, prepared.A.MultiplyTransposed(y), prepared.Columns.Lower, prepared.Columns.Upper, prepared.Columns.Denominator)
	rowSum, rowSize := c.add(p.Problem.Columns, 1, y, prepared.Rows.Lower, prepared.Rows.Upper, prepared.Rows.Denominator)
	c.Margin = rowSum.Sub(columnSum).Quo(rowSize.Add(columnSize))
	return c, nil
}

// ConflictOfDependency looks for a ray among the dependencies that all rows have in
// the listed columns, with the given sign in each row. It takes no pivots, and
// serves where a rough ray is extreme already. It returns nil if the first that it tries is none.
func (p *Prover) ConflictOfDependency(meter work.Meter, columns []int, sign func(row int) int) (*Conflict, error) {
	prepared, err := p.prepare(meter)
	if err != nil {
		return nil, err
	}
	statuses, err := exact.BasisOf(meter, &prepared.A.Matrix, columns)
	if err != nil {
		return nil, err
	}
	dependent := slices.Index(statuses[p.Problem.Columns:], simplex.Basic)
	if dependent < 0 {
		return nil, nil
	}
	basis, err := exact.Factor(meter, prepared, statuses)
	if err != nil {
		return nil, meter.Err() // singular only modulo an unlucky prime
	}
	y, err := basis.DualRay(meter, simplex.Certificate{Variable: p.Problem.Columns + dependent, Sign: sign(dependent)})
	if err != nil {
		return nil, err
	}
	return p.Conflict(meter, y)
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
func (p *Prover) Irreducible(meter work.Meter, c *Conflict) (bool, error) {
	prepared, err := p.prepare(meter)
	if err != nil {
		return false, err
	}
	n, rows := p.Problem.Columns, 0
	isMember := make([]bool, n+p.Problem.Rows)
	for _, side := range c.Sides {
		if isMember[side.Variable] = true; side.Variable >= n {
			rows++
		}
	}
	var free []int
	for j, bounded := range isMember[:n] {
		if !bounded {
			free = append(free, j)
		}
	}
	return exact.HasRank(meter, &prepared.A.Matrix, func(i int32) bool { return isMember[n+int(i)] }, free, rows-1)
}

// CertifyByPart makes an infeasible verdict a proved one, given a conflict in some of its problem's rows.
func (v *Verdict) CertifyByPart(c *Conflict) {
	v.proved = v.proved || c != nil && v.passes && v.Claim == Infeasibility
}

// NewProver returns a prover for a problem that serves only to explain another.
func NewProver(p *problem.Problem, threads int) *Prover {
	return &Prover{Judge: &Judge{Problem: p, Wide: HasWideData(p), Threads: threads}}
}
