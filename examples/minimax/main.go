// Command minimax finds the polynomial of degree 20 that is nearest to exp on
// [0, 1]. Its error is far below anything that float64 can tell from 0, so the
// model's data are computed in 256 bits too.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/elementary"
	"github.com/xprec/xprec/lp"
)

var like = bigfloat.Zero(256)

func main() {
	coefficients, level, err := fit(context.Background(), 20)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("largest error at the points: %.5e\n", level)
	for k, c := range coefficients {
		fmt.Printf("T%-2d %+.35e\n", k, c)
	}
}

// chebyshev returns T₀ to T_degree at 2x − 1.
func chebyshev(x bigfloat.Float, degree int) []bigfloat.Float {
	one := like.FromFloat64(1)
	t := x.Add(x).Sub(one)
	values := []bigfloat.Float{one, t}
	for k := 2; k <= degree; k++ {
		values = append(values, t.Add(t).Mul(values[k-1]).Sub(values[k-2]))
	}
	return values
}

// fit minimizes the level e subject to |p(x) − exp x| ≤ e at many points x, and
// returns p's coefficients in the Chebyshev basis.
func fit(ctx context.Context, degree int) (coefficients []bigfloat.Float, level bigfloat.Float, err error) {
	var model lp.Model
	err = model.AddColumn("level", lp.Num(1), lp.AtLeast(0))
	for k := 0; k <= degree; k++ {
		err = errors.Join(err, model.AddColumn(fmt.Sprint("T", k), lp.Num(0), lp.Free()))
	}
	points := 8 * (degree + 1)
	for i := 0; i <= points; i++ { // denser towards the ends, where the error swings fastest
		x := like.FromFloat64((1 - math.Cos(math.Pi*float64(i)/float64(points))) / 2)
		var terms []lp.Term
		for k, value := range chebyshev(x, degree) {
			terms = append(terms, lp.Times(value.Rat(), fmt.Sprint("T", k)))
		}
		target, expErr := elementary.Exp(x)
		err = errors.Join(err, expErr,
			model.AddRow(fmt.Sprint("above", i), lp.AtLeast(target.Rat()), append(terms, lp.Times(1, "level"))...),
			model.AddRow(fmt.Sprint("below", i), lp.AtMost(target.Rat()), append(terms, lp.Times(-1, "level"))...))
	}
	if err != nil {
		return nil, level, err
	}
	solution, err := xprec.Solve(ctx, &model, bigfloat.Float{}, &xprec.Options{Digits: 40})
	if err != nil {
		return nil, level, err
	}
	if solution.Status != lp.Optimal {
		return nil, level, fmt.Errorf("the solve ended %s", solution.Status)
	}
	return solution.Primal[1:], solution.Objective, nil
}
