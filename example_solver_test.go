package xprec_test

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

// Kelley's cutting planes maximize x − y above the curve y = x⁴. Each round cuts the
// last answer off with a tangent. Each objective is a proved upper bound.
func ExampleSolver() {
	var model lp.Model
	err := errors.Join(model.SetSense(lp.Maximize), model.AddColumn("x", lp.Num(1), lp.Between(0, 1)), model.AddColumn("y", lp.Num(-1), lp.AtLeast(0)))
	solver, like := xprec.NewSolver(&model, bigfloat.Zero(256)), bigfloat.Zero(256)
	for err == nil {
		var s *lp.Solution[bigfloat.Float]
		if s, err = solver.Solve(context.Background(), &xprec.Options{Digits: 50}); err != nil {
			break
		}
		x, y := s.Primal[0], s.Primal[1]
		if square := x.Mul(x); square.Mul(square).Sub(y).Cmp(like.FromFloat64(1e-40)) < 0 {
			fmt.Printf("%.30f, proved: %t\n", s.Objective, s.Proved)
			return
		}
		// The tangent at a is y ≥ 4a³·x − 3a⁴. Fractions keep it a true one.
		a := x.Rat()
		times := func(factor int64, x, y *big.Rat) *big.Rat {
			return new(big.Rat).Mul(big.NewRat(factor, 1), new(big.Rat).Mul(x, y))
		}
		square := times(1, a, a)
		err = model.AddRow(fmt.Sprint("cut", model.Rows()), lp.AtMost(times(3, square, square)), lp.Times(times(4, square, a), "x"), lp.Times(-1, "y"))
	}
	log.Fatal(err)
	// Output: 0.472470393710577436787703977729, proved: true
}

// The cheapest plans tie. Of those, this finds the one that uses the least coal.
func ExampleSolver_RestrictToOptimum() {
	var model lp.Model
	solver := xprec.NewSolver(&model, bigfloat.Float{})
	err := errors.Join(
		model.AddColumn("coal", lp.Num("1/3"), lp.AtLeast(0)),
		model.AddColumn("wind", lp.Num("1/3"), lp.Between(0, 7)),
		model.AddColumn("gas", lp.Num("1/2"), lp.AtLeast(0)),
		model.AddRow("demand", lp.AtLeast(10), lp.Times(1, "coal"), lp.Times(1, "wind"), lp.Times(1, "gas")),
	)
	cheapest, failure := solver.RestrictToOptimum(context.Background(), nil)
	err = errors.Join(err, failure, model.SetCost("coal", lp.Num(1)), model.SetCost("wind", lp.Num(0)), model.SetCost("gas", lp.Num(0)))
	cleanest, failure := solver.Solve(context.Background(), nil)
	if err = errors.Join(err, failure); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("cost %s, with %g of coal\n", cheapest.Exact.Objective, cleanest.Objective)
	// Output: cost 10/3, with 3 of coal
}
