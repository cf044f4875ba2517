package mps

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/xprec/xprec/internal/format/modeltext"
	"github.com/xprec/xprec/internal/format/nametable"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/num"
)

// columnTable is the state of COLUMNS and BOUNDS. Entries go straight into the
// model's compressed columns, zeros included until finishColumns.
type columnTable struct {
	columnNames nametable.Table
	flags       []columnFlags
	column      int  // of the last line; -1 before the first
	resumed     bool // that column was left before, so its entries are strays
	integer     bool // between INTORG and INTEND
	pace        modeltext.Pace
	strays      []stray

	negativeUppers []modeltext.Mention // bounds below 0 on columns that had no lower bound yet
}

type columnFlags uint8

const (
	hasCost columnFlags = 1 << iota
	hasLower
	hasUpper
	isMarkedInteger
	hasIntegerBound
	droppedBound // a huge one was read as infinite
)

// stray is an entry that does not follow the others of its column.
type stray struct {
	column, row int32
	line        int
	value       num.Number
}

// The kinds of record that a marker gives.
const (
	integerStart = 'i'
	integerEnd   = 'c'
)

func (r *reader) openColumns() {
	r.column = -1
	r.pace = modeltext.StartPace(r.scanner)
}

func (r *reader) parseColumn(fields [][]byte) error {
	r.record.kind, r.record.name = 0, fields[0]
	err := r.parseEntries(fields[1:])
	last := len(fields) - 1
	if err == nil || last < 1 || !textfile.IsWord(bytes.Trim(fields[last-1], `'"`), "marker") {
		return err
	}
	switch marker := bytes.Trim(fields[last], `'"`); {
	case textfile.IsWord(marker, "intorg"):
		r.record.kind = integerStart
	case textfile.IsWord(marker, "intend"):
		r.record.kind = integerEnd
	case textfile.IsAnyWord(marker, "sosorg", "sosend"):
		return modeltext.Unsupported("special ordered sets (SOS)")
	default:
		return errors.New("unknown marker " + textfile.Quote(marker))
	}
	return nil
}

func (r *reader) addColumnEntries() error {
	if r.record.kind != 0 {
		r.integer = r.record.kind == integerStart
		return nil
	}
	f := &r.file
	if r.column < 0 || r.columnNames.Names[r.column] != string(r.record.name) {
		r.switchColumn()
	}
	if len(f.Index) > modeltext.MaxCount-len(r.record.entries)-len(r.strays) || r.column >= modeltext.MaxCount {
		return modeltext.ErrTooLarge
	}
	for k := range r.record.entries {
		e := &r.record.entries[k]
		row := &r.rows[e.row]
		switch {
		case e.row == r.objective && r.flags[r.column]&hasCost == 0:
			r.flags[r.column] |= hasCost
			f.Cost[r.column] = e.Value
		case e.row == r.objective || int(row.lastColumn) == r.column+1:
			return r.duplicate(e.row, r.column)
		case r.resumed:
			r.strays = append(r.strays, stray{int32(r.column), int32(e.row), r.scanner.Number(), e.Value})
		default:
			row.lastColumn = int32(r.column + 1)
			modeltext.Append(&r.pace, &f.Index, r.matrixRow(e.row))
			modeltext.Append(&r.pace, &f.Value, e.Value)
		}
	}
	return nil
}

func (r *reader) switchColumn() {
	column, added := r.columnNames.Add(r.record.name)
	r.column, r.resumed = column, !added
	if r.resumed {
		r.warnings.Add(r.scanner, "column %s resumes after other columns; its entries are gathered", r.record.name)
		return
	}
	var flags columnFlags
	if r.integer {
		flags = isMarkedInteger
		r.warn(modeltext.WarnInteger)
	}
	r.startColumn(flags)
}

func (r *reader) startColumn(flags columnFlags) {
	r.flags = append(r.flags, flags)
	modeltext.Append(&r.pace, &r.file.Cost, num.Number{})
	modeltext.Append(&r.pace, &r.file.Start, int32(len(r.file.Index)))
}

func (r *reader) duplicate(row, column int) error {
	return fmt.Errorf("column %s has two entries in row %s",
		textfile.Quote([]byte(r.columnNames.Names[column])), r.quoteRow(row))
}

func (r *reader) finishColumns() error {
	f := &r.file
	f.ColumnNames, f.Columns = r.columnNames.Names, len(r.flags)
	f.Start = append(f.Start, int32(len(f.Index)))
	r.finishBounds()
	if len(r.strays) > 0 {
		if err := r.gatherStrays(); err != nil {
			return err
		}
	}
	modeltext.Tidy(&f.Matrix)
	return nil
}

// gatherStrays rebuilds the matrix with each stray in its column.
func (r *reader) gatherStrays() error {
	f := &r.file
	slices.SortStableFunc(r.strays, func(a, b stray) int { return cmp.Compare(a.column, b.column) })
	total := len(f.Index) + len(r.strays)
	index, value := make([]int32, 0, total), make([]num.Number, 0, total)
	lastColumn, strays := make([]int, len(r.rows)), r.strays
	for j := range f.Columns {
		from, to := f.Start[j], f.Start[j+1]
		f.Start[j] = int32(len(index))
		index, value = append(index, f.Index[from:to]...), append(value, f.Value[from:to]...)
		for _, i := range f.Index[from:to] {
			lastColumn[i] = j + 1
		}
		for ; len(strays) > 0 && int(strays[0].column) == j; strays = strays[1:] {
			s := strays[0]
			i := r.matrixRow(int(s.row))
			if lastColumn[i] == j+1 {
				return &textfile.Error{File: r.scanner.Name(), Line: s.line, Err: r.duplicate(int(s.row), j)}
			}
			lastColumn[i] = j + 1
			index, value = append(index, i), append(value, s.value)
		}
	}
	f.Start[f.Columns], f.Index, f.Value = int32(total), index, value
	return nil
}
