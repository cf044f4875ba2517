package gonumlp

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	convex "gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/lp"
)

// Simplex minimizes c·x subject to a·x = b and x ≥ 0, and returns the optimum
// and an optimal vertex. It can replace Simplex of gonum's package
// optimize/convex/lp, and returns that package's errors, unwrapped: ErrInfeasible
// with NaN, ErrUnbounded with −∞, and ErrLinSolve with NaN if it finds no answer.
// Like gonum's, it takes a problem that only rounding errors in b make infeasible.
//
// It differs from gonum's in these ways:
//   - It solves what gonum refuses: dependent or zero rows, zero columns, and
//     more rows than columns.
//   - Sizes that do not fit and numbers that are not finite give an [*lp.Error],
//     not a panic.
//   - The optimum has 8 right digits, or as many more as tol asks for, up to 12.
//   - It needs no starting basis, and ignores initialBasic.
func Simplex(c []float64, a mat.Matrix, b []float64, tol float64, initialBasic []int) (optimum float64, x []float64, err error) {
	solution, err := solveWithin(0, c, a, b, tol)
	if slack := roundingShare * floats.Norm(b, math.Inf(1)); err == nil && missesByAtMost(slack, solution, b) {
		solution, err = solveWithin(slack, c, a, b, tol)
	}
	switch {
	case err != nil:
		return math.NaN(), nil, err
	case solution.Status == lp.Infeasible:
		return math.NaN(), nil, convex.ErrInfeasible
	case solution.Status == lp.Unbounded:
		return math.Inf(-1), nil, convex.ErrUnbounded
	case solution.Status != lp.Optimal:
		return math.NaN(), nil, convex.ErrLinSolve
	}
	x = make([]float64, len(c))
	for j, value := range solution.Primal {
		x[j] = max(0, value.Float64())
	}
	return solution.Objective.Float64(), x, nil
}

// roundingShare is the part of b's largest entry that is put down to rounding.
const roundingShare = 0x1p-46

// solveWithin lets each row miss its side by slack.
func solveWithin(slack float64, c []float64, a mat.Matrix, b []float64, tol float64) (*lp.Solution[bigfloat.Float], error) {
	rows := make([]lp.Bounds, len(b))
	for i, side := range b {
		rows[i] = lp.Between(side-slack, side+slack)
	}
	model, err := FromMatrix(c, a, rows, nil)
	if err != nil {
		return nil, err
	}
	return xprec.Solve(context.Background(), model, bigfloat.Float{}, &xprec.Options{Digits: digitsFor(tol), Vertex: true})
}

// missesByAtMost reports whether the solution proves infeasibility with a ray
// that would fail if each row had the given slack.
func missesByAtMost(slack float64, solution *lp.Solution[bigfloat.Float], b []float64) bool {
	var contradiction, size float64
	for i, y := range solution.DualRay {
		contradiction += y.Float64() * b[i]
		size += math.Abs(y.Float64())
	}
	return solution.Status == lp.Infeasible && contradiction <= slack*size
}

// digitsFor stays clear of the rounding errors that float64 data carry.
func digitsFor(tol float64) int {
	const fewest, most = 8, 12
	if !(tol > 0) {
		return most
	}
	return int(min(max(math.Round(-math.Log10(tol)), fewest), most))
}
