package xprec_test

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/decimal"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/lp"
	"github.com/xprec/xprec/lpfile"
)

func TestWarningsTravelWithTheModel(t *testing.T) {
	model := parsed(t, "min\n x\nst\n r: 2 x >= 1\n s: x <= 1e30\ngeneral\n x").Clone()
	succeed(t, model.SetCost("x", lp.Num(2)))
	warnings := strings.Join(solved(t, model, double.Float{}, xprec.Options{}).Warnings, "\n")
	if !strings.Contains(warnings, "integrality") || !strings.Contains(warnings, "Infinity") || strings.Contains(warnings, "--") {
		t.Errorf("the warnings are %q", warnings)
	}
}

func TestAnEndedContextStartsNothing(t *testing.T) {
	model := lptest.New(lptest.Plain, 1, 30, 40).Model()
	ctx, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	s := must(xprec.Solve(ctx, model, double.Float{}, &xprec.Options{Ranges: true, Repair: 1}))
	if wantIterate(t, model, s, lp.TimeLimit); len(s.Rungs) > 0 || !strings.Contains(s.Advice, "Options.TimeLimit") || strings.Contains(s.Advice, "--") {
		t.Errorf("the rungs are %v, and the advice is %q", s.Rungs, s.Advice)
	}
}

func TestAbsentVectorsDoNotPanic(t *testing.T) {
	s := solved(t, lptest.New(lptest.Plain, 1, 3, 3).Model(), double.Float{}, xprec.Options{Exact: true})
	var none *lp.Solution[double.Float]
	if s.Exact.DualRay.Rat(0) != nil || s.Exact.Primal.Rat(3) != nil || s.Exact.Primal.Rat(-1) != nil || new(lp.Fractions).Strings() != nil || none.WarmStart() != nil {
		t.Error("something came of nothing")
	}
}

func TestAModelSurvivesJSON(t *testing.T) {
	text := func(m *lp.Model) string {
		var file bytes.Buffer
		must(lpfile.Encode(&file, m, lpfile.MPS))
		return fmt.Sprint(&file, m.Warnings())
	}
	for _, model := range []*lp.Model{new(lp.Model), lptest.Wide(1).Model(), parsed(t, "max\n gain: 1/3 x + 7\nst\n r: -1 <= x - y <= 1e-400\ngeneral\n y")} {
		back := shares(t, 1, 2)
		if succeed(t, json.Unmarshal(must(json.Marshal(model)), back)); text(back) != text(model) {
			t.Errorf("%s came back as %s", text(model), text(back))
		}
	}
	for _, bad := range []string{
		`{"Colums": []}`, `{"Offset": "inf"}`, `{"Offset": "one"}`, `{"Rows": [{"Name": "r"}, {"Name": "r"}]}`,
		`{"Columns": [{"Name": "x", "Terms": [{"Name": "r", "Coefficient": 1}]}]}`, `[]`,
	} {
		if model := shares(t, 1, 2); json.Unmarshal([]byte(bad), model) == nil || model.Rows() != 4 {
			t.Errorf("%s was taken", bad)
		}
	}
	var x lp.Number
	if _, err := json.Marshal(lp.Num("one")); err == nil || json.Unmarshal([]byte("0.10000000000000000000001"), &x) != nil || x.String() != "0.10000000000000000000001" {
		t.Errorf("a JSON number is read as %v, and a bad one written with the error %v", x, err)
	}
}

func testSolutionSurvivesJSON[T arith.Field[T]](t *testing.T, like T) {
	for k, model := range []*lp.Model{lptest.New(lptest.Plain, 1, 5, 6).Model(), shares(t, 1, 3), crowded(t, 1), lptest.New(lptest.Unbounded, 1, 5, 6).Model()} {
		s := solved(t, model, like, xprec.Options{Ranges: true, Conflict: true, Repair: 1e-9, Exact: k%2 == 1})
		text, back := must(json.Marshal(s)), new(lp.Solution[T])
		succeed(t, json.Unmarshal(text, back))
		if again := must(json.Marshal(back)); !bytes.Equal(text, again) {
			t.Errorf("%s came back as %s", text, again)
		}
		wantVerdict(t, must(back.Repair.Apply(model)), back, s.Status)
	}
}

func TestASolutionSurvivesJSON(t *testing.T) {
	testSolutionSurvivesJSON(t, f64.Float(0))
	testSolutionSurvivesJSON(t, double.Float{})
	testSolutionSurvivesJSON(t, bigfloat.Zero(200))
	testSolutionSurvivesJSON(t, decimal.Zero(30))
}

func TestWhatIsOnABoundOrZeroIsExactlyThere(t *testing.T) {
	for seed := range uint64(9) {
		model := lptest.New(lptest.Kinds()[seed%4], seed, 20, 30).Model()
		s := solved(t, model, double.Float{}, xprec.Options{})
		wantVerdict(t, model, s, lp.Optimal)
		if seed%4 == 3 {
			continue // where values may truly be tiny
		}
		check := func(name string, x double.Float, marks ...lp.Number) {
			for _, mark := range marks {
				if mark.Rat() == nil {
					continue
				}
				if off := x.Sub(x.FromRat(mark.Rat())).Float64(); off != 0 && max(off, -off) < 1e-18 {
					t.Errorf("seed %d: %s is %g from %v", seed, name, off, mark)
				}
			}
		}
		for j, name := range s.ColumnNames {
			b := must(model.Column(name)).Bounds
			check(name, s.Primal[j], b.Lower, b.Upper, lp.Num(0))
			check("the reduced cost of "+name, s.ReducedCost[j], lp.Num(0))
		}
		for i, name := range s.RowNames {
			b := must(model.Row(name)).Bounds
			check(name, s.Activity[i], b.Lower, b.Upper, lp.Num(0))
			check("the dual of "+name, s.Dual[i], lp.Num(0))
		}
	}
}

func TestATrulyTinyValueIsNoNoise(t *testing.T) {
	model := parsed(t, "min\n a + b + c\nst\n p: a >= 1\n q: b - 1e-20 a = 0\n r: c - 1e-20 b = 0\n s: d >= 1e-45\nbounds\n d <= 1e-45")
	s := solved(t, model, double.Float{}, xprec.Options{})
	if values := fmt.Sprintf("%.6g %.6g", s.Primal[2].Float64(), s.Primal[3].Float64()); values != "1e-40 1e-45" || slices.Contains(s.Primal, double.Float{}) {
		t.Errorf("the values are %v", s.Primal)
	}
	wantObjective(t, s, lp.Num("1.0000000000000000000100000000000000000001").Rat(), 8)
}
