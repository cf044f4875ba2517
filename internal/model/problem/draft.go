package problem

import (
	"cmp"
	"iter"
	"slices"

	"github.com/xprec/xprec/internal/model/num"
)

// Draft is a problem in a form where each edit costs about the size of what it
// changes. Its rows and columns keep their indices when others are deleted.
type Draft struct {
	Maximize      bool
	Offset        num.Number
	Rows, Columns Lines

	name, objectiveName string
	entries             []entry
	cleared             int // entries that went with their row or column
	// places locates the entries. It is built when first asked for one.
	places map[[2]int32]int32
	// base is the last snapshot, for as long as only scalars, costs and bounds differ from it.
	base *Named
}

// Summary holds a problem's scalars.
type Summary struct {
	Rows, Columns int
	Maximize      bool
	Offset        num.Number
}

// Lines holds a draft's rows or its columns.
type Lines struct {
	all   []Line // with the deleted ones
	index map[string]int32
	// live lists the lines that are not deleted. It is built when a position is first asked for.
	live []int32
	// touched lists the lines whose cost or bounds were set since the last snapshot, unless they are too many.
	touched []int32
	// reshaped reports that a line was added or deleted since then.
	reshaped bool
}

// Line is a row or a column.
type Line struct {
	Name               string
	Lower, Upper, Cost num.Number // a row has no cost
	entries            []int32
	Integer            bool
	deleted            bool
}

// entry is a place in the matrix, which may hold 0.
type entry struct {
	row, column int32
	value       num.Number
}

// Find returns the index of the line with the given name.
func (l *Lines) Find(name string) (int32, bool) {
	i, ok := l.index[name]
	return i, ok
}

// Add appends a line with a new name, and returns its index.
func (l *Lines) Add(line Line) int32 {
	if l.index == nil {
		l.index = make(map[string]int32, cap(l.all))
	}
	i := int32(len(l.all))
	l.all, l.index[line.Name], l.reshaped = append(l.all, line), i, true
	if l.live != nil {
		l.live = append(l.live, i)
	}
	return i
}

// NameAt returns the name of the line that is at a position in a snapshot, or "".
func (l *Lines) NameAt(position int) string {
	if position < 0 || position >= len(l.index) {
		return ""
	}
	return l.all[l.alive()[position]].Name
}

// Position returns that of line i in a snapshot.
func (l *Lines) Position(i int32) int {
	if len(l.all) == len(l.index) {
		return int(i)
	}
	position, _ := slices.BinarySearch(l.alive(), i)
	return position
}

func (l *Lines) alive() []int32 {
	if l.live == nil {
		l.live = make([]int32, 0, len(l.index))
		for i := range l.all {
			if !l.all[i].deleted {
				l.live = append(l.live, int32(i))
			}
		}
	}
	return l.live
}

// At returns a copy of line i.
func (l *Lines) At(i int32) Line { return l.all[i] }

// Touch returns line i, for its cost or its bounds to be set.
func (l *Lines) Touch(i int32) *Line {
	if len(l.touched) <= len(l.all) {
		l.touched = append(l.touched, i)
	}
	return &l.all[i]
}

// Delete removes line i of d.Rows or d.Columns, with its entries.
func (d *Draft) Delete(l *Lines, i int32) {
	for _, e := range l.all[i].entries {
		d.entries[e].value = num.Number{}
	}
	d.cleared += len(l.all[i].entries)
	delete(l.index, l.all[i].Name)
	if k, found := slices.BinarySearch(l.live, i); found {
		l.live = slices.Delete(l.live, k, k+1)
	}
	l.all[i], l.reshaped = Line{deleted: true}, true
}

// Append stores a coefficient in a place that has never held one.
func (d *Draft) Append(i, j int32, value num.Number) {
	e := int32(len(d.entries))
	if len(d.entries) == cap(d.entries) {
		d.entries = slices.Grow(d.entries, len(d.entries)) // append alone would copy five times over
	}
	d.entries, d.base = append(d.entries, entry{i, j, value}), nil
	row, column := &d.Rows.all[i], &d.Columns.all[j]
	row.entries, column.entries = append(row.entries, e), append(column.entries, e)
	if d.places != nil {
		d.places[[2]int32{i, j}] = e
	}
}

// Set stores the coefficient in row i and column j.
func (d *Draft) Set(i, j int32, value num.Number) {
	if e, ok := d.place(i, j); ok {
		d.entries[e].value, d.base = value, nil
	} else if !value.IsZero() {
		d.Append(i, j, value)
	}
}

// Get returns the coefficient in row i and column j.
func (d *Draft) Get(i, j int32) num.Number {
	if e, ok := d.place(i, j); ok {
		return d.entries[e].value
	}
	return num.Number{}
}

func (d *Draft) place(i, j int32) (int32, bool) {
	const shortEnough = 32 // to search, and so spare most models the map
	if column := d.Columns.all[j].entries; len(column) <= shortEnough {
		if k := slices.IndexFunc(column, func(e int32) bool { return d.entries[e].row == i }); k >= 0 {
			return column[k], true
		}
		return 0, false
	}
	if d.places == nil {
		d.places = make(map[[2]int32]int32, len(d.entries))
		for e, x := range d.entries {
			d.places[[2]int32{x.row, x.column}] = int32(e)
		}
	}
	e, ok := d.places[[2]int32{i, j}]
	return e, ok
}

// Terms yields the nonzeros of line i of d.Rows or d.Columns in order, each with
// the name of the line that crosses there.
func (d *Draft) Terms(l *Lines, i int32) iter.Seq2[string, num.Number] {
	across, position := &d.Columns, func(e int32) int32 { return d.entries[e].column }
	if l == &d.Columns {
		across, position = &d.Rows, func(e int32) int32 { return d.entries[e].row }
	}
	return func(yield func(string, num.Number) bool) {
		entries := l.all[i].entries
		slices.SortFunc(entries, func(e, f int32) int { return cmp.Compare(position(e), position(f)) })
		for _, e := range entries {
			if value := d.entries[e].value; !value.IsZero() && !yield(across.all[position(e)].Name, value) {
				return
			}
		}
	}
}

// mostlyDeleted reports whether a fresh draft would be much smaller.
func (d *Draft) mostlyDeleted() bool {
	deleted := d.cleared + len(d.Rows.all) - len(d.Rows.index) + len(d.Columns.all) - len(d.Columns.index)
	return deleted > (len(d.entries)+len(d.Rows.all)+len(d.Columns.all))/2
}
