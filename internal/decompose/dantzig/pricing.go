package dantzig

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/parallel"
)

const (
	// completeEvery is how often partial pricing gives way to a complete round,
	// as only that yields a bound.
	completeEvery = 4
	// smallestBatch keeps the threads busy under partial pricing. It is fixed so
	// that the groups priced do not depend on their number.
	smallestBatch = 16
	// noiseBits are the last bits of a sum, which rounding decides.
	noiseBits = 5
	// maxIdle is how many rounds an unused column stays.
	maxIdle = 4
)

// generator holds the columns, and what else the searches of one solve share.
type generator[T arith.Field[T]] struct {
	*Problem[T]
	opts   Options
	like   T
	ops    vec.Ops[T]
	noise  magnitude // the relative size of a few roundings
	links  *links[T]
	groups int
	random *rand.Rand

	points [][]*column[T] // by group
	rays   []*column[T]
	result Result[T]
	// overflowed reports that a number of the master was not finite.
	overflowed bool
}

func newGenerator[T arith.Field[T]](p *Problem[T], like T, opts Options) *generator[T] {
	ops := vec.For(like)
	groups := (p.Blocks + p.GroupSize - 1) / p.GroupSize
	return &generator[T]{
		Problem: p, opts: opts, like: like, ops: ops, noise: magnitude(noiseBits - like.Precision()),
		links: newLinks(p.Links, ops), groups: groups, random: rand.New(rand.NewPCG(opts.Seed, 0)),
		points: make([][]*column[T], groups), result: Result[T]{EmptyBlock: -1},
	}
}

// noiseIn returns the rounding error among terms of the given size.
func (g *generator[T]) noiseIn(size float64) T {
	return g.ops.Ldexp(g.ops.FromFloat64(size), int(g.noise))
}

// columns lists the points, group by group, and then the rays.
func (g *generator[T]) columns() []*column[T] { return append(slices.Concat(g.points...), g.rays...) }

// price adds the columns that improve on the master's at prices. It returns
// how many, and the Lagrangian bound if every group was priced and gave a point.
func (g *generator[T]) price(ctx context.Context, prices Prices[T]) (added int, bound *Bound[T], err error) {
	order, most := g.random.Perm(g.groups), g.opts.MaxColumns
	if most == 0 || g.result.Rounds == 0 {
		most = g.groups
	}
	complete := g.result.Rounds%completeEvery == 0
	bound = g.links.lagrangian(prices)
	bound.groupSize, bound.minima = g.GroupSize, make([]*column[T], g.groups)
	for len(order) > 0 && (added < most || complete) {
		size := min(len(order), max(most-added, smallestBatch))
		columns, err := g.priceGroups(ctx, order[:size], prices)
		if err != nil {
			return added, nil, err
		}
		for _, c := range columns {
			if added < most && g.add(c, prices) {
				added++
			}
			if c.ray {
				bound = nil
			} else if bound != nil {
				value, size := g.reducedCost(c, prices)
				bound.Value, bound.size, bound.minima[c.group] = bound.Value.Add(value), bound.size+size, c
			}
		}
		order = order[size:]
	}
	if len(order) > 0 {
		bound = nil
	}
	return added, bound, nil
}

// seedGroups finds a point for each group that has given only rays.
func (g *generator[T]) seedGroups(ctx context.Context) error {
	var lacking []int
	for group, points := range g.points {
		if len(points) == 0 {
			lacking = append(lacking, group)
		}
	}
	prices := Prices[T]{Dual: make([]T, g.links.Rows), Costless: true}
	columns, err := g.priceGroups(ctx, lacking, prices)
	for _, c := range columns {
		if c.ray {
			return errors.New("an oracle returned a ray for a cost of zero")
		}
		g.add(c, prices)
	}
	return err
}

// priceGroups returns a column for each group, or the first group's error.
func (g *generator[T]) priceGroups(ctx context.Context, groups []int, prices Prices[T]) ([]*column[T], error) {
	columns, errs := make([]*column[T], len(groups)), make([]error, len(groups))
	parallel.For(g.opts.Threads, len(groups), func(worker, k int) {
		columns[k], errs[k] = g.priceGroup(ctx, worker, groups[k], prices)
	})
	for k, err := range errs {
		if errors.Is(err, ErrEmpty) {
			g.result.EmptyBlock = columns[k].first + len(columns[k].points)
		}
		if err != nil {
			return nil, err
		}
	}
	return columns, nil
}

// priceGroup adds up a group's points, unless a block has a ray. With an error
// it returns the sum over the blocks before the one that failed.
func (g *generator[T]) priceGroup(ctx context.Context, worker, group int, prices Prices[T]) (*column[T], error) {
	first := group * g.GroupSize
	last := min(first+g.GroupSize, g.Blocks)
	sum := &column[T]{group: group, first: first, usage: make([]T, g.links.Rows), points: make([][]T, 0, last-first)}
	usage := make([]T, g.links.Rows)
	for block := first; block < last; block++ {
		if err := ctx.Err(); err != nil {
			return sum, err
		}
		p, err := g.Price(ctx, worker, block, prices, usage)
		if err != nil {
			return sum, err
		}
		if !g.ops.Finite(p.Cost) || !g.ops.Finite(g.ops.MaxAbs(usage)) {
			return sum, ErrStalled
		}
		if p.Ray {
			return &column[T]{group: group, ray: true, cost: p.Cost, usage: usage, first: block, points: [][]T{p.Point}}, nil
		}
		g.ops.Add(sum.usage, sum.usage, usage)
		sum.cost, sum.points = sum.cost.Add(p.Cost), append(sum.points, p.Point)
	}
	return sum, nil
}

// reducedCost returns c's without its convexity row, and the size of its terms.
func (g *generator[T]) reducedCost(c *column[T], prices Prices[T]) (reduced T, size float64) {
	reduced, size = g.ops.Dot(c.usage, prices.Dual).Neg(), g.links.abs(g.ops.AbsDot(c.usage, prices.Dual))
	if prices.Costless {
		return reduced, size
	}
	return reduced.Add(c.cost), size + g.links.abs(c.cost)
}

// add puts c into the master, unless a column there is as good up to rounding.
func (g *generator[T]) add(c *column[T], prices Prices[T]) bool {
	reduced, size := g.reducedCost(c, prices)
	enough := reduced.Add(g.noiseIn(size))
	rivals := &g.points[c.group]
	if c.ray {
		rivals = &g.rays
	}
	for k, rival := range *rivals {
		if c.ray && !slices.EqualFunc(c.usage, rival.usage, func(a, b T) bool { return a.Cmp(b) == 0 }) {
			continue
		}
		if other, _ := g.reducedCost(rival, prices); other.Cmp(enough) <= 0 {
			rival.idle = 0
			return false
		} else if c.ray {
			(*rivals)[k] = c // the same direction at a lower cost
			return true
		}
	}
	*rivals = append(*rivals, c)
	return true
}

// dropStale removes the points that have long been unused. Rays stay, as they
// are few and bound the duals.
func (g *generator[T]) dropStale() {
	for group, points := range g.points {
		g.points[group] = slices.DeleteFunc(points, func(c *column[T]) bool { return c.idle > maxIdle })
	}
}
