package verdict

import (
	"math/big"
	"testing"

	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/lp"
)

// optimumOf returns an unproved one that has not passed, with errors of so many digits.
func optimumOf(objective string, primal, dual, gap float64) *Verdict {
	errors := lp.Errors{Primal: lp.MagnitudeOfDigits(primal), Dual: lp.MagnitudeOfDigits(dual), Gap: lp.MagnitudeOfDigits(gap)}
	return &Verdict{Candidate: Candidate{Bits: 106}, Objective: ratOf(objective), Errors: errors, Shortfall: 0.1}
}

func closeTo(objective string) *Verdict { return optimumOf(objective, 20, 20, 20) }

func isAbout(got *big.Rat, want string) bool {
	return fractionOf(want).Sub(rational.FromRat(got)).Digits() >= fractionOf(want).Digits()+30
}

func TestATheoremCertifiesOnlyAnOptimumThatAgrees(t *testing.T) {
	for name, c := range map[string]struct {
		v            *Verdict
		lower, upper string
		// objective is "" if v is refused. Its digits are then those that it lacks.
		objective   string
		digits, gap float64
	}{
		"its own objective":       {closeTo("1"), "0.9999999999", "1.0000000003", "1", 9.52, 20},
		"a better objective":      {closeTo("1.0000000001"), "1", "1", "1", 31.31, 10},
		"a large objective":       {closeTo("1.0000000001e20"), "1e20", "1e20", "1e20", 31.31, 10},
		"noise for 0":             {closeTo("1e-10"), "0", "0", "0", inf, 10},
		"its own lacks a digit":   {closeTo("1.000000009"), "0.9999999985", "1.0000000015", "1", 8.82, 8.05},
		"too far for 0":           {closeTo("1e-5"), "0", "0", "", 3, 0},
		"0 for what is tiny":      {closeTo("0"), "1e-40", "1e-40", "", 8, 0},
		"0 for what is enclosed":  {closeTo("0"), "1e-40", "1.000000001e-40", "", 8, 0},
		"tiny and rough":          {closeTo("1.00001e-40"), "1e-40", "1e-40", "", 3, 0},
		"just short of a digit":   {closeTo("1.000000013e-3"), "0.9999999985e-3", "1.0000000015e-3", "", 0.11, 0},
		"a primal error":          {optimumOf("1", 5, 20, 20), "1", "1", "", 3, 0},
		"a dual error":            {optimumOf("1", 20, 5, 20), "1", "1", "", 3, 0},
		"a gap":                   {optimumOf("1", 20, 20, 5), "1", "1", "", 3, 0},
		"a gap and a move":        {optimumOf("1.000000008", 20, 20, 8.097), "1", "1", "", 0.2, 0},
		"no objective":            {closeTo(""), "1", "1", "", 0.1, 0},
		"bounds with few digits":  {closeTo("1"), "0.999", "1.001", "", 0.1, 0},
		"a theorem with no bound": {closeTo("1"), "", "", "", 0.1, 0},
	} {
		v, bounds := c.v, Interval{fractionOf(c.lower), fractionOf(c.upper)}
		v.stop = lp.Stalled
		switch certified := eight.Certify(v, &Theorem{bounds: bounds}); {
		case certified != (c.objective != "") || v.Proved() != certified || v.Passes() != certified || (v.Status() == lp.Optimal) != certified:
			t.Errorf("%s: certified is %t, and %+v", name, certified, v)
		case !certified && !near(v.Shortfall, c.digits):
			t.Errorf("%s lacks %g digits", name, v.Shortfall)
		case certified && (!isAbout(v.Objective, c.objective) || !near(v.ObjectiveError.Digits(), c.digits) || !near(v.Errors.Gap.Digits(), c.gap) || v.Bounds() != bounds):
			t.Errorf("%s: %+v", name, v)
		}
	}
}

func TestARayIsCertifiedOnlyIfItPassesAndIsWhatIsProved(t *testing.T) {
	for claim := range Feasibility + 1 {
		for _, passes := range []bool{false, true} {
			for _, proved := range []Claim{Infeasibility, Unboundedness} {
				v := &Verdict{Candidate: Candidate{Claim: claim}, passes: passes}
				if want := passes && claim == proved; eight.Certify(v, &Theorem{claim: proved}) != want || v.Proved() != want {
					t.Errorf("a theorem of claim %d leaves %+v", proved, v)
				}
			}
			for _, conflict := range []*Conflict{nil, {}} {
				v := &Verdict{Candidate: Candidate{Claim: claim}, passes: passes}
				if v.CertifyByPart(conflict); v.Proved() != (passes && claim == Infeasibility && conflict != nil) {
					t.Errorf("the conflict %v leaves %+v", conflict, v)
				}
			}
		}
	}
	v := &Verdict{proved: true}
	if v.CertifyByPart(nil); !v.Proved() {
		t.Error("a proof is lost")
	}
}

func TestOnlyASolutionThatAgreesInheritsAnOptimum(t *testing.T) {
	for name, c := range map[string]struct {
		v       *Verdict
		optimum string
		known   float64
		// objective is "" if v is refused.
		objective   string
		digits, gap float64
	}{
		"its own objective":  {closeTo("1.0000000001e-20"), "1e-20", 10, "1.0000000001e-20", 9.7, 20},
		"no digits to spare": {closeTo("1.000000001e20"), "1e20", 8, "1e20", 8, 9},
		"0":                  {closeTo("1e-10"), "0", 14, "0", 14, 10},
		"too far for 0":      {v: closeTo("1e-5"), optimum: "0", known: 14},
		"tiny and rough":     {v: closeTo("1.00001e-20"), optimum: "1e-20", known: 10},
		"a gap and a move":   {v: optimumOf("8e-9", 20, 20, 8.097), optimum: "0", known: 14},
		"a primal error":     {v: optimumOf("1", 5, 20, 20), optimum: "1", known: 10},
		"a dual error":       {v: optimumOf("1", 20, 5, 20), optimum: "1", known: 10},
		"a gap":              {v: optimumOf("1", 20, 20, 5), optimum: "1", known: 10},
		"no objective":       {v: closeTo(""), optimum: "1", known: 10},
	} {
		v, optimum := c.v, &Verdict{Objective: ratOf(c.optimum), ObjectiveError: lp.MagnitudeOfDigits(c.known), passes: true}
		switch agrees := eight.Inherit(v, optimum); {
		case agrees != (c.objective != "") || v.Passes() != agrees || v.Proved():
			t.Errorf("%s: agrees is %t, and %+v", name, agrees, v)
		case agrees && (!isAbout(v.Objective, c.objective) || !near(v.ObjectiveError.Digits(), c.digits) || !near(v.Errors.Gap.Digits(), c.gap)):
			t.Errorf("%s: %+v", name, v)
		}
	}
	proved := &Verdict{Objective: ratOf("1"), passes: true, proved: true, bounds: Interval{fractionOf("1"), fractionOf("1")}}
	if v := closeTo("1"); !eight.Inherit(v, proved) || !v.Proved() || eight.Inherit(closeTo("1.0001"), proved) {
		t.Error("a proof goes to the wrong solution")
	}
}

func TestBoundsAgreeOnlyInSignificantDigits(t *testing.T) {
	for ends, agrees := range map[[2]string]bool{
		{"0", "0"}: true, {"1e-40", "1.000000003e-40"}: true, {"-1.000000003e40", "-1e40"}: true,
		{"1", "1.000000004"}: false, {"0", "1e-40"}: false, {"-1e-40", "0"}: false, {"-1e-40", "1e-40"}: false, {"", "1"}: false, {"1", ""}: false,
	} {
		if (Interval{fractionOf(ends[0]), fractionOf(ends[1])}).agrees(8) != agrees {
			t.Errorf("%v", ends)
		}
	}
}

func TestBoundsAreRoundedOutwards(t *testing.T) {
	for _, c := range []struct {
		lower, upper string
		digits       int
		want         [2]string
	}{
		{"2/3", "2/3", 2, [2]string{"0.66", "0.67"}}, {"-1/3", "-1/3", 2, [2]string{"-0.34", "-0.33"}}, {"1/3", "2/3", 0, [2]string{"1/3", "2/3"}},
		{"", "0", 2, [2]string{"-inf", "0"}}, {"0", "", 2, [2]string{"0", "inf"}},
	} {
		got := Interval{fractionOf(c.lower), fractionOf(c.upper)}.Rounded(c.digits)
		if got.Lower.String() != lp.Num(c.want[0]).String() || got.Upper.String() != lp.Num(c.want[1]).String() {
			t.Errorf("%v gives %v", c, got)
		}
	}
	long := new(rational.Over(new(big.Int).Lsh(big.NewInt(1), 1<<22), big.NewInt(1)))
	if got := (Interval{Lower: long}).Rounded(0); got.Lower.String() != "-inf" && got.Lower.Rat() == nil {
		t.Errorf("an end that no number holds becomes %v", got.Lower)
	}
	if got := (Interval{}).Rounded(2); got != nil {
		t.Errorf("no bounds give %v", got)
	}
}
