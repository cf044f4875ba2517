package vertex

import (
	"slices"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/work"
)

// Point is a basic solution, in the problem's own sense.
type Point struct {
	Primal, Activity, ReducedCost, Dual vec.Vector
	// Violated reports that the basis is clearly not optimal.
	Violated bool
}

// Point computes the basic solution in a rung, with corrections from the factors
// at hand. It is as accurate as those allow, so the caller must check it.
//
//go:noinline
func (f *Found) Point(meter work.Meter, rung ladder.Rung) Point {
	if rung != f.pointRung {
		f.point, f.pointRung = ladder.Dispatch(rung, refinement{meter, f}, refine, refine, refine, refine), rung
	}
	return f.point
}

type refinement struct {
	meter work.Meter
	found *Found
}

func refine[T arith.Field[T]](like T, r refinement) Point {
	ops, n := vec.For(like), r.found.problem.Columns
	x, d, violated := simplex.Refine(r.meter, r.found.solver, r.found.problem, like)
	return Point{vec.Wrap(ops, x[:n:n]), vec.Wrap(ops, x[n:]), vec.Wrap(ops, d[:n:n]), vec.Wrap(ops, d[n:]), violated}
}

// StartAt makes a point the search's start, which it holds in a rung. Without
// a Dual, all multipliers are 0.
//
//go:noinline
func (s *Search) StartAt(p Point, rung ladder.Rung) {
	both := ladder.Dispatch(rung, start{p, s.Problem.Maximize}, join, join, join, join)
	s.Values, s.ReducedCosts = both[0], both[1]
}

type start struct {
	Point
	maximize bool
}

func join[T arith.Field[T]](like T, p start) [2]vec.Vector {
	ops := vec.For(like)
	values := slices.Concat(vec.View(ops, p.Primal), vec.View(ops, p.Activity))
	multipliers := make([]T, len(values))
	if p.Dual != nil {
		vec.Load(ops, multipliers[:p.Primal.Len()], p.ReducedCost)
		vec.Load(ops, multipliers[p.Primal.Len():], p.Dual)
	}
	if p.maximize {
		ops.Scale(multipliers, ops.FromFloat64(-1), multipliers)
	}
	return [2]vec.Vector{vec.Wrap(ops, values), vec.Wrap(ops, multipliers)}
}
