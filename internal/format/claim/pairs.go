package claim

import (
	"errors"
	"strings"

	"github.com/xprec/xprec/lp"
)

// readPairs reads the "name value" lines of xprec's, Gurobi's and MIPLIB's .sol files.
func (r *reader) readPairs() error {
	r.claim.Solver = "Gurobi"
	for line, ok := r.next(); ok; line, ok = r.next() {
		name, value := cutLast(line)
		var err error
		switch _, notNumber := parseNumber(value); {
		case r.primal.has(name):
			err = r.set(&r.primal, name, value)
		case name == "=obj=":
			r.claim.Solver, err = "MIPLIB", r.setObjective(value)
		case line == "=infeas=":
			r.claim.Solver, r.claim.Status = "MIPLIB", lp.Infeasible
		case line[0] == '#':
			err = r.readComment(line[1:])
		case notNumber != nil && r.primal.given == nil:
			err = errors.New("not a solution in a format of xprec, HiGHS, GLPK, Clp, SoPlex, SCIP, QSopt_ex, CPLEX, Gurobi or MIPLIB: expected a name and a value")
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
