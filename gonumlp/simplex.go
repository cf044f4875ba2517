package gonumlp

import (
	"context"
	"math"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	convex "gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/verdict"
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
//   - The result is proved as [xprec.Solve] proves it, with each float64 read as its shortest decimal.
//   - It needs no starting basis, and ignores initialBasic.
func Simplex(c []float64, a mat.Matrix, b []float64, tol float64, initialBasic []int) (optimum float64, x []float64, err error) {
	digits, slack := digitsFor(tol), roundingShare*largest(b)
	answer, start := solveDense(c, a, b, digits, slack)
	if answer == nil {
		answer, err = solveSparse(c, a, b, &xprec.Options{Digits: digits, Vertex: true, WarmStart: start}, slack)
	}
	switch {
	case err != nil:
		return math.NaN(), nil, err
	case answer.Status == lp.Infeasible:
		return math.NaN(), nil, convex.ErrInfeasible
	case answer.Status == lp.Unbounded:
		return math.Inf(-1), nil, convex.ErrUnbounded
	case answer.Status != lp.Optimal:
		return math.NaN(), nil, convex.ErrLinSolve
	}
	return answer.Objective, answer.Primal, nil
}

// roundingShare is the part of b's largest entry that is put down to rounding.
const roundingShare = 0x1p-46

// solveDense answers a small problem whose basis float64 can find and prove. Otherwise
// it returns a start for the solver, which may be nil. It leaves bad input to that too.
func solveDense(c []float64, a mat.Matrix, b []float64, digits int, slack float64) (*verdict.DenseAnswer, *lp.WarmStart) {
	const mostOperations = 1e7 // to find the first basis; beyond that, sparsity may pay
	if isNil(a) {
		return nil, nil
	}
	m, n := a.Dims()
	if m != len(b) || n != len(c) || m == 0 || m > n || float64(m)*float64(m)*float64(m+n) > mostOperations {
		return nil, nil
	}
	p, entries := &verdict.Dense{Cost: c, Sides: b, Columns: make([][]float64, n)}, make([]float64, m*n)
	for j := range p.Columns {
		p.Columns[j] = mat.Col(entries[j*m:][:m], j, a)
	}
	basis, found := findBasis(p)
	if !found || basis.Claim == verdict.Infeasibility && failsWithSlack(basis.Inverse[basis.Ray], b, slack) {
		return nil, nil
	}
	if answer := p.Prove(basis, float64(digits)); answer != nil {
		return answer, nil
	}
	return nil, startAt(basis.Basic)
}

// startAt returns the basis of some columns, by the names that [FromMatrix] gives.
func startAt(basic []int) *lp.WarmStart {
	start := &lp.WarmStart{ColumnBasis: map[string]lp.BasisStatus{}, RowBasis: map[string]lp.BasisStatus{}}
	for i, j := range basic {
		start.ColumnBasis["C"+strconv.Itoa(j)], start.RowBasis["R"+strconv.Itoa(i)] = lp.Basic, lp.AtLower
	}
	return start
}

// solveSparse is the whole solver, which tries again with slack if that may cure infeasibility.
func solveSparse(c []float64, a mat.Matrix, b []float64, options *xprec.Options, slack float64) (*verdict.DenseAnswer, error) {
	solution, err := solveWithin(0, c, a, b, options)
	if err == nil && solution.Status == lp.Infeasible && failsWithSlack(rounded(solution.DualRay), b, slack) {
		solution, err = solveWithin(slack, c, a, b, options)
	}
	if err != nil {
		return nil, err
	}
	x := rounded(solution.Primal)
	for j := range x {
		x[j] = max(0, x[j])
	}
	return &verdict.DenseAnswer{Status: solution.Status, Objective: solution.Objective.Float64(), Primal: x}, nil
}

// solveWithin lets each row miss its side by slack.
func solveWithin(slack float64, c []float64, a mat.Matrix, b []float64, options *xprec.Options) (*lp.Solution[bigfloat.Float], error) {
	rows := make([]lp.Bounds, len(b))
	for i, side := range b {
		rows[i] = lp.Between(side-slack, side+slack)
	}
	model, err := FromMatrix(c, a, rows, nil)
	if err != nil {
		return nil, err
	}
	return xprec.Solve(context.Background(), model, bigfloat.Float{}, options)
}

func rounded(v []bigfloat.Float) []float64 {
	x := make([]float64, len(v))
	for k, value := range v {
		x[k] = value.Float64()
	}
	return x
}

// failsWithSlack reports whether a Farkas ray, of either sign, would fail if each row had the given slack.
func failsWithSlack(ray, b []float64, slack float64) bool {
	return math.Abs(floats.Dot(ray, b[:len(ray)])) <= slack*floats.Norm(ray, 1)
}

// digitsFor stays clear of the rounding errors that float64 data carry.
func digitsFor(tol float64) int {
	const fewest, most = 8, 12
	if !(tol > 0) {
		return most
	}
	return int(min(max(math.Round(-math.Log10(tol)), fewest), most))
}
