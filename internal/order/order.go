// Package order finds pivot orders that keep a sparse symmetric factorization sparse.
package order

import (
	"context"
	"math"
	"slices"
)

// Find returns a fill-reducing order of g's vertices. The result does not depend
// on threads. The only error is the context's.
func Find(ctx context.Context, g *Graph, threads int) ([]int32, error) {
	rest, dense := splitDense(g)
	if len(dense) > 0 {
		g = g.induced(rest)
	}
	best, err := eliminate(ctx, g, nil)
	if err != nil {
		return nil, err
	}
	if len(dense) == 0 {
		return best.order, nil
	}
	for k, v := range best.order {
		best.order[k] = rest[v]
	}
	return append(best.order, dense...), nil
}

// splitDense sets aside the vertices with so many neighbors that they belong last,
// and would only slow the search. They come in ascending order of degree.
func splitDense(g *Graph) (rest, dense []int32) {
	limit := int32(10 * math.Sqrt(float64(g.Size())))
	rest = make([]int32, 0, g.Size())
	for v := range int32(g.Size()) {
		if g.degree(v) > limit {
			dense = append(dense, v)
		} else {
			rest = append(rest, v)
		}
	}
	slices.SortStableFunc(dense, func(u, v int32) int { return int(g.degree(u) - g.degree(v)) })
	return rest, dense
}
