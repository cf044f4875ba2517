package decompose

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/precision"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/lp"
)

var seeds = flag.Uint64("seeds", 20, "the number of random problems")

// randomBlocks deals rows to three blocks and the master. Most columns then lie
// in several blocks, which no real decomposition would be as hard as.
func randomBlocks(seed uint64, rows int) [][]int {
	random, blocks := rand.New(rand.NewPCG(seed, 1)), make([][]int, 4)
	for i := range rows {
		k := random.IntN(len(blocks))
		blocks[k] = append(blocks[k], i)
	}
	return blocks[1:]
}

func solvePlanted(t *testing.T, kind lptest.Kind, seed uint64, opts Options) {
	t.Helper()
	p := lptest.New(kind, seed, 7, 10)
	s, err := BlockAngular(t.Context(), p.Named, randomBlocks(seed, p.Rows), opts)
	if err != nil || s.Status != p.Status {
		t.Fatalf("got %s with %v after %v, %v; want %s", s.Status, s.Errors, s.Rungs, err, p.Status)
	}
	exact, err := lp.Check(p.Model(), s)
	for k, e := range []lp.Magnitude{exact.Primal, exact.Dual, exact.Gap, exact.Ray} {
		claimed := []lp.Magnitude{s.Errors.Primal, s.Errors.Dual, s.Errors.Gap, s.Errors.Ray}[k]
		if err != nil || e.Digits() < claimed.Digits() || claimed.Digits() < s.Tolerance.Digits() {
			t.Errorf("errors are %v, claimed %v: %v", exact, s.Errors, err)
		}
	}
	if p.Status == lp.Optimal && !p.Optimum.IsZero() {
		ratio := new(big.Rat).Quo(s.Objective.Rat(), p.Optimum.Rat())
		if miss, _ := ratio.Sub(ratio, big.NewRat(1, 1)).Abs(ratio).Float64(); miss > s.Tolerance.Float64() {
			t.Errorf("objective %v, want %v", s.Objective, p.Optimum)
		}
	}
}

func TestPlanted(t *testing.T) {
	for _, kind := range lptest.Kinds() {
		for seed := range *seeds {
			t.Run(fmt.Sprint(kind, seed), func(t *testing.T) { solvePlanted(t, kind, seed, Options{Digits: []int{8, 8, 25, 50}[seed%4]}) })
		}
	}
}

func TestCappedAndPure(t *testing.T) {
	for _, name := range []string{"float64", "double", "128", "decimal:34"} {
		p, err := precision.Parse(name)
		if err != nil {
			t.Fatal(err)
		}
		for _, pure := range []bool{false, true} {
			t.Run(fmt.Sprint(name, pure), func(t *testing.T) { solvePlanted(t, lptest.Plain, 1, Options{Precision: p, Pure: pure}) })
		}
	}
}

// In these units a wrong ray has a tiny error.
func TestUnitsDoNotMakeAVerdict(t *testing.T) {
	for _, entry := range []string{"1e-13", "4e-400"} {
		var model lp.Model
		if err := errors.Join(model.AddColumn("x", lp.Num(1), lp.AtLeast(0)), model.AddRow("r", lp.AtLeast(1), lp.Times(entry, "x"))); err != nil {
			t.Fatal(err)
		}
		p := (*problem.Store)(&model).Snapshot()
		for _, blocks := range [][][]int{nil, {{0}}} {
			if s, err := BlockAngular(t.Context(), p, blocks, Options{}); err != nil || s.Status != lp.Optimal && s.Status != lp.Stalled {
				t.Errorf("%s with blocks %v: got %+v, %v", entry, blocks, s, err)
			}
		}
		c := &climb{Options: Options{Digits: 8}, method: &angular{original: p}}
		c.scaled = equilibrate(t.Context(), c.method)
		wrong := &Answer{Status: lp.Infeasible, DualRay: vec.Wrap(vec.For(f64.Float(0)), []f64.Float{1}), Bits: float64Bits}
		if s, _, err := c.judge(wrong, false); err != nil || s.Status != lp.Stalled {
			t.Errorf("%s: a wrong ray gives %+v, %v", entry, s, err)
		}
	}
}

func TestLimitsGiveNoVerdict(t *testing.T) {
	p := lptest.New(lptest.Plain, 2, 12, 20)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for want, ctx := range map[lp.Status]context.Context{lp.Interrupted: cancelled, lp.IterationLimit: t.Context()} {
		if s, err := BlockAngular(ctx, p.Named, randomBlocks(2, p.Rows), Options{MaxRounds: 1}); err != nil || s.Status != want || s.Advice == "" {
			t.Errorf("got %+v, %v; want %s", s, err, want)
		}
	}
}
