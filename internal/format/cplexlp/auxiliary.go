package cplexlp

import (
	"strings"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
)

// HiGHS and GLPK share no way to write a ranged or free row, an objective's
// constant or a model without rows. The writer says those with auxiliaries,
// which come last, and the reader folds them back.
const (
	constantColumn = "~constant" // is fixed at 1, and has the constant as its cost
	rangePrefix    = "~range"    // equals a row's activity, and has its sides as bounds
	fillerRow      = "~empty"    // says 0 ≥ 0
)

// foldAuxiliaries removes the auxiliaries that are still as they were written,
// so p stays the same problem even if the file was edited.
func foldAuxiliaries(p *problem.Named) {
	for p.Columns > 0 && foldLastColumn(p) {
		p.Columns--
		n, entries := p.Columns, p.Start[p.Columns]
		p.Start, p.Index, p.Value = p.Start[:n+1], p.Index[:entries], p.Value[:entries]
		p.ColumnNames, p.Cost, p.Lower, p.Upper = p.ColumnNames[:n], p.Cost[:n], p.Lower[:n], p.Upper[:n]
	}
	if p.Rows == 1 && p.RowNames[0] == fillerRow && len(p.Index) == 0 && p.RowLower[0].IsZero() {
		p.Rows, p.RowNames, p.RowLower, p.RowUpper = 0, nil, nil, nil
	}
}

func foldLastColumn(p *problem.Named) bool {
	j := p.Columns - 1
	rows, values := p.Column(j)
	switch name := p.ColumnNames[j]; {
	case name == constantColumn && len(rows) == 0 && p.Lower[j] == num.Int(1) && p.Upper[j] == num.Int(1):
		p.Offset = p.Offset.Add(p.Cost[j])
		return true
	case !strings.HasPrefix(name, rangePrefix) || len(rows) != 1 || values[0] != num.Int(-1):
		return false
	}
	i := rows[0]
	if !p.Cost[j].IsZero() || !p.RowLower[i].IsZero() || !p.RowUpper[i].IsZero() || p.Lower[j].Cmp(p.Upper[j]) > 0 {
		return false
	}
	p.RowLower[i], p.RowUpper[i] = p.Lower[j], p.Upper[j]
	return true
}
