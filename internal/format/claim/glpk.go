package claim

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/xprec/xprec/internal/format/cplexlp"
	"github.com/xprec/xprec/lp"
)

// GLPK's own format, from glpsol -w, gives rows and columns by position:
//
//	s bas|ipt|mip ROWS COLUMNS STATUS… OBJECTIVE
//	i|j NUMBER [BASIS] VALUE [DUAL]
//	e o f

type glpkRow struct {
	line           int
	activity, dual string
}

func isGLPKHeader(fields []string) bool {
	return len(fields) >= 6 && fields[0] == "s" && slices.Contains([]string{"bas", "ipt", "mip"}, fields[1])
}

func (r *reader) readGLPK() error {
	r.claim.Solver = "GLPK"
	var header []string
	var rows []glpkRow
	columns := 0
	for line, ok := r.next(); ok; line, ok = r.next() {
		var err error
		switch fields := strings.Fields(line); {
		case fields[0] == "c":
		case header == nil:
			header, err = fields, r.readGLPKHeader(fields)
		case fields[0] == "i":
			row := glpkRow{line: r.Number()}
			row.activity, row.dual, err = glpkValues(fields, header[1], len(rows)+1)
			rows = append(rows, row)
		case fields[0] == "j" && strconv.Itoa(columns) != header[3]:
			var value string
			value, _, err = glpkValues(fields, header[1], columns+1)
			if err == nil && columns < r.model.Columns { // the auxiliaries come last
				err = r.setAt(&r.primal, columns, value)
			}
			columns++
		case fields[0] == "e" && strconv.Itoa(len(rows)) == header[2] && strconv.Itoa(columns) == header[3]:
			return r.placeGLPKRows(rows, header[len(header)-1], columns > r.model.Columns)
		default:
			err = fmt.Errorf("expected %s rows and %s columns, then \"e o f\"", header[2], header[3])
		}
		if err != nil {
			return r.Wrap(err)
		}
	}
	return r.cutShort(`"e o f"`)
}

func (r *reader) readGLPKHeader(fields []string) error {
	if !isGLPKHeader(fields) {
		return errors.New(`expected "s", the kind of solution, its size, its status and its objective`)
	}
	if fields[3] != strconv.Itoa(r.model.Columns) && fields[3] != strconv.Itoa(len(cplexlp.Written(r.model).Columns)) {
		return fmt.Errorf("the solution has %s columns, and the model %d", quote(fields[3]), r.model.Columns)
	}
	switch status := strings.Join(fields[4:len(fields)-1], " "); {
	case status == "f f" || status == "o":
		r.claim.Status = lp.Optimal
	case status[0] == 'n':
		r.claim.Status = lp.Infeasible
	case status == "f n":
		r.claim.Status = lp.Unbounded
	default:
		r.claim.Status = "undefined"
	}
	r.primal.open()
	return r.setObjective(fields[len(fields)-1])
}

func glpkValues(fields []string, kind string, number int) (value, dual string, err error) {
	length := map[string]int{"bas": 5, "ipt": 4, "mip": 3}[kind]
	switch {
	case len(fields) != length || fields[1] != strconv.Itoa(number):
		return "", "", fmt.Errorf("expected %d fields, starting with \"%s %d\"", length, fields[0], number)
	case kind == "mip":
		return fields[2], "", nil
	}
	return fields[length-2], fields[length-1], nil
}

// placeGLPKRows matches the file's rows with the model's. glpsol drops the free
// rows, while HiGHS, which writes this format too, may add the objective as a row.
// An LP file with auxiliaries has no free rows.
func (r *reader) placeGLPKRows(rows []glpkRow, objective string, hasAuxiliaries bool) error {
	all, bounded := make([]int, r.model.Rows), r.boundedRows()
	for i := range all {
		all[i] = i
	}
	if hasAuxiliaries {
		bounded = all
	}
	if r.model.Rows == 0 && len(rows) == 1 {
		rows = nil // the filler, or the objective
	}
	if len(rows) == len(bounded)+1 {
		rows = r.withoutObjective(rows, objective)
	}
	places := all
	if len(rows) == len(bounded) {
		places = bounded
	}
	if len(rows) != len(places) {
		return r.errorAt(0, fmt.Errorf("the solution has %d rows, and the model %d; a format with names would tell them apart", len(rows), len(bounded)))
	}
	if len(rows) == 0 {
		r.dual.open()
	}
	for k, row := range rows {
		if row.dual == "" {
			continue
		}
		if err := r.setAt(&r.dual, places[k], row.dual); err != nil {
			return r.errorAt(row.line, err)
		}
	}
	return nil
}

// withoutObjective drops the row that has the objective's value and no dual,
// unless it could be one of several and the choice matters.
func (r *reader) withoutObjective(rows []glpkRow, objective string) []glpkRow {
	approximate := func(text string) float64 {
		f, _ := strconv.ParseFloat(text, 64) // a bad number only fails to match
		return f
	}
	const printed = 1e-9 // the file has more digits than this
	value := approximate(objective)
	first, dualSince := -1, false
	for k, row := range rows {
		switch {
		case approximate(row.dual) != 0:
			dualSince = first >= 0
		case math.Abs(approximate(row.activity)-value) > printed*(1+math.Abs(value)):
		case dualSince:
			return rows
		case first < 0:
			first = k
		}
	}
	if first < 0 {
		return rows
	}
	return slices.Delete(rows, first, first+1)
}
