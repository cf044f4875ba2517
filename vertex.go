package xprec

import (
	"context"
	"fmt"

	"github.com/xprec/xprec/lp"
)

// solveVertex turns an interior verdict into a vertex or an exact answer.
func (r *request[T]) solveVertex(context.Context, *lp.Solution[T]) (*lp.Solution[T], error) {
	return nil, fmt.Errorf("%w: Vertex and Exact are not available", ErrOptions)
}
