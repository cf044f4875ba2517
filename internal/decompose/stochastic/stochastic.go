// Package stochastic solves two-stage stochastic programs without their
// extensive form, by Dantzig–Wolfe decomposition of the dual. That is the
// L-shaped method with several cuts a round: the linking rows' duals are the
// first stage's decisions, and the penalties a trust region around them.
package stochastic

import (
	"context"
	"slices"

	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/decompose"
	"github.com/xprec/xprec/internal/decompose/dantzig"
	"github.com/xprec/xprec/internal/format/smps"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/precision"
	"github.com/xprec/xprec/lp"
)

// Solve solves m, and checks the answer as a solution of m's extensive form.
// The solution keeps the first stage's rows and columns, or with everything
// those of the extensive form. A ray is always given whole.
func Solve(ctx context.Context, m *smps.Model, everything bool, opts decompose.Options) (*lp.Solution[bigfloat.Float], error) {
	solution, err := decompose.Solve(ctx, &method{m, everything}, opts)
	if err != nil {
		return nil, err
	}
	solution.RowNames, solution.ColumnNames = m.First.RowNames, m.First.ColumnNames
	if everything || solution.PrimalRay != nil || solution.DualRay != nil {
		solution.RowNames, solution.ColumnNames = m.ExtensiveNames()
	}
	return solution, nil
}

// Pays reports whether decomposing m should be quicker than solving its extensive
// form. The master has a dense row for each first-stage column.
func Pays(m *smps.Model) bool {
	const leastScenarios, leastSize = 50, 50_000
	return m.Scenarios >= max(leastScenarios, m.First.Columns/2) && m.ExtensiveSize() >= leastSize || m.ExtensiveSize() > smps.MaxExtensiveSize
}

type method struct {
	*smps.Model
	everything bool
}

func (m *method) Attempt(ctx context.Context, p precision.Precision, opts dantzig.Options) (*decompose.Answer, error) {
	if name, ok := m.crossedBounds(); ok {
		return &decompose.Answer{Status: lp.Infeasible, CrossedBounds: name}, nil
	}
	opts.Negated = !m.First.Maximize
	job := decompose.Job[*smps.Model]{Context: ctx, Method: m.Model, Options: opts}
	return precision.Dispatch(p, job, attemptIn, attemptIn, attemptIn, attemptIn)
}

func (m *method) Pattern() decompose.Pattern {
	return decompose.Pattern{Problem: m.Join([]int{0}), Rows: m.First.Rows, Columns: m.First.Columns}
}

func (m *method) In(units problem.Units) decompose.Method { return &method{Model: m.Model.In(units)} }

// crossedBounds names a column of the extensive form whose bounds cross. MPS cannot make a row's.
func (m *method) crossedBounds() (name string, ok bool) {
	if j := m.First.Crossed(); j >= 0 {
		return m.First.ColumnNames[j], true
	}
	scenarios, r := 1, m.NewRealization()
	if slices.ContainsFunc(m.Random, func(p smps.Place) bool { return p.Field == smps.Lower || p.Field == smps.Upper }) {
		scenarios = m.Scenarios
	}
	for s := range scenarios {
		r.Set(s)
		if j := r.Crossed(); j >= 0 {
			return m.Second.ColumnNames[j] + m.Suffix(s), true
		}
	}
	return "", false
}

// span returns the range of a scenario's entries in a vector of the extensive
// form whose first stage has so many, and each scenario so many.
func span[T any](vector []T, first, each, scenario int) []T {
	return vector[first+scenario*each:][:each]
}
