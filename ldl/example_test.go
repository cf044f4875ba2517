package ldl_test

import (
	"context"
	"fmt"
	"log"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/double"
	"github.com/xprec/xprec/ldl"
	"github.com/xprec/xprec/sparse"
)

// Minimize (w·x² + y²)/2 subject to x + y = 1, for two weights w, in double-double.
func Example() {
	ctx := context.Background()
	number := func(text string) double.Float {
		x, err := arith.Parse(double.Float{}, text)
		if err != nil {
			log.Fatal(err)
		}
		return x
	}
	zero, one := number("0"), number("1")

	// The optimality conditions are  [ w  0  1 ] [x]   [0]
	//                                [ 0  1  1 ] [y] = [0]
	//                                [ 1  1  0 ] [λ]   [1]
	lower := &sparse.Matrix[double.Float]{
		Pattern: sparse.Pattern{Rows: 3, Columns: 3, Start: []int32{0, 2, 4, 4}, Index: []int32{0, 2, 1, 2}},
		Value:   []double.Float{one, one, one, one},
	}
	analysis, err := ldl.Analyze(ctx, &lower.Pattern, &ldl.Options{Negative: []bool{false, false, true}})
	if err != nil {
		log.Fatal(err)
	}
	solver, err := ldl.New(analysis, double.Float{})
	if err != nil {
		log.Fatal(err)
	}
	for _, w := range []string{"2", "0.1"} {
		lower.Value[0] = number(w)
		if _, err := solver.Factor(ctx, lower); err != nil {
			log.Fatal(err)
		}
		x := []double.Float{zero, zero, one}
		if err := solver.Solve(x); err != nil {
			log.Fatal(err)
		}
		fmt.Printf("x = %.28f, y = %.28f\n", x[0], x[1])
	}
	// Output:
	// x = 0.3333333333333333333333333333, y = 0.6666666666666666666666666667
	// x = 0.9090909090909090909090909091, y = 0.0909090909090909090909090909
}
