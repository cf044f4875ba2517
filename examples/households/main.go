// Command households plans a day for a street whose grid connection cannot carry
// what everyone would draw in the cheap hours. Each household has a battery,
// which is an LP, and a washing machine that runs once without a break, which is
// not. Neither shows its constraints to the master: they only answer prices.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/rand/v2"

	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/colgen"
	"github.com/xprec/xprec/lp"
	"github.com/xprec/xprec/sparse"
)

const hours = 24

// tariff is in cents a kWh, and baseLoad in kW a household.
var (
	tariff   = [hours]f64.Float{14, 12, 11, 11, 12, 15, 22, 29, 31, 27, 23, 20, 18, 18, 20, 24, 30, 37, 41, 39, 33, 26, 20, 16}
	baseLoad = [hours]float64{.3, .3, .3, .3, .3, .4, .6, .8, .7, .5, .5, .5, .6, .5, .5, .6, .8, 1.1, 1.3, 1.3, 1.1, .9, .6, .4}
)

func main() {
	const households, limit = 200, 220
	solution, err := plan(context.Background(), households, limit, &colgen.Options{OnRound: func(r colgen.Round) {
		fmt.Printf("round %2d: the bill is between %9.2f and %9.2f cents\n", r.Number, r.Lower, r.Upper)
	}})
	if err != nil {
		log.Fatal(err)
	}
	if solution.Status != lp.Optimal {
		log.Fatal("no plan: ", solution.Status)
	}
	for hour, load := range solution.Primal {
		fmt.Printf("%02d:00 %6.1f kW at %5.2f cents, of which %5.2f for the limit\n", hour, load, -solution.Dual[hour], max(0, -solution.Dual[hour]-tariff[hour]))
	}
}

// plan has a linking row for each hour: what the devices draw, less what the
// grid delivers, is minus the base load.
func plan(ctx context.Context, households int, limit float64, options *colgen.Options) (*colgen.Solution[f64.Float], error) {
	var master lp.Model
	var err error
	for hour := range hours {
		name := fmt.Sprint("hour", hour)
		err = errors.Join(err,
			master.AddColumn(name, lp.Num(float64(tariff[hour])), lp.Between(0, limit)),
			master.AddRow(name, lp.EqualTo(-baseLoad[hour]*float64(households)), lp.Times(-1, name)))
	}
	random := rand.New(rand.NewPCG(1, 2))
	var blocks []colgen.Block[f64.Float]
	for range households {
		battery, batteryErr := newBattery(2+6*random.Float64(), 1+2*random.Float64())
		earliest := random.IntN(hours - 6)
		washer, washerErr := newWasher(earliest, min(earliest+4+random.IntN(8), hours-len(washCycle)))
		blocks, err = append(blocks, battery, washer), errors.Join(err, batteryErr, washerErr)
	}
	if err != nil {
		return nil, err
	}
	return colgen.Solve(ctx, &master, blocks, f64.Float(0), options)
}

// newBattery has three variables an hour: the charge, the discharge and the energy stored.
func newBattery(capacity, power float64) (block colgen.Block[f64.Float], err error) {
	var model lp.Model
	var entries []sparse.Triplet[f64.Float]
	name := func(what string, hour int) string { return fmt.Sprint(what, hour%hours) }
	for hour := range hours {
		err = errors.Join(err,
			model.AddColumn(name("in", hour), lp.Num(0), lp.Between(0, power)),
			model.AddColumn(name("out", hour), lp.Num(0), lp.Between(0, power)),
			model.AddColumn(name("stored", hour), lp.Num(0), lp.Between(0, capacity)))
		entries = append(entries,
			sparse.Triplet[f64.Float]{Row: hour, Column: 3 * hour, Value: 1},
			sparse.Triplet[f64.Float]{Row: hour, Column: 3*hour + 1, Value: -1})
	}
	for hour := range hours {
		err = errors.Join(err, model.AddRow(name("balance", hour), lp.EqualTo(0), lp.Times(1, name("stored", hour)),
			lp.Times("0.9", name("in", hour)), lp.Times(-1, name("out", hour)), lp.Times(-1, name("stored", hour+1))))
	}
	link, linkErr := sparse.Assemble(hours, 3*hours, entries)
	return colgen.Block[f64.Float]{Cost: make([]f64.Float, 3*hours), Link: link, Oracle: colgen.LP(&model, f64.Float(0))}, errors.Join(err, linkErr)
}

// washCycle is what a washing machine draws in each hour of its run, in kW.
var washCycle = []f64.Float{1.8, 0.4}

// newWasher has a variable for each hour in which the machine may start.
func newWasher(earliest, latest int) (colgen.Block[f64.Float], error) {
	var entries []sparse.Triplet[f64.Float]
	starts := latest - earliest + 1
	for start := range starts {
		for k, load := range washCycle {
			entries = append(entries, sparse.Triplet[f64.Float]{Row: earliest + start + k, Column: start, Value: load})
		}
	}
	link, err := sparse.Assemble(hours, starts, entries)
	return colgen.Block[f64.Float]{Cost: make([]f64.Float, starts), Link: link, Oracle: chooseOne{}}, err
}

// chooseOne is the oracle of a block in which exactly one variable is 1.
type chooseOne struct{}

func (chooseOne) Minimize(_ context.Context, cost []f64.Float) (x []f64.Float, ray bool, err error) {
	best := 0
	for k := range cost {
		if cost[k] < cost[best] {
			best = k
		}
	}
	x = make([]f64.Float, len(cost))
	x[best] = 1
	return x, false, nil
}
