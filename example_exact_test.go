package xprec_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/big"
	"slices"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/lp"
)

// krawtchouk returns Kₖ(i) for words of n bits: Σⱼ (−1)ʲ·C(i,j)·C(n−i,k−j).
func krawtchouk(n, k, i int64) *big.Int {
	sum := new(big.Int)
	for j := range k + 1 {
		term := new(big.Int).Binomial(i, j)
		if term.Mul(term, new(big.Int).Binomial(n-i, k-j)); j%2 == 1 {
			term.Neg(term)
		}
		sum.Add(sum, term)
	}
	return sum
}

// Delsarte's linear program bounds the size of a binary code of length n whose
// words differ in at least d places. A bound in a proof has to be exact.
func Example_exact() {
	const n, d = 48, 10
	// Column i−d is the mean number of words at distance i from a word.
	var a [][]*big.Int
	var rows []lp.Bounds
	for k := int64(1); k <= n; k++ {
		var row []*big.Int
		for i := int64(d); i <= n; i++ {
			row = append(row, krawtchouk(n, k, i))
		}
		a, rows = append(a, row), append(rows, lp.AtLeast(new(big.Int).Neg(krawtchouk(n, k, 0))))
	}
	model, err := lp.FromDense(slices.Repeat([]*big.Int{big.NewInt(1)}, n-d+1), a, rows, nil)
	if err == nil {
		err = errors.Join(model.SetSense(lp.Maximize), model.SetOffset(lp.Num(1)))
	}
	if err != nil {
		log.Fatal(err)
	}

	solution, err := xprec.Solve(context.Background(), model, bigfloat.Float{}, &xprec.Options{Exact: true})
	if err != nil || solution.Exact == nil {
		log.Fatal("no exact answer: ", err)
	}
	bound := solution.Exact.Objective
	fmt.Println(solution.Status, bound)
	fmt.Println("at most", new(big.Int).Quo(bound.Num(), bound.Denom()), "words")

	// Anyone can check the proof without solving again.
	checked, err := lp.Check(model, solution)
	fmt.Println("errors:", checked.Primal, checked.Dual, checked.Gap, err)
	// Output:
	// optimal 70202314194944/119119
	// at most 589346067 words
	// errors: 0 0 0 <nil>
}
