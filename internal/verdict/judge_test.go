package verdict

import (
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/lp"
)

var (
	eight = Tolerance{Digits: 8, ObjectiveDigits: 8, ZeroDigits: 12, ZeroPlaces: 4}
	inf   = math.Inf(1)
	wide  = bigfloat.Zero(256)
)

func numbers(text string) (all []num.Number) {
	for _, field := range strings.Fields(text) {
		x, err := num.Parse([]byte(field))
		if err != nil {
			panic(err)
		}
		all = append(all, x)
	}
	return all
}

// ratOf, fractionOf and vectorOf return nil for "".
func ratOf(text string) *big.Rat {
	r, _ := new(big.Rat).SetString(text)
	return r
}

func fractionOf(text string) *rational.Fraction {
	if text == "" {
		return nil
	}
	return new(rational.FromRat(ratOf(text)))
}

func vectorOf(text string) vec.Vector {
	if text == "" {
		return nil
	}
	return vec.Wrap(vec.For(wide), lptest.Rounded(wide, numbers(text)))
}

// problemOf takes each row as its lower side, its entries and its upper side.
func problemOf(cost, lower, upper string, rows ...string) *problem.Problem {
	p := &problem.Problem{Cost: numbers(cost), Lower: numbers(lower), Upper: numbers(upper)}
	p.Rows, p.Columns, p.Start = len(rows), len(p.Cost), []int32{0}
	for _, row := range rows {
		p.RowLower, p.RowUpper = append(p.RowLower, numbers(row)[0]), append(p.RowUpper, numbers(row)[p.Columns+1])
	}
	for j := range p.Columns {
		for i, row := range rows {
			if entry := numbers(row)[1+j]; !entry.IsZero() {
				p.Index, p.Value = append(p.Index, int32(i)), append(p.Value, entry)
			}
		}
		p.Start = append(p.Start, int32(len(p.Index)))
	}
	return p
}

// candidateOf offers x and y both as points and as rays.
func candidateOf(claim Claim, x, y string, bits int) Candidate {
	return Candidate{Claim: claim, Primal: vectorOf(x), PrimalRay: vectorOf(x), Dual: vectorOf(y), DualRay: vectorOf(y), Bits: bits}
}

func near(a, b float64) bool { return a == b || math.Abs(a-b) < 0.01 }

func TestEachErrorOfAClaimMustMeetTheTolerance(t *testing.T) {
	needs := map[Claim]string{Optimum: "primal dual gap uncertainty", Infeasibility: "ray", Unboundedness: "primal ray", Direction: "ray", Feasibility: "primal"}
	for claim, needed := range needs {
		for _, digits := range []float64{5, math.NaN()} {
			for _, name := range []string{"primal", "dual", "gap", "uncertainty", "ray", "none"} {
				all := map[string]float64{"primal": 10, "dual": 10, "gap": 10, "uncertainty": 10, "ray": 10}
				all[name] = digits
				v := eight.Decide(Candidate{Claim: claim}, Report{
					Objective: ratOf("1"), Activity: vectorOf("1"), Primal: all["primal"], Dual: all["dual"], Gap: all["gap"], Uncertainty: all["uncertainty"], Ray: all["ray"],
				})
				shortfall, status := -2.0, claim.status()
				if strings.Contains(needed, name) {
					shortfall, status = map[bool]float64{true: 3, false: inf}[digits == 5], lp.Stalled
				}
				if v.Passes() != (shortfall < 0) || v.Shortfall != shortfall || v.Status() != status || v.Proved() {
					t.Errorf("claim %d, with %g digits in %s, is %s and lacks %g", claim, digits, name, v.Status(), v.Shortfall)
				}
				shown := map[string]lp.Magnitude{"primal": v.Errors.Primal, "dual": v.Errors.Dual, "gap": v.Errors.Gap, "ray": v.Errors.Ray, "uncertainty": v.ObjectiveError}
				if shortfall > 0 && shown[name].Digits() > 5 || strings.Contains(needed, "primal") && v.Activity == nil {
					t.Errorf("claim %d hides its %s error, or its activity: %+v", claim, name, v)
				}
			}
		}
	}
}

func TestAnUnprovedObjectiveClaimsOnlyItsDigits(t *testing.T) {
	for name, c := range map[string]struct {
		objective              string
		feasible, uncertainty  float64
		passes, isZero         bool
		digits, gap, shortfall float64
	}{
		"none":                   {"", 20, 20, false, false, -inf, 20, inf},
		"small":                  {"1e-20", 20, 30, true, false, 10, 20, -2},
		"small and rough":        {"1e-20", 20, 25, false, false, 5, 20, 3},
		"far from feasible":      {"1", 3, 20, false, false, 3, 20, 5},
		"noise, but infeasible":  {"1e-20", 3, 20, false, false, 0, 20, 8},
		"noise":                  {"1e-14", 20, 14, true, true, 13.7, 13.7, 2.3},
		"noise with few places":  {"1e-10", 20, 10, false, true, 9.7, 9.7, 6.3},
		"no digits and no zero":  {"1e-5", 20, 5, false, false, 0, 20, 8},
		"0, but infeasible":      {"0", 3, inf, false, true, 3, 20, 5},
		"0 with no error at all": {"0", 20, inf, true, true, inf, 20, -12},
	} {
		v := eight.Decide(Candidate{}, Report{Objective: ratOf(c.objective), Primal: c.feasible, Dual: 20, Gap: 20, Uncertainty: c.uncertainty})
		if v.Passes() != c.passes || (v.Objective != nil && v.Objective.Sign() == 0) != c.isZero ||
			!near(v.ObjectiveError.Digits(), c.digits) || !near(v.Errors.Gap.Digits(), c.gap) || !near(v.Shortfall, c.shortfall) {
			t.Errorf("%s: %+v", name, v)
		}
	}
}

func TestACheckSeesEveryBitOfACandidate(t *testing.T) {
	p := problemOf("-1", "0", "inf", "1 1 inf")
	for name, c := range map[string]struct {
		p      *problem.Problem
		c      Candidate
		passes bool
	}{
		"a point and a ray":           {p, candidateOf(Unboundedness, "1", "", 256), true},
		"a point just outside":        {p, candidateOf(Feasibility, "0."+strings.Repeat("9", 45), "", 256), false},
		"a ray that underflows":       {p, candidateOf(Direction, "1e-400", "", 256), true},
		"a ray that goes back":        {p, candidateOf(Direction, "-1", "", 256), false},
		"an optimum that underflows":  {problemOf("1e-400", "1", "inf"), candidateOf(Optimum, "1", "", 106), true},
		"a Farkas ray":                {problemOf("0", "-inf", "0", "1 1 inf"), candidateOf(Infeasibility, "", "1", 256), true},
		"a violation that underflows": {problemOf("-1e-100 0", "0 0", "inf inf"), candidateOf(Direction, "1e-280 -1e-330", "", 106), false},
	} {
		tolerance := Tolerance{Digits: map[int]float64{256: 50, 106: 8}[c.c.Bits], ObjectiveDigits: 8}
		if v := New(c.p, tolerance, 0).Check(c.c); v.Passes() != c.passes || c.c.Claim == Optimum && v.Objective.Sign() == 0 {
			t.Errorf("%s: %+v", name, v.Errors)
		}
	}
}

func TestOnlyBothHalvesMakeAnUnbounded(t *testing.T) {
	var all []*Verdict
	for claim := range Feasibility + 1 {
		for _, digits := range []float64{5, 10} {
			all = append(all, eight.Decide(Candidate{Claim: claim, Bits: 53 + int(claim)}, Report{Primal: digits, Ray: digits}))
		}
	}
	for _, ray := range all {
		for _, point := range all {
			v := Unbounded(ray, point)
			if (v.Status() == lp.Unbounded) != (ray == all[2*Direction+1] && point == all[2*Feasibility+1]) || v.Proved() || v.Bits != max(ray.Bits, point.Bits) {
				t.Errorf("%+v and %+v are %s", ray, point, v.Status())
			}
		}
	}
}

func TestOnlyBoundsThatCrossAreAVerdict(t *testing.T) {
	if v, place := Crossed(problemOf("0", "1", "1", "1 1 1")); v != nil || place >= 0 {
		t.Errorf("equal bounds cross at %d", place)
	}
	if v, place := Crossed(problemOf("0", "1", "1", "1e-400 1 0")); v.Status() != lp.Infeasible || !v.Proved() || place != 1 {
		t.Errorf("crossed sides are %s, at %d", v.Status(), place)
	}
}

func TestAStopLeavesOnlyWhatTheBoundsProve(t *testing.T) {
	for _, c := range []struct {
		objective, lower, upper string
		digits                  float64
	}{
		{"100", "99.9", "101", 2}, {"100", "99", "100.1", 2}, {"0", "-1e-5", "1e-6", 5}, {"100", "100", "100", 15.35},
		{"100", "", "100", -inf}, {"100", "100", "", -inf}, {"", "100", "100", -inf},
	} {
		v, bounds := &Verdict{Candidate: Candidate{Bits: 53}, Objective: ratOf(c.objective), passes: true, proved: true}, Interval{fractionOf(c.lower), fractionOf(c.upper)}
		if v.Stop(lp.TimeLimit, bounds); v.Status() != lp.TimeLimit || v.Passes() || v.Proved() || v.Bounds() != bounds || !near(v.ObjectiveError.Digits(), c.digits) {
			t.Errorf("%v: %+v", c, v)
		}
	}
	defer func() { _ = recover() }()
	new(Verdict).Stop(lp.Optimal, Interval{})
	t.Error("a caller gave a verdict")
}
