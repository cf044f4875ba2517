package modeltext

import (
	"bytes"
	"fmt"
	"strconv"

	"github.com/xprec/xprec/internal/problem"
)

// A note is a comment that gives the true name behind an alias:
//
//	xprec: column DEDO3_11 is "DEDO3 11"
//
// Other programs see only the alias. The objective and the model have notes too.
const notePrefix = "xprec: "

// The kinds of thing that have a name.
const (
	model     = "model"
	objective = "objective"
	row       = "row"
	column    = "column"
)

type alias struct{ kind, name string }

// Notes collects a file's notes. The zero value is empty.
type Notes struct{ trueNames map[alias]string }

// Read keeps comment, which comes without its mark, if it is a note.
func (n *Notes) Read(comment []byte) {
	text, ok := bytes.CutPrefix(bytes.TrimSpace(comment), []byte(notePrefix))
	if !ok {
		return
	}
	subject, quoted, _ := bytes.Cut(text, []byte(" is "))
	kind, name, _ := bytes.Cut(subject, []byte(" "))
	trueName, err := strconv.Unquote(string(quoted))
	if err != nil {
		return
	}
	if n.trueNames == nil {
		n.trueNames = make(map[alias]string)
	}
	n.trueNames[alias{string(kind), string(name)}] = trueName
}

// Restore replaces the aliases in p with the true names.
func (n *Notes) Restore(p *problem.Named) error {
	if n.trueNames == nil {
		return nil
	}
	if name, ok := n.trueNames[alias{kind: model}]; ok {
		p.Name = name
	}
	if name, ok := n.trueNames[alias{objective, p.ObjectiveName}]; ok {
		p.ObjectiveName = name
	}
	if err := n.restoreAll(row, p.RowNames); err != nil {
		return err
	}
	return n.restoreAll(column, p.ColumnNames)
}

func (n *Notes) restoreAll(kind string, names []string) error {
	seen := make(map[string]bool, len(names))
	for k, name := range names {
		if trueName := n.trueNames[alias{kind, name}]; trueName != "" {
			names[k] = trueName
		}
		if seen[names[k]] {
			return fmt.Errorf("an %q comment gives two %ss the name %q", "xprec:", kind, names[k])
		}
		seen[names[k]] = true
	}
	return nil
}
