// Package order finds pivot orders that keep a sparse symmetric factorization sparse.
package order

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/xprec/xprec/internal/sys/parallel"
)

// Find returns a fill-reducing order of g's vertices. The result does not depend
// on threads. The only error is the context's.
func Find(ctx context.Context, g *Graph, threads int) ([]int32, error) {
	rest, dense := splitDense(g)
	if len(dense) > 0 {
		g = g.induced(rest)
	}
	best, err := search(ctx, g, threads)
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

// Dissection is weighed against the time of the factorizations that the order serves:
// some 30 of them at some 30 Gflop/s, so a nanosecond for each flop of one.
const (
	// flopsPerEntry is the time of one dissection for each vertex and edge, in that unit.
	flopsPerEntry = 1000
	// The first round of attempts is made if one attempt takes at most a third of the
	// factorizations' time. Later rounds gain less, and all may take a tenth together.
	firstShare = 1.0 / 3
	laterShare = 1.0 / 10
	// maxEffort bounds the time of all rounds, however hopeless the factor.
	maxEffort = 4e9
	// patience is the number of attempts in which dissection must beat the greedy order.
	patience = 4
)

// balances are tried in each round, since neither is the better on all graphs.
var balances = [...]balance{0.01, 0.002}

// search returns the cheapest of a greedy order and as many dissections as pay.
func search(ctx context.Context, g *Graph, threads int) (candidate, error) {
	best, err := eliminate(ctx, g, nil, math.Inf(1))
	price := flopsPerEntry * float64(g.Size()+len(g.adjacent)/2)
	// Where half of a graph fills, it has no small separator, and a refusal for memory should not wait.
	if err != nil || price >= firstShare*best.flops || best.dense > g.Size()/2 {
		return best, err
	}
	d, greedy := newDissector(g), best.flops
	for done := 0; ; done += len(balances) {
		effort := price * float64(done+len(balances))
		if done > 0 && effort > min(laterShare*best.flops, maxEffort) || done >= patience && best.flops == greedy {
			return best, nil
		}
		var attempts [len(balances)]candidate
		var errs [len(balances)]error
		parallel.For(threads, len(balances), func(_, k int) {
			attempts[k], errs[k] = d.order(ctx, balances[k], uint64(done+k), best.flops, threads/len(balances))
		})
		if err := cmp.Or(errs[:]...); err != nil {
			return candidate{}, err
		}
		for _, attempt := range attempts {
			if attempt.flops < best.flops {
				best = attempt
			}
		}
	}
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
