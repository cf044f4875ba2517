package claim

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/format/solfile"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/lp"
	"github.com/xprec/xprec/lpfile"
)

func must[V any](v V, err error) V {
	if err != nil {
		panic(err)
	}
	return v
}

// modelOf reads the model that a file in testdata solves.
func modelOf(file string) *problem.Named {
	name, _, _ := strings.Cut(file, ".")
	path := filepath.Join("testdata", name+".mps")
	if name == "max" || name == "bare" {
		path = filepath.Join("testdata", name+".lp")
	}
	return (*problem.Store)(must(lpfile.Read(path))).Snapshot()
}

func readText(model *problem.Named, text []byte) (*Claim, error) {
	s := textfile.NewScanner(bytes.NewReader(text), "file")
	defer s.Close()
	return Decode(model, s)
}

func exceeding(r *Report, digits int) []Error {
	tolerance := rational.FromNumber(num.Decimal(1, -digits))
	return slices.DeleteFunc(slices.Clone(r.Errors), func(e Error) bool { return !e.Exceeds(tolerance) })
}

func namesOf(errors []Error) string {
	var names []string
	for _, e := range errors {
		names = append(names, e.Name)
	}
	return strings.Join(names, " ")
}

const everything = "primal dual gap objective"

var samples = []struct {
	file, solver string
	status       lp.Status
	measured     string
	digits       int
	absent       int
}{
	{"blend.highs", "HiGHS", lp.Optimal, everything, 12, 0},
	{"blend.highs-table", "HiGHS", lp.Optimal, everything, 6, 0},
	{"blend.highs-sparse", "HiGHS", lp.Optimal, "primal objective", 12, 1},
	{"blend.highs-glpk", "GLPK", lp.Optimal, everything, 12, 0},
	{"odd.highs", "HiGHS", lp.Optimal, everything, 99, 1},
	{"odd.highs-glpk", "GLPK", lp.Optimal, everything, 99, 1},
	{"blend.glpk", "GLPK", lp.Optimal, everything, 14, 0},
	{"blend.glpk-interior", "GLPK", lp.Optimal, everything, 7, 0},
	{"blend.glpk-interior-report", "GLPK", lp.Optimal, everything, 6, 0},
	{"max.glpk-report", "GLPK", lp.Optimal, everything, 6, 0},
	{"short.glpk", "GLPK", lp.Infeasible, "", 0, 0},
	{"blend.clp", "Clp", lp.Optimal, "primal objective", 7, 0},
	{"max.clp-all", "Clp", lp.Optimal, everything, 7, 0},
	{"odd.clp-all", "Clp", lp.Optimal, everything, 99, 1},
	{"short.clp-all", "Clp", lp.Infeasible, "", 0, 0},
	{"max.soplex", "SoPlex", "", "primal dual gap", 15, 2},
	{"blend.soplex-log", "SoPlex", lp.Optimal, "primal dual gap", 15, 2},
	{"blend.soplex-exact", "SoPlex", "", "primal dual gap", 99, 2},
	{"short.soplex", "SoPlex", lp.Infeasible, "ray", 99, 0},
	{"open.soplex", "SoPlex", lp.Unbounded, "primal ray", 99, 1},
	{"blend.gurobi", "Gurobi", "", "primal objective", 15, 0},
	{"blend.gurobi-json", "Gurobi", lp.Optimal, everything, 15, 2},
	{"bare.highs", "HiGHS", lp.Optimal, everything, 99, 0},
	{"bare.clp-all", "Clp", lp.Optimal, everything, 99, 0},
	{"bare.glpk-report", "GLPK", lp.Optimal, everything, 99, 0},
	{"bare.soplex", "SoPlex", "", "primal dual gap", 99, 3},
	{"bare.scip", "SCIP", lp.Optimal, "primal objective", 99, 1},
	{"bare.qsopt", "QSopt_ex", lp.Optimal, everything, 99, 3},
	{"bare.cplex", "CPLEX", lp.Optimal, everything, 99, 0},
	{"bare.miplib", "MIPLIB", "", "primal objective", 99, 1},
	{"aliased.highs", "HiGHS", lp.Optimal, everything, 99, 0},
	{"aliased.clp-all", "Clp", lp.Optimal, everything, 99, 0},
	{"aliased.glpk", "GLPK", lp.Optimal, everything, 99, 0},
	{"aliased.scip", "SCIP", lp.Optimal, "primal objective", 99, 1},
	{"aliased.qsopt", "QSopt_ex", lp.Optimal, everything, 99, 3},
}

// A value read wrongly, or given to the wrong row, would break the certificate.
func TestOtherSolversFilesHold(t *testing.T) {
	for _, sample := range samples {
		t.Run(sample.file, func(t *testing.T) {
			model := modelOf(sample.file)
			c, err := Read(model, filepath.Join("testdata", sample.file))
			if err != nil {
				t.Fatal(err)
			}
			if c.Solver != sample.solver || c.Status != sample.status || c.Absent != sample.absent {
				t.Errorf("read as %s's, %q, with %d absent", c.Solver, c.Status, c.Absent)
			}
			report := NewChecker(model, 1).Check(c)
			if got := namesOf(report.Errors); got != sample.measured {
				t.Errorf("measured %q, want %q", got, sample.measured)
			}
			if failed := exceeding(report, sample.digits); len(failed) > 0 {
				t.Errorf("%s is %s", failed[0].Name, failed[0].Magnitude())
			}
			complete := strings.Contains(sample.measured, Gap) || strings.Contains(sample.measured, Ray)
			if complete != (len(report.Unchecked) == 0) {
				t.Errorf("unchecked: %q", report.Unchecked)
			}
		})
	}
}

func TestOwnFilesHoldUntilChanged(t *testing.T) {
	const digits = 25
	for _, kind := range []lptest.Kind{lptest.Plain, lptest.Infeasible, lptest.Unbounded} {
		planted := lptest.New(kind, 1, 6, 9)
		planted.ColumnNames[0], planted.ColumnNames[1], planted.RowNames[0] = "=a, \"b\"", "#c", "'d"
		checker := NewChecker(planted.Named, 1)
		s := must(xprec.Solve(context.Background(), planted.Model(), bigfloat.Zero(128), nil))
		for _, file := range []string{"s.json", "s.csv.gz", "s.sol"} {
			check := func() *Report {
				path := filepath.Join(t.TempDir(), file)
				if err := solfile.Write(path, s); err != nil {
					t.Fatal(err)
				}
				c := must(Read(planted.Named, path))
				if c.Solver != Xprec || c.Status != planted.Status || c.Absent != 0 {
					t.Errorf("%s %s: read as %s's, %q, with %d absent", kind, file, c.Solver, c.Status, c.Absent)
				}
				return checker.Check(c)
			}
			report := check()
			if failed := exceeding(report, digits); len(failed) > 0 || (len(report.Unchecked) > 0) != (file == "s.sol") {
				t.Errorf("%s %s: failed %q, unchecked %q", kind, file, namesOf(failed), report.Unchecked)
			}
			if kind != lptest.Plain {
				continue
			}
			j := slices.IndexFunc(planted.Cost, func(c num.Number) bool { return !c.IsZero() })
			kept := s.Primal[j]
			s.Primal[j] = kept.Add(kept.FromFloat64(1e-20))
			if len(exceeding(check(), digits)) == 0 {
				t.Errorf("%s: a moved value passes", file)
			}
			s.Primal[j] = kept
		}
	}
}

func TestWorstViolationsAreNamed(t *testing.T) {
	model := modelOf("blend")
	c := must(readText(model, []byte("CORN -1\nWHEY 2")))
	var got []string
	for _, v := range NewChecker(model, 3).Check(c).Errors[0].Worst {
		got = append(got, v.Kind+" "+v.Name+" "+v.Size.Rat().String())
	}
	if want := []string{"row PROTEIN 7/2", "row MASS 9/4", "column CORN 1/2"}; !slices.Equal(got, want) || c.Absent != 3 {
		t.Errorf("got %q with %d absent, want %q", got, c.Absent, want)
	}
}

func TestSomeOfClpsRowsAreNoDuals(t *testing.T) {
	c := must(readText(modelOf("blend"), []byte("Optimal - objective value 20\n2 MASS 1 3\n3 SALT 1 0")))
	if c.Dual != nil || c.Primal.At(3).Sign() == 0 {
		t.Errorf("got %+v", c)
	}
}

func TestFalseCertificatesFail(t *testing.T) {
	model := modelOf("blend")
	for _, text := range []string{
		`{"status": "infeasible", "dual_ray": {}}`,
		`{"status": "infeasible", "dual_ray": {"MASS": "1"}}`,
		`{"status": "infeasible", "crossed_bounds": "WHEY"}`,
		`{"status": "unbounded", "primal_ray": {"CORN": "-1"}}`,
	} {
		if report := NewChecker(model, 1).Check(must(readText(model, []byte(text)))); namesOf(exceeding(report, 3)) != Ray {
			t.Errorf("%s passes", text)
		}
	}
}

func TestBadFilesNameTheLineAndTheCause(t *testing.T) {
	model := modelOf("blend")
	for text, want := range map[string]string{
		"":                                   "file: the file holds no solution",
		"NAME BLEND\nROWS":                   "file:1: not a solution",
		"CORN 1\nRICE 2":                     `file:2: the model has no column named "RICE"`,
		"CORN 1\n\nCORN 1":                   `file:3: column "CORN" is given twice`,
		"CORN 1,5":                           "file:1: ",
		"CORN nan":                           "file:1: ",
		"CORN inf":                           "file:1: ",
		"CORN 1e999999999":                   "file:1: ",
		"{\n\"dual\": {\"CORN\": 1}}":        `file:2: the model has no row named "CORN"`,
		`{"primal": {"CORN": null}}`:         "file:1: expected a string or a number",
		`{"primal": {"CORN": "1"`:            "file:1: the file is cut short",
		`{"primal": {}} {}`:                  "file:1: text follows",
		`{"format": 2}`:                      `file:1: the file has format "2"`,
		"kind,name\n":                        `file:1: the header has no column "value"`,
		"kind,name,value\n\ncolumn,CORN,1,5": "file:3: 4 fields",
		"kind;name;value\ncolumn;\"CORN;1":   "file:2: ",
		"kind,name,value\nrow,RICE,":         `file:2: the model has no row named "RICE"`,
		"Optimal - objective value 1\n0 CORN 1 0\n1 RICE 1 0":    `file:3: the model has no column named "RICE"`,
		"Dual solution (name, value):\nC1 1":                     `file:2: the model has no row named "C1"`,
		"<?xml version=\"1.0\"?>\n<sbml/>":                       "file: not a solution",
		"<CPLEXSolution>\n<variable name=\"RICE\" value=\"1\"/>": `file:2: the model has no column named "RICE"`,
		"<CPLEXSolution>\n<a></b>":                               "file:2: the XML is malformed",
		"objective value: 1\nRICE 1 (obj:2)":                     `file:2: the model has no column named "RICE"`,
		"status = OPTIMAL\nVARS:\nCORN 1":                        `file:3: expected "name = value"`,
		"s bas 4 6 f f 1":                                        `file:1: the solution has "6" columns`,
		"s bas 4 5 f f 1\nj 2 b 1 0":                             "file:2: expected 5 fields",
		"Model status\nOptimal\n# Primal solution values\nhello": "file:4: expected a heading",
	} {
		if _, err := readText(model, []byte(text)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

// These formats mark their ends, so a cut within the columns cannot go unnoticed.
func TestCutFilesAreRefused(t *testing.T) {
	for file, lastKept := range map[string]string{
		"blend.highs": "SOY", "blend.highs-table": "SOY", "blend.glpk": "j 2", "max.glpk-report": "2 x", "blend.soplex-log": "SOY",
		"bare.qsopt": "x =", "bare.cplex": `name="x"`,
	} {
		text := must(os.ReadFile(filepath.Join("testdata", file)))
		end := bytes.Index(text, []byte(lastKept))
		end += bytes.IndexByte(text[end:], '\n') + 1
		if _, err := readText(modelOf(file), text[:end]); err == nil || !strings.Contains(err.Error(), "cut short") {
			t.Errorf("%s: got %v", file, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, sample := range samples {
		f.Add(must(os.ReadFile(filepath.Join("testdata", sample.file))))
	}
	f.Add([]byte("kind,name,value,dual,ray\nstatus,optimal\ncolumn,CORN,1,0,\nrow,MASS,1,2,3\n"))
	model := modelOf("blend")
	checker := NewChecker(model, 2)
	f.Fuzz(func(t *testing.T, text []byte) {
		c, err := readText(model, text)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "file:") {
				t.Errorf("the error %q does not name the file", err)
			}
		} else if r := checker.Check(c); len(r.Errors)+len(r.Unchecked) == 0 {
			t.Error("the report is empty")
		}
	})
}
