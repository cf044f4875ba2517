package main

import (
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/lp"
	"github.com/xprec/xprec/lpfile"
)

// answered is a model's file with the solution that xprec wrote of it.
type answered struct {
	*testing.T
	model, solution string
}

func answer(t *testing.T, model string, flags ...string) answered {
	t.Helper()
	out, code := runInProcess(t.Context(), io.Discard, append([]string{"solve", "--json", "--values", model}, flags...)...)
	if code != 0 {
		t.Fatalf("solve %v ends with %d", flags, code)
	}
	return answered{t, model, string(out)}
}

func tempFile(t *testing.T, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func tempModel(t *testing.T, model *lp.Model) string {
	path := filepath.Join(t.TempDir(), "m.mps")
	if err := lpfile.Write(path, model); err != nil {
		t.Fatal(err)
	}
	return path
}

func (a answered) verify(flags ...string) (v verification) {
	a.Helper()
	var stderr strings.Builder
	out, code := runInProcess(a.Context(), &stderr, append([]string{"verify", "--json", a.model, tempFile(a.T, "s", a.solution)}, flags...)...)
	if err := json.Unmarshal(out, &v); err != nil || v.Accepted != (code == 0) || code != 0 && code != exitNoVerdict {
		a.Fatalf("verify ends with %d, and prints %s%s", code, out, &stderr)
	}
	return v
}

// with replaces the first match of each pattern, which must have one.
func (a answered) with(pairs ...string) answered {
	a.Helper()
	for pair := range slices.Chunk(pairs, 2) {
		pattern := regexp.MustCompile("(?s)^(.*?)" + pair[0])
		if !pattern.MatchString(a.solution) {
			a.Fatalf("no %s is in %s", pair[0], a.solution)
		}
		a.solution = pattern.ReplaceAllString(a.solution, "${1}"+pair[1])
	}
	return a
}

func (a answered) isRejected(reason string) {
	a.Helper()
	if v := a.verify(); v.Accepted || v.Proved || !strings.Contains(v.Result, reason) {
		a.Errorf("the result is %q, want %q", v.Result, reason)
	}
}

// holds wants every statement confirmed, but for those named.
func (a answered) holds(unchecked ...string) answered {
	a.Helper()
	v := a.verify()
	left := slices.DeleteFunc(v.Unchecked, func(line string) bool {
		return slices.ContainsFunc(unchecked, func(key string) bool { return strings.HasPrefix(line, key) })
	})
	confirmed := v.Accepted
	if v.Repaired > 0 { // which is no answer to the model as given
		confirmed = !v.Accepted && strings.HasPrefix(v.Result, "rejected: the file is about another model")
	}
	if !confirmed || len(left) > 0 {
		a.Errorf("%s, and leaves %q unchecked:\n%s", v.Result, left, a.solution)
	}
	return a
}

func TestAllThatXprecWritesIsConfirmed(t *testing.T) {
	for seed, kind := range lptest.Kinds() {
		model := tempModel(t, lptest.New(kind, uint64(seed), 6, 9).Model())
		for _, flags := range []string{"--prec=53", "--digits=30 --ranges --conflict", "--exact --ranges --conflict", "--repair=3 --vertex"} {
			answer(t, model, strings.Fields(flags)...).holds("repair")
		}
	}
}

func TestFalseStatementsOfAnOptimumAreRefuted(t *testing.T) {
	diet := models + "/diet.mps"
	for _, flag := range []string{"--digits=12", "--exact"} {
		a := answer(t, diet, flag, "--ranges").holds()
		const bounds = `"objective_bounds": \[.*?\]`
		a.with(bounds, `"objective_bounds": ["46071221/19184875", null]`).holds()
		a.with(bounds, `"objective_bounds": ["2.40143451547117195186312133907570417", "3"]`).isRejected("objective_bounds")
		a.with(bounds, `"objective_bounds": [null, "2.4"]`).isRejected("objective_bounds")
		a.with(bounds, `"objective_bounds": ["3", "2"]`).isRejected("lower end above")
		a.with(`"status": "optimal"`, `"status": "stalled"`).isRejected("no verdict")
		a.with(`"format": 1`, `"relaxed": 2`).isRejected("relaxed is 2")
		a.with(`"format": 1`, `"crossed_bounds": "OATS"`).isRejected("do not cross")
		a.with(`"format": 1`, `"runaway": {"OATS": "-1"}`).isRejected("runaway")
		a.with(`"format": 1`, `"conflict": {"rows": {"FAT": "both"}}`).isRejected("can all hold")
		a.with(`"format": 1`, `"repair": {"rows": {"FAT": "1e-40"}}`, `"ranges"`, `"other"`).isRejected("repair")
		a.with(`"ENERGY": "2200"`, `"ENERGY": "2201"`).isRejected("activity of row ENERGY")
		a.with(`"MILK": "0"`, `"MILK": "1e-6"`).isRejected("reduced_cost of column MILK")
		a.with(`"OATS": "upper"`, `"OATS": "lower"`).isRejected("no status for column OATS")
		a.with(`"OATS": "upper"`, `"OATS": "basic"`).isRejected("no status for column OATS")
		a.with(`"OATS": "upper",`, ``).isRejected("no status for column OATS")
		a.with(`"OATS": \[null`, `"OATS": ["0"`).isRejected("ranges is false")
		a.with(`"MILK": \[".*?"`, `"MILK": ["0.01"`).isRejected("ranges is false")
		a.with(`"cost": \[\]`, `"cost": ["MILK"]`).isRejected("degenerate is false")
	}
	a := answer(t, diet, "--prec=53")
	if v := a.with(`"format": 1`, `"luck": 7, "primal_ray": {}`).verify(); len(v.Unchecked) != 2 {
		t.Errorf("%q are unchecked, want an unknown key and an idle ray", v.Unchecked)
	}
	a.with(`"exact": false`, `"exact": true`).isRejected("exact is true")
	a.with(`"gap": ".*?"`, `"gap": "1e-40"`).isRejected("errors.gap")
	a = a.with(`"objective_error": ".*?"`, `"objective_error": "1e-40"`)
	a.isRejected("objective_error")
	if v := a.verify("--prove=off"); !v.Accepted || len(v.Unchecked) != 3 {
		t.Errorf("without a proof: %s, and %q are unchecked; want proved, and the objective's bounds and error", v.Result, v.Unchecked)
	}
}

func TestABasisMustBeOne(t *testing.T) {
	a := answered{t, tempFile(t, "m.lp", "Minimize\n x + y\nSubject To\n r: x + y >= 2\n s: 2 x + 2 y >= 4\nEnd\n"), `{
		"status": "optimal", "primal": {"x": "2", "y": "0"}, "dual": {"r": "1", "s": "0"},
		"column_basis": {"x": "basic", "y": "lower"}, "row_basis": {"r": "lower", "s": "basic"}}`}.holds()
	a.with(`"y": "lower"`, `"y": "basic"`).isRejected("has 3 members")
	a.with(`"y": "lower"`, `"y": "basic"`, `"s": "basic"`, `"s": "lower"`).isRejected("singular")
	a.with(`"y": "lower"`, `"y": "zero"`).isRejected("no status for column y")
}

func TestFalseExplanationsAreRefuted(t *testing.T) {
	model := tempFile(t, "m.lp", "Minimize\n x\nSubject To\n low: x + y >= 3\n high: x + y <= 1\n idle: x <= 9\nEnd\n")
	a := answer(t, model, "--conflict").holds()
	a.with(`"withstands": ".*?"`, `"withstands": "0.5"`).isRejected("margin is false")
	a.with(`"suffices": null`, `"suffices": "0.49"`).isRejected("margin.suffices is false")
	a.with(`"suffices": null`, `"suffices": "0.5"`).holds()
	a.with(`"constraints": 2`, `"constraints": 1`).isRejected("more constraints than it counts")
	a.with(`("irreducible".*?)"high": "upper"`, `${2}"idle": "upper"`).isRejected("conflict is false")
	a = a.with(`("irreducible".*?)"high"`, `${2}"idle": "upper", "high"`)
	a.isRejected("not irreducible")
	a.with(`"irreducible": true`, `"irreducible": false`).holds()

	a = answer(t, model, "--repair=1").holds("repair")
	if v := a.verify(); v.Repaired != 2 || !strings.HasSuffix(v.Result, "for the repaired model") {
		t.Errorf("%d sides have moved, and the result is %q", v.Repaired, v.Result)
	}
	a.with(`"low": "-1.5"`, `"low": "-1.4"`).isRejected("above the tolerance")
	a.with(`"low": "-1.5"`, `"low": "-1.5", "idle": "-1"`).isRejected("0 or absent")

	a = answer(t, tempFile(t, "m.lp", "Maximize\n x\nSubject To\n r: 3 x - 7 y = 1\nEnd\n")).holds()
	a.with(`("runaway".*?)"y": ".*?"`, `${2}"y": "0.43"`).isRejected("row r stops it")
	a.with(`("runaway".*?)"x": "1"`, `${2}"x": "-1"`).isRejected("no ray that improves")
}

func TestAnObjectiveNeedsARightDigit(t *testing.T) {
	model := tempModel(t, (*lp.Model)(problem.NewStore(lptest.Minimax(10, 30, 9))))
	answer(t, model, "--prec=53", "--pure").isRejected("has no right digit")
	answer(t, model).holds()

	claimOf := func(rows, values string) answered {
		return answered{t, tempFile(t, "m.lp", "Minimize\n x - y\nSubject To\n"+rows+"End\n"), `{"status": "optimal", "dual": {"r": "1", "s": "-1"}, ` + values + "}"}
	}
	claimOf(" r: x >= 0\n s: y <= 0\n", `"primal": {"x": "1e-12"}`).holds()
	claimOf(" r: x >= 1e-30\n s: y <= 0\n", `"primal": {"x": "1.05e-30"}`).holds()
	claimOf(" r: x >= 1e-30\n s: y <= 0\n", `"primal": {"x": "0"}`).isRejected("the objective 0 has no right digit")
	claimOf(" r: x >= 1e-30\n s: y <= 0\n", `"primal": {"x": "1e-12"}, "objective": "1e-30"`).isRejected("has no right digit")
	claimOf(" r: x >= 1e-30\n s: y <= 0\n", `"primal": {"x": "1e-30"}, "objective": "1e-12"`).isRejected("has no right digit")
	cancelling := claimOf(" r: x >= 1.00000000000000000001\n s: y <= 1\n", `"primal": {"x": "1", "y": "1"}`)
	if v := cancelling.verify(); !v.Accepted || len(v.Notes) != 1 || !strings.Contains(v.Notes[0], "terms cancel") {
		t.Errorf("where terms cancel: %s, with the notes %q", v.Result, v.Notes)
	}
}
