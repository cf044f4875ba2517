package verdict_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/prove"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/lp"
)

func judgeOf(p *problem.Problem) *verdict.Judge {
	return verdict.New(p, verdict.Tolerance{Digits: 8, ObjectiveDigits: 8, ZeroDigits: 8}, 1)
}

func theoremOf(t *testing.T, p *problem.Problem) *prove.Proof {
	t.Helper()
	proof, err := prove.New(p, prove.Request{}).Prove(work.Until(t.Context()), prove.Start{Means: prove.Fractions})
	if err != nil {
		t.Fatal(err)
	}
	return proof
}

// nudged returns p with some of its numbers moved by a share that rounding hides.
func nudged(p *problem.Problem, random *rand.Rand) *problem.Problem {
	q := *p
	move := num.Decimal(2*random.Int64N(2)-1, -[]int{18, 24, 29, 33, 45}[random.IntN(5)])
	shift := func(vectors ...*[]num.Number) {
		k := random.IntN(len(*vectors[0]))
		for _, v := range vectors {
			*v = slices.Clone(*v)
			(*v)[k] = (*v)[k].Add(move)
		}
	}
	switch random.IntN(3) {
	case 0:
		shift(&q.RowLower, &q.RowUpper)
	case 1:
		shift(&q.Lower, &q.Upper)
	default:
		shift(&q.Cost)
	}
	return &q
}

// A problem's exact answer, rounded, passes any tolerance on its near neighbours.
// Many of those have another status, and an enclosure must never be fooled.
func TestEnclosuresAreTrueOfNeighbours(t *testing.T) {
	var offered, proved, otherStatus int
	for seed := range uint64(240) {
		p := &lptest.Tricky(lptest.Tricks()[seed%6], seed).Problem
		if seed%2 == 1 {
			p = &lptest.New(lptest.Kinds()[seed/2%6], seed, 6, 7).Problem
		}
		random, own := rand.New(rand.NewPCG(seed, 1)), theoremOf(t, p)
		for k := range 6 {
			q := p
			if k > 0 {
				q = nudged(p, random)
			}
			truth := theoremOf(t, q)
			if offered++; truth.Claim() != own.Claim() {
				otherStatus++
			}
			c := own.Exactly(ladder.Ladder{}.AtLeast([]int{106, 53, 106, 192}[k%4])).Candidate
			if c.Claim == verdict.Optimum {
				wantBounds(t, seed, judgeOf(q).Bound(work.Until(t.Context()), c), truth)
			}
			enclosed, err := judgeOf(q).Enclose(work.Until(t.Context()), c, 0)
			if err != nil {
				continue
			}
			if proved++; enclosed.Claim() != truth.Claim() {
				t.Fatalf("seed %d: proved claim %d, and %d is true", seed, enclosed.Claim(), truth.Claim())
			}
			wantBounds(t, seed, enclosed.Bounds(), truth)
		}
	}
	if 3*proved < offered || otherStatus < 20 {
		t.Errorf("of %d candidates, %d were proved and %d had another status", offered, proved, otherStatus)
	}
}

func wantBounds(t *testing.T, seed uint64, b verdict.Interval, truth *prove.Proof) {
	t.Helper()
	switch optimum := truth.Bounds().Lower; {
	case optimum == nil && b.Lower != nil && b.Upper != nil:
		t.Fatalf("seed %d: both bounds, on a problem of claim %d", seed, truth.Claim())
	case optimum != nil && (b.Lower != nil && b.Lower.Cmp(*optimum) > 0 || b.Upper != nil && b.Upper.Cmp(*optimum) < 0):
		t.Fatalf("seed %d: the bounds %v leave out %v", seed, b.Rounded(40), optimum.Rat())
	}
}

func TestOnlyTheJudgeGivesAVerdict(t *testing.T) {
	p := &lptest.New(lptest.Plain, 1, 6, 7).Problem
	judge, rung := judgeOf(p), ladder.Ladder{}.AtLeast(106)
	truth := theoremOf(t, p)
	right := truth.Exactly(rung).Candidate
	if v := judge.Check(right); v.Status() != lp.Optimal || v.Proved() || !judge.Certify(v, truth.Theorem) || !v.Proved() {
		t.Errorf("the optimum is %s, proved %t", v.Status(), v.Proved())
	}
	other := theoremOf(t, &lptest.New(lptest.Plain, 2, 6, 7).Problem)
	if v := judge.Check(other.Exactly(rung).Candidate); v.Status() != lp.Stalled || judge.Certify(v, truth.Theorem) {
		t.Errorf("another problem's optimum is %s", v.Status())
	}
	if judge.Certify(judge.Check(right), other.Theorem) || judge.Certify(judge.Check(right), theoremOf(t, &lptest.New(lptest.Infeasible, 1, 6, 7).Problem).Theorem) {
		t.Error("a theorem certified a verdict that it contradicts")
	}
	if v := judge.Check(verdict.Candidate{Claim: verdict.Infeasibility, DualRay: right.Dual, Bits: right.Bits}); v.Status() != lp.Stalled {
		t.Errorf("duals pass for a ray: %s", v.Status())
	}
}
