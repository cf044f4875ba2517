package dantzig

import (
	"context"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/num"
	"github.com/xprec/xprec/internal/problem"
	"github.com/xprec/xprec/internal/vec"
	"github.com/xprec/xprec/lp"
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

// master is a solved restricted master. All but status is for lp.Optimal.
type master[T any] struct {
	status    lp.Status
	mix       *Mix[T]
	objective T // with the penalties
	dual      []T
}

// solveMaster solves the restricted master at the search's accuracy.
func (s *search[T]) solveMaster(ctx context.Context) (*master[T], error) {
	r := s.restrict()
	var solution *lp.Solution[T]
	var err error
	if s.accuracy == rough {
		solution, err = s.solveRoughly(ctx, r)
	}
	if solution == nil && err == nil {
		r.Offset = s.number(r.base)
		solution, err = s.solveAccurately(ctx, &r.Problem, s.digitsAt(s.accuracy))
	}
	if err != nil {
		return nil, err
	}
	m := &master[T]{status: solution.Status}
	if m.status != lp.Optimal {
		return m, nil
	}
	weights := solution.Primal[s.links.Columns:]
	m.objective, m.dual = solution.Objective, solution.Dual[:s.links.Rows]
	s.ops.Add(m.dual, m.dual, s.centre)
	if m.mix = s.newMix(solution.Primal, r.generated, weights); !s.settle(m.mix) {
		m.status = lp.Stalled
	}
	s.age(r.generated, weights)
	return m, nil
}

func (s *search[T]) restrict() *restricted[T] {
	var zero num.Number
	l, prices := s.links, Prices[T]{s.centre, s.costless}
	b := newBuilder(l.Rows + s.groups)
	r := &restricted[T]{generated: s.columns()}
	for j := range l.Columns {
		reduced, _ := l.reducedCost(j, prices)
		rows, values := l.Column(j)
		b.add(s.number(reduced), l.Lower[j], l.Upper[j], rows, values)
	}
	addColumn := func(c *column[T], cost T) {
		e := s.exactly(c)
		b.add(s.number(cost), zero, num.Inf(1), e.rows, e.values)
	}
	for group, points := range s.points {
		costs, least := make([]T, len(points)), 0
		for k, c := range points {
			if costs[k], _ = s.reducedCost(c, prices); costs[k].Cmp(costs[least]) < 0 {
				least = k
			}
		}
		for k, c := range points {
			addColumn(c, costs[k].Sub(costs[least]))
		}
		r.base = r.base.Add(costs[least])
		b.RowLower[l.Rows+group] = num.Int(1)
	}
	for _, c := range s.rays {
		cost, _ := s.reducedCost(c, prices)
		addColumn(c, cost)
	}
	for i, penalty := range s.penalty {
		for _, sign := range []int64{1, -1} {
			b.add(num.Shortest(penalty), zero, num.Inf(1), []int32{int32(i)}, []num.Number{num.Int(sign)})
		}
	}
	r.Problem, r.floor = b.Problem, r.base.Add(l.lagrangian(prices).Value)
	if !s.costless {
		r.base = r.base.Add(l.offset)
	}
	return r
}

// digitsAt returns the digits that an accurate solve of a master is asked for.
func (s *search[T]) digitsAt(a accuracy) int {
	const margin = 3
	most := int(vec.PrecisionDigits(s.ops.Precision())) + 1
	if a == finest {
		return most
	}
	return min(most, max(s.opts.Digits, roughDigits)+margin)
}

// solveAccurately solves p with all of xprec's means, and rounds the answer to T.
func (g *generator[T]) solveAccurately(ctx context.Context, p *problem.Problem, digits int) (*lp.Solution[T], error) {
	model := (*lp.Model)(problem.NewStore(&problem.Named{Problem: *p}))
	wide := bigfloat.Zero(max(256, 2*g.ops.Precision()))
	solution, err := xprec.Solve(ctx, model, wide, &xprec.Options{Digits: digits, MaxMemory: g.opts.MaxMemory, Threads: g.opts.Threads})
	if err == nil {
		err = ctx.Err()
	}
	if err != nil {
		return nil, err
	}
	from := vec.For(wide)
	round := func(x ...bigfloat.Float) []T { return vec.Loaded(g.ops, vec.Wrap(from, x)) }
	return &lp.Solution[T]{Status: solution.Status, Objective: round(solution.Objective)[0],
		Primal: round(solution.Primal...), Dual: round(solution.Dual...), PrimalRay: round(solution.PrimalRay...)}, nil
}

// exactColumn is a column's entries in the master's matrix.
type exactColumn struct {
	rows   []int32
	values []num.Number
}

func (g *generator[T]) exactly(c *column[T]) *exactColumn {
	if c.exact == nil {
		e := new(exactColumn)
		for i, u := range c.usage {
			if g.ops.Sign(u) != 0 {
				e.rows, e.values = append(e.rows, int32(i)), append(e.values, g.number(u))
			}
		}
		if !c.ray {
			e.rows, e.values = append(e.rows, int32(g.links.Rows+c.group)), append(e.values, num.Int(1))
		}
		c.exact = e
	}
	return c.exact
}

// number returns a finite x as a model's number, to within half a unit in its last place.
func (g *generator[T]) number(x T) num.Number {
	if hi, lo := g.ops.Pair(x); g.ops.Precision() <= float64Bits && lo == 0 && g.ops.FromFloat64(hi).Cmp(x) == 0 {
		return num.Shortest(hi)
	}
	return num.FromRat(x.Rat())
}

// builder makes a problem whose rows are equations, column by column.
type builder struct{ problem.Problem }

func newBuilder(rows int) *builder {
	b := new(builder)
	b.Rows, b.Start, b.RowLower = rows, []int32{0}, make([]num.Number, rows)
	b.RowUpper = b.RowLower
	return b
}

func (b *builder) add(cost, lower, upper num.Number, rows []int32, values []num.Number) {
	b.Cost, b.Lower, b.Upper = append(b.Cost, cost), append(b.Lower, lower), append(b.Upper, upper)
	b.Index, b.Value = append(b.Index, rows...), append(b.Value, values...)
	b.Start = append(b.Start, int32(len(b.Index)))
	b.Columns++
}
