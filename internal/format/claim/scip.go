package claim

import (
	"strings"

	"github.com/xprec/xprec/lp"
)

const (
	scipStatus    = "solution status:"
	scipObjective = "objective value:"
	scipNone      = "no solution available"
)

// readSCIP reads what SCIP's "write solution" writes: "name value (obj:cost)" for each column that is not 0.
func (r *reader) readSCIP() error {
	r.claim.Solver = "SCIP"
	for line, ok := r.next(); ok; line, ok = r.next() {
		status, isStatus := strings.CutPrefix(line, scipStatus)
		objective, isObjective := strings.CutPrefix(line, scipObjective)
		var err error
		switch {
		case isStatus:
			r.setStatus(strings.TrimSuffix(status, " solution found"))
		case r.claim.Status == lp.Unbounded || line == scipNone:
			// SCIP's point for an unbounded model is scaled to its infinity, and backs nothing.
		case isObjective:
			r.primal.open()
			err = r.setObjective(objective)
		default:
			pair, _, _ := strings.Cut(line, "(obj:")
			err = r.setPair(&r.primal, strings.TrimSpace(pair))
		}
		if err != nil {
			return r.Wrap(err)
		}
	}
	return nil
}
