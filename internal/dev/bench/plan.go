package main

import (
	"math/rand/v2"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/sparse"
)

const (
	products      = 16
	machines      = 4
	rowsPerPeriod = products + machines
	maxPlanRows   = 100_000_000
)

// productionPlan generates a problem with about the given rows, whose factor grows in
// proportion to them. In each period, each product's demand is met by making it on two
// shared machines, from stock, or by buying it; only stock links one period to the next.
func productionPlan(rows int) (*problem.Problem, error) {
	rng := rand.New(rand.NewPCG(1, 1))
	between := func(low, high int64) num.Number { return num.Decimal(100*low+rng.Int64N(100*(high-low)), -2) }
	one, infinity := num.Int(1), num.Inf(1)
	p := new(problem.Problem)
	var entries []sparse.Triplet[num.Number]
	column := func(cost, upper num.Number) { p.Cost, p.Upper = append(p.Cost, cost), append(p.Upper, upper) }
	entry := func(row int, value num.Number) {
		entries = append(entries, sparse.Triplet[num.Number]{Row: row, Column: len(p.Cost) - 1, Value: value})
	}
	rows -= rows % rowsPerPeriod
	for period := 0; period < rows; period += rowsPerPeriod {
		for product := range products {
			balance, demand := period+product, between(0, 20)
			p.RowLower, p.RowUpper = append(p.RowLower, demand), append(p.RowUpper, demand)
			for route := range 2 {
				column(between(5, 10), infinity)
				entry(balance, one)
				entry(period+products+(product+route)%machines, between(1, 3))
				entry(period+products+(product+route+1)%machines, between(1, 3))
			}
			column(between(20, 30), infinity)
			entry(balance, one)
			column(between(0, 1), between(10, 40))
			entry(balance, one.Neg())
			if next := balance + rowsPerPeriod; next < rows {
				entry(next, one)
			}
		}
		for range machines {
			p.RowLower, p.RowUpper = append(p.RowLower, infinity.Neg()), append(p.RowUpper, between(80, 180))
		}
	}
	p.Lower = make([]num.Number, len(p.Cost))
	a, err := sparse.Assemble(rows, len(p.Cost), entries)
	if err != nil {
		return nil, err
	}
	p.Matrix = *a
	return p, nil
}
