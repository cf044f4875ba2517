package xprec_test

import (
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

// BenchmarkCuts adds 200 cuts one at a time, and solves each model both from the last solution and from nothing.
func BenchmarkCuts(b *testing.B) {
	for _, rows := range []int{100, 1000} {
		for _, prove := range []xprec.Proof{xprec.ProveAuto, xprec.ProveOff} {
			b.Run(fmt.Sprintf("rows=%d/prove=%s", rows, prove), func(b *testing.B) {
				var warm, cold time.Duration
				for b.Loop() {
					random := rand.New(rand.NewPCG(1, 3))
					model := packing(b, random, rows)
					s := timed(b, model, prove, nil, new(time.Duration))
					for range 200 {
						addCut(b, random, model, s)
						s = timed(b, model, prove, s, &warm)
						timed(b, model, prove, nil, &cold)
					}
				}
				b.ReportMetric(warm.Seconds()/float64(b.N), "warm-s")
				b.ReportMetric(warm.Seconds()/cold.Seconds(), "warm/cold")
			})
		}
	}
}

// timed solves from an earlier solution, which may be nil, and adds the time to a sum.
func timed(b *testing.B, model *lp.Model, prove xprec.Proof, from *lp.Solution[bigfloat.Float], sum *time.Duration) *lp.Solution[bigfloat.Float] {
	succeed(b, model.SetOffset(lp.Num(0))) // so that each solve pays for packing an edited model
	start := time.Now()
	s := must(xprec.Solve(b.Context(), model, bigfloat.Float{}, &xprec.Options{WarmStart: from.WarmStart(), Prove: prove}))
	*sum += time.Since(start)
	if s.Status != lp.Optimal || s.Proved != (prove == xprec.ProveAuto) {
		b.Fatalf("%s, proved: %t", s.Status, s.Proved)
	}
	return s
}
