package verdict

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/internal/verdict/enclose"
)

// basisOf takes a letter for each status: lower, upper, zero or basic.
func basisOf(claim Claim, letters string, variable int) Basis {
	b := Basis{Claim: claim, Certificate: simplex.Certificate{Variable: variable, Sign: 1}}
	for _, letter := range letters {
		b.Statuses = append(b.Statuses, simplex.Status(strings.IndexRune("LUZB", letter)))
	}
	return b
}

func TestAnEnclosureSaysWhatItLacks(t *testing.T) {
	third, ray := problemOf("1", "0", "inf", "1 3 inf"), problemOf("-1", "-inf", "inf", "1 1 inf")
	const rough = "0.333333333333"
	for name, c := range map[string]struct {
		p      *problem.Problem
		c      Candidate
		digits float64
		want   error
	}{
		"nothing":             {third, candidateOf(Optimum, rough, rough, 53), 8, nil},
		"digits":              {third, candidateOf(Optimum, rough, rough, 53), 14, errFewDigits},
		"a feasible point":    {third, candidateOf(Optimum, "0.3", rough, 53), 8, enclose.ErrViolated},
		"a point for its ray": {ray, candidateOf(Direction, "1", "", 53), 8, ErrOnlyRay},
		"only a better point": {ray, candidateOf(Unboundedness, "0.9", "", 53), 8, nil},
		"a claim":             {ray, candidateOf(Feasibility, "1", "", 53), 8, enclose.ErrFailed},
	} {
		theorem, err := New(c.p, Tolerance{Digits: c.digits}, 1).Enclose(work.Until(t.Context()), c.c, 0)
		if !errors.Is(err, c.want) || (theorem == nil) == (err == nil) || NeedsDigits(err) != (c.want == errFewDigits) {
			t.Errorf("one that lacks %s gives %v", name, err)
		}
	}
	for _, err := range []error{enclose.ErrRough, enclose.ErrImprecise} {
		if !NeedsDigits(err) || NeedsDigits(errors.Join(err, enclose.ErrViolated)) {
			t.Errorf("%v is misjudged", err)
		}
	}
	if b := New(third, eight, 1).Bound(work.Until(t.Context()), candidateOf(Optimum, "0.3", "0.3", 53)); b.Lower == nil || b.Upper == nil {
		t.Errorf("an iterate gives the bounds %v", b)
	}
}

func TestConflictsAreThoseOfExactRays(t *testing.T) {
	// x ≤ 1 and y ≥ 2, with x − y ≥ 1, z ≥ 3, z ≤ 2, and x ≥ 2.
	judge := New(problemOf("0 0 0", "-inf 2 -inf", "1 inf inf", "1 1 -1 0 inf", "3 0 0 1 inf", "-inf 0 0 1 2", "2 1 0 0 inf"), eight, 1)
	for ray, want := range map[string]string{
		"1 0 0 0":  "≤0:1 ≥1:2 ≥3:1 1/2 true",
		"0 2 -2 0": "≥4:6 ≤5:4 1/5 true",
		"0 0 0 1":  "≤0:1 ≥6:2 1/3 true",
		"1 1 -1 0": "≤0:1 ≥1:2 ≥3:1 ≥4:3 ≤5:2 1/3 false",
		"1 0 0 1":  "≤0:2 ≥1:2 ≥3:1 ≥6:2 3/7 false",
		"0 0 0 0":  "", "-1 0 0 0": "", "1 1e-400 0 0": "",
	} {
		meter, y, got := work.Until(t.Context()), rational.FromNumbers(numbers(ray)), ""
		if c, _ := judge.Conflict(meter, y); c != nil {
			for _, side := range c.Sides {
				got += fmt.Sprintf("%s%d:%.3g ", map[bool]string{false: "≥", true: "≤"}[side.Upper], side.Variable, math.Pow(10, side.Weight))
			}
			irreducible, _ := judge.Irreducible(meter, c)
			got += fmt.Sprint(c.Margin.Rat(), " ", irreducible)
		}
		if theorem, _ := judge.Farkas(meter, &y); got != want || (theorem == nil) != (want == "") {
			t.Errorf("%s has the conflict %q, and the theorem %v", ray, got, theorem)
		}
	}
}

// The last row would make up the rank that the conflict's own rows lack.
func TestOtherRowsMakeNoConflictIrreducible(t *testing.T) {
	judge, meter := New(problemOf("0 0", "-inf -inf", "inf inf", "3 1 0 inf", "4 1 0 inf", "-inf 1 0 2", "0 0 1 0"), eight, 1), work.Until(t.Context())
	c, _ := judge.Conflict(meter, rational.FromNumbers(numbers("1 1 -2 0")))
	if irreducible, err := judge.Irreducible(meter, c); irreducible || err != nil {
		t.Errorf("irreducible is %t, with the error %v", irreducible, err)
	}
}

func TestASpentBudgetIsNeitherProofNorRefutation(t *testing.T) {
	solve := func(p *problem.Problem, b Basis) func(work.Meter) (bool, error) {
		return func(meter work.Meter) (bool, error) {
			judge := New(p, eight, 1)
			theorem, err := judge.SolveExactly(meter, b)
			if _, err := judge.SolveExactly(work.Until(t.Context()), b); err != nil {
				t.Fatalf("a second try gives %v", err)
			}
			return theorem != nil, err
		}
	}
	none, y := problemOf("0", "-inf", "inf", "3 1 inf", "-inf 1 2"), rational.FromNumbers(numbers("1 -1"))
	for name, try := range map[string]func(work.Meter) (bool, error){
		"nothing":    solve(problemOf("", "", ""), Basis{}),
		"an optimum": solve(problemOf("1", "0", "inf", "1 3 inf"), basisOf(Optimum, "BL", 0)),
		"a ray":      solve(problemOf("-1", "0", "inf", "1 3 inf"), basisOf(Unboundedness, "BL", 1)),
		"a dual ray": solve(none, basisOf(Infeasibility, "BBU", 1)),
		"Farkas": func(meter work.Meter) (bool, error) {
			theorem, err := New(none, eight, 1).Farkas(meter, &y)
			return theorem != nil, err
		},
		"a conflict": func(meter work.Meter) (bool, error) {
			c, err := New(none, eight, 1).Conflict(meter, y)
			if err != nil {
				return c != nil, err
			}
			return New(none, eight, 1).Irreducible(meter, c)
		},
	} {
		for budget := 0.0; ; budget++ {
			if proved, err := try(work.Limited(t.Context(), budget)); proved && err == nil {
				break
			} else if proved || !errors.Is(err, work.ErrSpent) || errors.Is(err, ErrRefuted) {
				t.Fatalf("%s, with a budget of %g: proved is %t, with the error %v", name, budget, proved, err)
			}
		}
	}
}

// With no costs, any point passes for optimal that is taken to be feasible.
func TestEachKindOfSideCanCutOffThePointInMemory(t *testing.T) {
	for k, side := range numbers("2 0 2 0") {
		p := problemOf("0 0", "-inf 1", "inf 1", "0 1 -1 0", "-inf 1 0 inf")
		judge, basis, q := New(p, eight, 1), basisOf(Optimum, "BLLB", 0), *p
		if _, err := judge.SolveExactly(work.Until(t.Context()), basis); err != nil {
			t.Fatal(err)
		}
		sides := []*[]num.Number{&q.Lower, &q.Upper, &q.RowLower, &q.RowUpper}[k]
		*sides = slices.Clone(*sides)
		(*sides)[k/2] = side
		judge.Follow(&q)
		if _, err := judge.SolveExactly(work.Until(t.Context()), basis); !errors.Is(err, ErrRefuted) {
			t.Errorf("side %d gives %v", k, err)
		}
	}
}

func TestAJudgeDoesNotRepeatItsWork(t *testing.T) {
	p := problemOf("1 1", "0 0", "inf inf", "4 3 1 inf", "3 1 2 inf")
	judge, basis := New(p, eight, 1), basisOf(Optimum, "BBLL", 0)
	judge.Follow(p)
	for name, try := range map[string]func(work.Meter) error{
		"a factorization": func(meter work.Meter) error { return judge.factor(meter, basis.Statuses) },
		"an enclosure": func(meter work.Meter) error {
			_, err := judge.Enclose(meter, candidateOf(Optimum, "1 1", "0.2 0.4", 106), 0)
			return err
		},
	} {
		_, _ = judge.Prepared(work.Until(t.Context()))
		first, second := work.Limited(t.Context(), 1e9), work.Limited(t.Context(), 1e9)
		err := try(first)
		judge.Follow(new(*p))
		if err = errors.Join(err, try(second)); err != nil || second.Left() <= first.Left() {
			t.Errorf("%s leaves %g operations and then %g, with the error %v", name, first.Left(), second.Left(), err)
		}
	}
}

func TestADegeneratePivotKeepsThePoint(t *testing.T) {
	judge := New(problemOf("0 0", "1 -inf", "inf inf", "1 1 0 inf", "-inf 0 1 inf"), eight, 1)
	var points []*rational.Vector
	for _, letters := range []string{"LLBB", "BLLB"} { // the free column is at 0, whatever its status
		theorem, err := judge.SolveExactly(work.Until(t.Context()), basisOf(Optimum, letters, 0))
		if err != nil {
			t.Fatal(err)
		}
		points = append(points, theorem.Fractions().Primal)
	}
	if points[0] != points[1] {
		t.Error("the point was solved again")
	}
}
