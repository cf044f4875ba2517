package verdict

import (
	"fmt"
	"testing"

	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/lp"
)

func TestASolutionHasItsVerdictsBounds(t *testing.T) {
	p := problemOf("1", "0", "inf", "1 3 inf")
	judge := New(p, eight, 1)
	theorem, err := judge.SolveExactly(work.Until(t.Context()), basisOf(Optimum, "BL", 0))
	if err != nil {
		t.Fatal(err)
	}
	exact := theorem.Exactly(ladder.Ladder{}.AtLeast(106))
	rounded := judge.Check(exact.Candidate)
	judge.Certify(rounded, theorem)
	for v, want := range map[*Verdict]string{exact: "1/3 1/3 0", rounded: "0.33333333333 0.33333333334 1e-8"} {
		s := Solution(v, p, f64.Float(0), 8)
		if got := fmt.Sprint(s.ObjectiveBounds.Lower, s.ObjectiveBounds.Upper, s.Tolerance); got != want || s.Objective != 1.0/3 || !s.Proved || s.Basis != nil || (s.Exact != nil) != (v == exact) {
			t.Errorf("%s, in %+v", got, s)
		}
	}
}

func TestOnlyAnOptimumsLastPlaceIsRoundedToItsBound(t *testing.T) {
	ops, basis := vec.For(f64.Float(0)), []simplex.Status{simplex.AtLower, simplex.Basic}
	p := problemOf("1", "1000.1", "inf", "1000.1 1 inf")
	narrow, nearby := vec.Wrap(ops, []f64.Float{1000.1}), vec.Wrap(ops, []f64.Float{1000.1000000001})
	for name, c := range map[string]struct {
		x             vec.Vector
		basis         []simplex.Status
		passes, moves bool
	}{
		"on it":                       {narrow, nil, true, true},
		"a vertex in another type":    {narrow, basis, true, true},
		"in the type, by few bits":    {vectorOf("1000.10000000000001"), nil, true, true},
		"beyond float64":              {vectorOf("1e400"), nil, true, false},
		"near it":                     {nearby, nil, true, false},
		"on it, but it is no optimum": {narrow, nil, false, false},
	} {
		v := &Verdict{Candidate: Candidate{Primal: c.x, Bits: 53}, Activity: c.x, Basis: c.basis, passes: c.passes}
		s, want := Solution(v, p, wide, 8), vec.View(vec.For(wide), c.x)[0]
		if c.moves {
			want = lptest.Rounded(wide, p.Lower)[0]
		}
		if s.Primal[0].Cmp(want) != 0 || s.Activity[0].Cmp(want) != 0 || (s.Basis == nil) != (c.basis == nil) {
			t.Errorf("%s: %v, with the activity %v", name, s.Primal, s.Activity)
		}
	}
}

// tidied returns a point's values, activities, duals and reduced costs, to so many digits that noise shows.
func tidied(t *testing.T, p *problem.Problem, x, y string, prepare func(*Verdict)) string {
	t.Helper()
	judge := New(p, eight, 1)
	v := judge.Check(candidateOf(Optimum, x, y, 53))
	if v.Status() != lp.Optimal {
		t.Fatalf("%s and %s do not pass: %+v", x, y, v.Errors)
	}
	prepare(v)
	v = judge.Tidy(v, ladder.Ladder{}.AtLeast(106))
	ops := vec.For(f64.Float(0))
	return fmt.Sprint(vec.View(ops, v.Primal), vec.View(ops, v.Activity), vec.View(ops, v.Dual), vec.View(ops, v.ReducedCost))
}

func TestTidyingRemovesNoiseAndNothingElse(t *testing.T) {
	for name, c := range map[string]struct {
		p          *problem.Problem
		x, y, want string
	}{
		"near and past bounds":           {problemOf("0 0 0 0", "1e5 0 -inf 1e-20", "inf inf 2 inf"), "1.0000000000001e5 -1e-9 1.9999999 1.0000001e-20", "", "[100000 0 1.9999999 1.0000001e-20] [] [] [0 0 0 0]"},
		"past bounds by more than noise": {problemOf("0 0 0 0", "1 0 1e-20 1", "inf inf inf inf"), "0.999999995 -5e-9 0 1.000000005", "", "[1 0 1e-20 1.000000005] [] [] [0 0 0 0]"},
		"a value that a row drowns":      {problemOf("0 0", "-inf -inf", "inf inf", "1e20 1e10 1e10 inf"), "1e10 1e-4", "0", "[1e+10 0] [1e+20] [0] [0 0]"},
		"one that a row needs":           {problemOf("0 0", "-inf -inf", "inf inf", "1 1 1e14 inf", "-inf 1 1 inf"), "1 1e-20", "0 0", "[1 1e-20] [1.000001 1] [0 0] [0 0]"},
		"one alone in a row at 0":        {problemOf("0 0", "-inf -inf", "inf inf", "0 0 1 inf"), "1 1e-20", "0", "[1 0] [0] [0] [0 0]"},
		"one alone above 0":              {problemOf("0 0", "-inf -inf", "inf inf", "1e-21 0 1 inf", "0 0 1 inf"), "1 1e-20", "0 0", "[1 1e-20] [1e-20 1e-20] [0 0] [0 0]"},
		"one alone below 0":              {problemOf("0 0", "-inf -inf", "inf inf", "-inf 0 -1 -1e-21"), "1 1e-20", "0", "[1 1e-20] [-1e-20] [0] [0 0]"},
		"one beside a value in need":     {problemOf("0 0 0", "-inf -inf 1e-21", "inf inf inf", "0 0 1 1 inf"), "1 1e-20 1e-20", "0", "[1 1e-20 1e-20] [2e-20] [0] [0 0 0]"},
		"all values are tiny":            {problemOf("0 0 0", "-inf -inf -inf", "inf inf inf"), "1e-20 1e-30 1e-40", "", "[1e-20 1e-30 0] [] [] [0 0 0]"},
		"one that the objective needs":   {problemOf("0 1e20", "-inf -inf", "inf inf", "0 -1e-20 1 inf", "1 1 0 inf"), "1 1e-20", "1e20 1", "[1 1e-20] [0 1] [1e+20 1] [0 0]"},
		"activities":                     {problemOf("0 0", "-inf -inf", "inf inf", "-inf 1 -1 inf", "-inf 1 1 2e10"), "1e10 9999999999.9999", "0 0", "[1e+10 9.9999999999999e+09] [0 2e+10] [0 0] [0 0]"},
		"duals":                          {problemOf("1 0 1 1e-20", "0 1 0 0", "inf inf inf inf", "1 1 0 0 0 inf", "1 0 1 0 0 inf", "0 0 0 1 0 inf", "0 0 0 0 1 inf"), "1 1 0 0", "0.99999999999999 1e-20 1e-20 1e-20", "[1 1 0 0] [1 1 0 0] [0.99999999999999 0 0 1e-20] [0 0 1 0]"},
	} {
		if got := tidied(t, c.p, c.x, c.y, func(*Verdict) {}); got != c.want {
			t.Errorf("%s: %s, not %s", name, got, c.want)
		}
	}
	for name, prepare := range map[string]func(*Verdict){
		"a vertex":        func(v *Verdict) { v.Basis = []simplex.Status{} },
		"fractions":       func(v *Verdict) { v.Exact = new(Exact) },
		"a stopped one":   func(v *Verdict) { v.stop = lp.TimeLimit },
		"another optimum": func(v *Verdict) { v.Objective = ratOf("1") },
	} {
		if got := tidied(t, problemOf("0 0", "0 0", "inf inf"), "1 1e-20", "", prepare); got != "[1 1e-20] [] [] [0 0]" {
			t.Errorf("%s becomes %s", name, got)
		}
	}
}
