package decompose

import (
	"slices"

	"github.com/xprec/xprec/internal/decompose/dantzig"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/sparse"
)

// layout divides a problem among blocks and a master.
type layout struct {
	// separated is the problem, minimized, with no column in two blocks. Such a
	// column stays in the master, each of its blocks gets a copy, and a new
	// linking row makes the two equal. Copies and their rows come last.
	separated *problem.Problem
	blocks    []part
	master    part
}

type part struct{ rows, columns []int }

func newLayout(p *problem.Problem, blocks [][]int) *layout {
	q := *dantzig.Minimized(p)
	q.Cost, q.Lower, q.Upper = slices.Clip(q.Cost), slices.Clip(q.Lower), slices.Clip(q.Upper)
	q.RowLower, q.RowUpper = slices.Clip(q.RowLower), slices.Clip(q.RowUpper)
	l := &layout{separated: &q, blocks: make([]part, len(blocks))}
	owner := slices.Repeat([]*part{&l.master}, p.Rows)
	for k, rows := range blocks {
		for _, i := range rows {
			owner[i] = &l.blocks[k]
		}
	}
	for i, o := range owner {
		o.rows = append(o.rows, i)
	}
	entries := make([]sparse.Triplet[num.Number], 0, len(p.Index))
	for j := range p.Columns {
		rows, values := p.Column(j)
		home := l.home(rows, owner)
		home.columns = append(home.columns, j)
		copies := map[*part]int{home: j, &l.master: j}
		for k, i := range rows {
			if _, ok := copies[owner[i]]; !ok {
				copies[owner[i]] = q.Columns
				entries = append(entries, l.addCopy(j, owner[i])...)
			}
			entries = append(entries, sparse.Triplet[num.Number]{Row: int(i), Column: copies[owner[i]], Value: values[k]})
		}
	}
	matrix, _ := sparse.Assemble(q.Rows, q.Columns, entries) // all entries are in range
	q.Matrix = *matrix
	return l
}

// home returns the one block that a column has rows in, or else the master.
func (l *layout) home(rows []int32, owner []*part) *part {
	home := &l.master
	for _, i := range rows {
		if o := owner[i]; o != &l.master && o != home {
			if home != &l.master {
				return &l.master
			}
			home = o
		}
	}
	return home
}

// addCopy gives a block a copy of column j, and returns the entries of the row that ties them.
func (l *layout) addCopy(j int, block *part) []sparse.Triplet[num.Number] {
	var zero num.Number
	q := l.separated
	row, column := q.Rows, q.Columns
	q.Rows, q.Columns = row+1, column+1
	q.Cost, q.Lower, q.Upper = append(q.Cost, zero), append(q.Lower, q.Lower[j]), append(q.Upper, q.Upper[j])
	q.RowLower, q.RowUpper = append(q.RowLower, zero), append(q.RowUpper, zero)
	l.master.rows, block.columns = append(l.master.rows, row), append(block.columns, column)
	return []sparse.Triplet[num.Number]{{Row: row, Column: j, Value: num.Int(1)}, {Row: row, Column: column, Value: num.Int(-1)}}
}
