package enclose

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/lp"
)

var claims = []lp.Status{lp.Optimal, lp.Infeasible, lp.Unbounded}

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

func vectorIn[T arith.Field[T]](like T, x []num.Number) vec.Vector {
	return vec.Wrap(vec.For(like), lptest.Rounded(like, x))
}

func vectorOf(bits int, x []num.Number) vec.Vector {
	switch bits {
	case ladder.Float64Bits:
		return vectorIn(f64.Float(0), x)
	case ladder.DoubleBits:
		return vectorIn(double.Float{}, x)
	}
	return vectorIn(bigfloat.Zero(bits), x)
}

// truth is what fractions say of a problem.
type truth struct {
	status       lp.Status
	optimum      num.Number
	hasPrimalRay bool
}

func truthOf(p *problem.Problem) (t truth) {
	t.status, t.optimum = lptest.Truth(p)
	cone := *p
	for _, sides := range []*[]num.Number{&cone.Lower, &cone.Upper, &cone.RowLower, &cone.RowUpper} {
		*sides = slices.Clone(*sides)
		for k, side := range *sides {
			if !side.IsInf() {
				(*sides)[k] = num.Number{}
			}
		}
	}
	status, _ := lptest.Truth(&cone)
	t.hasPrimalRay = status == lp.Unbounded
	return t
}

// offer tries every proof on x and y, and returns the claims that were proved. All must be true.
func offer(t *testing.T, seed uint64, a *Attempt, x, y vec.Vector, want truth) map[lp.Status]bool {
	t.Helper()
	meter := work.Until(t.Context())
	lower, upper, err := a.Optimum(meter, x, y, seed%2 == 0)
	proved := map[lp.Status]bool{lp.Optimal: err == nil, lp.Infeasible: a.DualRay(meter, y) == nil, lp.Unbounded: a.PrimalRay(meter, x) == nil}
	hasPoint, hasDual := upper != nil, lower != nil
	if a.Problem.Maximize {
		hasPoint, hasDual = hasDual, hasPoint
	}
	switch optimum := rational.FromNumber(want.optimum); {
	case (err == nil) != (hasPoint && hasDual):
		t.Fatalf("seed %d: the bounds %v and %v come with the error %v", seed, lower, upper, err)
	case (hasPoint || a.Feasible(meter, x) == nil) && want.status == lp.Infeasible:
		t.Fatalf("seed %d: an infeasible problem is proved to have a point", seed)
	case proved[lp.Infeasible] && want.status != lp.Infeasible:
		t.Fatalf("seed %d: a feasible problem is proved infeasible", seed)
	case want.hasPrimalRay && hasDual, !want.hasPrimalRay && proved[lp.Unbounded]:
		t.Fatalf("seed %d: that there is a primal ray is %t, and the opposite is proved", seed, want.hasPrimalRay)
	case want.status == lp.Optimal && (lower != nil && lower.Cmp(optimum) > 0 || upper != nil && upper.Cmp(optimum) < 0):
		t.Fatalf("seed %d: the bounds leave out %v", seed, want.optimum)
	}
	return proved
}

// Near ties, in any units, with vectors of any type and with any hints, no proof is false.
func TestProofsAreTrueWhateverTheCallerSays(t *testing.T) {
	proved := map[lp.Status]int{}
	for seed := range uint64(4500) {
		random, claim := rand.New(rand.NewPCG(seed, 1)), claims[seed%3]
		tie := lptest.NewTie(claim, random)
		for range random.IntN(3) {
			tie.Nudge(pick(random, 0, 1, 12, 17, 25, 31, 33, 45))
		}
		if random.IntN(2) == 0 {
			tie.Blur(pick(random, 0, 1, 4, 12, 25, 31))
		}
		want := truthOf(&tie.Problem)
		want.optimum = want.optimum.Mul(tie.ChangeUnits(claim, pick(random, 0, 0, 0, 40, 80, 110, 160, 310, 700)))
		bits := pick(random, 53, 106, 106, 200)
		a := &Attempt{
			Problem: &tie.Problem, Bits: pick(random, bits, bits, bits, 3, 20, 106, 500), FactorBits: pick(random, 0, 0, 106, 200, math.MinInt),
			Ladder: ladder.Ladder{Pure: seed%7 == 0}, Rough: random.IntN(2) == 0, Threads: 1,
		}
		if seed%100 == 0 {
			a.Bits = pick(random, math.MinInt, -1000, 0, math.MaxInt32, math.MaxInt)
		}
		if offer(t, seed, a, vectorOf(bits, tie.X), vectorOf(bits, tie.Y), want)[claim] {
			proved[claim]++
		}
	}
	if min(proved[lp.Optimal], proved[lp.Infeasible], proved[lp.Unbounded]) < 50 {
		t.Errorf("too few of some claim were proved: %v", proved)
	}
}

// The caller says that double-double will do, and the same claims are proved all the same.
func TestExtremeUnitsCostNoProofs(t *testing.T) {
	count := func(places int) map[lp.Status]int {
		proved := map[lp.Status]int{}
		for seed := range uint64(600) {
			claim := claims[seed%3]
			tie := lptest.NewTie(claim, rand.New(rand.NewPCG(seed, 2)))
			tie.Nudge(1)
			want := truthOf(&tie.Problem)
			want.optimum = want.optimum.Mul(tie.ChangeUnits(claim, places))
			if offer(t, seed, &Attempt{Problem: &tie.Problem, Bits: 106, Threads: 1}, vectorOf(200, tie.X), vectorOf(200, tie.Y), want)[claim] {
				proved[claim]++
			}
		}
		return proved
	}
	plain, extreme := count(0), count(400)
	for _, claim := range claims {
		if plain[claim] < 20 || extreme[claim] < plain[claim]*9/10 {
			t.Errorf("%s is proved %d times, and in extreme units %d times", claim, plain[claim], extreme[claim])
		}
	}
}

// A solution that is right to its last bits gets bounds that are too, and often exact ones.
func TestExactSolutionsGetCloseBounds(t *testing.T) {
	const seeds = 600
	var proved, exact int
	for seed := range uint64(seeds) {
		tie := lptest.NewTie(lp.Optimal, rand.New(rand.NewPCG(seed, 7)))
		bits := []int{106, 106, 200}[seed%3]
		digits := int(vec.PrecisionDigits(bits))
		tie.Blur(digits - 1 + int(seed%2*100))
		lower, upper, err := (&Attempt{Problem: &tie.Problem, Bits: bits, Threads: 1}).Optimum(work.Until(t.Context()), vectorOf(bits, tie.X), vectorOf(bits, tie.Y), seed%4 < 2)
		if err != nil {
			continue
		}
		if proved++; upper.Sub(*lower).Digits() < float64(digits-7) {
			t.Fatalf("seed %d: the bounds are %v and %v", seed, lower.Rat(), upper.Rat())
		} else if upper.Cmp(*lower) == 0 {
			exact++
		}
	}
	if proved < seeds/3 || exact < seeds/20 {
		t.Errorf("%d were proved, and %d exactly", proved, exact)
	}
}

func TestEvidentOptimaAreExact(t *testing.T) {
	for _, c := range []struct {
		p    *problem.Problem
		x, y string
	}{
		{problemOf("1 -1", "-inf -inf", "inf inf", "0 1 -1 inf", "1/3 1 0 1/3"), "1/3 1/3", "1 0"},
		{problemOf("1/3 0", "1/7 0", "5 inf", "1 1 1 1"), "1/7 6/7", "0"},
		{problemOf("-1/3 0", "-5 -inf", "1/7 inf", "-inf 1 1 1"), "1/7 0", "0"},
	} {
		lower, upper, err := (&Attempt{Problem: c.p, Bits: 106, Threads: 1}).Optimum(work.Until(t.Context()), vectorOf(106, numbers(c.x)), vectorOf(106, numbers(c.y)), true)
		if want := rational.FromNumber(truthOf(c.p).optimum); err != nil || lower.Cmp(want) != 0 || upper.Cmp(want) != 0 {
			t.Errorf("at %s the bounds are %v and %v: %v", c.x, lower, upper, err)
		}
	}
}
