package main

import (
	"github.com/xprec/xprec/internal/format/claim"
	"github.com/xprec/xprec/internal/format/words"
	"github.com/xprec/xprec/lp"
)

// verification is what verify prints.
type verification struct {
	Accepted  bool                    `json:"accepted"`
	Proved    bool                    `json:"proved"` // by the file alone
	Result    string                  `json:"result"`
	Solver    string                  `json:"solver"`
	Status    lp.Status               `json:"status,omitempty"`
	Objective string                  `json:"objective,omitempty"`
	Tolerance string                  `json:"tolerance"`
	Errors    map[string]lp.Magnitude `json:"errors"`
	Worst     map[string][]violation  `json:"worst,omitempty"`
	Absent    int                     `json:"absent"`
	Unchecked []string                `json:"unchecked,omitempty"`
	Notes     []string                `json:"notes,omitempty"`
	RayShows  string                  `json:"ray_shows,omitempty"`
	// False holds the file's statements that were refuted.
	False []string `json:"false,omitempty"`
	// Of the model's integer columns, so many are whole in what is proved, and so many need not be.
	Integers int `json:"integers,omitempty"`
	Relaxed  int `json:"relaxed,omitempty"`
	// Repaired counts the sides that the file moves. All else is about the model after that.
	Repaired int      `json:"repaired,omitempty"`
	Warnings []string `json:"warnings"`
	// What a certificate proves, or else xprec. A bound that is not proved is null.
	ProvedStatus    lp.Status `json:"proved_status,omitempty"`
	ObjectiveBounds []*string `json:"objective_bounds,omitempty"`

	errors []claim.Error
	proof  string
}

type violation struct {
	Kind string       `json:"kind"`
	Name string       `json:"name"`
	Size lp.Magnitude `json:"error"`
}

func newVerification(model *lp.Model, solver string) *verification {
	return &verification{
		Solver: solver, Tolerance: "0", Errors: map[string]lp.Magnitude{}, Worst: map[string][]violation{},
		Relaxed: dataOf(model).Integers(), Warnings: append([]string{}, model.Warnings()...),
	}
}

// subject names the problem that the result is about.
func (v *verification) subject() string {
	name := "model"
	switch {
	case v.Relaxed > 0 && v.Integers > 0:
		name = "partly relaxed model"
	case v.Relaxed > 0:
		name = "LP relaxation"
	case v.Integers > 0:
		name = "integer model"
	}
	if v.Repaired > 0 {
		return "the repaired " + name
	}
	return "the " + name
}

func (v *verification) String() string {
	var out summary
	out.add("format", "%s", v.Solver)
	if v.Status != "" {
		out.add("claim", "%s", v.Status)
	}
	if v.Relaxed > 0 {
		out.add("relaxed", "%s", words.Plural(v.Relaxed, "integer column"))
	}
	if v.Repaired > 0 {
		out.add("repair", "the file moves %s, and is checked against the model after that", words.Plural(v.Repaired, "side"))
	}
	if v.Objective != "" && len(v.errors) > 0 { // a certificate's is in the result, and may be very long
		out.add("objective", "%s", v.Objective)
	}
	if len(v.errors) > 0 {
		list := words.List(v.errors, func(e claim.Error) string { return e.Name + " " + e.Magnitude().String() })
		out.add("errors", "%s (tolerance %s)", list, v.Tolerance)
	}
	label := "worst"
	for _, e := range v.errors {
		for _, w := range v.Worst[e.Name] {
			out.add(label, "%-6s %-8s %s %s", e.Name, w.Size, w.Kind, w.Name)
			label = ""
		}
	}
	if v.Absent > 0 {
		out.add("absent", "%s, taken as 0", words.Plural(v.Absent, "value"))
	}
	for _, what := range v.Unchecked {
		out.add("not checked", "%s", what)
	}
	if v.RayShows != "" {
		out.add("ray", "it has a violation, so it shows only that %s", v.RayShows)
	}
	if v.proof != "" {
		out.add("proof", "%s", v.proof)
	}
	for _, statement := range v.False[min(1, len(v.False)):] { // the first is the result
		out.add("also wrong", "%s", statement)
	}
	for _, note := range v.Notes {
		out.add("note", "%s", note)
	}
	out.add("result", "%s", v.Result)
	return out.String()
}
