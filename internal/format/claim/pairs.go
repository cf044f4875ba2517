package claim

import (
	"errors"
	"strings"
)

// readPairs reads the "name value" lines of xprec's and Gurobi's .sol files.
func (r *reader) readPairs() error {
	r.claim.Solver = "Gurobi"
	for line, ok := r.next(); ok; line, ok = r.next() {
		name, value := cutLast(line)
		var err error
		switch _, notNumber := parseNumber(value); {
		case r.primal.has(name):
			err = r.set(&r.primal, name, value)
		case line[0] == '#':
			err = r.readComment(line[1:])
		case notNumber != nil && r.primal.given == nil:
			err = errors.New("not a solution in a format of xprec, HiGHS, GLPK, Clp, SoPlex or Gurobi: expected a name and a value")
		default:
			err = r.setPair(&r.primal, line)
		}
		if err != nil {
			return r.Wrap(err)
		}
	}
	if r.claim.Objective != nil {
		r.primal.open()
	}
	return nil
}

func (r *reader) readComment(comment string) error {
	switch key, value, _ := strings.Cut(comment, "="); strings.ToLower(strings.TrimSpace(key)) {
	case "status":
		r.claim.Solver = Xprec
		r.setStatus(value)
	case "objective value":
		return r.setObjective(value)
	}
	return nil
}
