package main

import (
	"bytes"
	"encoding/xml"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/lpfile"
)

// awkward has each thing that solvers read differently. Its optimum is 1000 + 35/3 + 3e-9:
// X = 4/3, Y = −2, Z = 5, W = 3.
const awkward = `NAME awkward
OBJSENSE MAX
ROWS
 N profit
 L cap
 E band
 N spare
COLUMNS
 X profit 2 cap 3
 X spare 1
 Y profit 3 band 1
 Z profit 3 band 1
 W profit 1e-9
RHS
 rhs profit -1000 cap 4
 rhs band 1
RANGES
 rng band 2
BOUNDS
 MI bnd Y
 UP bnd Y -2
 LO bnd Z 1/3
 UP bnd Z 5
 FX bnd W 3
ENDATA
`

func decode(t *testing.T, r io.Reader) *problem.Problem {
	t.Helper()
	model, _, err := lpfile.Decode(r, "model")
	if err != nil {
		t.Fatal(err)
	}
	return &(*problem.Store)(model).Snapshot().Problem
}

func TestExactCopyKeepsTheProblem(t *testing.T) {
	p := decode(t, strings.NewReader(awkward))
	p.Upper[0] = num.Decimal(1, 40)
	var text bytes.Buffer
	if err := writeCopy(&text, p, exactDialect); err != nil {
		t.Fatal(err)
	}
	if regexp.MustCompile(`\d[eE]`).Match(text.Bytes()) {
		t.Errorf("an exponent in\n%s", &text)
	}
	q := decode(t, &text)
	opposite := func(x, y num.Number) bool { return x.Equal(y.Neg()) }
	if q.Maximize || !q.Offset.IsZero() || !slices.EqualFunc(q.Cost, p.Cost, opposite) || len(q.Index) != copiedEntries(p) {
		t.Errorf("the copy has the objective %v + %v and %d entries", q.Cost, q.Offset, len(q.Index))
	}
	for _, pair := range [][2][]num.Number{
		{q.Lower, p.Lower}, {q.Upper, p.Upper}, {q.RowLower, p.RowLower[:2]}, {q.RowUpper, p.RowUpper[:2]},
		{q.Value, slices.Delete(slices.Clone(p.Value), 1, 2)},
	} {
		if !slices.EqualFunc(pair[0], pair[1], num.Number.Equal) {
			t.Errorf("the copy has %v for %v", pair[0], pair[1])
		}
	}
}

func TestJudge(t *testing.T) {
	hundred := reference{status: optimal, objective: num.Int(100), digits: 8}
	claim := func(objective float64) answer {
		return answer{status: optimal, objective: new(num.Shortest(objective))}
	}
	for k, c := range []struct {
		known reference
		run   result
		want  outcome
	}{
		{hundred, result{answer: claim(100.00009)}, right},
		{hundred, result{answer: claim(100.00011)}, wrong},
		{hundred, result{answer: claim(100), time: time.Second}, late},
		{hundred, result{answer: answer{status: optimal}}, wrong},
		{hundred, result{answer: answer{status: noOptimum}}, wrong},
		{hundred, result{answer: answer{status: infeasible, misread: true}}, misread},
		{reference{status: optimal, objective: num.Int(100), digits: 3}, result{answer: claim(100.09)}, right},
		{reference{status: optimal, digits: 8}, result{answer: claim(1e-7)}, right},
		{reference{status: infeasible}, result{answer: answer{status: noOptimum}}, right},
		{reference{status: infeasible}, result{answer: answer{status: unbounded}}, wrong},
		{reference{}, result{}, wrong},
	} {
		if got := judge(c.run, new(solver), c.known, time.Second); got != c.want {
			t.Errorf("case %d: got %s, want %s", k, got, c.want)
		}
	}
}

func TestFailuresCostTheLimitAndMisreadingsNothing(t *testing.T) {
	took := func(o outcome, seconds time.Duration) result { return result{outcome: o, time: seconds * time.Second} }
	r := results{solvers: []*solver{{}, {peer: true}, {peer: true}}, limit: 8 * time.Second, trials: []*trial{
		{results: []result{took(right, 2), took(right, 4), took(right, 5)}},
		{results: []result{took(wrong, 1), took(misread, 1), took(right, 5)}},
	}}
	own := math.Sqrt((2+shift)*(8+shift)) - shift
	for name, pair := range map[string][2]float64{
		"mean":            {mean(r.trials, r.charged(0)), own},
		"common problems": {ratio(r.trials, r.charged(0), r.charged(1)), 0.5},
		"fastest peer":    {r.overFastestPeer(r.trials, 0), own / 5},
		"best peer":       {r.bestPeer(r.trials[1]), 5},
	} {
		if !(math.Abs(pair[0]-pair[1]) < 1e-12) {
			t.Errorf("%s: got %v, want %v", name, pair[0], pair[1])
		}
	}
}

// TestWholeRun builds xprec, and also checks whichever peers are installed.
func TestWholeRun(t *testing.T) {
	if testing.Short() {
		t.Skip("builds programs")
	}
	folder := t.TempDir()
	in := func(name string) string { return filepath.Join(folder, name) }
	for name, text := range map[string]string{
		"awkward.mps":   awkward,
		"false.mps":     awkward,
		"reference.tsv": "file\tobjective\nawkward.mps\t1011.66666667\nfalse.mps\t1011.6\n",
	} {
		if err := os.WriteFile(in(name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	c, err := parseFlags([]string{"-repeat=2", "-each", "-scaling=40,400", "-tsv", in("all.tsv"), "-svg", in("all.svg"), folder}, io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	var report strings.Builder
	if err := run(t.Context(), c, &report, io.Discard); err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(report.String(), "| xprec | 3 of 4 |") || !strings.Contains(report.String(), "| 40 to 400 rows |") {
		t.Errorf("the report is\n%s", &report)
	}
	tsv, err := os.ReadFile(in("all.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(tsv)) {
		fields := strings.Split(line, "\t")
		if fields[0] != "problem" && (fields[4] == "right") == (fields[0] == "false") {
			t.Errorf("misjudged: %s", line)
		}
	}
	svg, err := os.ReadFile(in("all.svg"))
	if err != nil {
		t.Fatal(err)
	}
	if err := xml.Unmarshal(svg, new(struct{})); err != nil {
		t.Error(err)
	}
}
