package study

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/lp"
	"github.com/xprec/xprec/lpfile"
)

func parse(t *testing.T, text string) *lp.Model {
	t.Helper()
	model, _, err := lpfile.Decode(strings.NewReader(text), "test")
	if err != nil {
		t.Fatal(err)
	}
	return model
}

func run(t *testing.T, model *lp.Model, options *Options) *Study {
	t.Helper()
	s, err := Run(context.Background(), model, options)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func solutionFile(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "other.sol")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func rightDigits(text string, optimum rational.Fraction) float64 {
	r, _ := new(big.Rat).SetString(text)
	return distance(rational.FromRat(r), optimum).Digits()
}

func TestDigitsAgreeWithThePlantedOptimum(t *testing.T) {
	for _, kind := range lptest.Kinds() {
		planted := lptest.New(kind, 3, 6, 9)
		s := run(t, planted.Model(), &Options{Arithmetics: []string{"53", "106", "128", "decimal:34"}, Digits: 18})
		if s.Reference.Status != planted.Status || s.Cheapest == "" {
			t.Errorf("%s: the reference is %s; %s", kind, s.Reference.Status, s.Conclusion)
		}
		if s.Reference.Status != lp.Optimal {
			continue
		}
		optimum := rational.FromNumber(planted.Optimum)
		if got := rightDigits(s.Reference.Objective, optimum); got < float64(s.Reference.Digits-1) {
			t.Errorf("%s: the reference has %.1f digits, not %d", kind, got, s.Reference.Digits)
		}
		for _, trial := range s.Trials {
			held := float64(trial.Precision) * math.Log10(2)
			got, want := min(*trial.RightDigits, held), min(max(rightDigits(trial.Objective, optimum), 0), held)
			if math.Abs(got-want) > 0.5 || len(trial.Convergence) != trial.Iterations {
				t.Errorf("%s in %s: %.1f digits, want %.1f; %d iterations, %d recorded", kind, trial.Name, got, want, trial.Iterations, len(trial.Convergence))
			}
		}
	}
}

func TestUniqueness(t *testing.T) {
	for _, c := range []struct {
		name, model string
		unique      bool
	}{
		{"vertex", "min\n x + 2 y\nst\n x + y >= 1\nend", true},
		{"degenerate vertex", "min\n x + y\nst\n x + 2 y >= 3\n 2 x + y >= 3\n x + y >= 2\n x - y = 0\nend", true},
		{"nearly an edge", "max\n x + 1.00000000000000000001 y\nst\n x + y <= 1\nend", true},
		{"origin", "min\n x + y\nst\n x + y <= 1\nend", true},
		{"edge", "max\n x + y\nst\n x + y <= 1\nend", false},
		{"ray", "min\n x\nst\n x + y >= 1\nend", false},
		{"parallel columns", "min\n x + y + 3 z\nst\n x + y + z = 7\nend", false},
	} {
		s := run(t, parse(t, c.model), &Options{Arithmetics: []string{"53"}})
		if u := s.Reference.Unique; u == nil || *u != c.unique {
			t.Errorf("%s: %s", c.name, s.Reference.describeUniqueness())
		}
	}
}

func TestAgainst(t *testing.T) {
	// Any x + y = 1 is optimal, and z = 0 always.
	model := parse(t, "min\n x + y + 2 z\nst\n need: x + y + z >= 1\nend")
	s := run(t, model, &Options{Arithmetics: []string{"53"}, Against: []string{
		solutionFile(t, "x 0.125\ny 0.875"),
		solutionFile(t, "x 0.125\ny 0.872\nz 0.001"),
		solutionFile(t, "Infeasible - objective value 0"),
	}})
	optimal, off, wrong := s.Trials[1], s.Trials[2], s.Trials[3]
	if *optimal.RightDigits != float64(s.Reference.Digits) || optimal.Off != nil || optimal.Violated != nil {
		t.Errorf("another optimum counts as an error: %+v", optimal)
	}
	if math.Abs(*off.RightDigits-3) > 0.02 || len(off.Off) != 1 || off.Off[0].Name != "z" || off.Violated[0].Name != "need" {
		t.Errorf("a poor answer gives %+v", off)
	}
	if !strings.HasPrefix(wrong.Finding, "wrong verdict") || !strings.Contains(s.Conclusion, "wrongly says infeasible") {
		t.Errorf("a wrong verdict gives %q and %q", wrong.Finding, s.Conclusion)
	}
}

func TestGonumSeesTheSameModel(t *testing.T) {
	model := parse(t, `max
 3 a - b + c + 2 d - e
st
 2 <= a + b + c <= 9
 a - d + e = 1
 b - c + d >= -4
bounds
 1 <= a <= 5
 b free
 -inf <= c <= 3
 e = 2
end`)
	trial := run(t, model, &Options{Arithmetics: []string{"53"}, Gonum: true}).Trials[1]
	if trial.Status != lp.Optimal || *trial.RightDigits < 12 || trial.Errors["primal"].Digits() < 12 {
		t.Errorf("gonum gives %+v", trial)
	}
	// gonum panics on a model without rows.
	if trial := run(t, parse(t, "min\n x\nst\nend"), &Options{Arithmetics: []string{"53"}, Gonum: true}).Trials[1]; trial.Status != failed {
		t.Errorf("gonum gives %+v", trial)
	}
}

func TestLimitsAreFindings(t *testing.T) {
	model, err := lpfile.Read("../testdata/die.lp")
	if err != nil {
		t.Fatal(err)
	}
	s := run(t, model, &Options{Arithmetics: []string{"53", "106"}, MaxIterations: 1})
	if s.Cheapest != "" || s.Trials[1].Status != lp.IterationLimit || s.Trials[1].Finding == "" || s.Reference.Status != lp.Optimal {
		t.Errorf("got %+v", s)
	}
	s = run(t, model, &Options{Arithmetics: []string{"53"}, MaxMemory: 1})
	if s.Reference.Status.IsVerdict() || s.Trials[0].Status != failed || !strings.HasPrefix(s.Conclusion, "No reference") {
		t.Errorf("got %+v", s)
	}
	if err := errors.Join(WriteText(io.Discard, s, s), WriteHTML(io.Discard, s, s), WriteJSON(io.Discard, s)); err != nil {
		t.Error(err)
	}
}

func TestErrors(t *testing.T) {
	model := lptest.New(lptest.Plain, 1, 4, 5).Model()
	for _, options := range []*Options{{Arithmetics: []string{"quad"}}, {Digits: -1}, {Threads: -1}} {
		if _, err := Run(context.Background(), model, options); !errors.Is(err, xprec.ErrOptions) {
			t.Errorf("%+v: got %v", options, err)
		}
	}
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if _, err := Run(ctx, model, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestNamesStayText(t *testing.T) {
	planted := lptest.New(lptest.Plain, 2, 4, 5)
	planted.Name = "=A1<b>"
	for i := range planted.RowNames {
		planted.RowNames[i] = "=<b>" + planted.RowNames[i]
	}
	s := run(t, planted.Model(), &Options{Arithmetics: []string{"53"}, Gonum: true})
	s.Trials[1].Name = "<b>&"

	var page, table, document bytes.Buffer
	if err := errors.Join(WriteHTML(&page, s, s), WriteCSV(&table, s), WriteJSON(&document, s)); err != nil {
		t.Fatal(err)
	}
	if html := page.String(); strings.Contains(html, "<b>") || !strings.Contains(html, "=A1&lt;b&gt;") || strings.Contains(html, "src=") {
		t.Error("the page has a name as markup, or is not self-contained")
	}
	records, err := csv.NewReader(&table).ReadAll()
	if err != nil || records[1][0] != "'=A1<b>" || slices.ContainsFunc(records[1], func(field string) bool { return strings.HasPrefix(field, "=") }) {
		t.Errorf("the table is %q, %v", records, err)
	}
	var decoded struct{ Studies []struct{ Model string } }
	if err := json.Unmarshal(document.Bytes(), &decoded); err != nil || decoded.Studies[0].Model != planted.Name {
		t.Errorf("the JSON gives %+v, %v", decoded, err)
	}
}

func TestPlotsReachBelowFloat64(t *testing.T) {
	s := &Study{Trials: []Trial{{Name: "4096", Precision: 3300, Convergence: []float64{0, 10, 400, 990}}}}
	figures := s.figures()
	if len(figures) != 1 {
		t.Fatalf("got %d figures", len(figures))
	}
	svg := figures[0].chart.SVG()
	if err := xml.Unmarshal([]byte(svg), new(struct{})); err != nil || !strings.Contains(svg, ">1e-1000<") || strings.Contains(svg, "NaN") {
		t.Errorf("the plot is malformed (%v):\n%s", err, svg)
	}
}
