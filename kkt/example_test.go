package kkt_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/double"
	"github.com/xprec/xprec/kkt"
	"github.com/xprec/xprec/lp"
	"github.com/xprec/xprec/sparse"
)

// knapsack is a back end for a matrix of one row, aᵀ. Its normal equations are
// the single equation (Σ aⱼ²/dⱼ + r)·y = g + Σ aⱼ·fⱼ/dⱼ.
type knapsack[T arith.Field[T]] struct {
	a, d  []T
	pivot T
}

func openKnapsack[T arith.Field[T]](a *sparse.Matrix[T], _ T) (kkt.Solver[T], error) {
	if a.Rows != 1 || len(a.Value) != a.Columns {
		return nil, fmt.Errorf("a %d×%d matrix is not one full row", a.Rows, a.Columns)
	}
	return &knapsack[T]{a: a.Value}, nil
}

func (s *knapsack[T]) Factor(ctx context.Context, d, r []T) error {
	s.d, s.pivot = d, r[0]
	for j, a := range s.a {
		s.pivot = s.pivot.Add(a.Mul(a).Quo(d[j]))
	}
	return ctx.Err()
}

func (s *knapsack[T]) Solve(x, y []T) {
	for j, a := range s.a {
		y[0] = y[0].Add(a.Mul(x[j]).Quo(s.d[j]))
	}
	y[0] = y[0].Quo(s.pivot)
	for j, a := range s.a {
		x[j] = a.Mul(y[0]).Sub(x[j]).Quo(s.d[j])
	}
}

// A back end of your own, which knows the structure of your problem.
func ExampleCustom() {
	model, err := lp.FromDense([]float64{-10, -13, -4}, [][]float64{{4, 7, 3}}, []lp.Bounds{lp.AtMost(10)},
		slices.Repeat([]lp.Bounds{lp.Between(0, 1)}, 3))
	if err != nil {
		log.Fatal(err)
	}
	solution, err := xprec.Solve(context.Background(), model, double.Float{}, &xprec.Options{
		KKT:        kkt.Custom[double.Float](openKnapsack[double.Float]),
		Pure:       true, // or else float64 iterations come first, with a built-in back end
		NoPresolve: true, // which might change the structure
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v %.20f\n", solution.Status, solution.Objective)
	// Output: optimal -21.14285714285714285714
}

// A built-in back end also works alone, here for the point of x₀ + x₁ + x₂ = 6 nearest to 0.
func ExampleOpen() {
	ctx, one := context.Background(), double.FromFloat64(1)
	ones := slices.Repeat([]double.Float{one}, 3)
	a := &sparse.Matrix[double.Float]{
		Pattern: sparse.Pattern{Rows: 1, Columns: 3, Start: []int32{0, 1, 2, 3}, Index: []int32{0, 0, 0}},
		Value:   ones,
	}
	solver, err := kkt.Open(ctx, kkt.Dense, a, one, 1)
	if err != nil {
		log.Fatal(err)
	}
	if err := solver.Factor(ctx, ones, []double.Float{double.FromFloat64(1e-30)}); err != nil {
		log.Fatal(err)
	}
	x, y := make([]double.Float, 3), []double.Float{double.FromFloat64(6)}
	solver.Solve(x, y)
	fmt.Printf("%.20g\n", x)
	// Output: [2 2 2]
}
