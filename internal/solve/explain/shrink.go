package explain

import (
	"context"
	"math"
	"slices"

	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/work"
)

// shrink returns a conflict with fewer rows than f, if a search of so many
// operations for each of the problem's entries finds one, and else f.
//
// An irreducible set may still have rows that other bounds would make idle. The
// search drops each row in turn, with all bounds in force, and keeps the rows of
// any ray that is left: Chinneck's deletion and sensitivity filters, in float64.
func (q *inquiry) shrink(ctx context.Context, f *found, effort float64) *found {
	rows := f.rows(q.Problem)
	if len(rows) <= 1 || f.prover.Wide {
		return f
	}
	filter := newFilter(partOf(q.Problem, rows))
	_ = work.Within(ctx, effort*float64(entriesOf(q.Problem)+5000), filter.run) // any ray so far will do
	ops, ray := vec.For(f64.Float(0)), make([]f64.Float, q.Problem.Rows)
	for k, y := range filter.ray {
		ray[rows[k]] = y
	}
	fewer := supportOf(vec.Wrap(ops, ray))
	if len(fewer) == 0 || len(fewer) == len(rows) {
		return f
	}
	if smaller, err := q.conflictNear(ctx, fewer, vec.Wrap(ops, ray)); err == nil && len(smaller.Sides) <= 2*len(f.Sides) {
		return smaller
	}
	return f
}

// filter drops the rows of an infeasible problem that it can do without.
type filter struct {
	part   part
	solver *simplex.Solver[f64.Float]
	// ray is the latest one, or nil. The rows where it is 0 are dropped.
	ray []f64.Float
}

func newFilter(p part) *filter {
	return &filter{part: p, solver: simplex.FromProblem(p.Problem, f64.Float(0))}
}

func (f *filter) run(ctx context.Context) error {
	if infeasible, err := f.solve(ctx); !infeasible {
		return err
	}
	for i := range f.part.Rows {
		if f.ray[i] == 0 {
			continue
		}
		f.solver.SetBounds(f.part.Columns+i, simplex.Interval[f64.Float]{})
		infeasible, err := f.solve(ctx)
		if err != nil {
			return err
		}
		if !infeasible {
			f.solver.SetBounds(f.part.Columns+i, simplex.IntervalOf(vec.For(f64.Float(0)), f.part.RowLower[i], f.part.RowUpper[i]))
		}
	}
	return nil
}

// solve reports whether the rows in force conflict, and then drops those that the ray leaves out.
func (f *filter) solve(ctx context.Context) (infeasible bool, _ error) {
	const passes = 10 // over the problem, which a solve makes without counting them
	if err := work.Spend(ctx, passes*entriesOf(f.part.Problem)); err != nil {
		return false, err
	}
	result, err := f.solver.Solve(ctx)
	if result != simplex.Infeasible || err != nil {
		return false, err
	}
	ray := make([]f64.Float, f.part.Rows)
	f.solver.DualRay(ray)
	if slices.ContainsFunc(ray, func(y f64.Float) bool { return math.IsNaN(float64(y)) }) {
		return false, nil
	}
	for i, y := range ray {
		if y == 0 {
			f.solver.SetBounds(f.part.Columns+i, simplex.Interval[f64.Float]{})
		}
	}
	f.ray = ray
	return true, nil
}
