package decompose

import (
	"context"
	"errors"
	"sync"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/decompose/dantzig"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/parallel"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/sparse"
)

// Block is dantzig.Block with its number type hidden, so that callers compile none of the engine.
type Block struct {
	Cost    vec.Vector // to be minimized
	Link    sparse.Pattern
	Entries vec.Vector // Link's
	// The block's set is LP's, or without one known only to Oracle.
	LP     *LP
	Oracle func(ctx context.Context, cost vec.Vector) (x vec.Vector, ray bool, err error)
}

// LP is dantzig.LP in a rung. It is safe for concurrent use.
type LP struct {
	Problem *problem.Problem
	rung    ladder.Rung
	mutex   sync.Mutex
	solve   func(ctx context.Context, cost vec.Vector, withDuals bool) (lpAnswer, error)
}

// lpAnswer is a point or a ray. Duals are a point's, or Farkas's ray if the block is empty.
type lpAnswer struct {
	x, duals vec.Vector
	ray      bool
}

// NewLP returns the block of p's rows and bounds.
func NewLP(p *problem.Problem, rung ladder.Rung) *LP { return &LP{Problem: p, rung: rung} }

// Minimize is that of dantzig.Block.
func (l *LP) Minimize(ctx context.Context, cost vec.Vector) (x vec.Vector, ray bool, err error) {
	answer, err := l.answer(ctx, cost, false)
	return answer.x, answer.ray, err
}

//go:noinline
func (l *LP) answer(ctx context.Context, cost vec.Vector, withDuals bool) (lpAnswer, error) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.solve == nil {
		l.solve = ladder.Dispatch(l.rung, l.Problem, openLP, openLP, openLP, openLP)
	}
	return l.solve(ctx, cost, withDuals)
}

func openLP[T arith.Field[T]](like T, p *problem.Problem) func(context.Context, vec.Vector, bool) (lpAnswer, error) {
	ops, solver := vec.For(like), dantzig.NewLP(p, like)
	return func(ctx context.Context, cost vec.Vector, withDuals bool) (lpAnswer, error) {
		x, ray, err := solver.Minimize(ctx, vec.View(ops, cost))
		answer := lpAnswer{x: vec.Wrap(ops, x), ray: ray}
		switch {
		case withDuals && errors.Is(err, dantzig.ErrEmpty):
			farkas := make([]T, p.Rows)
			solver.DualRay(farkas)
			answer.duals = vec.Wrap(ops, farkas)
		case withDuals && err == nil && !ray:
			answer.duals = vec.Wrap(ops, solver.Dual())
		}
		return answer, err
	}
}

// generation is one run of column generation over blocks. An oracle's block has one row, for its cut.
type generation struct {
	original *problem.Problem
	*layout
	links  *problem.Problem // minimized
	priced []Block

	// The results beside the finding.
	cuts []cut
	Master
}

//go:noinline
func (g *generation) run(ctx context.Context, rung ladder.Rung, opts dantzig.Options) (finding, error) {
	opts.Negated = g.original.Maximize
	r := ladder.Dispatch(rung, job[*generation]{ctx, g, opts}, generate, generate, generate, generate)
	return r.finding, r.err
}

// recovery turns a generation's result into a candidate.
type recovery[T arith.Field[T]] struct {
	*generation
	ops     vec.Ops[T]
	threads int
	typed   []dantzig.Block[T]
}

func generate[T arith.Field[T]](like T, j job[*generation]) attempted {
	r := &recovery[T]{generation: j.method, ops: vec.For(like), threads: j.opts.Threads}
	for _, b := range r.priced {
		r.typed = append(r.typed, r.typedBlock(b))
	}
	result, err := dantzig.Solve(j.ctx, &dantzig.Problem[T]{Links: r.links, Blocks: len(r.typed),
		GroupSize: dantzig.GroupSize(len(r.typed), dantzig.MaxGroups), Price: dantzig.PriceBlocks(r.typed, like)}, like, j.opts)
	r.keepMaster(result)
	// Even after a limit, one more pass is the price of reporting the best point.
	candidate := r.candidate(context.WithoutCancel(j.ctx), result)
	return attempted{finding{candidate, result.Outcome, startOf(result, r.ops)}, err}
}

func (r *recovery[T]) typedBlock(b Block) dantzig.Block[T] {
	oracle := b.Oracle
	if b.LP != nil {
		oracle = b.LP.Minimize
	}
	return dantzig.Block[T]{
		Cost: vec.View(r.ops, b.Cost), Link: &sparse.Matrix[T]{Pattern: b.Link, Value: vec.View(r.ops, b.Entries)},
		Minimize: func(ctx context.Context, cost []T) ([]T, bool, error) {
			x, ray, err := oracle(ctx, vec.Wrap(r.ops, cost))
			return vec.View(r.ops, x), ray, err
		},
	}
}

// candidate returns the vectors of the original problem.
func (r *recovery[T]) candidate(ctx context.Context, result *dantzig.Result[T]) (c verdict.Candidate) {
	y := make([]T, r.separated.Rows)
	duals := vec.Wrap(r.ops, y[:r.original.Rows])
	r.cuts = make([]cut, len(r.blocks))
	switch {
	case result.EmptyBlock >= 0:
		r.emptyBlock(ctx, y, result.EmptyBlock)
		return verdict.Candidate{Claim: verdict.Infeasibility, DualRay: duals}
	case result.Outcome == dantzig.Contradicted:
		r.duals(ctx, y, result.DualRay, true)
		return verdict.Candidate{Claim: verdict.Infeasibility, DualRay: duals}
	case result.Primal == nil:
		return c
	case result.Outcome == dantzig.Diverged:
		return verdict.Candidate{Claim: verdict.Unboundedness, Primal: r.primal(result.Primal), PrimalRay: r.primal(result.Ray)}
	case result.Dual != nil:
		r.duals(ctx, y, result.Dual, false)
	}
	if r.original.Maximize {
		r.ops.Scale(y, r.ops.FromFloat64(-1), y)
	}
	return verdict.Candidate{Primal: r.primal(result.Primal), Dual: duals}
}

func (r *recovery[T]) primal(mix *dantzig.Mix[T]) vec.Vector {
	x := make([]T, r.separated.Columns)
	scatter(x, r.master.columns, mix.Own)
	for k, b := range r.blocks {
		part := make([]T, len(b.columns))
		mix.Recover(part, k)
		scatter(x, b.columns, part)
	}
	return vec.Wrap(r.ops, x[:r.original.Columns])
}

// duals sets y to a bound's prices of the linking rows, and to each block's own
// duals at those. A block that fails to give any keeps zeros, for the judge to find.
func (r *recovery[T]) duals(ctx context.Context, y []T, bound *dantzig.Bound[T], costless bool) {
	scatter(y, r.master.rows, bound.Dual)
	parallel.For(r.threads, len(r.blocks), func(_, k int) {
		cost := r.typed[k].ReducedCost(r.ops, dantzig.Prices[T]{Dual: bound.Dual, Costless: costless})
		r.blockDuals(ctx, y, k, cost, func() T { return r.ops.Dot(cost, bound.Minimizer(k)) })
	})
}

// emptyBlock sets y to the proof that block k has no point. An oracle's word for that is 0 ≥ 1.
func (r *recovery[T]) emptyBlock(ctx context.Context, y []T, k int) {
	r.blockDuals(ctx, y, k, make([]T, len(r.blocks[k].columns)), func() T { return r.ops.FromFloat64(1) })
}

// blockDuals sets block k's part of y for a cost. Least returns what an oracle has found that to be.
func (r *recovery[T]) blockDuals(ctx context.Context, y []T, k int, cost []T, least func() T) {
	rows := r.blocks[k].rows
	if lp := r.priced[k].LP; lp == nil {
		r.cuts[k], y[rows[0]] = cut{numbersOf(r.ops, cost), dantzig.Number(r.ops, least())}, r.ops.FromFloat64(1)
	} else if answer, _ := lp.answer(ctx, vec.Wrap(r.ops, cost), true); answer.duals != nil {
		scatter(y, rows, vec.View(r.ops, answer.duals))
	}
}

func scatter[T any](dst []T, indices []int, values []T) {
	for k, index := range indices {
		dst[index] = values[k]
	}
}
