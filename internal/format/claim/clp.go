package claim

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// clpTitle follows the status on the first line.
const clpTitle = " - objective value"

type clpEntry struct {
	line, index       int
	name, value, dual string
}

// readClp reads what Clp's and Cbc's "solution" command writes: the columns, and
// before them the rows if the printing options ask for them.
func (r *reader) readClp() error {
	r.claim.Solver = "Clp"
	title, _ := r.next()
	status, objective, _ := strings.Cut(title, clpTitle)
	r.setStatus(status)
	if err := r.setObjective(objective); err != nil {
		return r.Wrap(err)
	}
	var entries []clpEntry
	for line, ok := r.next(); ok; line, ok = r.next() {
		e := clpEntry{line: r.Number()}
		index, rest := cutFirst(strings.TrimLeft(line, "* \t")) // stars mark an infeasibility
		rest, e.dual = cutLast(rest)
		e.name, e.value = cutLast(rest)
		var err error
		if e.index, err = strconv.Atoi(index); err != nil || e.name == "" {
			return r.Errorf("expected an index, a name, a value and a dual")
		}
		entries = append(entries, e)
	}
	r.primal.open()
	rows := r.countClpRows(entries)
	for k, e := range entries {
		value, dual := &r.primal, &r.reducedCost
		if k < rows {
			value, dual = &r.activity, &r.dual
		}
		if err := cmp.Or(r.set(value, e.name, e.value), r.set(dual, e.name, e.dual)); err != nil {
			return r.errorAt(e.line, err)
		}
	}
	if rows < len(r.boundedRows()) {
		// Clp lists rows by their activity, so those left out may well have duals.
		r.dual.given = nil
	}
	return nil
}

// countClpRows finds where the columns start: where the indices start again, or
// else after the names that only rows have.
func (r *reader) countClpRows(entries []clpEntry) int {
	for k := 1; k < len(entries); k++ {
		if entries[k].index <= entries[k-1].index {
			return k
		}
	}
	return slices.IndexFunc(append(entries, clpEntry{}), func(e clpEntry) bool { return r.primal.has(e.name) || !r.dual.has(e.name) })
}
