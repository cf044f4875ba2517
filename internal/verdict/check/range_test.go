package check_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/model/measure"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/verdict/check"
	"github.com/xprec/xprec/lp"
)

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// printed returns x with each entry moved as far as printing it to so many bits may, or nil if one is not finite.
func printed[T arith.Field[T]](random *rand.Rand, bits int, x ...T) *rational.Vector {
	moved := make([]*big.Rat, len(x))
	for k := range x {
		if moved[k] = x[k].Rat(); moved[k] == nil {
			return nil
		} else if bits > 0 && bits < 1000 {
			share := new(big.Rat).SetFrac(big.NewInt(2*random.Int64N(2)-1), new(big.Int).Lsh(big.NewInt(1), uint(bits)))
			moved[k].Add(moved[k], share.Mul(share, moved[k]))
		}
	}
	return new(rational.FromRats(moved))
}

func rayDigits(violations measure.Violations, gains bool) float64 {
	if !gains {
		return math.Inf(-1)
	}
	return violations.Max().Digits()
}

// figure is an error's digits, as bounded and in fractions.
type figure struct{ bound, exact float64 }

// figuresOf returns each error of x and y, which are finite, as they might be printed.
func figuresOf[T arith.Field[T]](random *rand.Rand, p *problem.Problem, like T, x, y []T, bits int) map[string]figure {
	checker, exact := check.New(p, like), measure.New(p)
	r, exactX, exactY := checker.Point(x, y, bits), *printed(random, bits, x...), *printed(random, bits, y...)
	_, outside := exact.Primal(exactX)
	bound, _, wrongSigns := exact.Dual(exactY)
	gap, distance := math.Inf(-1), math.Inf(-1)
	if claimed := printed(random, bits, r.Objective); claimed != nil {
		gap, distance = measure.Gap(exact.Objective(exactX), bound, claimed.At(0)).Digits(), claimed.At(0).Sub(bound).Digits()
	}
	return map[string]figure{
		"primal": {r.Primal, outside.Max().Digits()}, "dual": {r.Dual, wrongSigns.Max().Digits()}, "gap": {r.Gap, gap}, "objective": {r.Uncertainty, distance},
		"dual ray": {checker.DualRay(y, bits), rayDigits(exact.Farkas(exactY))}, "primal ray": {checker.PrimalRay(x, bits), rayDigits(exact.Ray(exactX))},
	}
}

func testBoundsInAnyUnits[T arith.Field[T]](t *testing.T, like T) {
	useful := map[string]int{}
	for seed := range uint64(2400) {
		random := rand.New(rand.NewPCG(seed, 3))
		claim := pick(random, lp.Optimal, lp.Infeasible, lp.Unbounded)
		tie := lptest.NewTie(claim, random)
		for range random.IntN(3) {
			tie.Nudge(pick(random, 0, 1, 5, 15, 17, 31, 33, 45))
		}
		places := pick(random, 0, 0, 0, 20, 80, 110, 160, 310, 700)
		tie.ChangeUnits(claim, places)
		x, y := lptest.Rounded(like, tie.X), lptest.Rounded(like, tie.Y)
		if printed(random, 0, x...) == nil || printed(random, 0, y...) == nil {
			continue
		}
		bits := pick(random, like.Precision(), like.Precision(), 20, 20, 4, 500, math.MaxInt, pick(random, 0, -2000, math.MinInt))
		for name, f := range figuresOf(random, &tie.Problem, like, x, y, bits) {
			if !(f.bound <= f.exact) {
				t.Fatalf("seed %d in %T: the %s error has %g digits, bounded by %g", seed, like, name, f.exact, f.bound)
			} else if places > 150 && f.bound > 10 {
				useful[name]++
			}
		}
	}
	for _, name := range []string{"primal", "dual", "gap", "dual ray", "primal ray"} {
		if useful[name] < 3 {
			t.Errorf("in %T and extreme units, the %s error had ten digits only %d times", like, name, useful[name])
		}
	}
}

// Near a solution, in any units and whatever is said of the printing, no bound is too good.
func TestBoundsHoldInAnyUnits(t *testing.T) {
	testBoundsInAnyUnits(t, f64.Float(0))
	testBoundsInAnyUnits(t, double.Float{})
	testBoundsInAnyUnits(t, bigfloat.Zero(128))
}

func TestNumbersBeyondBigFloatsHaveNoDigits(t *testing.T) {
	like := bigfloat.Zero(128)
	for _, exponent := range []int{-10_000_000, 10_000_000} {
		tie := lptest.NewTie(lp.Optimal, rand.New(rand.NewPCG(1, 4)))
		x, y := lptest.Rounded(like, tie.X), lptest.Rounded(like, tie.Y)
		wantNoDigits := func() {
			checker := check.New(&tie.Problem, like)
			r := checker.Point(x, y, 128)
			if best := max(r.Primal, r.Dual, r.Gap, r.Uncertainty, checker.DualRay(y, 128), checker.PrimalRay(x, 128)); !math.IsInf(best, -1) {
				t.Errorf("a number with the exponent %d passes to %g digits", exponent, best)
			}
		}
		tie.Cost[0] = num.Decimal(1, exponent)
		wantNoDigits()
		tie.Cost[0], x[0] = num.Number{}, vec.For(like).Ldexp(vec.For(like).FromFloat64(1), exponent)
		y[0] = x[0]
		wantNoDigits()
	}
}

// oneRow returns the problem with the row Σx ≤ 1, whose columns have these costs and are not negative.
func oneRow(cost ...num.Number) *problem.Problem {
	n := len(cost)
	p := &problem.Problem{
		Cost: cost, Lower: make([]num.Number, n), Upper: slices.Repeat([]num.Number{num.Inf(1)}, n),
		RowLower: []num.Number{num.Inf(-1)}, RowUpper: []num.Number{num.Int(1)},
	}
	p.Rows, p.Columns, p.Index, p.Value = 1, n, make([]int32, n), slices.Repeat(p.RowUpper, n)
	for j := range n + 1 {
		p.Start = append(p.Start, int32(j))
	}
	return p
}

func wantTrueFigures(t *testing.T, p *problem.Problem, x, y []f64.Float, slack float64) {
	t.Helper()
	for name, f := range figuresOf(rand.New(rand.NewPCG(1, 5)), p, f64.Float(0), x, y, 53) {
		if !(f.bound <= f.exact) || name != "objective" && f.bound < min(f.exact, 8)-slack {
			t.Errorf("the %s error has %g digits, bounded by %g", name, f.exact, f.bound)
		}
	}
}

// The columns are so many that a check takes them in parts, and all that matters is in the last one.
func TestTheLastPartCounts(t *testing.T) {
	const n, last = 50_000, 5000
	p, x, y := oneRow(make([]num.Number, n)...), make([]f64.Float, n), make([]f64.Float, 2)
	p.Rows, p.RowLower, p.RowUpper = 2, slices.Repeat(p.RowLower, 2), slices.Repeat(p.RowUpper, 2)
	vec.Fill(p.Index[:n-last], 1)
	p.Cost[n-1], p.Cost[n-2], p.Upper[n-2], x[n-1], x[n-2] = num.Int(-2), num.Int(-3), num.Int(5), -3, 6
	wantTrueFigures(t, p, x, y, 0.01)
	// The gap is 3, and the violations are worth 3·2, 1·3 and 2·3.
	if r := check.New(p, f64.Float(0)).Point(x, y, 53); math.Abs(r.Uncertainty+math.Log10(18)) > 1e-3 {
		t.Errorf("the objective has %g digits", r.Uncertainty)
	}
	// Each term after the 1 is too small to change the sum, and rounding hides the last reduced cost.
	vec.Fill(x[n-last:], 1e-16)
	x[n-last], y[0] = 1, -0.3
	p.Cost[n-1], p.Cost[n-2], p.Upper[n-1] = num.Decimal(-3, -1), num.Number{}, num.Decimal(1, 30)
	wantTrueFigures(t, p, x, y, math.Inf(1))
}

// Once x is printed its objective may be 0, and the gap is then over 1 alone.
func TestTheGapDoesNotShrinkByTheObjectivesError(t *testing.T) {
	p := oneRow(num.Decimal(1, 59), num.Decimal(-1, 59))
	p.Lower[0] = num.Decimal(-1, 10)
	if r := check.New(p, f64.Float(0)).Point([]f64.Float{1 + 0x1p-30, 1}, []f64.Float{0}, 20); r.Gap > -69 {
		t.Errorf("the objective is %g, and a gap of 1e69 has %g digits", r.Objective, r.Gap)
	}
}

func TestAReportDescribesThePoint(t *testing.T) {
	p := oneRow(num.Int(-2), num.Int(-3))
	p.Offset = num.Int(10)
	// The objectives agree, and the row's violation of 1/2 is worth 3/2.
	r := check.New(p, f64.Float(0)).Point([]f64.Float{1.5, 0}, []f64.Float{-3}, 53)
	if r.Objective != 7 || r.DualObjective != 7 || !slices.Equal(r.Activity, []f64.Float{1.5}) || !slices.Equal(r.ReducedCost, []f64.Float{1, 0}) ||
		r.Gap < 12 || math.Abs(r.Uncertainty+math.Log10(1.5)) > 1e-3 {
		t.Errorf("the report is %+v", r)
	}
}
