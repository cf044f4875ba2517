package verdict

import (
	"math"
	"slices"
	"sync"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/lp"
)

// The proof of a basis of a small dense problem, which needs only float64 and so
// takes microseconds. It encloses the entries of the tableau whose signs make the verdict.

// Dense is to minimize Cost·x subject to Ax = Sides and x ≥ 0. Each number stands
// for its shortest decimal, and so is within half a unit in the last place of the true one.
type Dense struct {
	Cost, Sides []float64
	Columns     [][]float64 // of A
}

// DenseBasis is a candidate for a [Dense]. Nothing in it is trusted.
type DenseBasis struct {
	Claim Claim
	// Basic holds a column for each row, and Inverse the rows of about their inverse.
	Basic   []int
	Inverse [][]float64
	// Ray is the place in Basic of a variable that cannot reach 0, or a column that nothing blocks.
	Ray int
}

// DenseAnswer is a proved status. An optimum has its value and its vertex.
type DenseAnswer struct {
	Status    lp.Status
	Objective float64
	Primal    []float64
}

// Prove proves the candidate's claim, and an optimum to so many digits. It returns
// nil if the claim is false, and also if float64 cannot tell: then a [Prover] can.
func (p *Dense) Prove(c DenseBasis, digits float64) *DenseAnswer {
	if len(c.Basic) != len(p.Sides) || len(c.Inverse) != len(p.Sides) || p.hasAbnormalData() {
		return nil
	}
	d := &denseProof{Dense: p, DenseBasis: c, isBasic: make([]bool, len(p.Cost))}
	basis := make([][]float64, len(c.Basic))
	for k, j := range c.Basic {
		basis[k], d.isBasic[j] = p.Columns[j], true
	}
	d.primal, d.dual = newSquare(transposed(basis), c.Inverse), newSquare(basis, transposed(c.Inverse))
	if d.primal == nil || d.dual == nil {
		return nil
	}
	d.leastNonzero = sync.OnceValue(func() float64 { return 1 / p.denominatorBound(basis) })
	switch {
	case c.Claim == Optimum:
		return d.optimum(digits)
	case c.Claim == Infeasibility && d.isInfeasible(), c.Claim == Unboundedness && d.isUnbounded():
		return &DenseAnswer{Status: c.Claim.status()}
	}
	return nil
}

// hasAbnormalData reports a number that is not finite, or so small that it lacks bits.
func (p *Dense) hasAbnormalData() bool {
	abnormal := func(v []float64) bool {
		return slices.ContainsFunc(v, func(x float64) bool { return x != 0 && !(math.Abs(x) >= 0x1p-1022 && math.Abs(x) <= math.MaxFloat64) })
	}
	return abnormal(p.Cost) || abnormal(p.Sides) || slices.ContainsFunc(p.Columns, abnormal)
}

// denominatorBound is about twice a bound on that of any entry of the tableau.
//
// Scale each basic column to integers. By Cramer's rule, an entry is then an integer
// over the determinant, the scale of the costs and that of its own column.
// The determinant is at most the product of the columns' lengths (Hadamard).
func (p *Dense) denominatorBound(basis [][]float64) float64 {
	bound := scaleToIntegers(p.Sides)
	for _, column := range p.Columns {
		bound = max(bound, scaleToIntegers(column))
	}
	bound *= 2 * scaleToIntegers(p.Cost)
	for _, column := range basis {
		bound *= scaleToIntegers(column) * math.Sqrt(above(absDot(column, column)))
	}
	return bound
}

// scaleToIntegers returns the least power of ten that does it.
func scaleToIntegers(v []float64) float64 {
	places := 0
	for _, x := range v {
		_, exponent, _ := num.Shortest(x).Words()
		places = max(places, -exponent)
	}
	return math.Pow10(places)
}

type denseProof struct {
	*Dense
	DenseBasis
	isBasic      []bool
	primal, dual *square // the basis, and its transpose
	// leastNonzero is what no entry of the tableau is smaller than, unless it is 0.
	// It settles the zeros of a degenerate basis, if the data are short.
	leastNonzero func() float64
}

// All the tests fail on a NaN.

func (d *denseProof) isZero(b ball) bool {
	return math.Abs(b.middle) <= b.radius && b.largest() < d.leastNonzero()
}

func (d *denseProof) isNonnegative(b ball) bool { return b.isPositive() || d.isZero(b) }

// areNonnegative tests sign times each entry.
func (d *denseProof) areNonnegative(sign float64, v balls) bool {
	for k, middle := range v.middles {
		if !d.isNonnegative(ball{sign * middle, v.radii[k]}) {
			return false
		}
	}
	return true
}

// duals returns the multipliers that leave the basic columns no cost.
func (d *denseProof) duals(cost []float64) balls { return d.dual.solve(d.basicPart(cost)) }

func (d *denseProof) basicPart(v []float64) []float64 {
	part := make([]float64, len(d.Basic))
	for k, j := range d.Basic {
		part[k] = v[j]
	}
	return part
}

// areDualFeasible reports whether the duals y of a cost leave no reduced cost negative.
func (d *denseProof) areDualFeasible(cost []float64, y balls) bool {
	for j, column := range d.Columns {
		if !d.isBasic[j] && !d.isNonnegative(residual(cost[j], column, y)) {
			return false
		}
	}
	return true
}

func (d *denseProof) optimum(digits float64) *DenseAnswer {
	x, y := d.primal.solve(d.Sides), d.duals(d.Cost)
	if !d.areNonnegative(1, x) || !d.areDualFeasible(d.Cost, y) {
		return nil
	}
	answer, objective := &DenseAnswer{Status: Optimum.status(), Primal: make([]float64, len(d.Cost))}, d.objective(x, y)
	switch {
	case d.isZero(objective):
	case objective.radius < math.Abs(objective.middle)*math.Pow(10, -digits)/2:
		answer.Objective = objective.middle
	default:
		return nil
	}
	for k, j := range d.Basic {
		if !d.isZero(x.at(k)) {
			answer.Primal[j] = x.middles[k]
		}
	}
	return answer
}

// objective is c·x̃ + y·(b − A·x̃) for any x̃, which loses less than c·x would to the radii of x.
func (d *denseProof) objective(x, y balls) ball {
	point := balls{middles: x.middles}
	negated := residual(0, d.basicPart(d.Cost), point)
	for i, row := range d.primal.rows {
		negated.radius += y.at(i).largest() * residual(d.Sides[i], row, point).largest()
	}
	return ball{-negated.middle, above(negated.radius)}
}

// isInfeasible shows that a basic variable is negative, and that no other raises it.
func (d *denseProof) isInfeasible() bool {
	cost := make([]float64, len(d.Cost))
	cost[d.Basic[d.Ray]] = -1
	return d.primal.solve(d.Sides).at(d.Ray).negated().isPositive() && d.areDualFeasible(cost, d.duals(cost))
}

// isUnbounded shows that the basis is feasible, and that a column gains and lowers no basic variable.
func (d *denseProof) isUnbounded() bool {
	column := d.Columns[d.Ray]
	return residual(d.Cost[d.Ray], column, d.duals(d.Cost)).negated().isPositive() &&
		d.areNonnegative(1, d.primal.solve(d.Sides)) && d.areNonnegative(-1, d.primal.solve(column))
}
