package lpfile

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/lp"
)

var (
	awkwardNames = []string{
		"x", "X", "obj", "RHS", "BND", "c1", "a b", "a_b", "a-b", "1", "_1", ".5", "e1", "inf", "free", "End", "st", "max",
		"NAME", "ROWS", "ENDATA", "'MARKER'", "$", "*", `\`, `"`, "a:b", "x[1]", "x(", "é", "\xff", "\u00a0", "a\nb", " ",
		"a is b", "~constant", "~range1", "~empty", "FREE", strings.Repeat("long", 100),
	}
	awkwardNumbers = []string{
		"0", "0", "1", "-1", "0.1", "-1/3", "1e30", "-1e30", "7e45", "-1e-400", "123456789012345678901234567890.123456789",
		"10000000000000000000000000000000000000000/7",
	}
)

func awkwardModel(t *testing.T, random *rand.Rand) *lp.Model {
	number := func() num.Number {
		x, err := num.Parse([]byte(awkwardNumbers[random.IntN(len(awkwardNumbers))]))
		if err != nil {
			t.Fatal(err)
		}
		return x
	}
	side := func(sign int) num.Number { return []num.Number{number(), num.Inf(sign)}[random.IntN(3)/2] }
	names := func(count int) (list []string) {
		for _, k := range random.Perm(len(awkwardNames))[:count] {
			list = append(list, awkwardNames[k])
		}
		return list
	}
	p := &problem.Named{RowNames: names(random.IntN(6)), ColumnNames: names(random.IntN(6))}
	p.Name, p.ObjectiveName = strings.Join(names(random.IntN(2)), ""), strings.Join(names(random.IntN(2)), "")
	p.Rows, p.Columns, p.Maximize, p.Offset, p.Start = len(p.RowNames), len(p.ColumnNames), random.IntN(2) == 0, number(), []int32{0}
	for range p.Rows {
		lower, upper := side(-1), side(1)
		if lower.Cmp(upper) > 0 {
			upper = lower
		}
		p.RowLower, p.RowUpper = append(p.RowLower, lower), append(p.RowUpper, upper)
	}
	for range p.Columns {
		p.Cost, p.Lower, p.Upper = append(p.Cost, number()), append(p.Lower, side(-1)), append(p.Upper, side(1))
		for i := range p.Rows {
			if x := number(); !x.IsZero() && random.IntN(2) == 0 {
				p.Index, p.Value = append(p.Index, int32(i)), append(p.Value, x)
			}
		}
		p.Start = append(p.Start, int32(len(p.Index)))
	}
	return (*lp.Model)(problem.NewStore(p))
}

func TestAwkwardModelsRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		checkRoundTrips(t, awkwardModel(t, random))
	}
}

func readSample(t *testing.T) *lp.Model {
	model, err := Read("../testdata/workshop.lp")
	if err != nil {
		t.Fatal(err)
	}
	return model
}

func TestWriteByExtension(t *testing.T) {
	model, folder := readSample(t), t.TempDir()
	for name, start := range map[string]string{"a.mps": "NAME", "a.LP": `\`, "a.mps.gz": "\x1f", "a.lp.xz": "\xfd", "a.mps.zst": "("} {
		path := filepath.Join(folder, name)
		if err := Write(path, model); err != nil {
			t.Fatal(err)
		}
		back, err := Read(path)
		if err != nil || describe(back) != describe(model) {
			t.Errorf("%s reads back differently; error %v", name, err)
		}
		if data, _ := os.ReadFile(path); !bytes.HasPrefix(data, []byte(start)) {
			t.Errorf("%s starts with %.4q, want %q", name, data, start)
		}
	}
	for name, model := range map[string]*lp.Model{"b.txt": model, "b.mps.bz2": model, "b.mps": nil} {
		path := filepath.Join(folder, name)
		if err := Write(path, model); err == nil {
			t.Errorf("Write accepts %s", name)
		}
		if _, err := os.Stat(path); err == nil {
			t.Errorf("a refused %s was left behind", name)
		}
	}
}

func TestWriteSolutionByExtension(t *testing.T) {
	solution := &lp.Solution[f64.Float]{Status: lp.Optimal, ColumnNames: []string{"x"}, Primal: []f64.Float{1.5}}
	for name, want := range map[string]string{"a.json": `"x": "1.5"`, "a.csv": "column,x,1.5,", "a.sol": "\nx 1.5\n", "a.cbc": "0 x 1.5"} {
		path := filepath.Join(t.TempDir(), name)
		if err := WriteSolution(path, solution); err != nil {
			t.Fatal(err)
		}
		if data, err := os.ReadFile(path); !strings.Contains(string(data), want) {
			t.Errorf("%s lacks %q; error %v:\n%s", name, want, err, data)
		}
	}
}

func TestEncodeRefusesWhatCannotBeReadBack(t *testing.T) {
	p := new(problem.Named)
	p.Start, p.Offset = []int32{0}, num.Decimal(1, -num.MaxExponent-1)
	if _, err := Encode(io.Discard, (*lp.Model)(problem.NewStore(p)), MPS); !errors.Is(err, num.ErrExponent) {
		t.Errorf("got the error %v", err)
	}
}

func TestCutFileIsNeverTakenForWhole(t *testing.T) {
	for _, format := range []Format{MPS, LP} {
		var file bytes.Buffer
		if _, err := Encode(&file, readSample(t), format); err != nil {
			t.Fatal(err)
		}
		for size := range file.Len() - len("\n") {
			cut := file.Bytes()[:size]
			_, warnings, err := Decode(bytes.NewReader(cut), "cut")
			mayOnlyWarn := format == LP && bytes.HasSuffix(cut, []byte("\n"))
			if err == nil && (!mayOnlyWarn || !strings.Contains(strings.Join(warnings, ""), "cut short")) {
				t.Errorf("accepted, with the warnings %q:\n%s", warnings, cut)
			}
		}
	}
}
