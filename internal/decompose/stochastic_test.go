package decompose

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/decompose/dantzig"
	"github.com/xprec/xprec/internal/format/smps"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/lp"
)

// randomModel has 3 decisions, 2 + 3 rows, 5 recourse columns and every kind of
// random number. Its recourse is seldom complete, and it may have any status.
func randomModel(t *testing.T, seed uint64, outcomes int) *smps.Model {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 0))
	number := func(low, high int) string { return fmt.Sprintf("%.1f", float64(low*10+random.IntN((high-low)*10))/10) }
	pick := func(words ...string) string { return words[random.IntN(len(words))] }
	var core, stoch strings.Builder
	fmt.Fprintf(&core, "NAME\nOBJSENSE\n %s\nROWS\n N C\n L R0\n G R1\n %s R2\n L R3\n G R4\nCOLUMNS\n", pick("MIN", "MAX"), pick("E", "G"))
	for j := range 8 {
		fmt.Fprintf(&core, " X%d C %s\n", j, number(-5, 5))
		for i := range 5 {
			if (j < 3 || i >= 2) && random.IntN(3) > 0 {
				fmt.Fprintf(&core, " X%d R%d %s\n", j, i, number(-2, 4))
			}
		}
	}
	fmt.Fprintf(&core, "RHS\n B C 3 R0 %s\n B R1 %s R3 %s\nRANGES\n G R3 20\nBOUNDS\n", number(2, 9), number(-2, 3), number(3, 15))
	for j := range 8 {
		switch random.IntN(8) {
		case 0:
			fmt.Fprintf(&core, " FR U X%d\n", j)
		case 1, 2:
		default:
			fmt.Fprintf(&core, " LO U X%d %s\n UP U X%[1]d %[3]s\n", j, number(-2, 0), number(1, 6))
		}
	}
	stoch.WriteString("INDEP DISCRETE\n")
	for range outcomes {
		fmt.Fprintf(&stoch, " B R2 %s 1/%d\n", number(0, 6), outcomes)
	}
	stoch.WriteString("BLOCKS DISCRETE\n")
	for _, probability := range []string{"0.3", "0.7", "0"} {
		fmt.Fprintf(&stoch, " BL A %s\n X4 C %s R3 %s\n X1 R4 %s\n B R3 %s\n UP U X5 %s\n",
			probability, number(-5, 5), number(-1, 3), number(-1, 3), number(3, 15), number(1, 6))
	}
	return modelOf(t, core.String(), "PERIODS\n X0 R0 ONE\n X3 R2 TWO\n", stoch.String())
}

func modelOf(t *testing.T, core, periods, stoch string) *smps.Model {
	t.Helper()
	stem := filepath.Join(t.TempDir(), "random")
	for extension, text := range map[string]string{".cor": core, ".tim": periods, ".sto": stoch} {
		if err := os.WriteFile(stem+extension, []byte(text+"ENDATA\n"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	m, _, err := smps.Read(stem + ".cor")
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// agree solves m both ways, and measures the decomposed solution exactly on the extensive form.
func agree(t *testing.T, m *smps.Model, opts Options) lp.Status {
	t.Helper()
	extensive, err := m.Extensive()
	if err != nil {
		t.Fatal(err)
	}
	model := (*lp.Model)(problem.NewStore(extensive))
	want, err := xprec.Solve(t.Context(), model, bigfloat.Float{}, &xprec.Options{Digits: 45})
	if err != nil {
		t.Fatal(err)
	}
	s, err := TwoStage(t.Context(), m, true, opts)
	if err != nil || s.Status != want.Status {
		t.Fatalf("got %s with %v after %v, %v; want %s", s.Status, s.Errors, s.Rungs, err, want.Status)
	}
	checkSolution(t, model, s, want.Objective.Rat(), opts)
	return s.Status
}

func TestAgreesWithExtensiveForm(t *testing.T) {
	seen := map[lp.Status]bool{}
	for seed := range 3 * *seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			seen[agree(t, randomModel(t, seed, 2), Options{Digits: []int{8, 8, 8, 25, 40}[seed%5], Effort: efforts[seed%2]})] = true
		})
	}
	if len(seen) != 3 {
		t.Errorf("the models had only the statuses %v", seen)
	}
}

func bakery(t *testing.T) *smps.Model {
	m, _, err := smps.Read("../../testdata/bakery.cor")
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestEveryArithmetic(t *testing.T) {
	for _, name := range []string{"float64", "double", "128", "decimal:34"} {
		opts := Options{Ladder: ladder.Ladder{Top: rungOf(t, name), Pure: true}, Effort: efforts[1]}
		t.Run(name, func(t *testing.T) { agree(t, bakery(t), opts) })
	}
}

// With this many scenarios there are samples, and groups of several.
func TestManyScenariosOnAnyThreads(t *testing.T) {
	for seed := range uint64(4) {
		m := randomModel(t, seed, 100)
		agree(t, m, Options{})
		var results []string
		for _, threads := range []int{1, 3} {
			s, err := TwoStage(t.Context(), m, true, Options{Threads: threads})
			results = append(results, fmt.Sprint(s.Objective, s.Primal, s.Dual, s.DualRay, s.Errors, err))
		}
		if results[0] != results[1] {
			t.Errorf("seed %d: the threads change the result", seed)
		}
	}
}

// A change to any one number of a solution must not get past the check.
func TestCheckCatchesEveryError(t *testing.T) {
	m := &twoStage{bakery(t), false}
	found, err := m.attempt(t.Context(), rungOf(t, "float64"), dantzig.Options{Digits: 10, Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	right := found.Candidate
	right.Bits = ladder.Float64Bits
	digits := func(c verdict.Candidate) float64 {
		r := m.measure(lens{threads: 1}, c)
		return min(r.Primal, r.Dual, r.Gap)
	}
	if got := digits(right); got < 8 {
		t.Fatalf("the right answer has %.1f digits", got)
	}
	for k := range right.Primal.Len() + right.Dual.Len() {
		wrong := right
		if k < wrong.Primal.Len() {
			wrong.Primal = nudged(wrong.Primal, k)
		} else {
			wrong.Dual = nudged(wrong.Dual, k-wrong.Primal.Len())
		}
		if got := digits(wrong); got >= 8 {
			t.Errorf("a change to number %d leaves %.1f digits", k, got)
		}
	}
}

func nudged(v vec.Vector, k int) vec.Vector {
	ops := vec.For(bigfloat.Zero(64))
	x := vec.Loaded(ops, v)
	x[k] = x[k].Add(ops.FromFloat64(0.01))
	return vec.Wrap(ops, x)
}

func TestKeepsTheFirstStage(t *testing.T) {
	s, err := TwoStage(t.Context(), bakery(t), false, Options{})
	if err != nil || !slices.Equal(s.ColumnNames, []string{"FLOUR", "OVEN"}) || len(s.Primal) != 2 || len(s.ReducedCost) != 2 || len(s.Dual) != 1 {
		t.Errorf("got %+v, %v", s, err)
	}
}

// Each spare fails rarely, and only the failure of all has a cost. So the optimum is a product
// of probabilities, far below any number in the files and often below float64's range.
func TestProductsOfProbabilitiesAreProved(t *testing.T) {
	for seed := range uint64(24) {
		random := rand.New(rand.NewPCG(seed, 5))
		core, bounds, stoch := "NAME\nROWS\n N C\n L FIRST\n G NEED\nCOLUMNS\n", "BOUNDS\n", "INDEP DISCRETE\n"
		places := random.IntN(90)
		optimum := lp.Num(fmt.Sprint("3e-", places)).Rat()
		for k := range 2 + random.IntN(4) {
			rare := lp.Num(fmt.Sprint("1e-", 20+random.IntN(80))).Rat()
			core, bounds = core+fmt.Sprintf(" X%d FIRST 1 NEED 1\n", k), bounds+fmt.Sprintf(" FX U X%d 1\n", k)
			stoch += fmt.Sprintf(" X%d NEED 1 %v\n X%[1]d NEED 0 %[3]v\n", k, new(big.Rat).Sub(big.NewRat(1, 1), rare), rare)
			optimum.Mul(optimum, rare)
		}
		m := modelOf(t, core+fmt.Sprintf(" Y C 3e-%d NEED 1\nRHS\n B FIRST 9 NEED 1\n", places)+bounds, "PERIODS\n X0 FIRST ONE\n Y NEED TWO\n", stoch)
		s, err := TwoStage(t.Context(), m, false, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if b := s.ObjectiveBounds; !s.Proved || b.Lower.Rat().Cmp(optimum) > 0 || b.Upper.Rat().Cmp(optimum) < 0 {
			t.Errorf("seed %d: %s within %v, proved %t; the optimum is %v", seed, s.Status, b, s.Proved, lp.Num(optimum))
		}
	}
}
