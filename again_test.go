package xprec_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/double"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/lp"
)

// packing returns a model with twice as many columns as rows, each in three rows that are near each other.
func packing(t testing.TB, random *rand.Rand, rows int) *lp.Model {
	model := new(lp.Model)
	succeed(t, model.SetSense(lp.Maximize))
	for i := range rows {
		succeed(t, model.AddRow(fmt.Sprint("r", i), lp.AtMost(50+random.IntN(100))))
	}
	for j := range 2 * rows {
		var terms []lp.Term
		for range 3 {
			terms = append(terms, lp.Times(1+random.IntN(9), fmt.Sprint("r", (j/2+random.IntN(30))%rows)))
		}
		succeed(t, model.AddColumn(fmt.Sprint("x", j), lp.Num(1+random.IntN(99)), lp.Between(0, 10), terms...))
	}
	return model
}

// addCut adds a row to a packing model that the optimum s violates, and the origin does not.
func addCut(t testing.TB, random *rand.Rand, model *lp.Model, s *lp.Solution[bigfloat.Float]) {
	var terms []lp.Term
	activity := 0.0
	for len(terms) < 10 || activity < 1 {
		j, coefficient := random.IntN(len(s.Primal)), 1+random.IntN(9)
		terms = append(terms, lp.Times(coefficient, s.ColumnNames[j]))
		activity += float64(coefficient) * s.Primal[j].Float64()
	}
	succeed(t, model.AddRow(fmt.Sprint("cut", model.Rows()), lp.AtMost(math.Floor(0.9*activity)), terms...))
}

func TestAfterACutTheSimplexMethodFinishes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 3))
	model := packing(t, random, 40)
	s := solved(t, model, bigfloat.Float{}, xprec.Options{})
	for cut := range 12 {
		addCut(t, random, model, s)
		options := xprec.Options{WarmStart: s.WarmStart(), Digits: 8 + 22*(cut%2), Prove: []xprec.Proof{xprec.ProveAuto, xprec.ProveOn, xprec.ProveOff}[cut%3]}
		s = solved(t, model, bigfloat.Float{}, options)
		wantVerdict(t, model, s, lp.Optimal)
		optimum := solved(t, model, double.Float{}, xprec.Options{Exact: true}).Exact.Objective
		if wantObjective(t, s, optimum, float64(options.Digits)); options.Prove != xprec.ProveOff {
			wantProof(t, s, optimum)
		}
		if s.Iterations > 0 || s.Basis == nil {
			t.Errorf("cut %d took %d iterations, and left the basis %v", cut, s.Iterations, s.Basis)
		}
	}
}

func TestAnyBasisLeadsToTheTrueVerdict(t *testing.T) {
	statuses := []lp.BasisStatus{lp.Basic, lp.AtLower, lp.AtUpper, lp.AtZero, "nonsense"}
	for seed, kind := range slices.Repeat(lptest.Kinds(), 3) {
		planted, random := lptest.New(kind, uint64(seed), 12, 15), rand.New(rand.NewPCG(uint64(seed), 4))
		guess := func(names []string) map[string]lp.BasisStatus {
			basis := map[string]lp.BasisStatus{"unknown": lp.Basic}
			for _, name := range names {
				basis[name] = statuses[random.IntN(len(statuses))]
			}
			return basis
		}
		model, start := planted.Model(), &lp.WarmStart{ColumnBasis: guess(planted.ColumnNames), RowBasis: guess(planted.RowNames)}
		s := solved(t, model, double.Float{}, xprec.Options{WarmStart: start})
		if wantVerdict(t, model, s, planted.Status); s.Status == lp.Optimal {
			wantProof(t, s, planted.Optimum.Rat())
		}
	}
}

// BenchmarkCuts adds 200 cuts one at a time. It solves each model with a Solver, from the last solution, and from nothing.
func BenchmarkCuts(b *testing.B) {
	for _, rows := range []int{100, 1000} {
		b.Run(fmt.Sprint("rows=", rows), func(b *testing.B) {
			var kept, warm, cold time.Duration
			for b.Loop() {
				random := rand.New(rand.NewPCG(1, 3))
				model := packing(b, random, rows)
				solver := xprec.NewSolver(model, bigfloat.Float{})
				s := must(solver.Solve(b.Context(), nil))
				for range 200 {
					addCut(b, random, model, s)
					timed(b, &warm, fresh(b, model), &xprec.Options{WarmStart: s.WarmStart()})
					timed(b, &cold, fresh(b, model), nil)
					s = timed(b, &kept, solver.Solve, nil)
				}
			}
			b.ReportMetric(kept.Seconds()/cold.Seconds(), "solver/cold")
			b.ReportMetric(warm.Seconds()/cold.Seconds(), "warm/cold")
		})
	}
}

type solveFunc func(context.Context, *xprec.Options) (*lp.Solution[bigfloat.Float], error)

// fresh returns a solve of the model that remembers nothing, and leaves the next solve an edited model to pack too.
func fresh(b *testing.B, model *lp.Model) solveFunc {
	return func(ctx context.Context, options *xprec.Options) (*lp.Solution[bigfloat.Float], error) {
		defer func() { succeed(b, model.AddRow("unpack", lp.Free()), model.DeleteRow("unpack")) }()
		return xprec.Solve(ctx, model, bigfloat.Float{}, options)
	}
}

// timed adds a solve's time to a sum.
func timed(b *testing.B, sum *time.Duration, solve solveFunc, options *xprec.Options) *lp.Solution[bigfloat.Float] {
	start := time.Now()
	s := must(solve(b.Context(), options))
	if *sum += time.Since(start); s.Status != lp.Optimal || !s.Proved {
		b.Fatalf("%s, proved: %t", s.Status, s.Proved)
	}
	return s
}
