package claim

import (
	"cmp"
	"errors"
	"strconv"
	"strings"
)

// readHiGHS reads HiGHS's default style, and its sparse one.
func (r *reader) readHiGHS() error {
	r.claim.Solver = "HiGHS"
	r.next()
	status, _ := r.next()
	r.setStatus(status)
	var columns, rows *vector
	for line, ok := r.next(); ok && line != "# Basis"; line, ok = r.next() {
		var err error
		switch rest, last := cutLast(line); {
		case line == "# Primal solution values":
			columns, rows = &r.primal, &r.activity
		case line == "# Dual solution values":
			columns, rows = &r.reducedCost, &r.dual
		case line == "Feasible" || line == "Infeasible" || line == "None":
		case rest == "Objective":
			err = r.wrap(r.setObjective(last))
		case rest == "# Columns" && columns != nil:
			err = r.readHiGHSList(columns, last)
		case rest == "# Rows" && rows != nil:
			err = r.readHiGHSList(rows, last)
		default:
			err = r.Errorf("expected a heading of HiGHS's solution file")
		}
		if err != nil {
			return err
		}
	}
	if columns == nil {
		return r.cutShort(`"# Primal solution values"`)
	}
	return nil
}

// readHiGHSList reads count entries. A negative count marks a sparse list, whose
// lines end with an index.
func (r *reader) readHiGHSList(v *vector, count string) error {
	n, err := strconv.Atoi(count)
	if err != nil {
		return r.Errorf("%s is not a count", quote(count))
	}
	v.open()
	for range max(n, -n) {
		line, ok := r.next()
		if !ok {
			return r.cutShort(strings.TrimPrefix(count, "-") + " " + v.kind + "s")
		}
		if n < 0 {
			line, _ = cutLast(line)
		}
		if err := r.setPair(v, line); err != nil {
			return r.Wrap(err)
		}
	}
	return nil
}

// readHiGHSTable reads HiGHS's style for people.
func (r *reader) readHiGHSTable() error {
	r.claim.Solver = "HiGHS"
	var value, dual *vector
	for line, ok := r.next(); ok; line, ok = r.next() {
		var err error
		switch label, text, _ := strings.Cut(line, ":"); {
		case line == "Columns":
			value, dual = &r.primal, &r.reducedCost
		case line == "Rows":
			value, dual = &r.activity, &r.dual
		case strings.HasPrefix(line, "Index "):
		case label == "Model status":
			r.setStatus(text)
		case label == "Objective value":
			err = r.setObjective(text)
		default:
			err = r.readHiGHSTableLine(value, dual, strings.Fields(line))
		}
		if err != nil {
			return r.Wrap(err)
		}
	}
	if r.claim.Status == "" {
		return r.cutShort(`"Model status:"`)
	}
	return nil
}

// readHiGHSTableLine reads: index [status] lower upper [value [dual]] [type] name.
func (r *reader) readHiGHSTableLine(value, dual *vector, fields []string) error {
	if len(fields) < 4 || !isInteger(fields[0]) {
		return errors.New("expected an index, a status, two bounds, a value, a dual and a name")
	}
	name, fields := fields[len(fields)-1], fields[1:len(fields)-1]
	isWord := func(field string) bool { return field[0] >= 'A' && field[0] <= 'Z' }
	if isWord(fields[0]) {
		fields = fields[1:]
	}
	if isWord(fields[len(fields)-1]) {
		fields = fields[:len(fields)-1]
	}
	if len(fields) < 2 || len(fields) > 4 {
		return errors.New("expected two bounds, a value and a dual")
	}
	fields = append(fields, "", "")
	return cmp.Or(r.setGiven(value, name, fields[2]), r.setGiven(dual, name, fields[3]))
}
