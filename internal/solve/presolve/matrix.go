package presolve

import (
	"slices"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
)

// entry is a nonzero of the matrix. Its exact value never changes: an update
// deletes the entry and adds another.
type entry struct {
	row, column int32
	approx      float64 // 0 once deleted
}

// line is a row or a column.
type line struct {
	// Its entries are pool[start:start+length], of which count are not deleted.
	start, length, capacity, count int32

	fingerprint uint32 // 0 until it is computed, and after any change

	waiting   uint8 // the queue it is in
	removed   bool
	point     bool // its bounds are equal
	nominated bool // a column that may have become implied free
	tightened bool // a column whose rows have not yet seen its new bounds
}

// axis holds all rows or all columns.
type axis struct {
	lines     []line
	pool      []int32
	bounds    [2]numbers
	remaining int
	queues    [3][]int32 // of changed lines
}

// The queues in which a changed line waits to be examined.
const (
	idle uint8 = iota
	long
	short
)

// longLine is the most entries of a line that is scanned after every change.
const longLine = 48

func (s *state) loadMatrix(p *problem.Problem) {
	nonzeros := len(p.Index)
	room := nonzeros + nonzeros/4 // for fill, and untouched without it
	s.entries = make([]entry, nonzeros, room)
	rows, columns := make([]line, p.Rows), make([]line, p.Columns)
	rowPool, columnPool := make([]int32, nonzeros, room), make([]int32, nonzeros, room)
	for _, i := range p.Index {
		rows[i].count++
	}
	var start int32
	for i := range rows {
		rows[i].start, rows[i].capacity = start, rows[i].count
		start += rows[i].count
	}
	for j := range columns {
		from, to := p.Start[j], p.Start[j+1]
		columns[j] = line{start: from, length: to - from, capacity: to - from, count: to - from}
		for e := from; e < to; e++ {
			row := &rows[p.Index[e]]
			s.entries[e] = entry{p.Index[e], int32(j), s.approximate(p.Value[e])}
			columnPool[e], rowPool[row.start+row.length] = e, e
			row.length++
		}
	}
	s.rows.load(rows, rowPool)
	s.columns.load(columns, columnPool)
}

func (a *axis) load(lines []line, pool []int32) {
	a.lines, a.pool, a.remaining = lines, pool, len(lines)
	a.queues[short] = make([]int32, 0, len(lines))
	for i := range lines {
		a.noteBounds(int32(i))
	}
}

func (a *axis) enqueue(i int32) {
	l, queue := &a.lines[i], short
	if l.count > longLine {
		queue = long
	}
	if l.waiting < queue {
		l.waiting = queue
		a.queues[queue] = append(a.queues[queue], i)
	}
}

func (a *axis) interval(i int32) interval {
	return interval{a.bounds[lower].exact(i), a.bounds[upper].exact(i)}
}

// isPoint reports whether line i is an equation or a fixed column.
func (a *axis) isPoint(i int32) bool { return a.lines[i].point }

// noteBounds follows any change to the width of line i's bounds.
func (a *axis) noteBounds(i int32) {
	a.lines[i].point = a.bounds[lower].approx[i] == a.bounds[upper].approx[i] &&
		a.bounds[lower].exact(i).Equal(a.bounds[upper].exact(i))
	a.enqueue(i)
}

// row and column return a line's entries. The slice lasts until the next call
// for the same line.
func (s *state) row(i int32) []int32    { return s.entriesOf(&s.rows, i) }
func (s *state) column(j int32) []int32 { return s.entriesOf(&s.columns, j) }

func (s *state) entriesOf(a *axis, i int32) []int32 {
	l := &a.lines[i]
	list := a.pool[l.start : l.start+l.length]
	s.spend(len(list) + 1)
	if l.length != l.count {
		list, l.length = slices.DeleteFunc(list, func(e int32) bool { return s.entries[e].approx == 0 }), l.count
	}
	return list
}

// across returns where entry e lies along a line of a.
func (s *state) across(a *axis, e int32) int32 {
	if a == &s.rows {
		return s.entries[e].column
	}
	return s.entries[e].row
}

// value returns entry e's exact value.
func (s *state) value(e int32) num.Number { return s.journal.value(e) }

// find returns the entry in row i and column j, or none.
func (s *state) find(i, j int32) int32 {
	a, shorter := &s.rows, i
	if s.columns.lines[j].length < s.rows.lines[i].length {
		a, shorter = &s.columns, j
	}
	for _, e := range s.entriesOf(a, shorter) {
		if s.entries[e].row == i && s.entries[e].column == j {
			return e
		}
	}
	return none
}

// addTo adds x to the coefficient in row i and column j.
func (s *state) addTo(i, j int32, x num.Number) {
	if e := s.find(i, j); e != none {
		x = x.Add(s.value(e))
		s.deleteEntry(e)
	}
	if x.IsZero() {
		return
	}
	e := int32(len(s.entries))
	s.entries = append(reserve(s.entries, 1), entry{i, j, s.approximate(x)})
	s.journal.added = append(reserve(s.journal.added, 1), x)
	s.appendEntry(&s.rows, i, e)
	s.appendEntry(&s.columns, j, e)
	s.touchRow(i)
	s.columns.enqueue(j)
}

func (s *state) appendEntry(a *axis, i, e int32) {
	l := &a.lines[i]
	if l.length == l.capacity {
		list := s.entriesOf(a, i)
		if spare := l.count/4 + 1; l.count+spare > l.capacity {
			l.start, l.capacity = int32(len(a.pool)), l.count+2*spare
			a.pool = append(append(reserve(a.pool, int(l.capacity)), list...), make([]int32, 2*spare)...)
		}
	}
	a.pool[l.start+l.length] = e
	l.length, l.count, l.fingerprint = l.length+1, l.count+1, 0
}

func (s *state) deleteEntry(e int32) {
	x := &s.entries[e]
	x.approx = 0
	row, column := &s.rows.lines[x.row], &s.columns.lines[x.column]
	row.count, column.count = row.count-1, column.count-1
	row.fingerprint, column.fingerprint = 0, 0
	s.touchRow(x.row)
	s.columns.enqueue(x.column)
}

// remove deletes a row or a column with its entries.
func (s *state) remove(a *axis, i int32) {
	s.edited = true
	a.lines[i].removed, a.lines[i].waiting = true, short // keeps it out of the queues
	a.remaining--
	for _, e := range s.entriesOf(a, i) {
		s.deleteEntry(e)
	}
}

// touchRow notes that row i's activity has changed.
func (s *state) touchRow(i int32) {
	s.activities[i].current = false
	s.rows.enqueue(i)
}

func (s *state) touchRows(j int32) {
	for _, e := range s.column(j) {
		s.touchRow(s.entries[e].row)
	}
}

func (s *state) touchColumns(i int32) {
	for _, e := range s.row(i) {
		s.columns.enqueue(s.entries[e].column)
	}
}
