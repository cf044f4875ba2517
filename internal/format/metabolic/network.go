// Package metabolic reads the linear program of flux balance analysis from a
// metabolic model, in SBML or in COBRApy's JSON. Each reaction is a column, and
// each species a row that balances what is made and what is used.
package metabolic

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/xprec/xprec/internal/format/formula"
	"github.com/xprec/xprec/internal/format/modeltext"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/sparse"
)

// maxMiB limits a file, after decompression. The models of a whole human body take a few hundred.
const maxMiB = 1 << 10

const warnNoObjective = "the model has no objective, so any feasible flux is optimal"

// network is a model while it is read.
type network struct {
	problem.Named
	rows, columns map[string]int
	entries       []sparse.Triplet[num.Number]
	// fractions adds up each place's fractions, to refuse a denominator that grows with every term.
	fractions map[[2]int]num.Number
	warnings  textfile.Warnings
}

func newNetwork() *network {
	n := &network{rows: map[string]int{}, columns: map[string]int{}, fractions: map[[2]int]num.Number{}}
	n.Maximize, n.ObjectiveName = true, "objective"
	return n
}

func quote(name string) string { return textfile.Quote([]byte(name)) }

// register gives id the next number in index.
func register(index map[string]int, id string) (int, error) {
	if _, taken := index[id]; taken {
		return 0, fmt.Errorf("the id %s is used twice", quote(id))
	}
	if id == "" {
		return 0, errors.New("the id is missing")
	}
	index[id] = len(index)
	return index[id], nil
}

// addRow adds an equation with a side of 0.
func (n *network) addRow(id string) (int, error) {
	n.RowNames = append(n.RowNames, id)
	n.RowLower, n.RowUpper = append(n.RowLower, num.Number{}), append(n.RowUpper, num.Number{})
	return register(n.rows, id)
}

// addColumn adds a free column without a cost.
func (n *network) addColumn(id string) (int, error) {
	n.ColumnNames, n.Cost = append(n.ColumnNames, id), append(n.Cost, num.Number{})
	n.Lower, n.Upper = append(n.Lower, num.Inf(-1)), append(n.Upper, num.Inf(1))
	return register(n.columns, id)
}

// addEntry adds value to what the row has in the column.
func (n *network) addEntry(row, column int, value num.Number) error {
	n.entries = append(n.entries, sparse.Triplet[num.Number]{Row: row, Column: column, Value: value})
	if value.IsDecimal() {
		return nil
	}
	place := [2]int{row, column}
	n.fractions[place] = n.fractions[place].Add(value)
	return formula.Check(n.fractions[place])
}

// The sides of a bound, as the sign of the infinity that lifts it.
const lowerSide, upperSide = -1, +1

func checkBound(x num.Number, side int) error {
	if x == num.Inf(-side) {
		return errors.New("a lower bound cannot be +∞, nor an upper bound −∞")
	}
	return nil
}

// tighten adds a bound to those that the column has.
func (n *network) tighten(column, side int, x num.Number) error {
	bound := &n.Lower[column]
	if side == upperSide {
		bound = &n.Upper[column]
	}
	if bound.Cmp(x) == side {
		*bound = x
	}
	return checkBound(x, side)
}

// parseNumber reads a decimal or an infinity.
func parseNumber(text string) (num.Number, error) {
	text = strings.TrimSpace(text)
	x, err := num.Parse([]byte(text))
	if err == nil && strings.Contains(text, "/") {
		err = num.ErrSyntax
	}
	if err != nil {
		return x, modeltext.NumberError([]byte(text), err)
	}
	return x, nil
}

// finite refuses an infinite result of reading a number.
func finite(x num.Number, err error) (num.Number, error) {
	if err == nil && x.IsInf() {
		err = errors.New("the number must be finite here")
	}
	return x, err
}

func (n *network) finish(file string) (*problem.Named, []string, error) {
	rows, columns := len(n.RowNames), len(n.ColumnNames)
	matrix, err := sparse.Assemble(rows, columns, n.entries)
	if err != nil {
		return nil, nil, &textfile.Error{File: file, Err: err}
	}
	n.Matrix = *matrix
	modeltext.Tidy(&n.Matrix)
	if cmp.Or(n.Cost...).IsZero() {
		n.warnings.AddAt(file, 0, warnNoObjective, nil)
	}
	named := n.Named
	return &named, n.warnings.List, nil
}
