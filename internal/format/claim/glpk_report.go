package claim

import (
	"cmp"
	"errors"
	"strconv"
	"strings"
)

// The report of glpsol -o has fixed columns. A long name pushes the rest of its
// entry onto the next line, in the same columns.
const (
	glpkNameEnd                        = 19
	glpkActivityStart, glpkActivityEnd = 23, 36
	glpkMarginalStart                  = 65
)

func (r *reader) readGLPKReport() error {
	r.claim.Solver = "GLPK"
	var value, dual *vector
	hasDuals := false
	for line, ok := r.next(); ok; line, ok = r.next() {
		var err error
		first, rest := cutFirst(line)
		switch {
		case line == "End of output":
			return nil
		case first == "Status:":
			r.setStatus(strings.TrimSuffix(strings.TrimPrefix(rest, "INTEGER "), " (FINAL)"))
		case first == "Objective:":
			rest, _ = cutLast(rest) // the sense
			_, objective := cutLast(rest)
			err = r.setObjective(objective)
		case first == "No." && strings.HasPrefix(rest, "Row"):
			value, dual, hasDuals = &r.activity, &r.dual, strings.Contains(rest, "Marginal")
		case first == "No.":
			value, dual = &r.primal, &r.reducedCost
		case isInteger(first) && value != nil:
			name, _ := cutFirst(rest)
			err = r.readGLPKEntry(value.glpkName(first, name), value, dual, hasDuals)
		}
		if err != nil {
			return r.Wrap(err)
		}
		if hasDuals {
			r.dual.open()
		}
	}
	return r.cutShort(`"End of output"`)
}

// glpkName returns the model's name for an entry of this number. GLPK calls a row
// without a label after its line in the LP file, as in r.12.
func (n *names) glpkName(number, name string) string {
	place, _ := strconv.Atoi(number)
	if line, found := strings.CutPrefix(name, "r."); found && isInteger(line) && !n.has(name) && n.kind == "row" && n.isUnlabelled(place-1) {
		return n.list[place-1]
	}
	return name
}

func (r *reader) readGLPKEntry(name string, value, dual *vector, hasDuals bool) error {
	if len(strings.Fields(string(r.Line()))) == 2 {
		r.next()
	}
	line := string(r.Line()) + strings.Repeat(" ", glpkMarginalStart)
	isBlank := func(i int) bool { return line[i] == ' ' }
	if !isBlank(glpkNameEnd) || !isBlank(glpkActivityStart-1) || isBlank(glpkActivityEnd-1) || !isBlank(glpkActivityEnd) || !isBlank(glpkMarginalStart-1) {
		return errors.New("the line is not in the columns of GLPK's report")
	}
	err := r.set(value, name, strings.TrimSpace(line[glpkActivityStart:glpkActivityEnd]))
	if err != nil || !hasDuals {
		return err
	}
	marginal := strings.TrimPrefix(strings.TrimSpace(line[glpkMarginalStart:]), "< eps")
	return r.set(dual, name, cmp.Or(marginal, "0"))
}
