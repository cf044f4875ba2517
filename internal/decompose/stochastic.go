package decompose

import (
	"context"
	"math"
	"slices"

	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/decompose/dantzig"
	"github.com/xprec/xprec/internal/format/smps"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/verdict"
)

// TwoStage solves m without its extensive form, by Dantzig–Wolfe decomposition of
// the dual. That is the L-shaped method with several cuts a round: the linking rows'
// duals are the first stage's decisions, and the penalties a trust region around them.
//
// The solution keeps the first stage's rows and columns, or with everything
// those of the extensive form. A ray is always given whole.
//
//go:noinline
func TwoStage(ctx context.Context, m *smps.Model, everything bool, opts Options) (*Solution, error) {
	t := &twoStage{m, everything}
	c := newClimb(t, t.hasWideData(), opts)
	if v, name := t.crossedBounds(); v != nil {
		s := c.solution(v, m.First)
		s.CrossedBounds = name
		return s, nil
	}
	v, err := c.run(ctx)
	if err != nil {
		return nil, err
	}
	if everything || v.PrimalRay != nil || v.DualRay != nil {
		s := c.solution(v, m.First)
		s.RowNames, s.ColumnNames = m.ExtensiveNames()
		return s, nil
	}
	rows, columns := m.First.Rows, m.First.Columns
	v.Primal, v.ReducedCost = head(v.Primal, columns, v.Bits), head(v.ReducedCost, columns, v.Bits)
	v.Dual, v.Activity = head(v.Dual, rows, v.Bits), head(v.Activity, rows, v.Bits)
	return c.solution(v, m.First), nil
}

// head returns the leading entries of v in so many bits, or nil for nil.
func head(v vec.Vector, length, bits int) vec.Vector {
	if v == nil {
		return nil
	}
	ops, x := vec.For(bigfloat.Zero(bits)), make([]bigfloat.Float, length)
	vec.Load(ops, x, v)
	return vec.Wrap(ops, x)
}

// Pays reports whether decomposing m should be quicker than solving its extensive
// form. The master has a dense row for each first-stage column.
func Pays(m *smps.Model) bool {
	const leastScenarios, leastSize = 50, 50_000
	return m.Scenarios >= max(leastScenarios, m.First.Columns/2) && m.ExtensiveSize() >= leastSize || m.ExtensiveSize() > smps.MaxExtensiveSize
}

// twoStage is the decomposition of a stochastic program. With everything, a
// report has the activities and reduced costs of all scenarios.
type twoStage struct {
	*smps.Model
	everything bool
}

func (t *twoStage) attempt(ctx context.Context, rung ladder.Rung, opts dantzig.Options) (finding, error) {
	opts.Negated = !t.First.Maximize
	r := ladder.Dispatch(rung, job[*smps.Model]{ctx, t.Model, opts}, lShaped, lShaped, lShaped, lShaped)
	return r.finding, r.err
}

func (t *twoStage) pattern() pattern               { return pattern{t.Join([]int{0}), t.First.Rows, t.First.Columns} }
func (t *twoStage) in(units problem.Units) subject { return &twoStage{Model: t.In(units)} }
func (t *twoStage) size() int                      { return int(min(t.ExtensiveSize(), math.MaxInt)) }
func (t *twoStage) known() bool                    { return true }

func (t *twoStage) whole(bytes int64) *problem.Problem {
	if _, needed := t.ExtensiveBytes(); needed > bytes || t.ExtensiveSize() > smps.MaxExtensiveSize {
		return nil
	}
	return t.Join(consecutive(0, t.Scenarios))
}

// hasWideData is verdict.HasWideData for the extensive form. Its costs are products with the
// probabilities, so the least likely scenario has a say, with every value that a cost may take.
func (t *twoStage) hasWideData() bool {
	rare := t.LeastProbability()
	costs := slices.Concat(t.Second.Cost, t.Values)
	for _, cost := range costs {
		if !cost.IsInf() {
			costs = append(costs, rare.Mul(cost))
		}
	}
	return verdict.HasWideData(t.Join([]int{0})) || verdict.HasWideData(&problem.Problem{Cost: costs})
}

// crossedBounds returns the verdict on an extensive form with a column whose bounds
// cross, and its name; or nil. MPS cannot make a row's.
func (t *twoStage) crossedBounds() (v *verdict.Verdict, name string) {
	if v, j := verdict.Crossed(&t.First.Problem); v != nil {
		return v, t.First.ColumnNames[j]
	}
	scenarios, r := 1, t.NewRealization()
	if slices.ContainsFunc(t.Random, func(p smps.Place) bool { return p.Field == smps.Lower || p.Field == smps.Upper }) {
		scenarios = t.Scenarios
	}
	for s := range scenarios {
		r.Set(s)
		if v, j := verdict.Crossed(&r.Problem); v != nil {
			return v, t.Second.ColumnNames[j] + t.Suffix(s)
		}
	}
	return nil, ""
}

// span returns the range of a scenario's entries in a vector of the extensive
// form whose first stage has so many, and each scenario so many.
func span[T any](vector []T, first, each, scenario int) []T {
	return vector[first+scenario*each:][:each]
}
