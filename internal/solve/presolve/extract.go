package presolve

import (
	"cmp"
	"slices"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
)

// reduction packs what is left of the problem.
func (s *state) reduction() *Reduction {
	r := &Reduction{
		Problem: s.original, original: s.original, journal: s.journal,
		Rows: s.rows.kept(), Columns: s.columns.kept(),
	}
	r.DualRay, r.PrimalRay = denseRay(s.dualRay, r.Rows), denseRay(s.primalRay, r.Columns)
	if !s.edited {
		return r
	}
	r.Problem = &problem.Problem{
		Maximize: s.original.Maximize,
		Offset:   num.Sum(s.offset),
		Cost:     s.cost.gather(r.Columns),
		Lower:    s.columns.bounds[lower].gather(r.Columns),
		Upper:    s.columns.bounds[upper].gather(r.Columns),
		RowLower: s.rows.bounds[lower].gather(r.Rows),
		RowUpper: s.rows.bounds[upper].gather(r.Rows),
	}
	s.packMatrix(r.Problem, r.Rows, r.Columns)
	for k, j := range r.Columns {
		if s.priced[j] {
			r.journal.priced = append(r.journal.priced, int32(k))
		}
	}
	return r
}

func (s *state) packMatrix(p *problem.Problem, rows, columns []int32) {
	position := make([]int32, s.original.Rows)
	for k, i := range rows {
		position[i] = int32(k)
	}
	p.Rows, p.Columns, p.Start = len(rows), len(columns), make([]int32, len(columns)+1)
	for k, j := range columns {
		p.Start[k+1] = p.Start[k] + s.columns.lines[j].count
	}
	index, value := make([]int32, p.Start[p.Columns]), make([]num.Number, p.Start[p.Columns])
	byRow := func(e, f int32) int { return cmp.Compare(s.entries[e].row, s.entries[f].row) }
	next := 0
	for _, j := range columns {
		list := s.column(j)
		if filled := len(list) > 1 && int(list[len(list)-1]) >= len(s.original.Index); filled {
			slices.SortFunc(list, byRow)
		}
		for _, e := range list {
			index[next], value[next] = position[s.entries[e].row], s.value(e)
			next++
		}
	}
	p.Index, p.Value = index, value
}

func (a *axis) kept() []int32 {
	kept := make([]int32, 0, a.remaining)
	for i := range a.lines {
		if !a.lines[i].removed {
			kept = append(kept, int32(i))
		}
	}
	return kept
}

func (v *numbers) gather(kept []int32) []num.Number {
	all := make([]num.Number, len(kept))
	for k, i := range kept {
		if v.approx[i] != 0 {
			all[k] = v.exact(i)
		}
	}
	return all
}

func denseRay(ray map[int32]num.Number, kept []int32) []num.Number {
	if ray == nil {
		return nil
	}
	dense := make([]num.Number, len(kept))
	for i, x := range ray {
		k, _ := slices.BinarySearch(kept, i)
		dense[k] = x
	}
	return dense
}
