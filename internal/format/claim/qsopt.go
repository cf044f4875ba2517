package claim

import (
	"errors"
	"strings"
)

// qsoptTitle starts the file that QSopt_ex's esolver -O writes.
const qsoptTitle = "status = "

// readQSopt reads lists of "name = fraction", which leave out the zeros.
func (r *reader) readQSopt() error {
	r.claim.Solver = "QSopt_ex"
	title, _ := r.next()
	r.setStatus(strings.TrimPrefix(title, qsoptTitle))
	lists := map[string]*vector{"VARS:": &r.primal, "REDUCED COST:": &r.reducedCost, "PI:": &r.dual, "SLACK:": &r.activity}
	var list *vector
	for line, ok := r.next(); ok; line, ok = r.next() {
		rest, value := cutLast(line)
		name, isPair := strings.CutSuffix(rest, " =")
		var err error
		switch {
		case lists[line] != nil:
			list = lists[line]
			list.open()
		case isPair && list != nil:
			err = r.set(list, name, value)
		case isPair && name == "Value":
			err = r.setObjective(value)
		case list != nil || !strings.HasPrefix(line, "status "):
			err = errors.New(`expected "name = value", or a heading of QSopt_ex's solution file`)
		}
		if err != nil {
			return r.Wrap(err)
		}
	}
	if r.claim.Objective != nil && r.activity.given == nil {
		return r.cutShort(`"SLACK:"`)
	}
	return nil
}
