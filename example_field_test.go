package xprec_test

import (
	"cmp"
	"context"
	"fmt"
	"log"
	"math"
	"math/big"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/lp"
)

// single is a number type of one's own: float32, with only the methods of arith.Field.
type single float32

func (x single) Add(y single) single { return x + y }
func (x single) Sub(y single) single { return x - y }
func (x single) Mul(y single) single { return x * y }
func (x single) Quo(y single) single { return x / y }
func (x single) Neg() single         { return -x }
func (x single) Sqrt() single        { return single(math.Sqrt(float64(x))) }
func (x single) Cmp(y single) int    { return cmp.Compare(x, y) }
func (x single) Precision() int      { return 24 }
func (x single) Rat() *big.Rat       { return new(big.Rat).SetFloat64(float64(x)) }

func (single) FromRat(r *big.Rat) single {
	f, _ := r.Float32()
	return single(f)
}

// The same iteration and factorization run in any type that has those methods.
func Example_ownNumberType() {
	model, err := lp.FromDense([]int{2, 3, 4}, [][]int{{3, 1, 2}, {1, 2, 3}, {2, 5, 1}},
		[]lp.Bounds{lp.AtLeast(9), lp.AtLeast(8), lp.AtLeast(10)},
		[]lp.Bounds{lp.AtLeast(0), lp.AtLeast(0), lp.AtLeast(0)})
	if err != nil {
		log.Fatal(err)
	}
	solution, err := xprec.Solve(context.Background(), model, single(0), &xprec.Options{Pure: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %.2f as %T\n", solution.Status, solution.Objective, solution.Objective)
	// Output: optimal 12.16 as xprec_test.single
}
