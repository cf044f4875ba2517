package claim

import (
	"strings"

	"github.com/xprec/xprec/lp"
)

const (
	soplexHeading = " (name, value):"
	soplexEnd     = "All other "
)

func isSoPlex(start string) bool {
	for _, prefix := range []string{"SoPlex ", "No primal ", "No dual "} {
		if strings.HasPrefix(start, prefix) {
			return true
		}
	}
	return strings.Contains(start, soplexHeading)
}

// readSoPlex reads the lists in SoPlex's solution files or in its log, and skips
// what is between them.
func (r *reader) readSoPlex() error {
	r.claim.Solver = "SoPlex"
	lists := map[string]*vector{
		"Primal solution": &r.primal, "Primal ray": &r.primalRay,
		"Dual solution": &r.dual, "Dual ray": &r.dualRay, "Reduced costs": &r.reducedCost,
	}
	for line, ok := r.next(); ok; line, ok = r.next() {
		if title, isHeading := strings.CutSuffix(line, soplexHeading); isHeading && lists[title] != nil {
			if err := r.readSoPlexList(lists[title]); err != nil {
				return err
			}
		} else if _, status, found := strings.Cut(line, "["); found && strings.HasPrefix(line, "SoPlex status") {
			r.setStatus(strings.TrimSuffix(status, "]"))
		}
	}
	switch {
	case r.dualRay.given != nil:
		r.claim.Status = lp.Infeasible
	case r.primalRay.given != nil:
		r.claim.Status = lp.Unbounded
	}
	return nil
}

func (r *reader) readSoPlexList(v *vector) error {
	v.open()
	for line, ok := r.next(); ok; line, ok = r.next() {
		if strings.HasPrefix(line, soplexEnd) {
			return nil
		}
		if err := r.setPair(v, line); err != nil {
			return r.Wrap(err)
		}
	}
	return r.cutShort(`"` + soplexEnd + `… are zero"`)
}
