package stochastic

import (
	"context"
	"errors"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/decompose"
	"github.com/xprec/xprec/internal/decompose/dantzig"
	"github.com/xprec/xprec/internal/format/smps"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/parallel"
	"github.com/xprec/xprec/lp"
)

// attempt is the decomposition in one arithmetic. Column generation sees the
// dual, so its rays and its kinds of failure have their roles exchanged.
type attempt[T arith.Field[T]] struct {
	*stage[T]
	first *problem.Problem // minimized
	all   *cuts[T]
}

func attemptIn[T arith.Field[T]](like T, job decompose.Job[*smps.Model]) (*decompose.Answer, error) {
	ctx, m, opts := job.Context, job.Method, job.Options
	a := &attempt[T]{stage: newStage(m, like), first: dantzig.Minimized(&m.First.Problem)}
	scenarios, weights := make([]int, m.Scenarios), make([]T, m.Scenarios)
	for s := range scenarios {
		scenarios[s], weights[s] = s, num.To(a.ops, m.Probability(s))
	}
	a.all = a.newCuts(scenarios, weights, opts.Threads, dantzig.SlackBasis(m.Second.Rows, a.own))
	if opts.Start == nil {
		opts = a.warmUp(ctx, opts)
	}
	answer, err := a.run(ctx, opts)
	if err != nil {
		answer = new(decompose.Answer)
		answer.Status, err = decompose.Conclude(ctx, err)
	}
	return answer, err
}

func (a *attempt[T]) run(ctx context.Context, opts dantzig.Options) (*decompose.Answer, error) {
	result, err := a.all.generate(ctx, a.first, opts)
	if err != nil {
		return nil, err
	}
	if result.Ray != nil || result.Status != lp.Infeasible {
		return a.answer(ctx, result)
	}
	// The dual is infeasible, so the problem is unbounded if it is feasible at all.
	direction := result.DualRay
	if direction == nil {
		direction = make([]T, a.shared)
	}
	ray, err := a.secondStage(ctx, setting[T]{direction, true}, result.EmptyBlock)
	if err != nil {
		return nil, err
	}
	costless := *a.first
	costless.Cost = make([]num.Number, a.shared)
	clear(a.all.weights)
	opts.Start, opts.Penalty = nil, 0
	if result, err = a.all.generate(ctx, &costless, opts); err != nil {
		return nil, err
	}
	answer, err := a.answer(ctx, result)
	if err == nil && answer.Primal != nil {
		answer.Status, answer.PrimalRay = lp.Unbounded, vec.Wrap(a.ops, ray)
	}
	return answer, err
}

// answer recovers the best point of a result, or its proof of infeasibility.
func (a *attempt[T]) answer(ctx context.Context, r *dantzig.Result[T]) (*decompose.Answer, error) {
	if r.Ray != nil {
		return &decompose.Answer{Status: lp.Infeasible, DualRay: vec.Wrap(a.ops, a.multipliers(r.Ray))}, nil
	}
	answer := &decompose.Answer{Status: r.Status, Start: decompose.StartOf(r, a.ops)}
	if r.Dual == nil {
		if r.Status.IsVerdict() {
			answer.Status = lp.Stalled
		}
		return answer, nil
	}
	// Even after a limit, one more pass is the price of reporting the best decisions.
	primal, err := a.secondStage(context.WithoutCancel(ctx), setting[T]{x: r.Dual.Dual}, -1)
	if err != nil {
		return nil, err
	}
	dual := a.multipliers(r.Primal)
	if a.First.Maximize {
		a.ops.Scale(dual, a.ops.FromFloat64(-1), dual)
	}
	answer.Primal, answer.Dual = vec.Wrap(a.ops, primal), vec.Wrap(a.ops, dual)
	return answer, nil
}

// secondStage completes the first stage's values to a vector of the extensive
// form. If a scenario is known to be unbounded, the vector holds its ray alone.
func (a *attempt[T]) secondStage(ctx context.Context, to setting[T], unbounded int) ([]T, error) {
	primal := make([]T, a.shared+a.Scenarios*a.own)
	copy(primal, to.x)
	if unbounded >= 0 {
		r := a.newRecourse()
		r.restart(to, unbounded, false, a.all.root)
		if result, err := r.solve(ctx); result != simplex.Unbounded {
			return nil, errors.Join(err, dantzig.ErrStalled)
		}
		r.solver.PrimalRay(span(primal, a.shared, a.own, unbounded))
		return primal, nil
	}
	size := a.all.groupSize
	errs := make([]error, (a.Scenarios+size-1)/size)
	parallel.For(len(a.all.workers), len(errs), func(worker, group int) {
		for s := group * size; s < min((group+1)*size, a.Scenarios); s++ {
			r, result, err := a.all.solve(ctx, worker, s, to)
			if result != simplex.Optimal {
				errs[group] = errors.Join(err, dantzig.ErrStalled) // it was optimal here before
				return
			}
			y := span(primal, a.shared, a.own, s)
			for j := range y {
				y[j] = r.solver.Value(j)
			}
		}
	})
	return primal, errors.Join(errs...)
}

// multipliers returns the vector on the extensive form's rows that mix stands for; 0 if it is nil.
func (a *attempt[T]) multipliers(mix *dantzig.Mix[T]) []T {
	y := make([]T, a.First.Rows+a.Scenarios*a.Second.Rows)
	if mix == nil {
		return y
	}
	_, rows := dualOf(a.first)
	for k, i := range rows {
		y[i] = y[i].Add(mix.Own[k])
	}
	for s, probability := range a.all.weights {
		part := span(y, a.First.Rows, a.Second.Rows, s)
		for t := range mix.Terms(s) {
			if !t.Ray {
				t.Weight = t.Weight.Mul(probability)
			}
			a.ops.AddScaled(part, part, t.Weight, t.Point)
		}
	}
	return y
}
