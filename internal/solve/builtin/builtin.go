// Package builtin forwards to xprec.Solve.
package builtin

import (
	"context"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/lp"
)

// Solve is xprec.Solve.
func Solve[T arith.Field[T]](ctx context.Context, model *lp.Model, like T, options *xprec.Options) (*lp.Solution[T], error) {
	return xprec.Solve(ctx, model, like, options)
}
