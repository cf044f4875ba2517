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
	o, err := Greedy(ctx, g, nil)
	if err != nil {
		return nil, err
	}
	err = o.Improve(ctx, threads)
	return o.Pivots, err
}

// Ordering is a pivot order and its cost. [Greedy] finds one that is good enough to
// choose between matrices, so that only the winner pays for [Ordering.Improve].
type Ordering struct {
	// Pivots is nil if the search gave up. Cost is then a lower bound on the greedy order's.
	Pivots []int32
	Cost

	// The search sees only the graph of the vertices in rest. Those in dense come last.
	whole, searched *Graph
	rest, dense     []int32
	best            candidate
}

// A Limit reports whether to give up an order that is sure to cost at least so much.
// The effort so far is in steps of some tens of nanoseconds.
type Limit func(least Cost, effort int64) bool

// Greedy orders g by approximate minimum fill, unless a limit that is not nil stops it.
// The only error is the context's.
func Greedy(ctx context.Context, g *Graph, limit Limit) (*Ordering, error) {
	o := &Ordering{whole: g, searched: g}
	if o.rest, o.dense = splitDense(g); len(o.dense) > 0 {
		o.searched = g.induced(o.rest)
	}
	found, err := eliminate(ctx, o.searched, nil, limit)
	if err != nil {
		return nil, err
	}
	o.adopt(found)
	return o, nil
}

func (o *Ordering) adopt(c candidate) {
	o.best, o.Pivots, o.Cost = c, c.order, c.Cost
	if c.order != nil && len(o.dense) > 0 {
		o.Pivots = append(gather(o.rest, c.order), o.dense...)
		o.Cost = NewTree(o.whole, o.Pivots).Cost
	}
}

// Dissection is weighed against the time of the factorizations that the order serves:
// some 30 of them at some 30 Gflop/s, so a nanosecond for each flop of one.
const (
	// flopsPerEntry is the time of one dissection for each vertex and edge, in that unit.
	flopsPerEntry = 1000
	// The first round of attempts is made if one attempt takes at most a third of the
	// factorizations' time. Later rounds gain less, and all may take a twentieth together.
	firstShare = 1.0 / 3
	laterShare = 1.0 / 20
	// maxEffort bounds the time of all rounds, however hopeless the factor.
	maxEffort = 4e9
	// patience is the number of attempts in which dissection must beat the greedy order.
	patience = 4
)

// balances are tried in each round, since neither is the better on all graphs.
var balances = [...]balance{0.01, 0.002}

// Improve tries as many nested dissections of a complete ordering as pay, and keeps the
// best. The result does not depend on threads. The only error is the context's.
func (o *Ordering) Improve(ctx context.Context, threads int) error {
	g, greedy, best := o.searched, o.best.Flops, o.best
	price := flopsPerEntry * float64(g.Size()+len(g.adjacent)/2)
	// Where half of a graph fills, it has no small separator.
	if price >= firstShare*greedy || best.dense > g.Size()/2 {
		return nil
	}
	worthAnotherRound := func(done int) bool {
		effort := price * float64(done+len(balances))
		return effort <= min(laterShare*best.Flops, maxEffort) && (done < patience || best.Flops < greedy)
	}
	d := newDissector(g)
	for done := 0; done == 0 || worthAnotherRound(done); done += len(balances) {
		var attempts [len(balances)]candidate
		var errs [len(balances)]error
		parallel.For(threads, len(balances), func(_, k int) {
			attempts[k], errs[k] = d.order(ctx, balances[k], uint64(done+k), flopsAbove(best.Flops), threads/len(balances))
		})
		if err := cmp.Or(errs[:]...); err != nil {
			return err
		}
		for _, attempt := range attempts {
			if attempt.order != nil && attempt.Flops < best.Flops {
				best = attempt
			}
		}
	}
	o.adopt(best)
	return nil
}

func flopsAbove(most float64) Limit {
	return func(least Cost, _ int64) bool { return least.Flops > most }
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
