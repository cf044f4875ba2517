package nl

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/xprec/xprec/internal/format/nametable"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/problem"
)

// names holds the lists in STUB.row and STUB.col. What they do not name gets AMPL's generic name.
type names struct {
	model                     string
	rows, objectives, columns []string
	warnings                  []string
}

// readNames reads the lists beside path. One that does not fit the model is left
// over from another, or damaged, and costs only a warning.
func readNames(path string, h *Header) (n names) {
	if textfile.Extension(path) != ".nl" {
		return n
	}
	stub := strings.TrimSuffix(path, filepath.Ext(path))
	if !strings.EqualFold(filepath.Ext(path), ".nl") { // compressed
		stub = strings.TrimSuffix(stub, filepath.Ext(stub))
	}
	n.model = filepath.Base(stub)
	n.columns = n.readList(stub+".col", h.Columns, h.defined)
	n.rows = n.readList(stub+".row", h.Rows, h.objectives)
	if len(n.rows) > h.Rows {
		n.objectives = n.rows[h.Rows:]
	}
	return n
}

// readList returns the names at path if there are as many as needed, or at most optional more.
func (n *names) readList(path string, needed, optional int) []string {
	list, err := readLines(path)
	if extra := len(list) - needed; err == nil && (extra < 0 || extra > optional) {
		err = &textfile.Error{File: path, Err: fmt.Errorf("it has %d names, and the model needs %d", len(list), needed)}
	}
	if err == nil {
		return list
	}
	if !errors.Is(err, fs.ErrNotExist) {
		first, _, _ := strings.Cut(err.Error(), "\n")
		n.warnings = append(n.warnings, first+"; the file is ignored")
	}
	return nil
}

func readLines(path string) ([]string, error) {
	s, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	var table nametable.Table
	for s.Scan() {
		name := bytes.TrimSpace(s.Line())
		if len(name) == 0 {
			continue
		}
		if _, added := table.Add(name); !added {
			return nil, s.Errorf("the name %s comes twice", textfile.Quote(name))
		}
	}
	return table.Names, s.Err()
}

func (n *names) row(i int) string       { return nameIn(n.rows, "_scon", i) }
func (n *names) column(j int) string    { return nameIn(n.columns, "_svar", j) }
func (n *names) objective(k int) string { return nameIn(n.objectives, "_sobj", k) }

func nameIn(list []string, generic string, k int) string {
	if k < len(list) {
		return list[k]
	}
	return generic + "[" + strconv.Itoa(k+1) + "]"
}

// give names everything in p.
func (n *names) give(p *problem.Named) {
	p.Name, p.ObjectiveName = n.model, n.objective(0)
	p.RowNames, p.ColumnNames = make([]string, p.Rows), make([]string, p.Columns)
	for i := range p.RowNames {
		p.RowNames[i] = n.row(i)
	}
	for j := range p.ColumnNames {
		p.ColumnNames[j] = n.column(j)
	}
}
