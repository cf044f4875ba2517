package modeltext

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"

	"github.com/xprec/xprec/internal/model/problem"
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

// Notes collects a file's notes. The zero value is empty.
type Notes struct {
	trueNames map[string]map[string]string // by kind, then by alias
}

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
		n.trueNames = map[string]map[string]string{model: {}, objective: {}, row: {}, column: {}}
	}
	if ofKind, known := n.trueNames[string(kind)]; known {
		ofKind[string(name)] = trueName
	}
}

// Restore replaces the aliases in p with the true names.
func (n *Notes) Restore(p *problem.Named) error {
	if name, ok := n.trueNames[model][""]; ok {
		p.Name = name
	}
	if name, ok := n.trueNames[objective][p.ObjectiveName]; ok {
		p.ObjectiveName = name
	}
	if err := n.restoreAll(row, &p.RowNames); err != nil {
		return err
	}
	return n.restoreAll(column, &p.ColumnNames)
}

// restoreAll changes a copy of the list, which a [Written] may share.
func (n *Notes) restoreAll(kind string, list *[]string) error {
	if len(n.trueNames[kind]) == 0 {
		return nil
	}
	names := slices.Clone(*list)
	*list = names
	seen := make(map[string]bool, len(names))
	for k, name := range names {
		if trueName := n.trueNames[kind][name]; trueName != "" {
			names[k] = trueName
		}
		if seen[names[k]] {
			return fmt.Errorf("an %q comment gives two %ss the name %q", "xprec:", kind, names[k])
		}
		seen[names[k]] = true
	}
	return nil
}
