package decompose

import (
	"context"
	"math"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/decompose/dantzig"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/verdict"
)

// BlockAngular solves p by decomposition. Each block is an ascending list of
// rows, and the other rows link them.
//
//go:noinline
func BlockAngular(ctx context.Context, p *problem.Named, blocks [][]int, opts Options) (*Solution, error) {
	c := newClimb(&angular{written{&p.Problem}, newLayout(&p.Problem, blocks)}, verdict.HasWideData(&p.Problem), opts)
	if v, place := verdict.Crossed(&p.Problem); v != nil {
		s := c.solution(v, p)
		s.CrossedBounds = p.NameAt(place)
		return s, nil
	}
	v, err := c.run(ctx)
	if err != nil {
		return nil, err
	}
	return c.solution(v, p), nil
}

// written is a subject that is written out.
type written struct{ problem *problem.Problem }

func (w written) measure(l lens, c verdict.Candidate) verdict.Report {
	if c.Primal == nil && c.DualRay == nil {
		return noReport()
	}
	return verdict.New(w.problem, verdict.Tolerance{}, l.threads).Measure(c)
}

func (w written) pattern() pattern               { return pattern{w.problem, w.problem.Rows, w.problem.Columns} }
func (w written) in(units problem.Units) subject { return written{w.problem.In(units)} }
func (w written) size() int                      { return w.problem.Size() }
func (w written) known() bool                    { return true }
func (w written) whole(int64) *problem.Problem   { return w.problem }

// noReport is that of a candidate without vectors.
func noReport() verdict.Report {
	none := math.Inf(-1)
	return verdict.Report{Primal: none, Dual: none, Gap: none, Uncertainty: none, Ray: none}
}

// angular is the decomposition of an LP into blocks that are LPs.
type angular struct {
	written
	*layout
}

func (a *angular) attempt(ctx context.Context, rung ladder.Rung, opts dantzig.Options) (finding, error) {
	round := func(x []num.Number) vec.Vector { return ladder.Dispatch(rung, x, rounded, rounded, rounded, rounded) }
	g := &generation{original: a.problem, layout: a.layout, links: a.separated.Part(a.master.rows, a.master.columns)}
	g.links.Offset = a.separated.Offset
	for _, b := range a.blocks {
		link := a.separated.Part(a.master.rows, b.columns)
		g.priced = append(g.priced, Block{
			Cost: round(link.Cost), Link: link.Pattern, Entries: round(link.Value), LP: NewLP(a.separated.Part(b.rows, b.columns), rung),
		})
	}
	return g.run(ctx, rung, opts)
}

func rounded[T arith.Field[T]](like T, x []num.Number) vec.Vector {
	ops := vec.For(like)
	return vec.Wrap(ops, dantzig.Round(ops, x))
}
