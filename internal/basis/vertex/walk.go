package vertex

import (
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/work"
)

// Walk goes from vertex to vertex of one polyhedron in the cheapest arithmetic, and
// keeps its factors from one objective to the next. It is not safe for concurrent use.
type Walk struct {
	rung    ladder.Rung
	solver  solver
	setCost func(column int, cost float64)
}

// NewWalk starts at a basis of p, which has no costs.
//
//go:noinline
func NewWalk(p *problem.Problem, l ladder.Ladder, basis []simplex.Status) *Walk {
	w := ladder.Dispatch(l.AtLeast(0), p, walkIn, walkIn, walkIn, walkIn)
	w.rung = l.AtLeast(0)
	w.MoveTo(basis)
	return w
}

func walkIn[T arith.Field[T]](like T, p *problem.Problem) *Walk {
	ops, s := vec.For(like), simplex.FromProblem(p, like)
	return &Walk{solver: s, setCost: func(column int, cost float64) { s.SetCost(column, ops.FromFloat64(cost)) }}
}

// MoveTo makes a basis the next start.
func (w *Walk) MoveTo(basis []simplex.Status) { w.solver.SetBasis(basis) }

// Minimize minimizes cost times one column. The result holds until the next call,
// and has no Point. An error is one of the meter.
func (w *Walk) Minimize(meter work.Meter, column int, cost float64) (*Found, error) {
	w.setCost(column, cost)
	defer w.setCost(column, 0)
	result, err := w.solver.Solve(meter)
	return &Found{Result: result, Basis: w.solver.Basis(), Certificate: w.solver.Certificate(), Rung: w.rung}, err
}
