package lpfile

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/lp"
)

func dataOf(model *lp.Model) *problem.Named { return (*problem.Store)(model).Snapshot() }

// describe spells out all of a model but its own name and its objective's, as in
// "min 3; r[1,inf]; x[0,inf] 2 r:1": the constant, the rows, and each column's cost and entries.
func describe(model *lp.Model) string {
	p := dataOf(model)
	var text strings.Builder
	fmt.Fprint(&text, map[bool]string{false: "min ", true: "max "}[p.Maximize], p.Offset)
	for i, name := range p.RowNames {
		fmt.Fprintf(&text, "; %s[%v,%v]", name, p.RowLower[i], p.RowUpper[i])
	}
	for j, name := range p.ColumnNames {
		fmt.Fprintf(&text, "; %s[%v,%v] %v", name, p.Lower[j], p.Upper[j], p.Cost[j])
		rows, values := p.Column(j)
		for k, i := range rows {
			fmt.Fprintf(&text, " %s:%v", p.RowNames[i], values[k])
		}
	}
	return text.String()
}

// dialect is a file, with | for its line ends, and what reading it must give.
type dialect struct {
	name, text, model string
	warning           string // part of the only one; "" if there is none
}

func (d dialect) content() string { return strings.ReplaceAll(d.text, "|", "\n") + "\n" }

func testDialects(t *testing.T, dialects []dialect) {
	for _, d := range dialects {
		t.Run(d.name, func(t *testing.T) {
			model, warnings, err := Decode(strings.NewReader(d.content()), "f")
			if err != nil {
				t.Fatal(err)
			}
			if got := describe(model); got != d.model {
				t.Errorf("got  %s\nwant %s", got, d.model)
			}
			if len(warnings) != min(len(d.warning), 1) || !strings.Contains(strings.Join(warnings, ""), d.warning) {
				t.Errorf("got the warnings %q, want %q", warnings, d.warning)
			}
			checkRoundTrips(t, model)
		})
	}
}

// refusal is a file, with | for its line ends, and its error's line and part of the cause.
type refusal struct {
	text  string
	line  int
	cause string
}

func testRefusals(t *testing.T, refusals []refusal) {
	for _, r := range refusals {
		_, _, err := Decode(strings.NewReader(dialect{text: r.text}.content()), "f")
		fault, ok := errors.AsType[*Error](err)
		if !ok || fault.File != "f" || fault.Line != r.line || !strings.Contains(fault.Err.Error(), r.cause) {
			t.Errorf("%s\ngot  %v\nwant line %d and %q", r.text, err, r.line, r.cause)
		}
	}
}

// checkRoundTrips writes model in each format, and wants to read the identical one.
func checkRoundTrips(t *testing.T, model *lp.Model) {
	t.Helper()
	whole := func(model *lp.Model) string {
		return fmt.Sprintf("%q %q %s", dataOf(model).Name, dataOf(model).ObjectiveName, describe(model))
	}
	for _, format := range []Format{MPS, LP} {
		var file bytes.Buffer
		if _, err := Encode(&file, model, format); err != nil {
			t.Fatal(err)
		}
		back, warnings, err := Decode(bytes.NewReader(file.Bytes()), "written")
		if err != nil || warnings != nil {
			t.Fatalf("%s\ngave the error %v and the warnings %q", &file, err, warnings)
		}
		if got, want := whole(back), whole(model); got != want {
			t.Fatalf("%s\ngot  %s\nwant %s", &file, got, want)
		}
	}
}
