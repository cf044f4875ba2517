package decompose

import (
	"context"
	"errors"
	"math"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/decompose/dantzig"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/precision"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/parallel"
	"github.com/xprec/xprec/internal/verdict/check"
	"github.com/xprec/xprec/lp"
	"github.com/xprec/xprec/sparse"
)

// BlockAngular solves p by decomposition. Each block is an ascending list of
// rows, and the other rows link them.
func BlockAngular(ctx context.Context, p *problem.Named, blocks [][]int, opts Options) (*lp.Solution[bigfloat.Float], error) {
	solution, err := Solve(ctx, &angular{p, newLayout(&p.Problem, blocks)}, opts)
	if err == nil {
		solution.ColumnNames, solution.RowNames = p.ColumnNames, p.RowNames
	}
	return solution, err
}

type angular struct {
	original *problem.Named
	*layout
}

// Job is the argument of a method's generic attempt.
type Job[M any] struct {
	Context context.Context
	Method  M
	Options dantzig.Options
}

func (a *angular) Attempt(ctx context.Context, p precision.Precision, opts dantzig.Options) (*Answer, error) {
	if k := a.original.Crossed(); k >= 0 {
		return &Answer{Status: lp.Infeasible, CrossedBounds: a.original.NameAt(k)}, nil
	}
	opts.Negated = a.original.Maximize
	return precision.Dispatch(p, Job[*angular]{ctx, a, opts}, attemptAngular, attemptAngular, attemptAngular, attemptAngular)
}

// angularAttempt is the decomposition in one arithmetic.
type angularAttempt[T arith.Field[T]] struct {
	*angular
	ops     vec.Ops[T]
	threads int
	priced  []dantzig.Block[T]
	solvers []*dantzig.LP[T]
}

func attemptAngular[T arith.Field[T]](like T, job Job[*angular]) (*Answer, error) {
	a := &angularAttempt[T]{angular: job.Method, ops: vec.For(like), threads: job.Options.Threads}
	for _, b := range a.blocks {
		link, solver := a.separated.Part(a.master.rows, b.columns), dantzig.NewLP(a.separated.Part(b.rows, b.columns), like)
		a.solvers = append(a.solvers, solver)
		a.priced = append(a.priced, dantzig.Block[T]{Cost: dantzig.Round(a.ops, link.Cost), Minimize: solver.Minimize,
			Link: &sparse.Matrix[T]{Pattern: link.Pattern, Value: dantzig.Round(a.ops, link.Value)}})
	}
	links := a.separated.Part(a.master.rows, a.master.columns)
	links.Offset = a.separated.Offset
	result, err := dantzig.Solve(job.Context, &dantzig.Problem[T]{Links: links, Blocks: len(a.blocks),
		GroupSize: dantzig.GroupSize(len(a.blocks), dantzig.MaxGroups), Price: dantzig.PriceBlocks(a.priced, like)}, like, job.Options)
	answer := &Answer{Status: result.Status, Start: StartOf(result, a.ops)}
	if err == nil {
		err = a.recover(context.WithoutCancel(job.Context), result, answer)
	}
	if err != nil {
		answer = new(Answer)
		answer.Status, err = Conclude(job.Context, err)
	}
	return answer, err
}

// recover fills in the vectors of the original problem.
func (a *angularAttempt[T]) recover(ctx context.Context, r *dantzig.Result[T], answer *Answer) (err error) {
	y := make([]T, a.separated.Rows)
	switch {
	case r.EmptyBlock >= 0:
		b := a.blocks[r.EmptyBlock]
		ray := make([]T, len(b.rows))
		a.solvers[r.EmptyBlock].DualRay(ray)
		scatter(y, b.rows, ray)
		answer.DualRay = vec.Wrap(a.ops, y[:a.original.Rows])
		return nil
	case r.Status == lp.Infeasible:
		answer.DualRay = vec.Wrap(a.ops, y[:a.original.Rows])
		return a.duals(ctx, y, dantzig.Prices[T]{Dual: r.DualRay, Costless: true})
	case r.Primal == nil:
		return nil
	case r.Status == lp.Unbounded:
		answer.PrimalRay = a.primal(r.Ray)
	case r.Dual != nil:
		err = a.duals(ctx, y, dantzig.Prices[T]{Dual: r.Dual.Dual})
	}
	if a.original.Maximize {
		a.ops.Scale(y, a.ops.FromFloat64(-1), y)
	}
	answer.Primal, answer.Dual = a.primal(r.Primal), vec.Wrap(a.ops, y[:a.original.Rows])
	return err
}

func (a *angularAttempt[T]) primal(mix *dantzig.Mix[T]) vec.Vector {
	x := make([]T, a.separated.Columns)
	scatter(x, a.master.columns, mix.Own)
	for k, b := range a.blocks {
		part := make([]T, len(b.columns))
		mix.Recover(part, k)
		scatter(x, b.columns, part)
	}
	return vec.Wrap(a.ops, x[:a.original.Columns])
}

// duals sets y to the linking rows' prices, and to each block's own duals at those.
func (a *angularAttempt[T]) duals(ctx context.Context, y []T, prices dantzig.Prices[T]) error {
	scatter(y, a.master.rows, prices.Dual)
	errs := make([]error, len(a.blocks))
	parallel.For(a.threads, len(a.blocks), func(_, k int) {
		_, ray, err := a.solvers[k].Minimize(ctx, a.priced[k].ReducedCost(a.ops, prices))
		if ray || err != nil {
			errs[k] = dantzig.ErrStalled // it gave a point at these prices before
		}
		scatter(y, a.blocks[k].rows, a.solvers[k].Dual())
	})
	return errors.Join(errs...)
}

func scatter[T any](dst []T, indices []int, values []T) {
	for k, index := range indices {
		dst[index] = values[k]
	}
}

// claim is the argument of the generic check.
type claim struct {
	*Answer
	problem *problem.Problem
}

func (a *angular) Pattern() Pattern {
	return Pattern{&a.original.Problem, a.original.Rows, a.original.Columns}
}

func (a *angular) In(units problem.Units) Method {
	return &angular{original: &problem.Named{Problem: *a.original.In(units)}}
}

func (a *angular) Check(p precision.Precision, _ int, answer *Answer) (*Report, error) {
	return precision.Dispatch(p, claim{answer, &a.original.Problem}, checkWhole, checkWhole, checkWhole, checkWhole)
}

func checkWhole[T arith.Field[T]](like T, c claim) (*Report, error) {
	ops, checker := vec.For(like), check.New(c.problem, like)
	r := &Report{Rows: c.problem.Rows, Columns: c.problem.Columns, Ray: math.Inf(-1)}
	if c.Primal != nil {
		r = NewReport(ops, checker.Point(vec.Loaded(ops, c.Primal), vec.Loaded(ops, c.Dual), c.CheckedBits()))
	}
	if c.PrimalRay != nil {
		r.Ray = checker.PrimalRay(vec.Loaded(ops, c.PrimalRay), c.CheckedBits())
	}
	if c.DualRay != nil {
		r.Ray = checker.DualRay(vec.Loaded(ops, c.DualRay), c.CheckedBits())
	}
	return r, nil
}
