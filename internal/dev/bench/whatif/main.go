// Whatif changes one side, bound or cost of a model at a time, and solves again after
// each change. It compares an xprec.Solver with HiGHS going on from its basis, given
// a Python that has highspy. Neither's first solve counts.
//
//	go run ./internal/dev/bench/whatif [flags] MODEL...
package main

import (
	"context"
	_ "embed"
	"errors"
	"flag"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"time"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/double"
	"github.com/xprec/xprec/lp"
	"github.com/xprec/xprec/lpfile"
)

var (
	count  = flag.Int("edits", 100, "the `number` of changes of each kind")
	seed   = flag.Uint64("seed", 1, "the seed of the changes")
	python = flag.String("python", "python3", "a Python `program` that can import highspy")
)

//go:embed highs.py
var highsScript string

func main() {
	flag.Parse()
	fmt.Println("| model | changes | pivots | HiGHS s | proved ÷ HiGHS | unproved ÷ HiGHS |\n|---|---|---:|---:|---:|---:|")
	for _, path := range flag.Args() {
		if err := compare(context.Background(), path); err != nil {
			log.Fatalf("%s: %v", path, err)
		}
	}
}

func compare(ctx context.Context, path string) error {
	model, err := lpfile.Read(path)
	if err != nil {
		return err
	}
	first, err := xprec.Solve(ctx, model, bigfloat.Float{}, &xprec.Options{Vertex: true})
	if err != nil || first.Basis == nil {
		return errors.Join(errors.New("the model has no optimal basis"), err)
	}
	for _, kind := range []string{"side", "bound", "cost"} {
		edits := draw(model, first, kind)
		highs, err := inHighs(ctx, path, edits)
		if err != nil {
			return err
		}
		var runs [2]run
		for k, prove := range []xprec.Proof{xprec.ProveAuto, xprec.ProveOff} {
			if runs[k], err = inXprec(ctx, model.Clone(), edits, prove); err != nil {
				return err
			}
			if err := runs[k].agreesWith(highs); err != nil {
				return err
			}
		}
		fmt.Printf("| %s | %s | %d | %.2f | %.2f | %.2f |\n", path, kind, runs[0].pivots, highs.seconds, runs[0].seconds/highs.seconds, runs[1].seconds/highs.seconds)
	}
	return nil
}

// edit gives a row or a column a cost, or two bounds.
type edit struct {
	kind    string
	index   int
	numbers []float64
}

// draw returns changes that matter at the first optimum: of a side that binds, of the upper
// bound of a column that is in use, or of a cost. Each is by up to a fifth.
func draw(model *lp.Model, first *lp.Solution[bigfloat.Float], kind string) (edits []edit) {
	random := rand.New(rand.NewPCG(*seed, 0))
	for tries := 0; len(edits) < *count && tries < 1000**count; tries++ {
		i, j, share := random.IntN(model.Rows()), random.IntN(model.Columns()), 0.2*random.Float64()
		row, _ := model.Row(model.RowName(i)) // both exist
		column, _ := model.Column(model.ColumnName(j))
		factor, value := 0.9+share, first.Primal[j].Float64()
		switch lower, cost := column.Bounds.Lower.Float64(), column.Cost.Float64(); {
		case kind == "side" && first.Dual[i].Sign() != 0 && first.Activity[i].Sign() != 0:
			edits = append(edits, edit{kind, i, []float64{factor * row.Bounds.Lower.Float64(), factor * row.Bounds.Upper.Float64()}})
		case kind == "bound" && (1-share)*value > max(lower, 0):
			edits = append(edits, edit{kind, j, []float64{lower, (1 - share) * value}})
		case kind == "cost" && cost != 0:
			edits = append(edits, edit{kind, j, []float64{factor * cost}})
		}
	}
	return edits
}

func (e edit) apply(model *lp.Model) error {
	switch e.kind {
	case "side":
		return model.SetRowBounds(model.RowName(e.index), lp.Between(e.numbers[0], e.numbers[1]))
	case "bound":
		return model.SetColumnBounds(model.ColumnName(e.index), lp.Between(e.numbers[0], e.numbers[1]))
	}
	return model.SetCost(model.ColumnName(e.index), lp.Num(e.numbers[0]))
}

// run is one solver's way through the edits. An objective is NaN where there is no optimum.
type run struct {
	objectives []float64
	seconds    float64
	pivots     int
}

func (r run) agreesWith(other run) error {
	for k, x := range r.objectives {
		if y := other.objectives[k]; math.IsNaN(x) != math.IsNaN(y) || math.Abs(x-y) > 1e-6*(1+math.Abs(x)) {
			return fmt.Errorf("after edit %d the optimum is %v, and HiGHS has %v", k, x, y)
		}
	}
	return nil
}

func inXprec(ctx context.Context, model *lp.Model, edits []edit, prove xprec.Proof) (r run, _ error) {
	solver, options := xprec.NewSolver(model, double.Float{}), &xprec.Options{Digits: 8, Prove: prove}
	if _, err := solver.Solve(ctx, options); err != nil {
		return r, err
	}
	options.OnPivots = func(_ string, pivots int) { r.pivots += pivots }
	start := time.Now()
	for k, e := range edits {
		if err := e.apply(model); err != nil {
			return r, err
		}
		s, err := solver.Solve(ctx, options)
		if err != nil || !s.Status.IsVerdict() || !s.Proved && prove != xprec.ProveOff {
			return r, errors.Join(fmt.Errorf("edit %d ends without a verdict or its proof", k), err)
		}
		if r.objectives = append(r.objectives, math.NaN()); s.Status == lp.Optimal {
			r.objectives[k] = s.Objective.Float64()
		}
	}
	r.seconds = time.Since(start).Seconds()
	return r, nil
}

func inHighs(ctx context.Context, path string, edits []edit) (r run, _ error) {
	var input strings.Builder
	for _, e := range edits {
		fmt.Fprintln(&input, e.kind, e.index, strings.Trim(fmt.Sprint(e.numbers), "[]"))
	}
	command := exec.CommandContext(ctx, *python, "-c", highsScript, path)
	command.Stdin, command.Stderr = strings.NewReader(input.String()), os.Stderr
	output, err := command.Output()
	words := strings.Fields(string(output))
	if err != nil || len(words) != len(edits)+1 {
		return r, errors.Join(errors.New("HiGHS did not answer every edit"), err)
	}
	for _, word := range words {
		number, err := strconv.ParseFloat(word, 64)
		if err != nil {
			number = math.NaN()
		}
		r.objectives = append(r.objectives, number)
	}
	r.seconds = r.objectives[len(edits)]
	return r, nil
}
