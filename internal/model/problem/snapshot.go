package problem

import (
	"slices"

	"github.com/xprec/xprec/internal/model/num"
)

// newDraft returns a draft of p, which may be nil.
func newDraft(p *Named) *Draft {
	if p == nil {
		return new(Draft)
	}
	d := &Draft{
		Maximize: p.Maximize, Offset: p.Offset, name: p.Name, objectiveName: p.ObjectiveName,
		Rows:    Lines{all: make([]Line, 0, p.Rows)},
		Columns: Lines{all: make([]Line, 0, p.Columns)},
		entries: make([]entry, 0, len(p.Index)),
	}
	for i, name := range p.RowNames {
		d.Rows.Add(Line{Name: name, Lower: p.RowLower[i], Upper: p.RowUpper[i]})
	}
	for j, name := range p.ColumnNames {
		rows, values := p.Column(j)
		d.Columns.Add(Line{Name: name, Lower: p.Lower[j], Upper: p.Upper[j], Cost: p.Cost[j], Integer: p.IsInteger(j), entries: make([]int32, 0, len(rows))})
		for k, i := range rows {
			d.Append(i, int32(j), values[k])
		}
	}
	d.rebase(p)
	return d
}

// rebase notes that the draft is just what p is.
func (d *Draft) rebase(p *Named) {
	d.base, d.Rows.touched, d.Columns.touched, d.Rows.reshaped, d.Columns.reshaped = p, d.Rows.touched[:0], d.Columns.touched[:0], false, false
}

// snapshot returns the draft as a problem. It shares with the last one all that
// edits of costs and bounds have left alone, which tells a solver what it may keep.
func (d *Draft) snapshot() (p *Named) {
	defer func() { d.rebase(p) }()
	if d.base == nil || d.Rows.reshaped || d.Columns.reshaped {
		return d.pack()
	}
	p = new(*d.base)
	p.Maximize, p.Offset = d.Maximize, d.Offset
	lower, upper := func(l *Line) num.Number { return l.Lower }, func(l *Line) num.Number { return l.Upper }
	p.Cost = d.Columns.updated(p.Cost, func(l *Line) num.Number { return l.Cost })
	p.Lower, p.Upper = d.Columns.updated(p.Lower, lower), d.Columns.updated(p.Upper, upper)
	p.RowLower, p.RowUpper = d.Rows.updated(p.RowLower, lower), d.Rows.updated(p.RowUpper, upper)
	return p
}

// updated returns a vector of the last snapshot, or a copy if the lines now have other numbers.
func (l *Lines) updated(old []num.Number, number func(*Line) num.Number) []num.Number {
	vector, touched := old, l.touched
	if len(touched) > len(l.all) {
		touched = l.alive()
	}
	for _, i := range touched {
		if k, x := l.Position(i), number(&l.all[i]); !x.Equal(vector[k]) {
			if Shared(vector, old) {
				vector = slices.Clone(old)
			}
			vector[k] = x
		}
	}
	return vector
}

func (d *Draft) pack() *Named {
	p := &Named{Name: d.name, ObjectiveName: d.objectiveName}
	for _, taken := d.Rows.Find(p.ObjectiveName); taken; _, taken = d.Rows.Find(p.ObjectiveName) {
		p.ObjectiveName += "_"
	}
	p.Maximize, p.Offset = d.Maximize, d.Offset
	p.RowNames, p.RowLower, p.RowUpper = d.Rows.pack()
	p.ColumnNames, p.Lower, p.Upper = d.Columns.pack()
	p.Rows, p.Columns = len(p.RowNames), len(p.ColumnNames)

	next := make([]int32, len(d.Columns.all)) // a column's count, then its next free place
	for _, x := range d.entries {
		if !x.value.IsZero() {
			next[x.column]++
		}
	}
	p.Cost, p.Start = make([]num.Number, 0, p.Columns), make([]int32, 1, p.Columns+1)
	var nonzeros int32
	integer := make([]bool, 0, p.Columns)
	for j := range d.Columns.all {
		if column := &d.Columns.all[j]; !column.deleted {
			next[j], nonzeros = nonzeros, nonzeros+next[j]
			p.Cost, p.Start = append(p.Cost, column.Cost), append(p.Start, nonzeros)
			integer = append(integer, column.Integer)
		}
	}
	p.SetInteger(func(j int) bool { return integer[j] })
	p.Index, p.Value = make([]int32, nonzeros), make([]num.Number, nonzeros)
	d.scatterRows(&p.Problem, next)
	return p
}

// scatterRows fills p's columns a row at a time, so that their indices ascend.
func (d *Draft) scatterRows(p *Problem, next []int32) {
	var packed int32
	for i := range d.Rows.all {
		row := &d.Rows.all[i]
		if row.deleted {
			continue
		}
		for _, e := range row.entries {
			if x := &d.entries[e]; !x.value.IsZero() {
				p.Index[next[x.column]], p.Value[next[x.column]] = packed, x.value
				next[x.column]++
			}
		}
		packed++
	}
}

func (l *Lines) pack() (names []string, lower, upper []num.Number) {
	n := len(l.index)
	names, lower, upper = make([]string, 0, n), make([]num.Number, 0, n), make([]num.Number, 0, n)
	for i := range l.all {
		if line := &l.all[i]; !line.deleted {
			names, lower, upper = append(names, line.Name), append(lower, line.Lower), append(upper, line.Upper)
		}
	}
	return names, lower, upper
}
