package smps

import (
	"slices"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/sparse"
)

// split divides the core into its stages, and locates the random numbers in the second.
func split(c *core, s *stages, r *stochReader) *Model {
	firstRows, secondRows := partition(s.secondRow)
	firstColumns, secondColumns := partition(s.secondColumn)
	allColumns := slices.Concat(firstColumns, secondColumns)
	m := &Model{First: c.part(firstRows, firstColumns), Second: c.part(secondRows, allColumns),
		variables: r.variables}
	m.First.Offset, m.mark = c.Offset, scenarioMark(m.First)
	m.First.Cost = problem.Pick(expectFirstCosts(c, r), firstColumns)
	for j := range firstColumns {
		m.Second.Cost[j], m.Second.Lower[j], m.Second.Upper[j] = num.Number{}, num.Inf(-1), num.Inf(+1)
	}

	newRow, newColumn := positions(secondRows, c.Rows), positions(allColumns, c.Columns)
	elements := slices.Clone(r.elements)
	for k, e := range elements {
		switch e.field {
		case Entry:
			elements[k] = element{Entry, newRow[e.row], newColumn[e.column]}
		case RowLower, RowUpper:
			elements[k].row = newRow[e.row]
		default:
			elements[k].column = newColumn[e.column]
		}
	}
	reserveEntries(&m.Second.Matrix, elements)
	for _, e := range elements {
		place := locate(&m.Second.Matrix, e)
		m.Random = append(m.Random, place)
		m.Values = append(m.Values, Vectors(&m.Second.Problem)[place.Field][place.Index])
	}
	m.Values = append(m.Values, r.values...)
	for _, v := range m.variables {
		for _, o := range v.outcomes {
			for k := range o.changes {
				o.changes[k].value += int32(len(m.Random))
			}
		}
	}
	return m
}

// expectFirstCosts returns the core's costs with each random one of the first stage
// at its expected value. The objective is linear, so nothing else of it counts.
func expectFirstCosts(c *core, r *stochReader) []num.Number {
	cost := slices.Clone(c.Cost)
	for _, v := range r.variables {
		for _, o := range v.outcomes { // a parent comes before its children
			for j, difference := range r.firstCosts[o.parent] {
				if _, isOwn := r.firstCosts[o][j]; !isOwn {
					r.setFirstCost(o, j, difference)
				}
			}
			for j, difference := range r.firstCosts[o] {
				cost[j] = cost[j].Add(o.probability.Mul(difference))
			}
		}
	}
	return cost
}

func partition(isSecond []bool) (first, second []int) {
	for k, is := range isSecond {
		if is {
			second = append(second, k)
		} else {
			first = append(first, k)
		}
	}
	return first, second
}

// positions inverts a list of distinct indices below size.
func positions(list []int, size int) []int {
	position := make([]int, size)
	for k, index := range list {
		position[index] = k
	}
	return position
}

func (c *core) part(rows, columns []int) *problem.Named {
	part := &problem.Named{Problem: *c.Part(rows, columns), Name: c.Name, ObjectiveName: c.ObjectiveName,
		RowNames: problem.Pick(c.RowNames, rows), ColumnNames: problem.Pick(c.ColumnNames, columns)}
	part.SetInteger(func(j int) bool { return c.IsInteger(columns[j]) })
	return part
}

// reserveEntries stores a zero for each random entry that a lacks.
func reserveEntries(a *sparse.Matrix[num.Number], elements []element) {
	var entries []sparse.Triplet[num.Number]
	for j := range a.Columns {
		for p := a.Start[j]; p < a.Start[j+1]; p++ {
			entries = append(entries, sparse.Triplet[num.Number]{Row: int(a.Index[p]), Column: j, Value: a.Value[p]})
		}
	}
	for _, e := range elements {
		if e.field == Entry {
			entries = append(entries, sparse.Triplet[num.Number]{Row: e.row, Column: e.column})
		}
	}
	wider, _ := sparse.Assemble(a.Rows, a.Columns, entries) // all entries are in range
	*a = *wider
}

func locate(a *sparse.Matrix[num.Number], e element) Place {
	if e.field != Entry {
		return Place{e.field, int32(e.row + e.column)}
	}
	rows, _ := a.Column(e.column)
	p, _ := slices.BinarySearch(rows, int32(e.row))
	return Place{Entry, a.Start[e.column] + int32(p)}
}
