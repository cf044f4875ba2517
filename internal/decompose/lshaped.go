package decompose

import (
	"context"
	"errors"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/decompose/dantzig"
	"github.com/xprec/xprec/internal/format/smps"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/parallel"
	"github.com/xprec/xprec/internal/verdict"
)

// attempt is the L-shaped method in one arithmetic. Column generation sees the
// dual, so its rays and its kinds of failure have their roles exchanged.
type attempt[T arith.Field[T]] struct {
	*stage[T]
	first *problem.Problem // minimized
	all   *cuts[T]
}

func lShaped[T arith.Field[T]](like T, j job[*smps.Model]) attempted {
	m, opts := j.method, j.opts
	a := &attempt[T]{stage: newStage(m, like), first: dantzig.Minimized(&m.First.Problem)}
	weights := make([]T, m.Scenarios)
	for s := range weights {
		weights[s] = num.To(a.ops, m.Probability(s))
	}
	a.all = a.newCuts(consecutive(0, m.Scenarios), weights, opts.Threads, dantzig.SlackBasis(m.Second.Rows, a.own))
	if opts.Start == nil {
		opts = a.warmUp(j.ctx, opts)
	}
	found, err := a.run(j.ctx, opts)
	if err != nil {
		found = finding{}
		found.outcome, err = dantzig.OutcomeOf(j.ctx, err)
	}
	return attempted{found, err}
}

func (a *attempt[T]) run(ctx context.Context, opts dantzig.Options) (finding, error) {
	result, err := a.all.generate(ctx, a.first, opts)
	if err != nil {
		return finding{}, err
	}
	if result.Ray != nil || result.Outcome != dantzig.Contradicted {
		return a.finding(ctx, result)
	}
	// The dual is infeasible, so the problem is unbounded if it is feasible at all.
	direction := make([]T, a.shared)
	if result.DualRay != nil {
		direction = result.DualRay.Dual
	}
	ray, err := a.secondStage(ctx, setting[T]{direction, true}, result.EmptyBlock)
	if err != nil {
		return finding{}, err
	}
	costless := *a.first
	costless.Cost = make([]num.Number, a.shared)
	clear(a.all.weights)
	opts.Start, opts.Penalty = nil, 0
	if result, err = a.all.generate(ctx, &costless, opts); err != nil {
		return finding{}, err
	}
	found, err := a.finding(ctx, result)
	if found.Primal != nil {
		found.Candidate = verdict.Candidate{Claim: verdict.Unboundedness, Primal: found.Primal, PrimalRay: vec.Wrap(a.ops, ray)}
	}
	return found, err
}

// finding recovers the best point of a result, or its proof of infeasibility.
func (a *attempt[T]) finding(ctx context.Context, r *dantzig.Result[T]) (finding, error) {
	if r.Ray != nil {
		ray := verdict.Candidate{Claim: verdict.Infeasibility, DualRay: vec.Wrap(a.ops, a.multipliers(r.Ray))}
		return finding{Candidate: ray, outcome: dantzig.Diverged}, nil
	}
	found := finding{outcome: r.Outcome, start: startOf(r, a.ops)}
	if r.Dual == nil {
		return found, nil
	}
	// Even after a limit, one more pass is the price of reporting the best decisions.
	primal, err := a.secondStage(context.WithoutCancel(ctx), setting[T]{x: r.Dual.Dual}, -1)
	if err != nil {
		return finding{}, err
	}
	dual := a.multipliers(r.Primal)
	if a.First.Maximize {
		a.ops.Scale(dual, a.ops.FromFloat64(-1), dual)
	}
	found.Primal, found.Dual = vec.Wrap(a.ops, primal), vec.Wrap(a.ops, dual)
	return found, nil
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
