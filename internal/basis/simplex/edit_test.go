package simplex_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/decimal"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/lp"
	"github.com/xprec/xprec/sparse"
)

// editable is a problem in small integers, with a solver that follows its edits.
type editable[T arith.Field[T]] struct {
	random        *rand.Rand
	rarity        int
	rows, columns []*line
	entries       map[[2]*line]int64 // by row and column
	solver        *simplex.Solver[T]
	problem       *problem.Named
}

// line is a row or a column.
type line struct {
	cost, lower, upper num.Number
	origin             int32
}

func newEditable[T arith.Field[T]](t testing.TB, seed uint64, rows int, like T) *editable[T] {
	e := &editable[T]{random: rand.New(rand.NewPCG(seed, 1)), rarity: rows * rows / 4, entries: map[[2]*line]int64{}}
	for range rows {
		e.rows = append(e.rows, e.newLine(false))
	}
	for range 2 * rows {
		e.addColumn()
	}
	e.build(t)
	e.solver = simplex.FromProblem(&e.problem.Problem, like)
	return e
}

func (e *editable[T]) integer(size int) int64 { return int64(e.random.IntN(2*size+1) - size) }

// newLine has bounds of any kind. Only rarely, the more so in a large problem, do
// they exclude 0 or leave the cost unchecked.
func (e *editable[T]) newLine(isColumn bool) *line {
	l := &line{lower: num.Int(-e.random.Int64N(3)), upper: num.Int(e.random.Int64N(4)), origin: -1}
	if isColumn {
		l.cost = num.Int(e.integer(4))
	}
	rare := e.random.IntN(e.rarity) == 0
	if e.random.IntN(3) == 0 && (rare || l.cost.Sign() <= 0) {
		l.lower = num.Inf(-1)
	} else if rare {
		l.lower, l.upper = num.Int(3), num.Int(5)
	}
	if e.random.IntN(3) == 0 && (rare || l.cost.Sign() >= 0) {
		l.upper = num.Inf(1)
	}
	return l
}

func (e *editable[T]) pick(lines []*line) *line { return lines[e.random.IntN(len(lines))] }

func (e *editable[T]) addColumn() {
	column := e.newLine(true)
	e.columns = append(e.columns, column)
	for range 3 {
		e.entries[[2]*line{e.pick(e.rows), column}] = e.integer(5)
	}
}

func (e *editable[T]) addRow() {
	row := e.newLine(false)
	e.rows = append(e.rows, row)
	for range 5 {
		e.entries[[2]*line{row, e.pick(e.columns)}] = e.integer(5)
	}
}

func (e *editable[T]) delete(lines []*line) []*line {
	if len(lines) == 1 {
		return lines
	}
	k := e.random.IntN(len(lines))
	return slices.Delete(lines, k, k+1)
}

// build makes the problem, and returns where its variables were in the last one.
func (e *editable[T]) build(t testing.TB) (origin []int32) {
	p, place := &problem.Named{}, map[*line]int{}
	for j, l := range e.columns {
		p.Cost, p.Lower, p.Upper, place[l] = append(p.Cost, l.cost), append(p.Lower, l.lower), append(p.Upper, l.upper), j+1
	}
	for i, l := range e.rows {
		p.RowLower, p.RowUpper, place[l] = append(p.RowLower, l.lower), append(p.RowUpper, l.upper), i+1
	}
	var entries []sparse.Triplet[f64.Float]
	for at, value := range e.entries {
		if i, j := place[at[0]], place[at[1]]; i > 0 && j > 0 && value != 0 {
			entries = append(entries, sparse.Triplet[f64.Float]{Row: i - 1, Column: j - 1, Value: f64.Float(value)})
		}
	}
	a, err := sparse.Assemble(len(e.rows), len(e.columns), entries)
	if err != nil {
		t.Fatal(err)
	}
	p.Pattern = a.Pattern
	for _, value := range a.Value {
		p.Value = append(p.Value, num.Int(int64(value)))
	}
	for k, l := range slices.Concat(e.columns, e.rows) {
		origin, l.origin = append(origin, l.origin), int32(k)
	}
	e.problem = p
	return origin
}

// editData renews a variable's cost and bounds.
func (e *editable[T]) editData() {
	p, isColumn := &e.problem.Problem, e.random.IntN(2) == 0
	l, renewed := e.pick(e.rows), e.newLine(isColumn)
	if isColumn {
		l = e.pick(e.columns)
		p.Cost[l.origin], p.Lower[l.origin], p.Upper[l.origin] = renewed.cost, renewed.lower, renewed.upper
	} else {
		i := int(l.origin) - p.Columns
		p.RowLower[i], p.RowUpper[i] = renewed.lower, renewed.upper
	}
	l.cost, l.lower, l.upper = renewed.cost, renewed.lower, renewed.upper
	e.solver.Load(p, int(l.origin))
}

func (e *editable[T]) editMatrix(t testing.TB) {
	for range 1 + e.random.IntN(3) {
		switch e.random.IntN(5) {
		case 0:
			e.addRow()
		case 1:
			e.addColumn()
		case 2:
			e.rows = e.delete(e.rows)
		case 3:
			e.columns = e.delete(e.columns)
		default:
			e.entries[[2]*line{e.pick(e.rows), e.pick(e.columns)}] = e.integer(5)
		}
	}
	e.follow(t)
}

func (e *editable[T]) follow(t testing.TB) {
	origin := e.build(t)
	e.solver.Follow(&e.problem.Problem, origin)
}

func testEdits[T arith.Field[T]](t *testing.T, like T, seeds uint64, rows int) {
	for seed := range seeds {
		e := newEditable(t, seed, rows, like)
		for step := range 30 {
			for range 1 + e.random.IntN(4) {
				e.editData()
			}
			switch e.random.IntN(8) {
			case 0, 1:
				e.editMatrix(t)
			case 2: // an interruption
				_, _ = e.solver.Solve(work.Limited(t.Context(), float64(e.random.IntN(100*rows))))
				continue
			}
			// Each verdict is checked by its certificate, so the objectives agree too.
			warm := solve(t, e.solver, e.problem, like)
			if cold := solve(t, simplex.FromProblem(&e.problem.Problem, like), e.problem, like); warm != cold {
				t.Fatalf("seed %d, step %d: %s, but %s from nothing", seed, step, warm, cold)
			}
		}
	}
}

func TestEditsAgreeWithColdSolves(t *testing.T) {
	t.Run("float64", func(t *testing.T) { testEdits(t, f64.Float(0), 40, 8) })
	t.Run("updated", func(t *testing.T) { testEdits(t, f64.Float(0), 2, 800) })
	t.Run("double", func(t *testing.T) { testEdits(t, double.Float{}, 10, 8) })
	t.Run("bigfloat", func(t *testing.T) { testEdits(t, bigfloat.Zero(200), 3, 8) })
	t.Run("decimal", func(t *testing.T) { testEdits(t, decimal.Zero(40), 1, 8) })
}

// optimalEditable returns the first problem from a seed on that has an optimum, solved.
func optimalEditable(t testing.TB, seed uint64, rows int) *editable[f64.Float] {
	for ; ; seed += 1000 {
		e := newEditable(t, seed, rows, f64.Float(0))
		if result, _ := e.solver.Solve(work.Until(t.Context())); result == simplex.Optimal {
			return e
		}
	}
}

func TestIdleAdditionsNeedNoSteps(t *testing.T) {
	for seed := range uint64(20) {
		e := optimalEditable(t, seed, 20)
		e.addRow()
		e.addColumn()
		row, column := e.rows[len(e.rows)-1], e.columns[len(e.columns)-1]
		row.lower, row.upper = num.Int(-1e6), num.Inf(1)
		column.cost, column.lower, column.upper = num.Int(1e6), num.Number{}, num.Inf(1)
		e.follow(t)
		if status := solve(t, e.solver, e.problem, 0); status != lp.Optimal || e.solver.Steps() > 0 {
			t.Errorf("seed %d: %s after %d steps", seed, status, e.solver.Steps())
		}
	}
}

func TestDeletionsCostFewSteps(t *testing.T) {
	cold, warm := 0, 0
	for seed := range uint64(20) {
		e := optimalEditable(t, seed, 100)
		cold += e.solver.Steps()
		e.rows, e.columns = e.delete(e.delete(e.rows)), e.delete(e.delete(e.columns))
		e.follow(t)
		solve(t, e.solver, e.problem, 0)
		warm += e.solver.Steps()
	}
	if 5*warm > cold {
		t.Errorf("%d steps after deletions, and %d from nothing", warm, cold)
	}
}

// A value that passes through a huge bound must not keep that bound's rounding errors.
func TestHugeEditLeavesNoTrace(t *testing.T) {
	e := optimalEditable(t, 1, 500)
	p, meter, want := &e.problem.Problem, work.Until(t.Context()), e.solver.Objective()
	for j := range 20 {
		e.solver.SetBounds(j, simplex.Interval[f64.Float]{Lower: 1e18, HasLower: true})
		_, _ = e.solver.Solve(meter)
		e.solver.Load(p, j)
		if solve(t, e.solver, e.problem, 0); math.Abs(float64(e.solver.Objective()-want)) > 1e-7 {
			t.Fatalf("column %d: objective %v, want %v", j, e.solver.Objective(), want)
		}
	}
}

func TestCutoff(t *testing.T) {
	for seed := range uint64(20) {
		e := optimalEditable(t, seed, 60)
		optimum, steps := e.solver.Objective(), e.solver.Steps()
		for _, gap := range []f64.Float{-20, 0.01} {
			s := simplex.FromProblem(&e.problem.Problem, f64.Float(0))
			s.SetCutoff(optimum + gap)
			result, _ := s.Solve(work.Until(t.Context()))
			if gap > 0 && result != simplex.Optimal || gap < 0 && (result != simplex.CutOff || s.Steps() >= steps) {
				t.Fatalf("seed %d, gap %v: %s after %d of %d steps", seed, gap, result, s.Steps(), steps)
			}
			if bound := lagrangian(s, &e.problem.Problem); bound < optimum+min(gap, 0)-1e-6 || bound > optimum+1e-6 {
				t.Errorf("seed %d, gap %v: the duals prove %v, for an optimum of %v", seed, gap, bound, optimum)
			}
			if s.ClearCutoff(); solve(t, s, e.problem, 0) != lp.Optimal {
				t.Errorf("seed %d: no optimum without the cutoff", seed)
			}
		}
	}
}

// lagrangian returns the bound on the objective that the reduced costs give.
func lagrangian(s *simplex.Solver[f64.Float], p *problem.Problem) (bound f64.Float) {
	for j := range s.Basis() {
		d := s.ReducedCost(j)
		side, upper := p.BoundsAt(j)
		if d < 0 {
			side = upper
		}
		if !side.IsInf() {
			bound += d * num.To(vec.For(d), side)
		} else if math.Abs(float64(d)) > 1e-7 {
			return f64.Float(math.Inf(-1))
		}
	}
	return bound
}

func TestEditsNeedNoMemory(t *testing.T) {
	e, meter := optimalEditable(t, 1, 100), work.Until(t.Context())
	edits := func() {
		for j := range 200 {
			e.solver.SetBounds(j, simplex.Interval[f64.Float]{HasLower: true, HasUpper: true})
			_, _ = e.solver.Solve(meter)
			e.solver.Load(&e.problem.Problem, j)
			_, _ = e.solver.Solve(meter)
		}
	}
	if n := testing.AllocsPerRun(20, edits); n > 0 {
		t.Errorf("%v allocations in 400 solves", n)
	}
}

func BenchmarkCold(b *testing.B) {
	for _, rows := range []int{10, 1000} {
		p := &optimalEditable(b, 1, rows).problem.Problem
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				_, _ = simplex.FromProblem(p, f64.Float(0)).Solve(work.Until(b.Context()))
			}
		})
	}
}

func BenchmarkSolveAgain(b *testing.B) {
	for _, rows := range []int{10, 1000} {
		e := optimalEditable(b, 1, rows)
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			for b.Loop() {
				e.editData()
				_, _ = e.solver.Solve(work.Until(b.Context()))
			}
		})
	}
}
