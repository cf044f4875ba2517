package smps

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xprec/xprec/internal/model/num"
)

const bakery = "../../../testdata/bakery"

func TestWarnings(t *testing.T) {
	const periods = "PERIODS EXPLICIT\n EVENING\n MORNING\nROWS\n USEFLOUR MORNING\n USEOVEN MORNING\n BREADS MORNING\n CAKES MORNING\n"
	for want, e := range map[string]edits{
		`sto:3: period "PERIOD2" is not among`:      {".sto": replace("MORNING", "PERIOD2")},
		`add up to "0.98"`:                          {".sto": replace("0.75", "0.73")},
		`add up to "1.02"`:                          {".sto": replace("0.75", "0.77")},
		`"FLOUR" is of the first stage`:             {".sto": replace("CAKES     30", "CAKES 30\n FLOUR COST 2")},
		`column "OVEN" has no period, and is taken`: {".tim": whole(periods + "COLS\n FLOUR EVENING\n BREAD MORNING\n CAKE MORNING\n BUYBREAD MORNING\n BUYCAKE MORNING\nENDATA")},
	} {
		if _, warnings, err := readEdited(t, e); err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], want) {
			t.Errorf("got %q and %v, want %s", warnings, err, want)
		}
	}
}

func TestFirstStageCostIsItsExpectation(t *testing.T) {
	stoch := "SCENARIOS\n SC A ROOT 0.25 MORNING\n SC B A 0.25 MORNING\n FLOUR COST 3\n SC C B 0.25 MORNING\n SC D C 0.25 MORNING\n FLOUR COST 1\nENDATA"
	wantFacts(t, extensive(t, edits{".sto": whole(stoch)}), "FLOUR costs 2") // (1 + 3 + 3 + 1)/4
	if m, _, err := readEdited(t, edits{".sto": whole(stoch)}); err != nil || len(m.Random) > 0 {
		t.Error("the second stage has a random number, or", err)
	}
}

func TestBoundsInEveryForm(t *testing.T) {
	stoch := "INDEP DISCRETE\n UP BREAD 7 MORNING 1\n LO BND BREAD 2 1\nBLOCKS DISCRETE\n BL B MORNING 1\n FR BND CAKE\n MI BUYBREAD\n FX BUYCAKE 4\nENDATA"
	wantFacts(t, extensive(t, edits{".sto": whole(stoch)}), "BREAD@1 in [2, 7]", "CAKE@1 in [-inf, inf]", "BUYBREAD@1 in [-inf, inf]", "BUYCAKE@1 in [4, 4]")
}

func TestListOfFiles(t *testing.T) {
	stem, err := filepath.Abs(bakery)
	if err != nil {
		t.Fatal(err)
	}
	for list, want := range map[string]string{
		"@.sto\r\n\r\n* a note\r\n@.cor\r\n@.tim": "",
		"@.cor\n@.tim":            "the list has no stoch file",
		"@.sto\n@.tim":            "the list has no core file",
		"@.cor\n@.tim\n@.tim":     "smps:3: the list has a second time file",
		"NAME BAKERY":             "smps:1: expected the name of a .cor",
		"@.cor\n@.tim\nother.sto": "other.sto: ",
	} {
		path := filepath.Join(t.TempDir(), "list.smps")
		if err := os.WriteFile(path, []byte(strings.ReplaceAll(list, "@", stem)), 0o600); err != nil {
			t.Fatal(err)
		}
		m, _, err := Read(path)
		if (err == nil) != (want == "") || err == nil && m.Scenarios != 6 || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", list, err, want)
		}
	}
}

// Each scenario of the distribution must come about as often as its probability says.
func TestSampleFollowsTheDistribution(t *testing.T) {
	const size = 50_000
	all, _, err := Read(bakery + ".cor")
	if err != nil {
		t.Fatal(err)
	}
	for seed := range uint64(3) {
		sample, _, err := Options{SampleSize: size, Seed: seed}.Read(bakery + ".cor")
		if err != nil || sample.Scenarios != size || !sample.Probability(7).Mul(num.Int(size)).Equal(num.Int(1)) {
			t.Fatal(sample, err)
		}
		drawn, choice := make([]int32, len(all.Random)), make([]int32, len(all.Random))
		for scenario := range all.Scenarios {
			all.Choose(choice, scenario)
			count := 0.0
			for k := range size {
				if sample.Choose(drawn, k); slices.Equal(drawn, choice) {
					count++
				}
			}
			if expected := size * all.Probability(scenario).Float64(); math.Abs(count-expected) > 4*math.Sqrt(expected) {
				t.Errorf("seed %d: scenario %d came %v times, want about %v", seed, scenario, count, expected)
			}
		}
	}
}
