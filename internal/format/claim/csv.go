package claim

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// separators are those with which a spreadsheet may have saved the file again.
const separators = ",;\t|"

func isCSV(first string) bool {
	first = strings.ToLower(first)
	return strings.HasPrefix(first, "sep=") ||
		strings.ContainsAny(first, separators) && strings.Contains(first, "kind") && strings.Contains(first, "name")
}

// readAll returns the rest of the file, with its lines where they were.
func (r *reader) readAll() []byte {
	text := bytes.Repeat([]byte{'\n'}, r.Number())
	for r.Scan() {
		text = append(append(text, r.Line()...), '\n')
	}
	return text
}

// readCSV reads xprec's table, whose columns may have been moved.
func (r *reader) readCSV() error {
	r.claim.Solver = Xprec
	title, _ := r.next()
	if strings.HasPrefix(strings.ToLower(title), "sep=") {
		title, _ = r.next()
	}
	separator := string(title + ",")[strings.IndexAny(title+",", separators)]
	header := strings.Split(strings.ToLower(title), string(separator))
	for i, word := range header {
		header[i] = strings.Trim(word, `" `)
	}
	for _, word := range []string{"kind", "name", "value"} {
		if !slices.Contains(header, word) {
			return r.Errorf("the header has no column %q", word)
		}
	}

	table := csv.NewReader(bytes.NewReader(r.readAll()))
	table.Comma, table.FieldsPerRecord, table.TrimLeadingSpace = rune(separator), -1, separator != '\t'
	for {
		record, err := table.Read()
		if err == io.EOF {
			return nil
		} else if malformed, ok := errors.AsType[*csv.ParseError](err); ok {
			return r.errorAt(malformed.Line, malformed.Err)
		}
		if err := r.readRecord(header, record); err != nil {
			line, _ := table.FieldPos(0)
			return r.errorAt(line, err)
		}
	}
}

func (r *reader) readRecord(header, record []string) error {
	if strings.TrimSpace(strings.Join(record, "")) == "" {
		return nil
	}
	// Spreadsheets drop empty fields at the end; too many come from a decimal comma.
	if len(record) > len(header) {
		return fmt.Errorf("%d fields under a header of %d", len(record), len(header))
	}
	field := func(title string) string {
		if i := slices.Index(header, title); i >= 0 && i < len(record) {
			return strings.TrimSpace(record[i])
		}
		return ""
	}
	name := strings.TrimPrefix(field("name"), "'")
	set := func(value, dual, ray *vector) error {
		return cmp.Or(r.setGiven(value, name, field("value")), r.setGiven(dual, name, field("dual")), r.setGiven(ray, name, field("ray")))
	}
	switch kind := strings.ToLower(field("kind")); kind {
	case "status":
		r.setStatus(name)
	case "objective":
		return r.setObjective(field("value"))
	case "crossed_bounds":
		return r.setCrossedBounds(name)
	case "column":
		return cmp.Or(set(&r.primal, &r.reducedCost, &r.primalRay), r.setBasis(r.primal.names, name, field("basis")))
	case "row":
		return cmp.Or(set(&r.activity, &r.dual, &r.dualRay), r.setBasis(r.dual.names, name, field("basis")))
	case "repaired_column":
		return r.addMove(r.primal.names, name, field("value"))
	case "repaired_row":
		return r.addMove(r.dual.names, name, field("value"))
	default:
		return fmt.Errorf("unknown kind %s: expected status, objective, crossed_bounds, repaired_column, repaired_row, column or row", quote(kind))
	}
	return nil
}

func (r *reader) setCrossedBounds(name string) (err error) {
	r.claim.CrossedBounds = name
	if !r.dual.has(name) {
		_, err = r.primal.find(name)
	}
	return err
}
