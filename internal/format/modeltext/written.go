package modeltext

import "github.com/xprec/xprec/internal/model/problem"

// Written is a model as other programs see it in its file: under its aliases, and
// with the auxiliaries that xprec folds away. A file that they read must fit it.
type Written struct {
	// Rows has "" for a row without a label. The model's rows and columns come first.
	Rows, Columns []string
	Objective     string
	// RangedRows has, for each auxiliary column, the row whose activity it equals,
	// or [Constant].
	RangedRows []int
}

// Constant stands in [Written.RangedRows] for the column that is fixed at 1.
const Constant = -1

// Options says how to read an MPS or an LP file.
type Options struct {
	Infinity Infinity
	// Written, if not nil, is set to the file's own names.
	Written *Written
}

// WrittenAsIs returns the Written of a file that has p's own names, and no auxiliaries.
func WrittenAsIs(p *problem.Named) Written {
	return Written{Rows: p.RowNames, Columns: p.ColumnNames, Objective: p.ObjectiveName}
}
