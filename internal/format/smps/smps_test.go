package smps

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
)

// readEdited reads the bakery with its files changed, by extension.
func readEdited(t testing.TB, edits map[string]func(string) string) (*Model, []string, error) {
	t.Helper()
	stem := filepath.Join(t.TempDir(), "bakery")
	for _, extension := range []string{".cor", ".tim", ".sto"} {
		data, err := os.ReadFile("../../../testdata/bakery" + extension)
		if err != nil {
			t.Fatal(err)
		}
		if edit := edits[extension]; edit != nil {
			data = []byte(edit(string(data)))
		}
		if err := os.WriteFile(stem+extension, data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return Read(stem + ".cor")
}

type edits = map[string]func(string) string

func replace(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }
func whole(text string) func(string) string       { return func(string) string { return text } }

func extensive(t *testing.T, e edits) *problem.Named {
	t.Helper()
	m, _, err := readEdited(t, e)
	if err != nil {
		t.Fatal(err)
	}
	p, err := m.Extensive()
	if err == nil {
		err = p.Validate()
	}
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// facts lists every number of p under its names, sorted.
func facts(p *problem.Named) []string {
	var list []string
	for i, name := range p.RowNames {
		list = append(list, fmt.Sprintf("%s in [%v, %v]", name, p.RowLower[i], p.RowUpper[i]))
	}
	for j, name := range p.ColumnNames {
		list = append(list, fmt.Sprintf("%s in [%v, %v]", name, p.Lower[j], p.Upper[j]), fmt.Sprintf("%s costs %v", name, p.Cost[j]))
		for q := p.Start[j]; q < p.Start[j+1]; q++ {
			list = append(list, fmt.Sprintf("%s has %v in %s", name, p.Value[q], p.RowNames[p.Index[q]]))
		}
	}
	slices.Sort(list)
	return list
}

func wantFacts(t *testing.T, p *problem.Named, want ...string) {
	t.Helper()
	for _, fact := range want {
		if !slices.Contains(facts(p), fact) {
			t.Errorf("missing %q among\n%s", fact, strings.Join(facts(p), "\n"))
		}
	}
}

func TestExtensiveForm(t *testing.T) {
	p := extensive(t, nil)
	if p.Rows != 1+6*4 || p.Columns != 2+6*4 || slices.ContainsFunc(p.Value, num.Number.IsZero) {
		t.Errorf("got %d×%d, or a stored zero", p.Rows, p.Columns)
	}
	wantFacts(t, p, "FLOUR costs 1", "BUDGET in [-inf, 300]", "FLOUR has -1 in USEFLOUR@6",
		"BREADS@1 in [80, inf]", "BREADS@6 in [130, inf]", "CAKES@5 in [30, inf]", "CAKES@6 in [70, inf]",
		"BUYCAKE@1 costs 1.5", "BUYCAKE@2 costs 0.75", "BUYBREAD@2 costs 1/3",
		"BUYCAKE@2 in [0, 10]", "BUYCAKE@3 in [0, 30]", "BUYCAKE@4 has 0.1 in USEOVEN@4",
		"OVEN has -0.9 in USEOVEN@2") // inherited from the block's first outcome
}

func TestEquivalentSpellings(t *testing.T) {
	want := facts(extensive(t, nil))
	scenarios := "STOCH\nSCENARIOS DISCRETE\n"
	for k, breads := range []int{80, 100, 130} {
		scenarios += fmt.Sprintf(" SC A%d ROOT 1/4 EVENING\n RHS BUDGET 300\n RHS BREADS %d CAKES 30\n BUYCAKE COST 6\n OVEN USEOVEN -0.9\n", k, breads)
		scenarios += fmt.Sprintf(" SC B%d A%[1]d 1/12 MORNING\n RHS CAKES 70\n BUYCAKE COST 9 USEOVEN .1\n UP BND BUYCAKE 10\n", k)
	}
	for name, e := range map[string]edits{
		"scenarios":       {".sto": whole(scenarios + "ENDATA\n")},
		"bound of SCIP's": {".sto": whole(strings.ReplaceAll(scenarios, "MORNING", "MORNING -1e5") + "ENDATA\n")},
		"no period":       {".sto": replace("MORNING", "")},
		"add":             {".sto": replace("INDEP         DISCRETE", "indep discrete add", " 80 ", " -20 ", " 100 ", " 0 ", " 130 ", " 30 ")},
		"multiply":        {".sto": replace("INDEP         DISCRETE", "INDEP DISCRETE MULTIPLY", " 80 ", " .8 ", " 100 ", " 1 ", " 130 ", " 1.3 ")},
		"windows":         {".sto": replace("\n", "\r\n", "STOCH", "\ufeffA title\r\nSTOCH"), ".tim": replace("    ", "\t")},
		"objective":       {".tim": replace("BUDGET", "COST")},
		"explicit": {".tim": whole("TIME\nPERIODS EXPLICIT\n EVENING\n MORNING\nROWS\n COST EVENING\n USEFLOUR MORNING\n USEOVEN MORNING\n" +
			" BREADS MORNING\n CAKES MORNING\nCOLUMNS\n BREAD MORNING\n CAKE MORNING\n BUYBREAD MORNING\n BUYCAKE MORNING\nENDATA\n"),
			".cor": replace(" L  BUDGET\n", "", " G  CAKES\n", " G  CAKES\n L  BUDGET\n")},
	} {
		if got := facts(extensive(t, e)); !slices.Equal(got, want) {
			t.Errorf("%s: got\n%s", name, strings.Join(got, "\n"))
		}
	}
}

func TestRangeMovesWithItsRightHandSide(t *testing.T) {
	p := extensive(t, edits{".cor": replace(" G  CAKES", " L  CAKES", "BOUNDS", "RANGES\n R BREADS 5 CAKES 2\nBOUNDS")})
	wantFacts(t, p, "BREADS@1 in [80, 85]", "CAKES@2 in [68, 70]")
}

func TestIsCore(t *testing.T) {
	for path, want := range map[string]bool{"a.cor": true, "a.smps": true, "A.CORE.gz": true, "a.cor.mps": false, "cor": false} {
		if IsCore(path) != want {
			t.Error(path)
		}
	}
}

func TestUnitsCommuteWithTheExtensiveForm(t *testing.T) {
	m, _, err := readEdited(t, nil)
	if err != nil {
		t.Fatal(err)
	}
	u := problem.Units{Row: []int{1, -2, 3, 0, 5}, Column: []int{2, -1, 4, -3, 0, 1}, Objective: 7}
	got, want := m.In(u).Join([]int{3}), m.Join([]int{3}).In(u)
	if fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestNamesStayDistinct(t *testing.T) {
	rename := replace("OVEN  ", "CAKE@1 ", "USEOVEN", "USEOVEN")
	names := extensive(t, edits{".cor": rename, ".sto": rename}).ColumnNames
	if slices.Sort(names); !slices.Contains(names, "CAKE@@1") || len(slices.Compact(slices.Clone(names))) != len(names) {
		t.Error(names)
	}
}

func TestRoundedProbabilitiesStand(t *testing.T) {
	m, warnings, err := readEdited(t, edits{".sto": replace("1/3", "0.333")})
	if err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], `bakery.sto:3: probabilities add up to "0.999"`) {
		t.Fatal(warnings, err)
	}
	if got := m.Probability(1).String(); got != "0.08325" {
		t.Error(got)
	}
}

func TestRefusals(t *testing.T) {
	var many strings.Builder
	for _, column := range []string{"BREAD", "CAKE", "BUYBREAD", "BUYCAKE"} {
		for k := range 100 {
			fmt.Fprintf(&many, " %s COST %d MORNING 0.01\n", column, k)
		}
	}
	for _, c := range []struct{ file, old, new, want string }{
		{".tim", "ENDATA", " BUYCAKE CAKES NOON\nENDATA", `tim:5: period "NOON" is a third stage`},
		{".tim", "BREAD ", "BUN ", `tim:4: column "BUN" is not in the core`},
		{".tim", "USEFLOUR", "USEOVEN", `has an entry in row "USEFLOUR" of the first`},
		{".tim", "    BREAD", "*", "found 1"},
		{".sto", "INDEP         DISCRETE", "INDEP NORMAL", `sto:2: distribution "NORMAL" is not supported`},
		{".sto", "BLOCKS        DISCRETE", "CHANCE", `sto:6: section "CHANCE"`},
		{".sto", "ENDATA", "", "without ENDATA"},
		{".sto", "INDEP         DISCRETE", "", "sto:3: expected INDEP"},
		{".sto", "0.75", "0.5", `sto:7: the probabilities of "PARTY" add up to 0.75`},
		{".sto", "0.75", "-1", "sto:7: probability"},
		{".sto", "0.75", "0,75", "sto:7:"},
		{".sto", "MORNING   0.25", "CAKES 0.25", `sto:11: period "CAKES"`},
		{".sto", "CAKES     30", "CAKES 30\n UP BND PIE 1", `sto:9: column "PIE"`},
		{".sto", "CAKES     30", "CAKES 30\n UP BND CAKE", "sto:9: expected a bound's"},
		{".tim", "FLOUR     BUDGET", "BUYCAKE BUDGET", `tim:4: period "MORNING" starts before period "EVENING"`},
		{".tim", "FLOUR     BUDGET", "FLOUR CAKES", `tim:4: period "MORNING" starts before`},
		{".tim", "ENDATA", "COLS\n CAKE MORNING\n CAKE EVENING\nENDATA", `tim:7: column "CAKE" is in both periods`},
		{".sto", "CAKES     30", "BUDGET 1", "sto:8: this number belongs to the first stage"},
		{".sto", "CAKES     30", "BREADS 1", "sto:8: this number already has a distribution, from line 3"},
		{".sto", "CAKES     30", "CAKES 1 CAKES 2", "sto:8: this number is given twice"},
		{".sto", "CAKES     30", "PIES 1", `sto:8: row "PIES"`},
		{".sto", "CAKES     30", "CAKES inf", "sto:8: only a bound"},
		{".sto", "    OVEN ", "    STOVE ", `sto:10: "STOVE" is neither`},
		{".sto", " BL PARTY     MORNING   0.75\n", "", "sto:7: expected a BL line"},
		{".sto", "BLOCKS ", many.String() + "ENDATA\n", "about 3.0e8 scenarios are more than the limit"},
	} {
		_, _, err := readEdited(t, edits{c.file: replace(c.old, c.new)})
		if _, ok := errors.AsType[*textfile.Error](err); !ok || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func FuzzRead(f *testing.F) {
	time, _ := os.ReadFile("../../../testdata/bakery.tim")
	stoch, _ := os.ReadFile("../../../testdata/bakery.sto")
	f.Add(string(time), string(stoch))
	f.Add(string(time), "SCENARIOS\n SC A ROOT 1 MORNING\n FX B CAKE 1\nENDATA")
	f.Add(string(time), "INDEP DISCRETE ADD\n UP CAKE 1 X 1\n FLOUR COST 2 1\nBLOCKS\n BL B 1\n FR B CAKE\n MI BREAD\nSCENARIOS\n SC A ROOT 1 X -5\nENDATA")
	f.Fuzz(func(t *testing.T, time, stoch string) {
		e := edits{".tim": whole(time), ".sto": whole(stoch)}
		if m, _, err := readEdited(t, e); err == nil && m.Scenarios < 1000 {
			extensive(t, e)
		}
	})
}
