package smps

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/xprec/xprec/internal/format/modeltext"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
)

// MaxExtensiveSize is the largest [Model.ExtensiveSize] that [Model.Extensive] builds.
const MaxExtensiveSize = 200_000_000

// ExtensiveSize bounds the extensive form's rows, columns and entries together.
func (m *Model) ExtensiveSize() int64 {
	first := m.First.Rows + m.First.Columns + len(m.First.Index)
	second := m.Second.Rows + m.Second.Columns - m.First.Columns + len(m.Second.Index)
	return int64(first) + int64(m.Scenarios)*int64(second)
}

// ExtensiveBytes estimates the memory to hold the extensive form, and to solve it.
func (m *Model) ExtensiveBytes() (hold, solve int64) {
	entries := int64(len(m.First.Index)) + int64(m.Scenarios)*int64(len(m.Second.Index))
	lines := m.ExtensiveSize() - entries // rows and columns
	// Fitted to peak resident sizes. Whole solves to 8 digits, of four problems with up
	// to 1.7 million rows, columns and entries, took from 0.7 to 1.2 times this.
	return 105*lines + 28*entries, 650*lines + 400*entries
}

// Extensive returns the model as one linear program. Its rows and its columns
// are the first stage's, and then the second stage's for each scenario in turn.
func (m *Model) Extensive() (*problem.Named, error) {
	size := m.ExtensiveSize()
	if size > MaxExtensiveSize {
		return nil, fmt.Errorf("the extensive form of %d scenarios has %d rows, columns and entries, above the limit of %d",
			m.Scenarios, size, MaxExtensiveSize)
	}
	all := make([]int, m.Scenarios)
	for s := range all {
		all[s] = s
	}
	named := *m.First
	named.Problem = *m.Join(all)
	named.RowNames, named.ColumnNames = m.ExtensiveNames()
	shared, own := m.First.Columns, m.Second.Columns-m.First.Columns
	named.SetInteger(func(j int) bool {
		if j < shared {
			return m.First.IsInteger(j)
		}
		return m.Second.IsInteger(shared + (j-shared)%own)
	})
	return &named, nil
}

// Integers returns the number of the extensive form's integer columns.
func (m *Model) Integers() int {
	first := m.First.Integers()
	return first + m.Scenarios*(m.Second.Integers()-first)
}

// Join returns the part of the extensive form that has the given scenarios.
func (m *Model) Join(scenarios []int) *problem.Problem {
	e := m.First.Problem
	e.Rows += len(scenarios) * m.Second.Rows
	e.Columns += len(scenarios) * (m.Second.Columns - m.First.Columns)
	entries := len(e.Index) + len(scenarios)*len(m.Second.Index)
	e.Index, e.Value = make([]int32, entries), make([]num.Number, entries)
	e.Cost, e.Lower, e.Upper = widened(e.Cost, e.Columns), widened(e.Lower, e.Columns), widened(e.Upper, e.Columns)
	e.RowLower, e.RowUpper = widened(e.RowLower, e.Rows), widened(e.RowUpper, e.Rows)

	e.Start = m.extensiveStarts(len(scenarios))
	next := slices.Clone(e.Start)
	place := func(column int, from *problem.Problem, j, firstRow int) {
		for p := from.Start[j]; p < from.Start[j+1]; p++ {
			e.Index[next[column]], e.Value[next[column]] = int32(firstRow)+from.Index[p], from.Value[p]
			next[column]++
		}
	}
	shared := m.First.Columns
	for j := range shared {
		place(j, &m.First.Problem, j, 0)
	}
	r := m.NewRealization()
	for _, scenario := range scenarios {
		r.Set(scenario)
		probability := m.Probability(scenario)
		for j := range shared {
			place(j, &r.Problem, j, len(e.RowLower))
		}
		for j := shared; j < r.Columns; j++ {
			place(len(e.Cost), &r.Problem, j, len(e.RowLower))
			e.Cost = append(e.Cost, probability.Mul(r.Cost[j]))
		}
		e.Lower, e.Upper = append(e.Lower, r.Lower[shared:]...), append(e.Upper, r.Upper[shared:]...)
		e.RowLower, e.RowUpper = append(e.RowLower, r.RowLower...), append(e.RowUpper, r.RowUpper...)
	}
	modeltext.Tidy(&e.Matrix)
	return &e
}

// widened returns a copy of x with room for size entries.
func widened[E any](x []E, size int) []E { return append(make([]E, 0, size), x...) }

// extensiveStarts returns the extensive form's column starts, with zeros stored.
func (m *Model) extensiveStarts(scenarios int) []int32 {
	first, second := m.First.Start, m.Second.Start
	start := []int32{0}
	add := func(entries int32) { start = append(start, start[len(start)-1]+entries) }
	for j := range m.First.Columns {
		add(first[j+1] - first[j] + int32(scenarios)*(second[j+1]-second[j]))
	}
	for range scenarios {
		for j := m.First.Columns; j < m.Second.Columns; j++ {
			add(second[j+1] - second[j])
		}
	}
	return start
}

// scenarioMark returns the shortest run of @ that no name of the first stage contains.
func scenarioMark(first *problem.Named) string {
	mark := "@"
	for _, name := range slices.Concat(first.RowNames, first.ColumnNames, []string{first.ObjectiveName}) {
		for strings.Contains(name, mark) {
			mark += "@"
		}
	}
	return mark
}

// Suffix returns what the extensive form adds to a scenario's names: Y in the third is Y@3.
func (m *Model) Suffix(scenario int) string { return m.mark + strconv.Itoa(scenario+1) }

// ExtensiveNames returns the extensive form's names. The first stage keeps its own.
func (m *Model) ExtensiveNames() (rows, columns []string) {
	repeat := func(first, second []string) []string {
		names := widened(first, len(first)+m.Scenarios*len(second))
		for scenario := range m.Scenarios {
			suffix := m.Suffix(scenario)
			for _, name := range second {
				names = append(names, name+suffix)
			}
		}
		return names
	}
	return repeat(m.First.RowNames, m.Second.RowNames), repeat(m.First.ColumnNames, m.Second.ColumnNames[m.First.Columns:])
}
