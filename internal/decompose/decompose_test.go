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
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/precision"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/prove"
	"github.com/xprec/xprec/internal/verdict"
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
	checkSolution(t, p.Model(), s, p.Optimum.Rat(), opts)
}

// checkSolution measures s exactly, and compares it with the optimum, which is right to 44 digits.
func checkSolution(t *testing.T, model *lp.Model, s *Solution, optimum *big.Rat, opts Options) {
	t.Helper()
	exact, err := lp.Check(model, s)
	for k, e := range []lp.Magnitude{exact.Primal, exact.Dual, exact.Gap, exact.Ray} {
		claimed := []lp.Magnitude{s.Errors.Primal, s.Errors.Dual, s.Errors.Gap, s.Errors.Ray}[k]
		if err != nil || e.Digits() < claimed.Digits() || claimed.Digits() < s.Tolerance.Digits() {
			t.Errorf("errors are %v, claimed %v: %v", exact, s.Errors, err)
		}
	}
	if s.Proved != (opts.Effort != prove.NoProof) {
		t.Fatalf("proved is %v", s.Proved)
	}
	if s.Status != lp.Optimal {
		return
	}
	size := rational.FromRat(optimum).Digits()
	near := func(x *big.Rat, digits float64) bool {
		return rational.FromRat(x).Sub(rational.FromRat(optimum)).Digits() >= size+digits
	}
	if !near(s.Objective.Rat(), s.Tolerance.Digits()) {
		t.Errorf("objective %v, want %v", s.Objective, optimum)
	}
	if b := s.ObjectiveBounds; s.Proved {
		lower, upper := b.Lower.Rat(), b.Upper.Rat()
		if lower.Cmp(optimum) > 0 && !near(lower, 44) || upper.Cmp(optimum) < 0 && !near(upper, 44) {
			t.Errorf("%v does not hold %v", b, optimum)
		}
	}
}

var efforts = []prove.Effort{prove.WithinBudget, prove.NoProof}

func rungOf(t *testing.T, name string) ladder.Rung {
	p, err := precision.Parse(name)
	if err != nil {
		t.Fatal(err)
	}
	return p.Rung()
}

func TestPlanted(t *testing.T) {
	for _, kind := range lptest.Kinds() {
		for seed := range *seeds {
			opts := Options{Digits: []int{8, 8, 25, 50}[seed%4], Effort: efforts[seed/4%2]}
			t.Run(fmt.Sprint(kind, seed), func(t *testing.T) { solvePlanted(t, kind, seed, opts) })
		}
	}
}

func TestCappedAndPure(t *testing.T) {
	for _, name := range []string{"float64", "double", "128", "decimal:34"} {
		for _, pure := range []bool{false, true} {
			opts := Options{Ladder: ladder.Ladder{Top: rungOf(t, name), Pure: pure}, Effort: prove.EffortOf("", pure)}
			t.Run(fmt.Sprint(name, pure), func(t *testing.T) { solvePlanted(t, lptest.Plain, 1, opts) })
		}
	}
}

// Past 324 digits, a tolerance is 0 in float64.
func TestHundredsOfDigits(t *testing.T) {
	solvePlanted(t, lptest.Plain, 3, Options{Digits: 400, Effort: prove.NoProof})
}

// In these units a wrong ray has a tiny error.
func TestUnitsDoNotMakeAVerdict(t *testing.T) {
	for _, entry := range []string{"1e-13", "4e-400"} {
		var model lp.Model
		if err := errors.Join(model.AddColumn("x", lp.Num(1), lp.AtLeast(0)), model.AddRow("r", lp.AtLeast(1), lp.Times(entry, "x"))); err != nil {
			t.Fatal(err)
		}
		p, optimum := (*problem.Store)(&model).Snapshot(), new(big.Rat).Inv(lp.Num(entry).Rat())
		for _, blocks := range [][][]int{nil, {{0}}} {
			s, err := BlockAngular(t.Context(), p, blocks, Options{})
			if err != nil || s.Status != lp.Optimal {
				t.Fatalf("%s with blocks %v: got %+v, %v", entry, blocks, s, err)
			}
			checkSolution(t, &model, s, optimum, Options{})
		}
		wrong := verdict.Candidate{Claim: verdict.Infeasibility, DualRay: vec.Wrap(vec.For(f64.Float(0)), []f64.Float{1}), Bits: ladder.Float64Bits}
		for _, top := range []ladder.Rung{{}, rungOf(t, "float64")} {
			c := newClimb(&angular{written: written{&p.Problem}}, true, Options{Ladder: ladder.Ladder{Top: top}, Effort: prove.NoProof})
			v := c.tolerance.Decide(wrong, c.method.measure(c.lens, wrong))
			if !v.Passes() || c.settle(t.Context(), v, true, true) != nil {
				t.Errorf("%s: the wrong ray should pass in the model's units alone", entry)
			}
		}
	}
}

// The chain x₀ ≥ 1, xₖ ≥ 10·xₖ₋₁ has no solution below 1e40, so it has rays of many digits.
func TestHugeSolutionIsFound(t *testing.T) {
	const length = 40
	var model lp.Model
	err := model.AddColumn("x0", lp.Num(1), lp.AtLeast(1))
	for k := 1; k <= length; k++ {
		name, before := fmt.Sprint("x", k), fmt.Sprint("x", k-1)
		err = errors.Join(err, model.AddColumn(name, lp.Num(0), lp.AtLeast(0)), model.AddRow(name, lp.AtLeast(0), lp.Times(1, name), lp.Times(-10, before)))
	}
	if err != nil {
		t.Fatal(err)
	}
	for _, top := range []ladder.Rung{{}, rungOf(t, "float64")} {
		s, err := BlockAngular(t.Context(), (*problem.Store)(&model).Snapshot(), randomBlocks(1, length), Options{Ladder: ladder.Ladder{Top: top}})
		if err != nil || s.Status != lp.Optimal {
			t.Fatalf("got %+v, %v", s, err)
		}
		checkSolution(t, &model, s, big.NewRat(1, 1), Options{})
	}
}

// Far bounds make the first penalties tiny, and the rows that need larger ones are never violated.
func TestTrustRegionGrowsWithoutAViolation(t *testing.T) {
	model, err := lp.FromDense([]int{0, 5, 0, -1, 3, 1},
		[][]int{{0, 0, -2, 0, 5, -1}, {0, 0, -2, -5, -3, 0}, {0, 2, 5, 0, -5, 0}, {0, 0, -1, -5, 0, 0}, {3, -1, 0, 3, 0, 0}},
		[]lp.Bounds{lp.Between(-16, -16), lp.Between(8, 1e18), lp.Between(38, 1e17), lp.Between(-999990, 10), lp.Between(-1e8, -6)},
		[]lp.Bounds{lp.Between(-1e16, 1e14), lp.Between(0, 1e6), lp.Between(0, 1e6), lp.Between(-3, 1e12), lp.Between(-6, 1e19), lp.Between(-1e19, 5)})
	if err != nil {
		t.Fatal(err)
	}
	opts := Options{Digits: 30, MaxRounds: 200}
	s, err := BlockAngular(t.Context(), (*problem.Store)(model).Snapshot(), [][]int{{1}, {4}}, opts)
	if err != nil || s.Status != lp.Optimal {
		t.Fatalf("got %+v, %v", s, err)
	}
}

func TestLimitsClaimOnlyWhatIsProved(t *testing.T) {
	p := lptest.New(lptest.Plain, 2, 12, 20)
	blocks, optimum := randomBlocks(2, p.Rows), p.Optimum.Rat()
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if s, err := BlockAngular(cancelled, p.Named, blocks, Options{}); err != nil || s.Status != lp.Interrupted {
		t.Errorf("got %+v, %v", s, err)
	}
	for rounds := 1; ; rounds++ {
		s, err := BlockAngular(t.Context(), p.Named, blocks, Options{MaxRounds: rounds})
		if err == nil && s.Status == lp.Optimal && rounds > 1 {
			break
		}
		if err != nil || s.Status != lp.IterationLimit || s.Proved {
			t.Fatalf("after %d rounds: got %+v, %v", rounds, s, err)
		}
		var lower, upper *big.Rat
		if b := s.ObjectiveBounds; b != nil {
			lower, upper = b.Lower.Rat(), b.Upper.Rat()
		}
		if lower != nil && lower.Cmp(optimum) > 0 || upper != nil && upper.Cmp(optimum) < 0 {
			t.Errorf("%v does not hold %v", s.ObjectiveBounds, optimum)
		}
		if (lower == nil || upper == nil) && s.ObjectiveError.Digits() > 0 {
			t.Errorf("%v is claimed without bounds", s.ObjectiveError)
		}
	}
}
