package xprec

import (
	"context"
	"fmt"
	"reflect"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/number/boxed"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/kkt"
	"github.com/xprec/xprec/sparse"
)

// backendFor returns b, adapted if it is a custom one for a type that the solver runs in a box.
func backendFor[T arith.Field[T]](b kkt.Backend, top ladder.Rung) kkt.Backend {
	open, _ := b.(kkt.Custom[T])
	if _, isBoxed := top.Boxed(); open == nil || !isBoxed {
		return b
	}
	return kkt.Custom[boxed.Float](func(a *sparse.Matrix[boxed.Float], like boxed.Float) (kkt.Solver[boxed.Float], error) {
		solver, err := open(&sparse.Matrix[T]{Pattern: a.Pattern, Value: boxed.Unbox[T](a.Value)}, boxed.Unbox[T]([]boxed.Float{like})[0])
		if own, ok := solver.(kkt.Multiplier[T]); ok {
			return boxedMultiplier[T]{boxedSolver[T]{solver, like}, own}, err
		}
		return boxedSolver[T]{solver, like}, err
	})
}

// useBackend makes b the solve's. It refuses a custom one for a type that no rung has, and watches any other.
func (r *request) useBackend(b kkt.Backend) error {
	l, fits := r.config.Ladder, false
	has := func(rung ladder.Rung) bool { return l.AtLeast(rung.Bits()) == rung }
	_, isBoxed := l.Top.Boxed()
	switch open := b.(type) {
	case nil, kkt.Method:
		r.config.Backend = b
		return nil
	case kkt.Custom[f64.Float]:
		r.config.Backend, fits = watched(open, &r.unusedBackend), has(ladder.Of(f64.Float(0)))
	case kkt.Custom[double.Float]:
		r.config.Backend, fits = watched(open, &r.unusedBackend), has(ladder.Of(double.Float{}))
	case kkt.Custom[bigfloat.Float]:
		r.config.Backend = watched(open, &r.unusedBackend)
		fits = !l.Capped() || has(ladder.Of(bigfloat.Zero(l.Top.Bits()))) || has(ladder.Ladder{Wide: true}.AtLeast(0))
	case kkt.Custom[boxed.Float]:
		r.config.Backend, fits = watched(open, &r.unusedBackend), isBoxed
	}
	if r.unusedBackend = !reflect.ValueOf(b).IsZero(); r.unusedBackend && !fits {
		return fmt.Errorf("%w: the solve cannot iterate in the number type of the %T", ErrOptions, b)
	}
	return nil
}

// watched returns a back end that clears a flag when it is called, or nil for nil.
func watched[T any](open kkt.Custom[T], unused *bool) kkt.Backend {
	if open == nil {
		return nil
	}
	return kkt.Custom[T](func(a *sparse.Matrix[T], like T) (kkt.Solver[T], error) {
		*unused = false
		return open(a, like)
	})
}

type boxedSolver[T arith.Field[T]] struct {
	solver kkt.Solver[T]
	like   boxed.Float
}

func (s boxedSolver[T]) Factor(ctx context.Context, d, r []boxed.Float) error {
	return s.solver.Factor(ctx, boxed.Unbox[T](d), boxed.Unbox[T](r))
}

func (s boxedSolver[T]) Solve(x, y []boxed.Float) { s.call(s.solver.Solve, x, y) }

// call applies f to two vectors that it may change.
func (s boxedSolver[T]) call(f func(x, y []T), x, y []boxed.Float) {
	plainX, plainY := boxed.Unbox[T](x), boxed.Unbox[T](y)
	f(plainX, plainY)
	boxed.Box(x, plainX, s.like)
	boxed.Box(y, plainY, s.like)
}

type boxedMultiplier[T arith.Field[T]] struct {
	boxedSolver[T]
	matrix kkt.Multiplier[T]
}

func (m boxedMultiplier[T]) Multiply(y, x []boxed.Float) { m.call(m.matrix.Multiply, y, x) }

func (m boxedMultiplier[T]) MultiplyTransposed(x, y []boxed.Float) {
	m.call(m.matrix.MultiplyTransposed, x, y)
}
