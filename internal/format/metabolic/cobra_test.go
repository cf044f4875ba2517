package metabolic_test

import (
	"strings"
	"testing"

	"github.com/xprec/xprec/internal/dev/readtest"
)

const cobra = `{
"reactions": [
{"metabolites": {"\u00e9": 0.12345678901234567890123}, "id": "in", "lower_bound": 0, "upper_bound": 10.0, "notes": {"id": [NaN, "\"NaN"]}},
{"id": "out", "metabolites": {"é": -2}, "lower_bound": -0.0, "upper_bound": "inf", "objective_coefficient": 2}
],
"metabolites": [{"id": "é", "charge": null}],
"id": "m"
}
`

func cobraCases() []readtest.Case {
	first := readtest.Case{Name: "COBRA", Text: cobra, Want: plain}
	cases := append(readtest.Resaved(first), []readtest.Case{
		first,
		{Name: "Infinity", Text: replaced(cobra, `"inf"`, "Infinity", "-0.0", "-Infinity"), Want: replaced(plain, "0<=out", "-inf<=out")},
		{Name: "null", Text: replaced(cobra, `"inf"`, "null"), Want: plain, Says: `file:4: reaction "out" has a bound of null`},
		{Name: "no bound", Text: replaced(cobra, `"upper_bound": "inf",`, ""), Want: replaced(plain, "inf", "1000"), Says: "lacks a bound"},
		{Name: "sides", Text: replaced(cobra, `"charge": null`, `"_bound": 3, "_constraint_sense": "G"`), Want: replaced(plain, ": 0<=", ": 3<=", " <=0", " <=inf")},
	}...)
	for says, text := range map[string]string{
		`file:4: reaction "out": the metabolite "B" is not declared`: replaced(cobra, `{"é"`, `{"B"`),
		`file:3: reaction "in": "10,5": not a number`:                replaced(cobra, "10.0", `"10,5"`),
		`reaction number 1: the amount of "é" is null`:               replaced(cobra, "0.12345678901234567890123", "null"),
		"file:4: bad JSON":            replaced(cobra, `: 2}`, `: 2,}`),
		`the key "é" comes twice`:     replaced(cobra, `-2}`, `-2, "é": 1}`),
		`the id "in" is used twice`:   replaced(cobra, `"out"`, `"in"`),
		"the id is missing":           replaced(cobra, `"id": "é", `, ""),
		`it has no "metabolites"`:     replaced(cobra, `"metabolites": {"é": -2},`, ""),
		`"": not a number`:            replaced(cobra, `"inf"`, `""`),
		"must be finite":              replaced(cobra, "-2", "Infinity"),
		"cannot be +∞":                replaced(cobra, "-0.0", `"inf"`),
		"expected a string or a numb": replaced(cobra, "10.0", "[10]"),
		"expected a list":             `{"reactions": {}}`,
		"xprec reads COBRA models":    `{"format": 1}`,
		"max depth":                   `{"notes": ` + strings.Repeat("[", 20_000),
	} {
		cases = append(cases, readtest.Case{Name: says, Text: text, Says: says})
	}
	return cases
}

func TestCOBRA(t *testing.T) { readtest.Run(t, cobraCases()) }
func FuzzCOBRA(f *testing.F) { readtest.Fuzz(f, cobraCases()) }
