package verdict_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/internal/verdict"
)

// The optimal basis, and many that differ from it by an exchange, are offered as a
// proof of every verdict. Only true claims may pass, and the simplex method's own must.
func TestOnlyTrueClaimsAreProved(t *testing.T) {
	refuted := 0
	for k, kind := range slices.Repeat(lptest.Kinds(), 3) {
		p := lptest.New(kind, uint64(k), 7, 9)
		judge, truth := judgeOf(&p.Problem), theoremOf(t, &p.Problem)
		if status := truth.Exactly(ladder.Ladder{}.AtLeast(0)).Status(); status != p.Status {
			t.Fatalf("%s is proved %s", kind, status)
		}
		for step := range 48 {
			basis := slices.Clone(truth.Basis())
			basis[step%16], basis[step/3] = basis[step/3], basis[step%16]
			for claim := range verdict.Feasibility + 1 {
				theorem, err := judge.SolveExactly(work.Until(t.Context()), verdict.Basis{Claim: claim, Statuses: basis, Certificate: simplex.Certificate{Variable: step % 16, Sign: 1}})
				switch {
				case errors.Is(err, verdict.ErrRefuted):
					refuted++
				case err != nil || theorem.Claim() != truth.Claim():
					t.Fatalf("%s, with claim %d: error %v", kind, claim, err)
				case claim == verdict.Optimum && theorem.Bounds().Lower.Cmp(rational.FromNumber(p.Optimum)) != 0:
					t.Fatalf("%s: proved %v, not %v", kind, theorem.Bounds().Lower.Rat(), p.Optimum)
				}
			}
		}
	}
	if refuted == 0 {
		t.Error("no claim was refuted")
	}
}

// A judge that has followed edits must say of any basis just what a new one says.
func TestAJudgeForgetsWhatAnEditMakesFalse(t *testing.T) {
	var proved, refuted int
	for seed := range uint64(40) {
		p, random := &lptest.New(lptest.Degenerate, seed, 6, 8).Problem, rand.New(rand.NewPCG(seed, 2))
		judge, basis := judgeOf(p), theoremOf(t, p).Basis()
		for step := range 12 {
			claim := verdict.Basis{Statuses: basis}
			got, err := judge.SolveExactly(work.Until(t.Context()), claim)
			want, wantErr := judgeOf(p).SolveExactly(work.Until(t.Context()), claim)
			switch {
			case (err == nil) != (wantErr == nil):
				t.Fatalf("seed %d, step %d: error %v, and a new judge's %v", seed, step, err, wantErr)
			case err != nil:
				refuted++
			case got.Bounds().Lower.Cmp(*want.Bounds().Lower) != 0 || !slices.Equal(got.Fractions().Primal.Strings(), want.Fractions().Primal.Strings()):
				t.Fatalf("seed %d, step %d: the solution is out of date", seed, step)
			default:
				proved++
			}
			edited := *nudged(p, random)
			if k := random.IntN(len(p.Value)); step%5 == 4 {
				edited.Value = slices.Clone(p.Value)
				edited.Value[k] = edited.Value[k].Mul(num.Int(2))
			}
			p = &edited
			if judge.Follow(p); step%2 == 0 {
				basis = theoremOf(t, p).Basis()
			}
		}
	}
	if proved < 100 || refuted < 50 {
		t.Errorf("%d bases were proved, and %d refuted", proved, refuted)
	}
}

func TestAJudgeFindsOutThatAnEditIsWide(t *testing.T) {
	p := &lptest.New(lptest.Plain, 1, 6, 8).Problem
	judge, wide := judgeOf(p), *p
	wide.Cost = slices.Repeat([]num.Number{num.Decimal(1, -300)}, p.Columns)
	if judge.Follow(&wide); !judge.Ladder().Wide {
		t.Error("a cost of 1e-300 goes unseen")
	}
	if judge.Follow(new(wide)); !judge.Ladder().Wide {
		t.Error("a wide cost is forgotten once it is shared")
	}
	if judge.Follow(p); judge.Ladder().Wide {
		t.Error("the problem stays wide")
	}
}
