package explain

import (
	"math"
	"slices"

	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/basis/vertex"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/internal/verdict"
)

// fewRows is the size of a conflict that a person takes in at a glance.
const fewRows = 8

// shrink returns the smallest conflict that it finds within a budget, or f, which may be nil.
//
// An irreducible set may still have rows that other bounds would make idle, and a
// problem may have far smaller sets elsewhere. So it filters f's rows, then all
// rows, and then all rows but one of the best set so far.
func (q *inquiry) shrink(f *found) *found {
	if !q.seeksProofs() || verdict.HasWideData(q.Problem) {
		return f
	}
	effort := 80.0
	if q.questions.Conflict {
		effort = 1500
	}
	meter, best := q.briefly(effort), q.Problem.Rows+1
	var ray []f64.Float
	try := func(filter *filter, without int) {
		if filter.run(meter, without) && len(filter.rows()) < best {
			best, ray = len(filter.rows()), filter.wholeRay(q.Problem.Rows)
		}
		q.config.Ledger.Enter(ladder.Of(f64.Float(0)).Name())
		q.config.Ledger.CountPivots(filter.pivots)
	}
	if f != nil {
		rows := f.rows(q.Problem)
		if best = len(rows); best > 1 {
			try(newFilter(meter, partOf(q.Problem, rows)), -1)
		}
	}
	const restarts = 8
	if best > fewRows && meter.Err() == nil {
		all := newFilter(meter, partOf(q.Problem, everyRow(q.Problem)))
		try(all, -1)
		for k := 0; k < restarts && best > fewRows && all.ray != nil; k++ {
			rows := all.rows()
			try(all, rows[k*len(rows)/restarts])
		}
	}
	if ray == nil {
		return f
	}
	wrapped := vec.Wrap(vec.For(f64.Float(0)), ray)
	smaller, err := q.conflictNear(q.proving(), supportOf(wrapped), wrapped)
	// A row fewer is not worth many more bounds.
	if err != nil || f != nil && len(smaller.Sides) > 2*len(f.Sides) {
		return f
	}
	return smaller
}

// filter drops each row of an infeasible problem in turn, with all bounds in force,
// and keeps the rows of any ray that is left. These are Chinneck's deletion and
// sensitivity filters, in float64.
type filter struct {
	part   part
	solver *simplex.Solver[f64.Float]
	// ray is the latest one, or nil.
	ray []f64.Float
	// pivots counts those of the latest run.
	pivots int
}

func newFilter(meter work.Meter, p part) *filter {
	const setUp = 30                  // operations for each entry
	_ = meter.Spend(setUp * p.Size()) // run stops if nothing is left
	return &filter{part: p, solver: simplex.FromProblem(p.Problem, f64.Float(0))}
}

// run starts afresh with all rows but one, or -1. It reports whether it found a
// ray, which will do even if the meter has run out.
func (f *filter) run(meter work.Meter, without int) bool {
	f.pivots = 0
	f.solver.SetBasis(vertex.SlackBasis(f.part.Problem))
	for i := range f.part.Rows {
		f.enforce(i, i != without)
	}
	if !f.conflicts(meter) {
		return false
	}
	for i := 0; i < f.part.Rows && meter.Err() == nil; i++ {
		if f.ray[i] != 0 {
			f.enforce(i, false)
			f.enforce(i, !f.conflicts(meter))
		}
	}
	return true
}

func (f *filter) enforce(row int, holds bool) {
	var sides simplex.Interval[f64.Float]
	if holds {
		sides = simplex.IntervalOf(vec.For(f64.Float(0)), f.part.RowLower[row], f.part.RowUpper[row])
	}
	f.solver.SetBounds(f.part.Columns+row, sides)
}

// conflicts reports whether the rows in force do, and then drops those that the ray leaves out.
func (f *filter) conflicts(meter work.Meter) bool {
	const passes = 10 // over the problem, which a solve makes without counting them
	if meter.Spend(passes*f.part.Size()) != nil {
		return false
	}
	result, _ := f.solver.Solve(meter) // an error leaves it Stalled
	if f.pivots += f.solver.Steps(); result != simplex.Infeasible {
		return false
	}
	ray := make([]f64.Float, f.part.Rows)
	f.solver.DualRay(ray)
	if slices.ContainsFunc(ray, func(y f64.Float) bool { return math.IsNaN(float64(y)) }) || slices.Max(ray) == 0 && slices.Min(ray) == 0 {
		return false
	}
	for i, y := range ray {
		if y == 0 {
			f.enforce(i, false)
		}
	}
	f.ray = ray
	return true
}

// rows returns those of the part that the ray has.
func (f *filter) rows() []int { return supportOf(vec.Wrap(vec.For(f64.Float(0)), f.ray)) }

// wholeRay returns the ray in the rows of the whole problem.
func (f *filter) wholeRay(rows int) []f64.Float {
	ray := make([]f64.Float, rows)
	for k, i := range f.part.rows {
		ray[i] = f.ray[k]
	}
	return ray
}
