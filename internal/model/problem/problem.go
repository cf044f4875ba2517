// Package problem holds a linear program's exact data, for the packages of
// this module. Users see it through lp.Model.
package problem

import (
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/sparse"
)

// Problem is to optimize Cost·x + Offset subject to RowLower ≤ Ax ≤ RowUpper
// and Lower ≤ x ≤ Upper. An absent lower side is −∞ and an absent upper side
// +∞; all other numbers are finite, and A stores no zeros. A Problem is
// read-only once built.
type Problem struct {
	Maximize bool
	Offset   num.Number
	sparse.Matrix[num.Number]
	Cost, Lower, Upper []num.Number
	RowLower, RowUpper []num.Number
}

// Named is a [Problem] with a distinct name for each row and for each column.
type Named struct {
	Problem
	Name, ObjectiveName   string
	RowNames, ColumnNames []string
	// Integer marks the columns that are declared to be integers, and is nil if
	// there are none. The Problem alone is the relaxation.
	Integer []bool
}

// IsInteger reports whether column j is declared to be an integer.
func (p *Named) IsInteger(j int) bool { return j < len(p.Integer) && p.Integer[j] }

// Integers returns the number of integer columns.
func (p *Named) Integers() (count int) {
	for _, isInteger := range p.Integer {
		if isInteger {
			count++
		}
	}
	return count
}

// SetInteger sets Integer, once the columns are complete.
func (p *Named) SetInteger(isInteger func(j int) bool) {
	p.Integer = nil
	for j := range p.Columns {
		if !isInteger(j) {
			continue
		}
		if p.Integer == nil {
			p.Integer = make([]bool, p.Columns)
		}
		p.Integer[j] = true
	}
}

// Crossed returns the first column whose bounds cross, or else the first such
// row counted on from the columns, or else −1.
func (p *Problem) Crossed() int {
	for j, lower := range p.Lower {
		if lower.Cmp(p.Upper[j]) > 0 {
			return j
		}
	}
	for i, lower := range p.RowLower {
		if lower.Cmp(p.RowUpper[i]) > 0 {
			return p.Columns + i
		}
	}
	return -1
}

// BoundsAt returns the bounds of a column, or of a row counted on from the columns.
func (p *Problem) BoundsAt(k int) (lower, upper num.Number) {
	if i := k - p.Columns; i >= 0 {
		return p.RowLower[i], p.RowUpper[i]
	}
	return p.Lower[k], p.Upper[k]
}

// NameAt returns the name of a column, or of a row counted on from the columns.
func (p *Named) NameAt(k int) string {
	if k < p.Columns {
		return p.ColumnNames[k]
	}
	return p.RowNames[k-p.Columns]
}
