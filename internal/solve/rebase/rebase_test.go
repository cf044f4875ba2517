package rebase_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/prove"
	"github.com/xprec/xprec/internal/solve/rebase"
	"github.com/xprec/xprec/internal/solve/standard"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/internal/verdict"
)

func firstGuess(t *testing.T, p *problem.Problem, threads int) rebase.Guess {
	t.Helper()
	search := &rebase.Search{Layout: standard.New(t.Context(), p, 1), Threads: threads}
	for guess := range search.Guesses(t.Context()) {
		return guess
	}
	t.Fatal("no guess")
	return rebase.Guess{}
}

// exchanges returns how many variables the exact proof has to bring into a guess's basis.
func exchanges(t *testing.T, p *problem.Problem, guess rebase.Guess) (count int) {
	t.Helper()
	start := prove.Start{Basis: guess.Basis, Bits: guess.Bits, LostBits: guess.LostBits, Means: prove.Fractions}
	theorem, err := prove.New(p, prove.Request{}).Prove(work.Until(t.Context()), start)
	if err != nil || theorem.Claim() != verdict.Optimum {
		t.Fatalf("no optimum: %v", err)
	}
	for j, status := range theorem.Basis() {
		if status == simplex.Basic && guess.Basis[j] != simplex.Basic {
			count++
		}
	}
	return count
}

func TestGuessIsOptimalWithEveryKindOfBound(t *testing.T) {
	for _, kind := range []lptest.Kind{lptest.Plain, lptest.Degenerate, lptest.RankDeficient, lptest.BadlyScaled} {
		for seed := range uint64(25) {
			t.Run(fmt.Sprint(kind, "/", seed), func(t *testing.T) {
				p := &lptest.New(kind, seed, 4+int(seed%9), 5+int(seed%7)).Problem
				if count := exchanges(t, p, firstGuess(t, p, 1)); count > 0 {
					t.Errorf("the guess is %d exchanges from an optimal basis", count)
				}
			})
		}
	}
}

func TestDeepGuessIsOptimalOnAnyThreads(t *testing.T) {
	p := &lptest.Minimax(24, 151, 400).Problem // whose optimum is near 1e-83
	guess := firstGuess(t, p, 1)
	if count := exchanges(t, p, guess); count > 0 || guess.LostBits < 256 {
		t.Errorf("the guess is %d exchanges from an optimal basis, and lost %d bits", count, guess.LostBits)
	}
	if !slices.Equal(firstGuess(t, p, 3).Basis, guess.Basis) {
		t.Error("the guess depends on the threads")
	}
}

func TestGuessesComeWithoutAnOptimum(t *testing.T) {
	for _, kind := range []lptest.Kind{lptest.Infeasible, lptest.Unbounded} {
		for seed := range uint64(10) {
			p := &lptest.New(kind, seed, 7, 8).Problem
			if basis := firstGuess(t, p, 1).Basis; len(basis) != p.Rows+p.Columns {
				t.Errorf("%s %d: a basis of %d variables", kind, seed, len(basis))
			}
		}
	}
}
