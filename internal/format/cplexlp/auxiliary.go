package cplexlp

import (
	"slices"
	"strconv"
	"strings"

	"github.com/xprec/xprec/internal/format/modeltext"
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

func rangeColumn(row int) string { return rangePrefix + strconv.Itoa(row+1) }

// needsConstant reports whether p's file has the constant column.
func needsConstant(p *problem.Named) bool { return !p.Offset.IsZero() || p.Columns == 0 }

// needsRange reports whether row i has an auxiliary column in p's file.
func needsRange(p *problem.Named, i int) bool {
	lower, upper := p.RowLower[i], p.RowUpper[i]
	return lower.IsInf() == upper.IsInf() && !lower.Equal(upper)
}

// Written returns what other programs see in the file that [Write] makes of p.
func Written(p *problem.Named) modeltext.Written {
	names := alphabet().Spell(p)
	w := modeltext.Written{Rows: names.Rows, Columns: slices.Clip(names.Columns), Objective: names.Objective}
	if needsConstant(p) {
		w.Columns, w.RangedRows = append(w.Columns, constantColumn), append(w.RangedRows, modeltext.Constant)
	}
	for i := range p.Rows {
		if needsRange(p, i) {
			w.Columns, w.RangedRows = append(w.Columns, rangeColumn(i)), append(w.RangedRows, i)
		}
	}
	if p.Rows == 0 {
		w.Rows = []string{fillerRow}
	}
	return w
}

// foldAuxiliaries removes the auxiliaries that are still as they were written,
// so p stays the same problem even if the file was edited. It returns [modeltext.Written]'s RangedRows.
func foldAuxiliaries(p *problem.Named) (ranged []int) {
	for p.Columns > 0 && !p.IsInteger(p.Columns-1) && foldLastColumn(p) {
		p.Columns--
		ranged = append(ranged, modeltext.Constant)
		if rows, _ := p.Column(p.Columns); len(rows) > 0 {
			ranged[len(ranged)-1] = int(rows[0])
		}
		n, entries := p.Columns, p.Start[p.Columns]
		p.Start, p.Index, p.Value = p.Start[:n+1], p.Index[:entries], p.Value[:entries]
		p.ColumnNames, p.Cost, p.Lower, p.Upper = p.ColumnNames[:n], p.Cost[:n], p.Lower[:n], p.Upper[:n]
		p.Integer = p.Integer[:min(n, len(p.Integer))]
	}
	if p.Rows == 1 && p.RowNames[0] == fillerRow && len(p.Index) == 0 && p.RowLower[0].IsZero() {
		p.Rows, p.RowNames, p.RowLower, p.RowUpper = 0, nil, nil, nil
	}
	slices.Reverse(ranged)
	return ranged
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
