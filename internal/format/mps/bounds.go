package mps

import (
	"errors"
	"fmt"

	"github.com/xprec/xprec/internal/format/modeltext"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/num"
)

// boundKind describes a type of bound. One without a value opens the sides it
// sets, unless it is also integer, which makes the column binary.
type boundKind struct {
	word              string
	sets              columnFlags
	hasValue, integer bool
}

var boundKinds = [...]boundKind{
	{"up", hasUpper, true, false},
	{"lo", hasLower, true, false},
	{"fx", hasLower | hasUpper, true, false},
	{"fr", hasLower | hasUpper, false, false},
	{"mi", hasLower, false, false},
	{"pl", hasUpper, false, false},
	{"bv", hasLower | hasUpper, false, true},
	{"ui", hasUpper, true, true},
	{"li", hasLower, true, true},
}

func parseBoundKind(word []byte) (boundKind, error) {
	for _, kind := range boundKinds {
		if textfile.IsWord(word, kind.word) {
			return kind, nil
		}
	}
	if textfile.IsAnyWord(word, "sc", "si") {
		return boundKind{}, modeltext.Unsupported("semicontinuous and semi-integer columns")
	}
	return boundKind{}, errors.New("unknown bound type " + textfile.Quote(word))
}

// parseBound reads a type, a set's name if any, a column, and a value if any.
func (r *reader) parseBound(fields [][]byte) (err error) {
	record := &r.record
	record.columnName = nil
	if record.bound, err = parseBoundKind(fields[0]); err != nil {
		return err
	}
	fields = r.withoutComment(fields[1:])
	record.name, record.side = nil, modeltext.Side{}
	if len(fields) == 3 || len(fields) == 2 && r.startsWithSet(fields) {
		record.name, fields = fields[0], fields[1:]
	}
	if len(fields) == 0 || len(fields) > 2 || len(fields) == 1 && record.bound.hasValue {
		return errors.New("expected a bound's type, set, column and value")
	}
	if len(fields) == 2 {
		if record.side, err = r.infinity.ParseSide(fields[1]); err != nil {
			return err
		}
	}
	record.column, record.columnName = r.columnNames.Find(fields[0]), fields[0]
	if record.column < 0 {
		return errors.New("column " + textfile.Quote(fields[0]) + " is not in COLUMNS")
	}
	return nil
}

// parseBoundOnNewColumn accepts a bound whose only fault is that COLUMNS lacks its
// column, as writers leave out one without entries. It is the last resort, since a
// column that is found tells the layouts apart.
func (r *reader) parseBoundOnNewColumn() bool {
	isOnNewColumn := func(fields [][]byte) bool {
		// A line that has lost a field would make a column of its set or its value.
		record := &r.record
		if r.parseBound(fields) == nil || record.columnName == nil || string(record.columnName) == r.file.BoundsName {
			return false
		}
		return record.name != nil || r.file.BoundsName == ""
	}
	return r.spaced && r.splitFixed(r.scanner.Line()) && isOnNewColumn(r.fixed) || isOnNewColumn(r.fields)
}

// addBoundedColumn adds the column of a bound that COLUMNS lacks.
func (r *reader) addBoundedColumn() {
	const warning = "column %s is only in BOUNDS, and in no row or cost"
	r.record.column, _ = r.columnNames.Add(r.record.columnName)
	r.column = -1 // so that any later entries count as strays
	r.startColumn(0)
	if !r.warnings.Has(warning) {
		r.warnings.Add(r.scanner, warning, r.record.columnName)
		r.warnings.Extend(modeltext.SuggestColumn(r.columnNames.Names, r.record.column))
	}
}

// startsWithSet tells a set and a column from a column and a value.
func (r *reader) startsWithSet(pair [][]byte) bool {
	if r.record.bound.hasValue {
		return r.columnNames.Find(pair[0]) < 0 && r.columnNames.Find(pair[1]) >= 0
	}
	return r.columnNames.Find(pair[1]) >= 0 || r.columnNames.Find(pair[0]) < 0
}

func (r *reader) withoutComment(fields [][]byte) [][]byte {
	for k := 1; k < len(fields); k++ {
		if fields[k][0] == '$' && r.columnNames.Find(fields[k]) < 0 {
			return fields[:k]
		}
	}
	return fields
}

func (r *reader) setBound() error {
	if !r.inFirstSet(&r.file.BoundsName, "only the first BOUNDS set is used, so %s is ignored") {
		return nil
	}
	if r.record.column < 0 {
		r.addBoundedColumn()
	}
	modeltext.ExtendBounds(r.file.Named)
	kind, side, j := r.record.bound, r.record.side, r.record.column
	lower, upper := num.Inf(-1), num.Inf(1)
	switch {
	case !kind.hasValue && kind.integer:
		lower, upper = num.Number{}, num.Int(1)
	case !kind.hasValue:
	case kind.sets == hasLower:
		lower = side.Bound(-1, r.warn)
	case kind.sets == hasUpper:
		upper = side.Bound(1, r.warn)
	default:
		lower, upper = side.Value, side.Value
	}
	if lower == num.Inf(1) || upper == num.Inf(-1) {
		return fmt.Errorf("no value satisfies this bound of %v", side.Value)
	}
	if kind.integer {
		r.flags[j] |= hasIntegerBound
		r.warn(modeltext.WarnInteger)
	}
	if r.flags[j]&kind.sets != 0 {
		r.warnings.Add(r.scanner, modeltext.WarnBound, []byte(r.columnNames.Names[j]))
	}
	r.flags[j] |= kind.sets
	if kind.sets&hasLower != 0 {
		r.file.Lower[j] = lower
	}
	if kind.sets&hasUpper != 0 {
		r.file.Upper[j] = upper
	}
	r.noteDoubtfulBound(j, side.Huge && lower.IsInf() && upper.IsInf())
	return nil
}

// noteDoubtfulBound looks at column j's bounds after one was set, or dropped for its size.
func (r *reader) noteDoubtfulBound(j int, dropped bool) {
	lower, upper := r.file.Lower[j], r.file.Upper[j]
	if dropped {
		r.flags[j] |= droppedBound
	}
	if r.flags[j]&droppedBound != 0 && r.infinity.Unfixes(lower, upper) {
		r.warnings.Add(r.scanner, modeltext.WarnUnfixed, []byte(r.columnNames.Names[j]))
	}
	if upper.Sign() < 0 && r.flags[j]&hasLower == 0 {
		r.negativeUppers = append(r.negativeUppers, modeltext.Mention{Column: j, Line: r.scanner.Number()})
	}
}

// finishBounds sets the bounds that the file left out.
func (r *reader) finishBounds() {
	modeltext.ExtendBounds(r.file.Named)
	f := &r.file
	for j, flags := range r.flags {
		if flags&^hasCost == isMarkedInteger {
			f.Upper[j] = num.Int(1)
			r.warnings.AddAt(r.scanner.Name(), 0,
				"the integer column %s has no bounds, so it is read as lying between 0 and 1", []byte(f.ColumnNames[j]))
		}
	}
	for _, p := range r.negativeUppers {
		if j := p.Column; r.flags[j]&hasLower == 0 && f.Upper[j].Sign() < 0 {
			f.Lower[j] = num.Inf(-1)
			r.warnings.AddAt(r.scanner.Name(), p.Line,
				"column %s has a negative upper bound and no lower one, so its lower bound is read as -inf", []byte(f.ColumnNames[j]))
		}
	}
}
