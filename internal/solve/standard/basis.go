package standard

import (
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/model/num"
)

// Basis returns the source's basis, of columns and then rows, given which of these
// are basic: the upper bounds' slacks, the columns, and the rows' artificial variables.
func (l *Layout) Basis(slacks, columns, rows []bool) []simplex.Status {
	basis := make([]simplex.Status, l.source.Columns+l.source.Rows)
	for j, v := range l.variables {
		place := int(v.index)
		if v.slack {
			place += l.source.Columns
		}
		switch atFarBound := j < len(slacks) && !slacks[j]; {
		case columns[j] && !atFarBound:
			basis[place] = simplex.Basic
		case j >= l.signed:
			basis[place] = simplex.Between
		case v.flipped != atFarBound:
			basis[place] = simplex.AtUpper
		}
	}
	for i, basic := range rows {
		if basic {
			basis[l.source.Columns+i] = simplex.Basic
		}
	}
	return basis
}

// TableauShape returns the most rows and columns of a tableau in which upper bounds are equations.
func (l *Layout) TableauShape() (rows, columns int) {
	for _, v := range l.variables {
		if !v.slack {
			columns++
		}
	}
	return l.Pattern.Rows + len(l.width), columns
}

// LongestNumber returns the most bits in any entry, cost or right-hand side.
func (l *Layout) LongestNumber() (bits int) {
	for _, numbers := range [][]num.Number{l.source.Value, l.source.Cost, l.rhs} {
		for _, x := range numbers {
			bits = max(bits, x.Bits())
		}
	}
	return bits
}
