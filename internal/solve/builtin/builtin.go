// Package builtin compiles xprec.Solve once for the built-in number types. Go
// compiles generic code again in each package that names it, which for the whole
// solver takes seconds a type.
package builtin

import (
	"context"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/decimal"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/lp"
)

type solver[T arith.Field[T]] func(context.Context, *lp.Model, T, *xprec.Options) (*lp.Solution[T], error)

func (solver[T]) isSolver() {}

var solvers = []interface{ isSolver() }{
	solver[f64.Float](xprec.Solve[f64.Float]),
	solver[double.Float](xprec.Solve[double.Float]),
	solver[bigfloat.Float](xprec.Solve[bigfloat.Float]),
	solver[decimal.Float](xprec.Solve[decimal.Float]),
}

// Solve is xprec.Solve. T must be one of the types that precision.Dispatch offers.
func Solve[T arith.Field[T]](ctx context.Context, model *lp.Model, like T, options *xprec.Options) (*lp.Solution[T], error) {
	for _, s := range solvers {
		if solve, ok := s.(solver[T]); ok {
			return solve(ctx, model, like, options)
		}
	}
	panic("builtin: not a built-in number type")
}
