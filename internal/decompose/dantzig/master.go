package dantzig

import (
	"cmp"
	"context"

	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/prove"
	"github.com/xprec/xprec/internal/solve"
	"github.com/xprec/xprec/internal/solve/path"
	"github.com/xprec/xprec/internal/sys/machine"
	"github.com/xprec/xprec/internal/verdict"
)

// restricted is the master problem over the columns at hand. Its rows are the
// linking rows and then one for each group. Its columns are the links', the
// generated ones, and two slacks for each linking row.
//
// Its costs are reduced costs at the centre, so its duals are steps from there,
// and the digits that all columns share do not burden the solver.
type restricted[T any] struct {
	problem.Problem
	generated []*column[T]
	// base is what the objective lacks without Offset, and floor the value of
	// the master's own Lagrangian at the centre, which is its least.
	base, floor T
}

// solved is what any method makes of a restricted master. All but result is for simplex.Optimal.
type solved[T any] struct {
	result       simplex.Result
	objective    T
	primal, dual []T
}

// master is that in the search's terms.
type master[T any] struct {
	result    simplex.Result
	mix       *Mix[T]
	objective T // with the penalties
	dual      []T
	step      []T // from the centre of that time to dual
}

// solveMaster solves the restricted master at the search's accuracy.
func (s *search[T]) solveMaster(ctx context.Context) (*master[T], error) {
	r := s.restrict()
	var solution *solved[T]
	var err error
	if s.accuracy == rough && !s.overflowed {
		solution, err = s.solveRoughly(ctx, r)
	}
	if solution == nil && err == nil {
		s.shiftExactly(r)
	}
	if solution == nil && err == nil && s.accuracy < finest && !s.overflowed {
		solution, err = s.solveAtVertex(ctx, r)
	}
	if solution == nil && err == nil {
		solution, err = s.solveAccurately(ctx, &r.Problem)
	}
	if err != nil {
		return nil, err
	}
	m := &master[T]{result: solution.result}
	if m.result != simplex.Optimal {
		return m, nil
	}
	weights := solution.primal[s.links.Columns:]
	m.objective, m.dual, m.step = solution.objective, s.fromCentre(solution.dual), solution.dual
	if m.mix = s.newMix(solution.primal, r.generated, weights); !s.settle(m.mix) {
		m.result = simplex.Stalled
	}
	s.noteSupport(r, solution.primal)
	return m, nil
}

// fromCentre returns the duals that a master's own stand for. Rounding errors
// about 0 or past a dual's bound could make a block unbounded, so they are removed.
func (s *search[T]) fromCentre(step []T) []T {
	dual := make([]T, s.links.Rows)
	s.ops.Add(dual, s.centre, step)
	for i, y := range dual {
		dual[i] = s.denoised(y, s.links.abs(s.centre[i])+s.penalty[i])
	}
	s.links.confine(dual, s.costless)
	return dual
}

// denoised returns x, or 0 if it is a rounding error among terms of the given size.
func (g *generator[T]) denoised(x T, size float64) (kept T) {
	if g.links.magnitude(x) < g.noise.times(size) {
		return kept
	}
	return x
}

func (s *search[T]) restrict() *restricted[T] {
	var zero num.Number
	l, prices := s.links, Prices[T]{s.centre, s.costless}
	b := newBuilder(l.Rows + s.groups)
	r := &restricted[T]{generated: s.columns()}
	for j := range l.Columns {
		rows, values := l.Column(j)
		b.add(s.number(s.denoised(l.reducedCost(j, prices))), l.Lower[j], l.Upper[j], rows, values)
	}
	addColumn := func(c *column[T], cost T) {
		e := s.exactly(c)
		b.add(s.number(cost), zero, num.Inf(1), e.rows, e.values)
	}
	for group, points := range s.points {
		costs, sizes, least := make([]T, len(points)), make([]float64, len(points)), 0
		for k, c := range points {
			if costs[k], sizes[k] = s.reducedCost(c, prices); costs[k].Cmp(costs[least]) < 0 {
				least = k
			}
		}
		for k, c := range points {
			addColumn(c, s.denoised(costs[k].Sub(costs[least]), sizes[k]))
		}
		r.base = r.base.Add(costs[least])
		b.RowLower[l.Rows+group] = num.Int(1)
	}
	for _, c := range s.rays {
		cost, size := s.reducedCost(c, prices)
		if cost = s.denoised(cost, size); s.relaxed {
			cost = cost.Add(s.noiseIn(size))
		}
		addColumn(c, cost)
	}
	for i, penalty := range s.penalty {
		for _, sign := range []int64{1, -1} {
			b.add(s.number(s.ops.FromFloat64(penalty)), zero, num.Inf(1), []int32{int32(i)}, []num.Number{num.Int(sign)})
		}
	}
	r.Problem, r.floor = b.Problem, r.base.Add(l.lagrangian(prices).Value)
	if !s.costless {
		r.base = r.base.Add(l.offset)
	}
	return r
}

// shiftExactly readies r for an accurate solve. If the links' columns depend on
// each other, the least rounding in their reduced costs makes the master unbounded.
func (s *search[T]) shiftExactly(r *restricted[T]) {
	l, centre := s.links, make([]num.Number, len(s.centre))
	for i, y := range s.centre {
		centre[i] = s.number(y)
	}
	for j := range l.Columns {
		var reduced num.Number
		if !s.costless {
			reduced = l.Cost[j]
		}
		for p := l.Start[j]; p < l.Start[j+1]; p++ {
			reduced = reduced.Sub(l.Value[p].Mul(centre[l.Index[p]]))
		}
		r.Cost[j] = reduced
	}
	r.Offset = s.number(r.base)
}

// solveAccurately solves p to all of T's digits, in a wider precision if need be, and rounds the answer to T.
func (g *generator[T]) solveAccurately(ctx context.Context, p *problem.Problem) (*solved[T], error) {
	if g.overflowed {
		return nil, ErrStalled
	}
	bits := g.ops.Precision()
	digits := float64(int(vec.PrecisionDigits(bits)) + 1)
	answer, err := solve.Solve(ctx, p, solve.Config{
		Request: prove.Request{
			Tolerance: verdict.Tolerance{Digits: digits, ObjectiveDigits: digits},
			Ladder:    ladder.Ladder{Top: ladder.Ladder{}.AtLeast(max(ladder.FirstWideBits, 2*bits))}, Threads: g.opts.Threads,
		},
		Options: path.Options{MaxMemory: cmp.Or(g.opts.MaxMemory, machine.Memory())}, Effort: prove.NoProof,
	})
	switch err = cmp.Or(err, ctx.Err()); {
	case err != nil:
		return nil, err
	case answer.Passes() && answer.Claim == verdict.Unboundedness:
		return &solved[T]{result: simplex.Unbounded}, nil
	case answer.Passes() && answer.Claim == verdict.Optimum:
		return &solved[T]{simplex.Optimal, g.like.FromRat(answer.Objective), vec.Loaded(g.ops, answer.Primal), vec.Loaded(g.ops, answer.Dual)}, nil
	}
	return &solved[T]{result: simplex.Stalled}, nil
}
