package gonumlp_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith/double"
	"github.com/xprec/xprec/gonumlp"
	"github.com/xprec/xprec/lp"
	"github.com/xprec/xprec/sparse"
)

func ExampleSimplex() {
	a := mat.NewDense(2, 4, []float64{
		1, 3, 1, 0,
		2, 1, 0, 1,
	})
	optimum, x, err := gonumlp.Simplex([]float64{-1, -1, 0, 0}, a, []float64{9, 8}, 0, nil)
	fmt.Printf("%.4g %.4g %v\n", optimum, x, err)
	// Output: -5 [3 2 0 0] <nil>
}

func ExampleFromMatrix() {
	a := mat.NewSymDense(2, []float64{
		2, 1,
		1, 2,
	})
	model, err := gonumlp.FromMatrix([]float64{1, 1}, a, []lp.Bounds{lp.AtLeast(1), lp.AtLeast(1)}, nil)
	if err != nil {
		log.Fatal(err)
	}
	solution, err := xprec.Solve(context.Background(), model, double.Float{}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.20f\n", solution.Objective)
	// Output: 0.66666666666666666667
}

func ExampleView() {
	a, err := gonumlp.View(&sparse.Matrix[float64]{
		Pattern: sparse.Pattern{Rows: 2, Columns: 2, Start: []int32{0, 1, 3}, Index: []int32{0, 0, 1}},
		Value:   []float64{2, 1, 3},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(mat.Trace(mat.DenseCopyOf(a)), a.At(1, 0))
	// Output: 5 0
}
