package decompose

import (
	"context"
	"slices"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/decompose/dantzig"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/lp"
)

// Generated is the answer of [Generate]. Its verdict is on the problem that has
// the master's rows and columns, and then those of each block in turn.
type Generated struct {
	*verdict.Verdict
	Master
	Rounds int
}

// Master is what the search itself ended with, as minimized.
type Master struct {
	// Bound holds the best Lagrangian bound, and Prices the linking rows' duals at it. Both may be nil.
	Bound, Prices vec.Vector
	// Mixture returns the answers that make up a block's part of the verdict's
	// Primal. It is nil if there is none, or if that is the proof's own.
	Mixture func(block int) Mixture
	// Empty reports that a block has no point.
	Empty bool
}

// Mixture is a weighted sum of an oracle's answers.
type Mixture struct {
	Weights vec.Vector
	Points  []vec.Vector
	Rays    []bool
}

// Generate solves a master's problem with the terms that the blocks add to it, in
// the top rung alone. An oracle's error comes with the best answer so far.
//
// If every block is an LP, the whole problem is known and the verdict can be proved.
// Otherwise it is judged with an oracle's block replaced by a [cut].
//
//go:noinline
func Generate(ctx context.Context, master *problem.Problem, blocks []Block, opts Options) (*Generated, error) {
	opts.Ladder.Pure = true
	o := newOracles(master, blocks, opts.Ladder.Top)
	if v, _ := verdict.Crossed(o.problem); v != nil {
		return &Generated{Verdict: v}, nil
	}
	c := newClimb(o, verdict.HasWideData(o.problem), opts)
	v, err := c.run(ctx)
	if c.proof == refuted && v.Proved() {
		o.Master = Master{}
	}
	return &Generated{v, o.Master, c.rounds}, err
}

// Bounds returns what is proved of the optimum, as a solution has it, for a request of so many digits.
func (g *Generated) Bounds(digits int) *lp.Bounds { return g.Verdict.Bounds().Rounded(digits + 3) }

// cut says that normal·x ≥ least on a block: an oracle's word that it has found the
// minimum. The point is a mixture of its answers, so the cut is all that a verdict
// needs of the block. The zero value says nothing.
type cut struct {
	normal []num.Number
	least  num.Number
}

// oracles is the decomposition of a caller's own blocks.
type oracles struct {
	written // with the cuts of the last attempt
	generation
	masterProblem *problem.Problem
	rung          ladder.Rung
}

func newOracles(master *problem.Problem, blocks []Block, rung ladder.Rung) *oracles {
	o := &oracles{masterProblem: master, rung: rung}
	o.layout = &layout{master: part{consecutive(0, master.Rows), consecutive(0, master.Columns)}}
	o.links, o.priced, o.cuts = dantzig.Minimized(master), blocks, make([]cut, len(blocks))
	rows, columns := master.Rows, master.Columns
	for _, b := range blocks {
		own := 1
		if b.LP != nil {
			own = b.LP.Problem.Rows
		}
		o.blocks = append(o.blocks, part{consecutive(rows, own), consecutive(columns, b.Link.Columns)})
		rows, columns = rows+own, columns+b.Link.Columns
	}
	o.original = o.assemble()
	o.problem, o.separated = o.original, o.original
	return o
}

func consecutive(first, count int) []int {
	indices := make([]int, count)
	for k := range indices {
		indices[k] = first + k
	}
	return indices
}

func (o *oracles) known() bool {
	return !slices.ContainsFunc(o.priced, func(b Block) bool { return b.LP == nil })
}

// pattern leaves the cuts out. Their entries are reduced costs, which may be mere rounding errors.
func (o *oracles) pattern() pattern { return written{o.original}.pattern() }

func (o *oracles) attempt(ctx context.Context, rung ladder.Rung, opts dantzig.Options) (finding, error) {
	found, err := o.run(ctx, rung, opts)
	if !o.known() {
		o.problem = o.assemble()
	}
	return found, err
}

// assemble writes out the master and the blocks.
func (o *oracles) assemble() *problem.Problem {
	p := *o.masterProblem
	p.Start, p.Index = slices.Clone(p.Start), slices.Clone(p.Index)
	for _, vector := range []*[]num.Number{&p.Value, &p.Cost, &p.Lower, &p.Upper, &p.RowLower, &p.RowUpper} {
		*vector = slices.Clone(*vector)
	}
	exactly := func(v vec.Vector) []num.Number { return ladder.Dispatch(o.rung, v, numbers, numbers, numbers, numbers) }
	add := func(firstRow int, rows []int32, values []num.Number) {
		for k, value := range values {
			if !value.IsZero() {
				p.Index, p.Value = append(p.Index, int32(firstRow)+rows[k]), append(p.Value, value)
			}
		}
	}
	for k, b := range o.priced {
		own, cost, entries := o.cuts[k].polyhedron(b.Link.Columns), exactly(b.Cost), exactly(b.Entries)
		if b.LP != nil {
			own = b.LP.Problem
		}
		if p.Maximize {
			cost = dantzig.Negated(cost)
		}
		for j := range own.Columns {
			from, to := b.Link.Start[j], b.Link.Start[j+1]
			add(0, b.Link.Index[from:to], entries[from:to])
			rows, values := own.Column(j)
			add(p.Rows, rows, values)
			p.Start = append(p.Start, int32(len(p.Index)))
		}
		p.Rows, p.Columns = p.Rows+own.Rows, p.Columns+own.Columns
		p.Cost, p.Lower, p.Upper = append(p.Cost, cost...), append(p.Lower, own.Lower...), append(p.Upper, own.Upper...)
		p.RowLower, p.RowUpper = append(p.RowLower, own.RowLower...), append(p.RowUpper, own.RowUpper...)
	}
	return &p
}

// polyhedron returns c as one row over so many free columns. It may store zeros.
func (c cut) polyhedron(columns int) *problem.Problem {
	below, above := []num.Number{num.Inf(-1)}, []num.Number{num.Inf(1)}
	p := &problem.Problem{Lower: slices.Repeat(below, columns), Upper: slices.Repeat(above, columns), RowLower: below, RowUpper: above}
	p.Rows, p.Columns, p.Start = 1, columns, make([]int32, columns+1)
	if c.normal != nil {
		p.Index, p.Value, p.RowLower = make([]int32, columns), c.normal, []num.Number{c.least}
		for j := range p.Start {
			p.Start[j] = int32(j)
		}
	}
	return p
}

func numbers[T arith.Field[T]](like T, v vec.Vector) []num.Number {
	ops := vec.For(like)
	return numbersOf(ops, vec.View(ops, v))
}

func numbersOf[T arith.Field[T]](ops vec.Ops[T], x []T) []num.Number {
	exact := make([]num.Number, len(x))
	for k := range x {
		exact[k] = dantzig.Number(ops, x[k])
	}
	return exact
}

// keepMaster keeps what a caller of [Generate] wants to know of a result.
func (r *recovery[T]) keepMaster(result *dantzig.Result[T]) {
	r.Master = Master{Empty: result.EmptyBlock >= 0}
	if b := result.Dual; b != nil {
		r.Bound, r.Prices = vec.Wrap(r.ops, []T{b.Value}), vec.Wrap(r.ops, b.Dual)
	}
	if result.Primal == nil {
		return
	}
	r.Mixture = func(block int) (m Mixture) {
		var weights []T
		for t := range result.Primal.Terms(block) {
			weights, m.Points, m.Rays = append(weights, t.Weight), append(m.Points, vec.Wrap(r.ops, t.Point)), append(m.Rays, t.Ray)
		}
		m.Weights = vec.Wrap(r.ops, weights)
		return m
	}
}
