// Command flux finds how fast a toy cell can grow. Its fluxes span 15 orders of
// magnitude, and the smallest decides the answer.
//
// A carrier, such as ATP, is loaded and unloaded at a great rate, and one part in
// 10¹⁵ of it is lost at each turn. Making it again takes a trace vitamin, and so
// does growth. In float64 the loss all but vanishes against 1, and the whole
// supply of the vitamin is below the tolerance.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith/bigfloat"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/lp"
)

func main() {
	model, err := cell()
	if err != nil {
		log.Fatal(err)
	}
	rough, precise, err := solveTwice(context.Background(), model)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%-10s %14s %14s\n%-10s %14s %14s\n", "", "float64", "20 digits", "status", rough.Status, precise.Status)
	if rough.Primal != nil {
		for j, name := range precise.ColumnNames {
			fmt.Printf("%-10s %14.6g %14.6g\n", name, rough.Primal[j], precise.Primal[j])
		}
	}
}

// cell has a column for each reaction, and a row that balances each metabolite.
func cell() (*lp.Model, error) {
	model := new(lp.Model)
	err := model.SetSense(lp.Maximize)
	for _, metabolite := range []string{"sugar", "vitamin", "carrier", "loaded"} {
		err = errors.Join(err, model.AddRow(metabolite, lp.EqualTo(0)))
	}
	react := func(name string, gain int, rate lp.Bounds, terms ...lp.Term) {
		err = errors.Join(err, model.AddColumn(name, lp.Num(gain), rate, terms...))
	}
	react("eat", 0, lp.Between(0, 200), lp.Times(1, "sugar"))
	react("absorb", 0, lp.Between(0, "1.2e-12"), lp.Times(1, "vitamin"))
	react("make", 0, lp.AtLeast(0), lp.Times(-1, "vitamin"), lp.Times(1, "carrier"))
	react("load", 0, lp.AtLeast(0), lp.Times("-1/30", "sugar"), lp.Times(-1, "carrier"), lp.Times(1, "loaded"))
	react("maintain", 0, lp.AtLeast(1000), lp.Times(-1, "loaded"), lp.Times("0.999999999999999", "carrier"))
	react("grow", 1, lp.AtLeast(0), lp.Times(-10, "sugar"), lp.Times("-1e-12", "vitamin"))
	return model, err
}

func solveTwice(ctx context.Context, model *lp.Model) (*lp.Solution[f64.Float], *lp.Solution[bigfloat.Float], error) {
	// Presolve works in exact arithmetic, and would do float64's work for it.
	rough, roughErr := xprec.Solve(ctx, model, f64.Float(0), &xprec.Options{Pure: true, NoPresolve: true})
	precise, err := xprec.Solve(ctx, model, bigfloat.Float{}, &xprec.Options{Digits: 20})
	return rough, precise, errors.Join(roughErr, err)
}
