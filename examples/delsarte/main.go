// Command delsarte bounds the number of words in a binary code by Delsarte's
// linear program. Its coefficients have dozens of digits, and a bound is a proof
// only if it is exact, so the answer is a fraction.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/big"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/lp"
)

func main() {
	for _, code := range [][2]int64{{24, 8}, {48, 12}, {100, 20}} {
		bound, err := delsarte(context.Background(), code[0], code[1])
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("length %d, distance %d: at most %d words\n", code[0], code[1], new(big.Int).Quo(bound.Num(), bound.Denom()))
	}
}

// krawtchouk returns Kₖ(i) = Σⱼ (−1)ʲ·C(i, j)·C(n−i, k−j).
func krawtchouk(n, k, i int64) *big.Int {
	previous, current := new(big.Int), big.NewInt(1)
	for j := range k { // (j+1)·Kⱼ₊₁ = (n−2i)·Kⱼ − (n−j+1)·Kⱼ₋₁
		next := new(big.Int).Mul(current, big.NewInt(n-2*i))
		next.Sub(next, previous.Mul(previous, big.NewInt(n-j+1)))
		previous, current = current, next.Quo(next, big.NewInt(j+1))
	}
	return current
}

// delsarte maximizes 1 + Σ Aᵢ, where Aᵢ is the mean number of words at distance i
// from a word, subject to Kₖ(0) + Σ Aᵢ·Kₖ(i) ≥ 0 for each k.
func delsarte(ctx context.Context, length, distance int64) (*big.Rat, error) {
	var model lp.Model
	err := errors.Join(model.SetSense(lp.Maximize), model.SetOffset(lp.Num(1)))
	for i := distance; i <= length; i++ {
		err = errors.Join(err, model.AddColumn(fmt.Sprint("A", i), lp.Num(1), lp.AtLeast(0)))
	}
	for k := int64(1); k <= length; k++ {
		var terms []lp.Term
		for i := distance; i <= length; i++ {
			terms = append(terms, lp.Times(krawtchouk(length, k, i), fmt.Sprint("A", i)))
		}
		side := krawtchouk(length, k, 0)
		err = errors.Join(err, model.AddRow(fmt.Sprint("K", k), lp.AtLeast(side.Neg(side)), terms...))
	}
	if err != nil {
		return nil, err
	}
	solution, err := xprec.Solve(ctx, &model, bigfloat.Float{}, &xprec.Options{Exact: true})
	if err != nil {
		return nil, err
	}
	if solution.Status != lp.Optimal || solution.Exact == nil {
		return nil, fmt.Errorf("the solve ended %s, without fractions", solution.Status)
	}
	return solution.Exact.Objective, nil
}
