// Package xprec solves linear programs to as many digits as you ask for, and
// backs every verdict with a certificate checked against the model as written.
//
// Build a model with package lp or read one with package lpfile, and pass it to
// [Solve] with a number of the type that you want the answer in.
package xprec

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/solve/ladder"
	"github.com/xprec/xprec/lp"
)

// ErrOptions is wrapped by the errors for arguments that [Solve] cannot take.
var ErrOptions = errors.New("xprec: invalid options")

// Solve solves the model, and gives the answer in the type of like.
//
// The precision of like caps the arithmetics used, and sets the tolerance unless
// Options.Digits does. The zero bigfloat.Float sets no cap: Solve then climbs as
// far as the digits take, and answers in the precision that it ended in.
//
// A limit, the end of ctx or a stall is no error: the solution has that status
// and holds the best iterate. An error wraps [ErrOptions], is a *kkt.MemoryError,
// or comes from a kkt.Custom back end. Solve does not change the model, so
// several goroutines may solve one model at once.
func Solve[T arith.Field[T]](ctx context.Context, model *lp.Model, like T, options *Options) (*lp.Solution[T], error) {
	if ctx == nil || model == nil {
		return nil, fmt.Errorf("%w: the context or the model is nil", ErrOptions)
	}
	r, err := newRequest((*problem.Store)(model).Snapshot(), like, options)
	if err != nil {
		return nil, err
	}
	if r.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, r.TimeLimit)
		defer cancel()
	}
	solution, err := r.solveInterior(ctx, r.config)
	if err == nil && ((r.Vertex || r.Exact) && solution.Status.IsVerdict() || r.Exact && solution.Status == lp.Stalled) {
		solution, err = r.solveVertex(ctx, solution)
	}
	if err != nil {
		return nil, err
	}
	solution.Elapsed = time.Since(r.start)
	return solution, nil
}

// solveInterior runs the ladder.
func (r *request[T]) solveInterior(ctx context.Context, config ladder.Config) (*lp.Solution[T], error) {
	if k := r.model.Crossed(); k >= 0 {
		solution := r.solution(ctx, &ladder.Answer{Status: lp.Infeasible})
		solution.CrossedBounds = r.model.NameAt(k)
		return solution, nil
	}
	answer, err := ladder.Solve(ctx, &r.model.Problem, config)
	if err != nil {
		return nil, err
	}
	return r.solution(ctx, answer), nil
}
