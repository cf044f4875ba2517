// Command cuttingstock finds how few rolls can be cut into the pieces ordered,
// if rolls may be fractional. There is a column for each way to cut a roll, far
// too many to list, so a knapsack oracle finds the ones that matter.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"

	"github.com/xprec/xprec/arith/double"
	"github.com/xprec/xprec/colgen"
	"github.com/xprec/xprec/lp"
	"github.com/xprec/xprec/sparse"
)

type order struct{ width, pieces int }

func main() {
	orders := []order{{47, 60}, {38, 210}, {29, 145}, {22, 320}, {13, 95}}
	solution, err := cut(context.Background(), 110, orders)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %.15f rolls\n", solution.Status, solution.Objective)
	for i, o := range orders {
		fmt.Printf("one more piece of width %d takes %.4f rolls\n", o.width, solution.Dual[i])
	}
}

// cut has one block, whose variables are the pieces of each width and then the
// rolls. Its set is the cone of all patterns, so each pattern is a ray.
func cut(ctx context.Context, rollWidth int, orders []order) (*colgen.Solution[double.Float], error) {
	var master lp.Model
	var entries []sparse.Triplet[double.Float]
	for i, o := range orders {
		if err := master.AddRow(fmt.Sprint("width", o.width), lp.AtLeast(o.pieces)); err != nil {
			return nil, err
		}
		entries = append(entries, sparse.Triplet[double.Float]{Row: i, Column: i, Value: one})
	}
	link, err := sparse.Assemble(len(orders), len(orders)+1, entries)
	if err != nil {
		return nil, err
	}
	cost := append(make([]double.Float, len(orders)), one)
	block := colgen.Block[double.Float]{Cost: cost, Link: link, Oracle: knapsack{rollWidth, orders}}
	solution, err := colgen.Solve(ctx, &master, []colgen.Block[double.Float]{block}, double.Float{}, nil)
	if err == nil && solution.Status != lp.Optimal {
		err = errors.New("no plan: " + string(solution.Status))
	}
	return solution, err
}

var one = double.FromFloat64(1)

type knapsack struct {
	rollWidth int
	orders    []order
}

// Minimize finds the cheapest pattern by dynamic programming over the width used.
func (k knapsack) Minimize(_ context.Context, cost []double.Float) (x []double.Float, ray bool, err error) {
	least := make([]double.Float, k.rollWidth+1)
	last := make([]int, k.rollWidth+1) // the piece that ends the best pattern
	for width := range least {
		last[width] = math.MaxInt
		for i, o := range k.orders {
			if o.width > width {
				continue
			}
			if with := least[width-o.width].Add(cost[i]); with.Cmp(least[width]) < 0 {
				least[width], last[width] = with, i
			}
		}
	}
	x, rolls := make([]double.Float, len(cost)), len(k.orders)
	if least[k.rollWidth].Add(cost[rolls]).Cmp(double.Float{}) >= 0 {
		return x, false, nil // no pattern pays, so the best is to cut nothing
	}
	for width := k.rollWidth; last[width] < rolls; width -= k.orders[last[width]].width {
		x[last[width]] = x[last[width]].Add(one)
	}
	x[rolls] = one
	return x, true, nil
}
