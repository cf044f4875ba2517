package sparse_test

import (
	"fmt"
	"log"

	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/sparse"
)

func ExampleAssemble() {
	a, err := sparse.Assemble(2, 3, []sparse.Triplet[f64.Float]{
		{Row: 1, Column: 2, Value: 4},
		{Row: 0, Column: 0, Value: 1},
		{Row: 0, Column: 2, Value: 2},
		{Row: 1, Column: 2, Value: 0.5}, // added to the first
	})
	if err != nil {
		log.Fatal(err)
	}
	for j := range a.Columns {
		fmt.Println(a.Column(j))
	}
	// Output:
	// [0] [1]
	// [] []
	// [0 1] [2 4.5]
}

func ExampleMul() {
	// ⎡1 2⎤
	// ⎣0 3⎦
	a := &sparse.Matrix[f64.Float]{
		Pattern: sparse.Pattern{Rows: 2, Columns: 2, Start: []int32{0, 1, 3}, Index: []int32{0, 0, 1}},
		Value:   []f64.Float{1, 2, 3},
	}
	fmt.Println(sparse.Mul(a, []f64.Float{10, 1}, 0))
	fmt.Println(sparse.MulTransposed(a, []f64.Float{10, 1}, 0))
	fmt.Println(sparse.Mul(a, []f64.Float{10}, 0))
	// Output:
	// [12 3] <nil>
	// [10 23] <nil>
	// [] sparse: invalid input: a vector of length 1 where 2 is needed
}
