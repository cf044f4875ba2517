package lp_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/big"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith/double"
	"github.com/xprec/xprec/lp"
)

func Example() {
	var model lp.Model
	err := errors.Join(
		model.SetSense(lp.Maximize),
		model.AddColumn("doors", lp.Num(3), lp.Between(0, 4)),
		model.AddColumn("windows", lp.Num(5), lp.Between(0, 6)),
		model.AddRow("hours", lp.AtMost(17), lp.Times(3, "doors"), lp.Times("2.1", "windows")),
	)
	if err != nil {
		log.Fatal(err)
	}
	solution, err := xprec.Solve(context.Background(), &model, double.Float{}, nil)
	if err != nil {
		log.Fatal(err)
	}
	doors, _ := solution.PrimalOf("doors")
	price, _ := solution.DualOf("hours")
	fmt.Printf("%s: profit %.1f with %.18f doors; an hour is worth %.2f\n", solution.Status, solution.Objective, doors, price)
	// Output: optimal: profit 34.4 with 1.466666666666666667 doors; an hour is worth 1.00
}

func ExampleFromDense() {
	model, err := lp.FromDense(
		[]float64{2, 3},
		[][]float64{{1, 1}, {0.1, 0.4}},
		[]lp.Bounds{lp.AtLeast(10), lp.AtLeast(2)},
		nil, // x ≥ 0
	)
	if err != nil {
		log.Fatal(err)
	}
	solution, err := xprec.Solve(context.Background(), model, double.Float{}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s = %.6f\n", solution.ColumnNames, solution.Primal)
	// Output: [C0 C1] = [6.666667 3.333333]
}

func ExampleModel_Row() {
	var model lp.Model
	err := errors.Join(
		model.AddColumn("x", lp.Num(1), lp.AtLeast(0)),
		model.AddColumn("y", lp.Num(1), lp.AtLeast(0)),
		model.AddRow("mix", lp.AtLeast(1), lp.Times(0.1, "x"), lp.Times(0.2, "x"), lp.Times(5, "y")),
		model.SetCoefficient("mix", "y", lp.Num("1/3")),
	)
	if err != nil {
		log.Fatal(err)
	}
	row, _ := model.Row("mix")
	fmt.Println(row.Bounds, row.Terms)
	// Output: {1 inf} [{0.3 x} {1/3 y}]
}

func ExampleNum() {
	fmt.Println(lp.Num(0.1), lp.Num("2/6"), lp.Num("1e-400"), lp.Num(big.NewRat(3, 4)))
	fmt.Println(lp.Num(big.NewFloat(0.1)))
	// Output:
	// 0.1 1/3 1e-400 0.75
	// 0.1000000000000000055511151231257827021181583404541015625
}

func ExampleError() {
	var model lp.Model
	err := model.AddRow("budget", lp.AtMost(100), lp.Times(2, "steel"))
	if place, ok := errors.AsType[*lp.Error](err); ok && errors.Is(err, lp.ErrUnknownName) {
		fmt.Println("add", place.Column, "first")
	}
	fmt.Println(err)
	// Output:
	// add steel first
	// lp: column "steel": unknown name
}
