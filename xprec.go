// Package xprec solves linear programs to as many digits as you ask for, and
// proves its verdicts on the model as written.
//
// Build a model with package lp or read one with package lpfile, and pass it to
// [Solve] with a number of the type that you want the answer in. To edit it and
// solve again, use a [Solver].
package xprec

import (
	"context"
	"errors"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/solve"
	"github.com/xprec/xprec/lp"
)

// ErrOptions is wrapped by the errors for arguments that [Solve] cannot take.
var ErrOptions = errors.New("xprec: invalid options")

// Solve solves the model, and gives the answer in the type of like.
//
// The precision of like caps the iteration, and sets the tolerance unless
// Options.Digits does. The zero bigfloat.Float sets no cap: Solve then climbs as
// far as the digits take, and answers in the precision that it ended in. No cap
// binds a proof. If the cap's numbers cannot hold a proved answer to the
// tolerance, the solution has it in fractions too.
//
// A limit, the end of ctx or a stall is no error: the solution has that status
// and holds the best iterate. An error wraps [ErrOptions], is a *kkt.MemoryError,
// or comes from a kkt.Custom back end. Solve does not change the model, so
// several goroutines may solve one model at once.
func Solve[T arith.Field[T]](ctx context.Context, model *lp.Model, like T, options *Options) (*lp.Solution[T], error) {
	return solveWith(ctx, model, like, options, nil)
}

// solveWith is [Solve] with the memory of a [Solver], or with nil. Go compiles it
// again for each caller, so all the work is in code that is not generic.
func solveWith[T arith.Field[T]](ctx context.Context, model *lp.Model, like T, options *Options, memory *solve.Memory) (*lp.Solution[T], error) {
	r, err := newRequest(ctx, model, ladder.Of(like), options, memory)
	if err != nil {
		return nil, err
	}
	if err := r.useBackend(backendFor[T](r.KKT, r.config.Ladder.Top)); err != nil {
		return nil, err
	}
	answer, err := r.solve(ctx)
	if err != nil {
		return nil, err
	}
	return solutionOf(r, answer, like), nil
}
