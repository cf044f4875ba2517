package decompose

import (
	"context"
	"slices"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/decompose/dantzig"
	"github.com/xprec/xprec/internal/format/smps"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/sparse"
)

// stage is the second stage, rounded to T. All workers share it.
type stage[T arith.Field[T]] struct {
	*smps.Model
	like T
	ops  vec.Ops[T]
	// shared counts the first stage's columns, and own the second's.
	shared, own int
	core        data[T]
	values      []T
	matrix      *simplex.Matrix[T] // the core's W
	pattern     sparse.Pattern     // of W
}

// data holds a scenario's vectors by smps.Field, and which sides are finite.
type data[T any] struct {
	vector [smps.Fields][]T
	finite [smps.Fields][]bool
}

func newStage[T arith.Field[T]](m *smps.Model, like T) *stage[T] {
	s := &stage[T]{Model: m, like: like, ops: vec.For(like), shared: m.First.Columns, own: m.Second.Columns - m.First.Columns}
	for field, vector := range smps.Vectors(&m.Second.Problem) {
		s.core.vector[field] = dantzig.Round(s.ops, vector)
		for _, x := range vector {
			s.core.finite[field] = append(s.core.finite[field], !x.IsInf())
		}
	}
	s.values = dantzig.Round(s.ops, m.Values)
	first := m.Second.Start[s.shared]
	s.pattern = sparse.Pattern{Rows: m.Second.Rows, Columns: s.own, Index: m.Second.Index[first:]}
	for _, start := range m.Second.Start[s.shared:] {
		s.pattern.Start = append(s.pattern.Start, start-first)
	}
	s.matrix = s.recourseMatrix(&s.core)
	return s
}

func (s *stage[T]) recourseMatrix(d *data[T]) *simplex.Matrix[T] {
	return simplex.NewMatrix(&sparse.Matrix[T]{Pattern: s.pattern, Value: d.vector[smps.Entry][s.Second.Start[s.shared]:]}, s.like)
}

// setting is what a run of scenarios is solved for.
type setting[T any] struct {
	x []T // the first stage's decisions
	// recession takes every finite side for 0, which makes x and the result directions.
	recession bool
}

// recourse solves the second stage of one scenario after another. It changes
// only the numbers in which they differ, so that the simplex method keeps its
// factors, and a scenario that the last basis suits costs one solve with them.
type recourse[T arith.Field[T]] struct {
	*stage[T]
	data[T]
	setting[T]
	solver *simplex.Solver[T]

	choice, next []int32
	costless     bool
	shift        []T // T·x

	// dual and usage = Tᵀ·dual belong to the last optimum; dual is nil if they are out of date.
	dual, usage []T
	last        simplex.Result
}

func (s *stage[T]) newRecourse() *recourse[T] {
	r := &recourse[T]{stage: s, solver: simplex.New(s.matrix), choice: make([]int32, len(s.Random)), next: make([]int32, len(s.Random)),
		shift: make([]T, s.Second.Rows), usage: make([]T, s.shared)}
	for field := range smps.Fields {
		r.vector[field], r.finite[field] = slices.Clone(s.core.vector[field]), slices.Clone(s.core.finite[field])
	}
	for k := range r.choice {
		r.choice[k] = int32(k)
	}
	return r
}

// restart loads a scenario and a basis so that nothing depends on what came before.
func (r *recourse[T]) restart(to setting[T], scenario int, costless bool, basis []simplex.Status) {
	r.setting = to
	r.load(scenario, costless)
	r.setCosts()
	r.setRows()
	for j := range r.own {
		r.setColumn(j)
	}
	r.solver.SetBasis(basis)
	r.dual = nil
}

// load changes to another scenario. A costless one seeks feasibility alone.
func (r *recourse[T]) load(scenario int, costless bool) {
	r.Choose(r.next, scenario)
	var newT, newW bool
	for k, value := range r.next {
		if value == r.choice[k] {
			continue
		}
		field, index := r.Random[k].Field, int(r.Random[k].Index)
		r.vector[field][index], r.finite[field][index] = r.values[value], !r.Values[value].IsInf()
		switch field {
		case smps.Entry:
			inT := index < int(r.Second.Start[r.shared])
			newT, newW, r.dual = newT || inT, newW || !inT, nil
		case smps.Cost:
			r.setCost(index - r.shared)
		case smps.Lower, smps.Upper:
			r.setColumn(index - r.shared)
		default:
			r.setRow(index)
		}
	}
	r.choice, r.next = r.next, r.choice
	if newW {
		r.solver.SetMatrix(r.recourseMatrix(&r.data))
	}
	if newT {
		r.setRows()
	}
	if costless != r.costless {
		r.costless = costless
		r.setCosts()
	}
}

// cost returns that of the second stage's column j, as minimized.
func (r *recourse[T]) cost(j int) (cost T) {
	if r.costless {
		return cost
	}
	if cost = r.vector[smps.Cost][r.shared+j]; r.Second.Maximize {
		return cost.Neg()
	}
	return cost
}

func (r *recourse[T]) setCost(j int) {
	r.solver.SetCost(j, r.cost(j))
	r.dual = nil
}

func (r *recourse[T]) setCosts() {
	for j := range r.own {
		r.setCost(j)
	}
}

// interval returns entry k of the fields lower and lower+1.
func (r *recourse[T]) interval(lower smps.Field, k int) simplex.Interval[T] {
	sides := simplex.Interval[T]{HasLower: r.finite[lower][k], HasUpper: r.finite[lower+1][k]}
	if !r.recession {
		sides.Lower, sides.Upper = r.vector[lower][k], r.vector[lower+1][k]
	}
	return sides
}

func (r *recourse[T]) setColumn(j int) { r.solver.SetBounds(j, r.interval(smps.Lower, r.shared+j)) }

func (r *recourse[T]) setRow(i int) {
	sides := r.interval(smps.RowLower, i)
	sides.Lower, sides.Upper = sides.Lower.Sub(r.shift[i]), sides.Upper.Sub(r.shift[i])
	r.solver.SetBounds(r.own+i, sides)
}

func (r *recourse[T]) setRows() {
	a := r.Second
	clear(r.shift)
	r.ops.Combine(r.shift, r.x, a.Start, a.Start[1:], a.Index, r.vector[smps.Entry])
	for i := range a.Rows {
		r.setRow(i)
	}
}

// solve finds the loaded scenario's optimum or its ray, and brings dual and
// usage up to date unless it is unbounded. Scenarios in a row with the same
// duals share one slice.
func (r *recourse[T]) solve(ctx context.Context) (simplex.Result, error) {
	result, err := dantzig.Pivot(ctx, r.solver, r.own, r.ops.Precision())
	unchanged := r.dual != nil && r.last == simplex.Optimal && r.solver.Steps() == 0
	r.last = result
	switch {
	case err != nil || result == simplex.Unbounded:
		return result, err
	case result == simplex.Infeasible:
		r.dual = make([]T, r.Second.Rows)
		r.solver.DualRay(r.dual)
	case unchanged:
		return result, nil
	default:
		r.dual = make([]T, r.Second.Rows)
		for i := range r.dual {
			r.dual[i] = r.solver.ReducedCost(r.own + i)
		}
	}
	a := r.Second
	r.ops.Dots(r.usage, a.Start, a.Start[1:], a.Index, r.vector[smps.Entry], r.dual)
	return result, nil
}

// dualObjective returns the value of dual for x = 0, on the scenario's true
// sides. A multiplier of the wrong sign is a rounding error, and counts as 0.
func (r *recourse[T]) dualObjective(isRay bool) (value T) {
	add := func(multiplier T, side smps.Field, k int) {
		if r.ops.Sign(multiplier) < 0 {
			side++
		}
		value = value.Add(multiplier.Mul(r.vector[side][k]))
	}
	for i, y := range r.dual {
		add(y, smps.RowLower, i)
	}
	a, charge := r.Second, make([]T, r.own)
	r.ops.Dots(charge, a.Start[r.shared:], a.Start[r.shared+1:], a.Index, r.vector[smps.Entry], r.dual)
	for j := range charge {
		if isRay {
			add(charge[j].Neg(), smps.Lower, r.shared+j)
		} else {
			add(r.cost(j).Sub(charge[j]), smps.Lower, r.shared+j)
		}
	}
	return value
}
