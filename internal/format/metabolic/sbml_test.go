package metabolic_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xprec/xprec/internal/dev/readtest"
)

const fbc2 = `<?xml version="1.0" encoding="ISO-8859-1"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" xmlns:f="http://www.sbml.org/sbml/level3/version1/fbc/version2" level="3" f:required="false">
<model id="m"><notes><p>&nbsp;é <species id="no"/></p></notes>
<f:listOfObjectives f:activeObjective="grow">
<f:objective f:id="idle" f:type="minimize"/>
<f:objective f:id="grow" f:type="maximize"><f:listOfFluxObjectives><f:fluxObjective f:reaction="out" f:coefficient="2"/></f:listOfFluxObjectives></f:objective>
</f:listOfObjectives>
<listOfParameters><parameter id="zero" value="0"/><parameter id="most" value="10"/><parameter id="none" value="INF"/><parameter id="p" constant="false"/></listOfParameters>
<listOfSpecies><species id="é" boundaryCondition="false"/><species id="food" boundaryCondition="true"/></listOfSpecies>
<listOfReactions>
<reaction id="in" reversible="false" f:lowerFluxBound="zero" f:upperFluxBound="most">
<listOfReactants><speciesReference species="food" stoichiometry="1"/></listOfReactants>
<listOfProducts><speciesReference id="yield" species="é" stoichiometry="0.12345678901234567890123"/></listOfProducts>
</reaction>
<reaction id="out" f:lowerFluxBound="zero" f:upperFluxBound="none">
<listOfReactants><speciesReference species="é" stoichiometry="3"/></listOfReactants>
<listOfProducts><speciesReference species="é" stoichiometry="1"/></listOfProducts>
</reaction>
</listOfReactions>
</model>
</sbml>
`

const (
	balance = "max 0 +2 out; é: 0<= +0.12345678901234567890123 in -2 out <=0; "
	plain   = balance + "0<=in<=10; 0<=out<=inf"
)

const kinetic = `<sbml level="2"><model>
<listOfSpecies><species id="A"/></listOfSpecies>
<listOfReactions>
<reaction id="in"><listOfProducts><speciesReference species="A"/></listOfProducts>
<kineticLaw><listOfParameters><parameter id="LOWER_BOUND" value="-INF"/><parameter id="UPPER_BOUND" value="5"/>
<parameter id="OBJECTIVE_COEFFICIENT" value="1"/></listOfParameters></kineticLaw></reaction>
</listOfReactions></model></sbml>`

func replaced(text string, pairs ...string) string {
	return strings.NewReplacer(pairs...).Replace(text)
}

func adding(part string) string { return replaced(fbc2, "</model>", part+"</model>") }

func assigning(symbol, math string) string {
	return adding(`<listOfInitialAssignments><initialAssignment symbol="` + symbol + `"><math>` + math + `</math></initialAssignment></listOfInitialAssignments>`)
}

func fbc1(bounds ...string) string {
	list := ""
	for _, bound := range bounds {
		words := strings.Fields(bound)
		list += fmt.Sprintf(`<f:fluxBound f:reaction=%q f:operation=%q f:value=%q/>`, words[0], words[1], words[2])
	}
	return replaced(adding("<f:listOfFluxBounds>"+list+"</f:listOfFluxBounds>"), "f:lowerFluxBound", "a", "f:upperFluxBound", "b")
}

func fbc3(components ...string) string {
	list := ""
	for _, attributes := range components {
		list += "<f:userDefinedConstraintComponent " + attributes + "/>"
	}
	return adding(`<f:listOfUserDefinedConstraints><f:userDefinedConstraint f:lowerBound="zero" f:upperBound="most"><f:listOfUserDefinedConstraintComponents>` +
		list + `</f:listOfUserDefinedConstraintComponents></f:userDefinedConstraint></f:listOfUserDefinedConstraints>`)
}

func sbmlModels() []readtest.Case {
	first := readtest.Case{Name: "FBC 2", Text: fbc2, Want: plain}
	const level2 = "max 0 +1 in; A: 0<= +1 in <=0; -inf<=in<=5"
	return append(readtest.Resaved(first), []readtest.Case{
		first,
		{Name: "one line", Text: replaced(fbc2, "\n", "", `"`, "'"), Want: plain},
		{Name: "minimize", Text: replaced(fbc2, "maximize", "minimize"), Want: replaced(plain, "max", "min")},
		{Name: "other objective", Text: replaced(fbc2, `Objective="grow"`, `Objective="idle"`), Want: replaced(plain, "max 0 +2 out", "min 0"), Says: "no objective"},
		{Name: "FBC 1", Text: fbc1("in greaterEqual -1", "in lessEqual 4", "in lessEqual 7", "out equal 0.5"), Want: balance + "-1<=in<=4; 0.5<=out<=0.5"},
		{Name: "strict", Text: fbc1("in greater 1", "in less 4", "out equal 0"), Want: balance + "1<=in<=4; 0<=out<=0", Says: "strict"},
		{Name: "no bounds", Text: fbc1(), Want: balance + "0<=in<=inf; -inf<=out<=inf", Says: `file:11: reaction "in" lacks a flux bound`},
		{Name: "FBC 3", Text: fbc3(`f:coefficient="most" f:variable="in" f:variableType="linear"`, `f:coefficient="-1" f:variable="p"`, `f:coefficient="2" f:variable="most"`),
			Want: balance + "constraint-1: -20<= +10 in -1 p <=-10; 0<=in<=10; 0<=out<=inf; -inf<=p<=inf"},
		{Name: "assigned bound", Text: assigning("most", `<apply><plus/><ci> zero </ci><cn type="rational">1<sep/>3</cn><cn type="e-notation">1<sep/>1</cn></apply>`),
			Want: replaced(plain, "<=10", "<=31/3")},
		{Name: "pieces", Text: assigning("most", `<piecewise><piece><cn>1</cn><false/></piece><otherwise><infinity/></otherwise></piecewise>`), Want: replaced(plain, "<=10", "<=inf")},
		{Name: "assigned stoichiometry", Text: assigning("yield", "<ci>most</ci>"), Want: replaced(plain, "0.12345678901234567890123", "10")},
		{Name: "empty assignment", Text: assigning("most", ""), Want: plain},
		{Name: "event", Text: adding("<listOfEvents><event/></listOfEvents>"), Want: plain, Says: "events"},
		{Name: "no stoichiometry", Text: replaced(fbc2, ` stoichiometry="1"`, ""), Want: plain, Says: "read as 1"},
		{Name: "level 2", Text: kinetic, Want: level2},
		{Name: "local parameters", Text: replaced(kinetic, "listOfParameters", "listOfLocalParameters", "<parameter", "<localParameter"), Want: level2},
		{Name: "stoichiometryMath", Text: replaced(kinetic, `species="A"/>`, `species="A"><stoichiometryMath><math><cn>7</cn></math></stoichiometryMath></speciesReference>`),
			Want: replaced(level2, "<= +1", "<= +7")},
		{Name: "level 1", Text: replaced(kinetic, `"2"`, `"1"`, " id=", " name=", `species="A"`, `specie="A" denominator="3"`), Want: replaced(level2, "<= +1", "<= +1/3")},
	}...)
}

func sbmlRefusals() (cases []readtest.Case) {
	for says, text := range map[string]string{
		`file:16: speciesReference: the species "B" is not declared`: replaced(fbc2, `"é" stoichiometry="3"`, `"B"`),
		`file:11: reaction "in": "lost" is not a declared parameter`: replaced(fbc2, `Bound="most"`, `Bound="lost"`),
		`file:8: parameter "most": "1,5": not a number`:              replaced(fbc2, `"10"`, `"1,5"`),
		`"NaN": not a number`:                   replaced(fbc2, `"10"`, `"NaN"`),
		`parameter "p": it has no value`:        replaced(fbc2, `Bound="most"`, `Bound="p"`),
		"cannot be +∞":                          replaced(fbc2, `Bound="zero"`, `Bound="none"`),
		"must be finite":                        replaced(fbc2, `stoichiometry="3"`, `stoichiometry="INF"`),
		`the id "in" is used twice`:             replaced(fbc2, `id="out"`, `id="in"`),
		`species "é": the id is used twice`:     replaced(fbc2, `id="food"`, `id="é"`),
		`the reaction "gone" is not declared`:   replaced(fbc2, `reaction="out"`, `reaction="gone"`),
		"no activeObjective":                    replaced(fbc2, `f:activeObjective="grow"`, ""),
		`active objective "shrink"`:             replaced(fbc2, `Objective="grow"`, `Objective="shrink"`),
		"not maximize or minimize":              replaced(fbc2, "maximize", "best"),
		"not true or false":                     replaced(fbc2, `"true"`, `"yes"`),
		`the operation is "near"`:               fbc1("in near 1"),
		"fluxObjective: quadratic terms":        replaced(fbc2, `f:coefficient="2"`, `f:coefficient="2" f:variableType="quadratic"`),
		"Component: quadratic terms":            fbc3(`f:coefficient="1" f:variable="in" f:variable2="out"`),
		"neither a reaction nor a parameter":    fbc3(`f:coefficient="1" f:variable="é"`),
		"defined by itself":                     assigning("most", "<ci>most</ci>"),
		"csymbol: not a constant":               assigning("most", "<csymbol/>"),
		"flatten the model":                     adding("<c:listOfSubmodels><c:submodel/></c:listOfSubmodels>"),
		`needs the package "arrays"`:            replaced(fbc2, `f:required="false"`, `arrays:required="true"`),
		"not a flux balance model":              replaced(kinetic, "_BOUND", ""),
		"xprec reads SBML":                      `<?xml version="1.0"?><html/>`,
		`"model" ends inside "a"`:               adding("<a>"),
		"a second document":                     fbc2 + kinetic,
		`the attribute "value" comes twice`:     replaced(fbc2, `value="10"`, `value="10" value="9"`),
		"invalid character entity &secret;":     replaced(fbc2, `"10"`, `"&secret;"`),
		"the elements are nested more than 100": adding("<notes>" + strings.Repeat("<a>", 2000)),
	} {
		cases = append(cases, readtest.Case{Name: says, Text: text, Says: says})
	}
	return cases
}

func TestSBML(t *testing.T) { readtest.Run(t, slices.Concat(sbmlModels(), sbmlRefusals())) }
func FuzzSBML(f *testing.F) { readtest.Fuzz(f, slices.Concat(sbmlModels(), sbmlRefusals())) }

func TestNoCutPasses(t *testing.T) {
	for _, text := range []string{strings.TrimSpace(fbc2), strings.TrimSpace(cobra)} {
		for end := range len(text) {
			if got, _ := readtest.Read(t, text[:end]); got != "" {
				t.Fatalf("%q is read as %s", text[:end], got)
			}
		}
	}
}

func TestExternalEntitiesAreNotResolved(t *testing.T) {
	path := filepath.Join(t.TempDir(), "outside.dtd")
	if err := os.WriteFile(path, []byte(`<!ENTITY most "10">`), 0o600); err != nil {
		t.Fatal(err)
	}
	using := replaced(kinetic, `"5"`, `"&most;"`)
	readtest.Run(t, []readtest.Case{
		{Name: "internal subset", Text: fmt.Sprintf(`<!DOCTYPE sbml [<!ENTITY %% e SYSTEM %q>%%e;]>`, path) + using, Says: "expands no entities"},
		{Name: "external subset", Text: fmt.Sprintf(`<!DOCTYPE sbml SYSTEM %q>`, path) + using, Says: "invalid character entity &most;"},
	})
}

func TestTitlesInBracketsAreNotMistaken(t *testing.T) {
	for _, title := range []string{"<draft of May>", "{draft}"} {
		readtest.Run(t, []readtest.Case{{Name: title, Text: title + "\nNAME m\nROWS\n N cost\nCOLUMNS\n x cost 1\nENDATA\n", Want: "min 0 +1 x; 0<=x<=inf"}})
	}
}
