package ipm_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/ipm"
	"github.com/xprec/xprec/sparse"
)

// multiscale returns the problem
//
//	minimize    x₁ + 2·x₂
//	subject to  x₁ +           x₂ = 1
//	            x₁ + (1 + δ)·x₂ = 1 + δ/3,  x ≥ 0,
//
// for δ = 10⁻²⁰. Its only point is (2/3, 1/3), so the optimum is 4/3.
func multiscale[T arith.Field[T]](like T) *ipm.Problem[T] {
	number := func(text string) T {
		r, _ := new(big.Rat).SetString(text)
		return like.FromRat(r)
	}
	one, delta := number("1"), number("1e-20")
	return &ipm.Problem[T]{
		A: &sparse.Matrix[T]{
			Pattern: sparse.Pattern{Rows: 2, Columns: 2, Start: []int32{0, 2, 4}, Index: []int32{0, 1, 0, 1}},
			Value:   []T{one, one, one, one.Add(delta)},
		},
		B: []T{one, one.Add(delta.Quo(number("3")))}, C: []T{one, number("2")}, Signed: 2,
	}
}

func report[T arith.Field[T]](name string, like T) {
	result, err := ipm.Solve(context.Background(), multiscale(like), like, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%-13s %s at %.6f\n", name, result.Status, arith.Float64(result.Objective))
}

// One method runs in every number type. Each meets its default tolerance of half
// its digits, but only the widest sees δ: a status here is no certificate.
func Example() {
	report("float64", f64.Float(0))
	report("double-double", double.Float{})
	report("512 bits", bigfloat.Zero(512))
	// Output:
	// float64       looks optimal at 1.000000
	// double-double looks optimal at 1.000000
	// 512 bits      looks optimal at 1.333333
}

// Writing Solve's loop out shows each iterate.
func ExampleMethod() {
	ctx, like := context.Background(), bigfloat.Zero(512)
	m, err := ipm.New(ctx, multiscale(like), like, &ipm.Options{StepDamping: 0.99, Corrections: -1})
	if err == nil {
		err = m.Start(ctx)
	}
	if err != nil {
		log.Fatal(err)
	}
	interior := true
	for m.Measure(); !m.Done(); m.Measure() {
		interior = interior && m.Point.Primal[0].Sign() > 0 && m.Point.Primal[1].Sign() > 0
		if err := m.Factor(ctx); err != nil {
			log.Fatal(err)
		}
		m.Predict()
		m.Correct(ctx)
		if err := m.Advance(ctx); err != nil {
			log.Fatal(err)
		}
	}
	fmt.Printf("%.6f, always interior: %t\n", m.Result().X[1], interior)
	// Output: 0.333333, always interior: true
}
