package claim

import (
	"fmt"
	"strings"
)

// In place of an index, a name may stand for these.
const (
	objectiveRow = -1 // some solvers list the objective among the rows
	ambiguous    = -2
)

// names finds a model's rows or its columns.
type names struct {
	kind  string
	list  []string
	index map[string]int
}

// newNames also knows a name with blanks by what solvers make of it: some drop
// the blanks, and some replace them with underscores.
func newNames(kind string, list []string) *names {
	index := make(map[string]int, len(list))
	for k, name := range list {
		if !strings.Contains(name, " ") {
			continue
		}
		for _, filler := range []string{"", "_"} {
			alias := strings.ReplaceAll(name, " ", filler)
			if _, taken := index[alias]; taken {
				index[alias] = ambiguous
			} else {
				index[alias] = k
			}
		}
	}
	for k, name := range list {
		index[name] = k
	}
	return &names{kind, list, index}
}

func (n *names) has(name string) bool {
	_, ok := n.index[name]
	return ok
}

func (n *names) find(name string) (int, error) {
	switch k, ok := n.index[name]; {
	case !ok:
		return 0, fmt.Errorf("the model has no %s named %s", n.kind, quote(name))
	case k == ambiguous:
		return 0, fmt.Errorf("%s could be any of several %ss with blanks in their names", quote(name), n.kind)
	default:
		return k, nil
	}
}
