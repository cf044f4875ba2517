package solfile

import (
	"slices"
	"strconv"

	"github.com/xprec/xprec/lp"
)

// explanations holds what a solution says beyond its verdict and its vectors.
type explanations struct {
	repair   *lp.Repair
	margin   *lp.Margin
	conflict *lp.Conflict
	runaway  []lp.Runaway
	ranges   *lp.Ranges
}

func (o object) explain(e explanations, columns, rows []string) {
	if r := e.repair; r != nil {
		move := func(m lp.Move) string { return member(m.Name, quote(m.By.String())) }
		o.nest("repair", member("rows", inner(r.Rows, move)), member("columns", inner(r.Columns, move)))
	}
	if m := e.margin; m != nil {
		const listed = 20 // a ray that is not sparse may have every row
		suffices := "null"
		if m.Suffices != nil {
			suffices = quote(m.Suffices.String())
		}
		o.nest("margin", append([]string{
			member("withstands", quote(m.Withstands.String())), member("proved", strconv.FormatBool(m.Proved)),
			member("suffices", suffices), member("constraints", strconv.Itoa(len(m.Constraints))),
		}, sides(m.Constraints[:min(listed, len(m.Constraints))])...)...)
	}
	if c := e.conflict; c != nil {
		o.nest("conflict", append([]string{member("irreducible", strconv.FormatBool(c.Irreducible))}, sides(c.Constraints)...)...)
	}
	if e.runaway != nil {
		o.value("runaway", block(e.runaway, "  ", func(r lp.Runaway) string { return member(r.Name, quote(r.Rate.String())) }))
	}
	if r := e.ranges; r != nil {
		o.nest("ranges", member("cost", intervals(columns, r.Cost)), member("side", intervals(rows, r.Side)))
		o.nest("degenerate", member("cost", degenerate(columns, r.Cost)), member("side", degenerate(rows, r.Side)))
	}
}

// nest writes an object that has the given members.
func (o object) nest(key string, members ...string) {
	o.value(key, block(members, "  ", func(member string) string { return member }))
}

func member(key, json string) string { return quote(key) + ": " + json }

// block gives an object with a member on each line, whose own line has the given indent.
func block[E any](list []E, indent string, member func(E) string) string {
	if len(list) == 0 {
		return "{}"
	}
	start := "\n  " + indent
	return "{" + start + joinWith(","+start, list, member) + "\n" + indent + "}"
}

// inner is a block within a nested object.
func inner[E any](list []E, member func(E) string) string { return block(list, "    ", member) }

// sides gives the members "rows" and "columns".
func sides(constraints []lp.Constraint) []string {
	only := func(columns bool) string {
		kept := slices.DeleteFunc(slices.Clone(constraints), func(c lp.Constraint) bool { return c.IsColumn != columns })
		return inner(kept, func(c lp.Constraint) string { return member(c.Name, quote(string(c.Side))) })
	}
	return []string{member("rows", only(false)), member("columns", only(true))}
}

func intervals(names []string, ranges []lp.Range) string {
	members := make([]string, len(ranges))
	for k, r := range ranges {
		members[k] = member(names[k], interval(r.Bounds))
	}
	return inner(members, func(member string) string { return member })
}

func degenerate(names []string, ranges []lp.Range) string {
	var listed []string
	for k, r := range ranges {
		if r.Degenerate {
			listed = append(listed, names[k])
		}
	}
	return "[" + join(listed, quote) + "]"
}
