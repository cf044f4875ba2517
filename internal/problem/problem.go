// Package problem holds a linear program's exact data, for the packages of
// this module. Users see it through lp.Model.
package problem

import (
	"github.com/xprec/xprec/internal/num"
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
}
