package claim

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/xprec/xprec/internal/format/cplexlp"
	"github.com/xprec/xprec/internal/format/mps"
	"github.com/xprec/xprec/internal/model/problem"
)

// In place of an index, a name may stand for these.
const (
	skipped   = -1 // the objective, which some solvers list among the rows, or an auxiliary of an LP file
	ambiguous = -2
)

// names finds a model's rows or its columns.
type names struct {
	kind  string
	list  []string
	index map[string]int
}

// modelNames returns the model's names, and those that solvers see in the files that xprec writes of it.
func modelNames(model *problem.Named) (columns, rows *names) {
	inLP, inMPS := cplexlp.Written(model), mps.Written(model)
	columns, rows = newNames("column", model.ColumnNames, inLP.Columns, inMPS.Columns), newNames("row", model.RowNames, inLP.Rows, inMPS.Rows)
	for _, objective := range []string{model.ObjectiveName, inLP.Objective, inMPS.Objective} {
		if objective != "" && !rows.has(objective) {
			rows.index[objective] = skipped
		}
	}
	return columns, rows
}

// newNames also knows a name by its place in each of spellings, and one with blanks
// by what solvers make of it: some drop the blanks, and some replace them with underscores.
func newNames(kind string, list []string, spellings ...[]string) *names {
	index := make(map[string]int, len(list))
	addAlias := func(alias string, k int) {
		if other, taken := index[alias]; taken && other != k {
			k = ambiguous
		}
		index[alias] = k
	}
	for k, name := range list {
		if strings.Contains(name, " ") {
			addAlias(strings.ReplaceAll(name, " ", ""), k)
			addAlias(strings.ReplaceAll(name, " ", "_"), k)
		}
	}
	for _, spelling := range spellings {
		for k, alias := range spelling {
			if k >= len(list) {
				addAlias(alias, skipped)
			} else if alias != list[k] {
				addAlias(alias, k)
			}
		}
	}
	for k, name := range list {
		index[name] = k
	}
	return &names{kind, list, index}
}

func (n *names) has(name string) bool {
	_, ok := n.lookUp(name)
	return ok
}

func (n *names) lookUp(name string) (k int, ok bool) {
	if k, ok = n.index[name]; ok || n.kind != "row" {
		return k, ok
	}
	return n.findUnlabelled(name)
}

func (n *names) find(name string) (int, error) {
	k, ok := n.lookUp(name)
	switch {
	case !ok:
		return 0, fmt.Errorf("the model has no %s named %s", n.kind, quote(name))
	case k == ambiguous:
		return 0, fmt.Errorf("%s could be any of several %ss whose names a file cannot spell", quote(name), n.kind)
	}
	return k, nil
}

// findUnlabelled finds a row that has no label in an LP file, by the name that a solver makes of its place.
func (n *names) findUnlabelled(name string) (row int, ok bool) {
	prefix := strings.TrimRight(name, "0123456789")
	row, err := strconv.Atoi(name[len(prefix):])
	switch prefix {
	case "HiGHS_R", "cons", "R": // HiGHS, Clp and Gurobi count from 0
	case "C": // SoPlex counts from 1
		row--
	default:
		return 0, false
	}
	return row, err == nil && n.isUnlabelled(row)
}

func (n *names) isUnlabelled(row int) bool {
	return 0 <= row && row < len(n.list) && cplexlp.IsDefaultName(n.list[row], row)
}
