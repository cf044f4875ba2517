package mps

import (
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/xprec/xprec/internal/format/modeltext"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/lp"
)

var errBasisSize = errors.New("the basis does not have one basic entry for each row")

// WriteBasisFor is [WriteBasis] for programs that read file, of which p is the model.
// A row without a label has the name that SoPlex gives it. The zero file stands for p itself.
func WriteBasisFor(out io.Writer, p *problem.Named, file modeltext.Written, b *lp.Basis) error {
	if len(file.Columns) != p.Columns+len(file.RangedRows) || len(file.Rows) < p.Rows {
		return WriteBasis(out, p, b)
	}
	names := &problem.Named{Name: p.Name, RowNames: slices.Clone(file.Rows), ColumnNames: file.Columns}
	for i, label := range file.Rows {
		if label == "" {
			names.RowNames[i] = "C" + strconv.Itoa(i+1)
		}
	}
	wider := &lp.Basis{Columns: slices.Clone(b.Columns), Rows: slices.Clone(b.Rows)}
	for _, i := range file.RangedRows {
		status := lp.AtLower
		if i != modeltext.Constant {
			status, wider.Rows[i] = b.Rows[i], lp.AtLower // the row is an equation there, and the column its slack
		}
		wider.Columns = append(wider.Columns, status)
	}
	return WriteBasis(out, names, wider)
}

// WriteBasis writes b in the MPS basis format. Each basic column is paired with a
// row that is not, whose activity is at its upper (XU) or lower (XL) side; UL
// marks a column at its upper bound; and all else is as in the slack basis.
func WriteBasis(out io.Writer, p *problem.Named, b *lp.Basis) error {
	var tight []int
	for i, status := range b.Rows {
		if status != lp.Basic {
			tight = append(tight, i)
		}
	}
	names := alphabet().Spell(p)
	rows, columns, format := p.RowNames, p.ColumnNames, ""
	if slices.ContainsFunc(rows, exceedsField) || slices.ContainsFunc(columns, exceedsField) {
		rows, columns, format = names.Rows, names.Columns, " FREE"
	}
	text := []byte("NAME          " + names.Model + format + "\n")
	var line []byte
	for j, status := range b.Columns {
		switch {
		case status == lp.AtUpper:
			line = appendFields(line[:0], "UL", columns[j], "_dummy_") // Clp skips a line with one name
		case status != lp.Basic:
			continue
		case len(tight) == 0:
			return errBasisSize
		case b.Rows[tight[0]] == lp.AtUpper:
			line, tight = appendFields(line[:0], "XU", columns[j], rows[tight[0]]), tight[1:]
		default:
			line, tight = appendFields(line[:0], "XL", columns[j], rows[tight[0]]), tight[1:]
		}
		text = append(append(text, line...), '\n')
	}
	if len(tight) > 0 {
		return errBasisSize
	}
	_, err := out.Write(append(text, "ENDATA\n"...))
	return err
}

// exceedsField reports whether fixed MPS, where names may hold blanks, cannot hold name.
func exceedsField(name string) bool {
	const width = 8
	return len(name) > width || strings.ContainsFunc(name, func(r rune) bool { return r < ' ' })
}
