package smps

import (
	"bytes"

	"github.com/xprec/xprec/internal/format"
	"github.com/xprec/xprec/internal/format/modeltext"
	"github.com/xprec/xprec/internal/format/mps"
	"github.com/xprec/xprec/internal/format/textfile"
)

// core is the core file, with its names indexed.
type core struct {
	*mps.File
	rows, columns map[string]int
	infinity      modeltext.Infinity
}

func readCore(path string, infinity modeltext.Infinity) (*core, error) {
	s, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	file, err := format.ReadText(s, format.Options{Infinity: infinity})
	if err != nil {
		return nil, err
	}
	return &core{file, indexNames(file.RowNames), indexNames(file.ColumnNames), infinity}, nil
}

func indexNames(names []string) map[string]int {
	index := make(map[string]int, len(names))
	for k, name := range names {
		index[name] = k
	}
	return index
}

func (c *core) isColumn(name []byte) bool {
	_, ok := c.columns[string(name)]
	return ok
}

// isRow reports whether name is a row's or the objective's.
func (c *core) isRow(name []byte) bool {
	_, ok := c.rows[string(name)]
	return ok || string(name) == c.ObjectiveName
}

// isRightHandSide reports whether name, which is no column's, stands for the right-hand
// side. If the core gives that no name, only the usual ones do: any other may be a misspelt column.
func (c *core) isRightHandSide(name []byte) bool {
	isUsual := bytes.HasPrefix(bytes.ToLower(name), []byte("rhs")) || textfile.IsWord(name, "right")
	return string(name) == c.RHSName || textfile.IsWord(name, "rhs") || c.RHSName == "" && isUsual
}

// isEntry reports whether a line starts with a column and a row. Such a line
// is data even if the column is named like a keyword.
func (c *core) isEntry(fields [][]byte) bool {
	return len(fields) > 1 && c.isColumn(fields[0]) && c.isRow(fields[1])
}
