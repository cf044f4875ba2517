package colgen_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/colgen"
	"github.com/xprec/xprec/lp"
	"github.com/xprec/xprec/sparse"
)

// Two workshops make chairs and tables, each within its own hours, from one stock of wood.
func Example() {
	var master lp.Model
	err := errors.Join(master.SetSense(lp.Maximize), master.AddRow("wood", lp.AtMost(70)))
	wood, woodErr := sparse.Assemble(1, 2, []sparse.Triplet[f64.Float]{{Column: 0, Value: 1}, {Column: 1, Value: 4}})

	var blocks []colgen.Block[f64.Float]
	for _, hours := range []int{30, 50} {
		var workshop lp.Model
		err = errors.Join(err,
			workshop.AddColumn("chairs", lp.Num(0), lp.AtLeast(0)),
			workshop.AddColumn("tables", lp.Num(0), lp.AtLeast(0)),
			workshop.AddRow("hours", lp.AtMost(hours), lp.Times(2, "chairs"), lp.Times(3, "tables")))
		blocks = append(blocks, colgen.Block[f64.Float]{Cost: []f64.Float{20, 50}, Link: wood, Oracle: colgen.LP(&workshop, f64.Float(0))})
	}
	if err := errors.Join(err, woodErr); err != nil {
		log.Fatal(err)
	}

	solution, err := colgen.Solve(context.Background(), &master, blocks, f64.Float(0), nil)
	if err != nil {
		log.Fatal(err)
	}
	tables := solution.Blocks[0].Primal[1] + solution.Blocks[1].Primal[1]
	fmt.Printf("%s: profit %.2f with %.2f tables; wood is worth %.2f\n", solution.Status, solution.Objective, tables, solution.Dual[0])
	// Output: optimal: profit 1040.00 with 12.00 tables; wood is worth 8.00
}
