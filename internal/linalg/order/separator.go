package order

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

// side is a vertex's place in a split. No edge joins left and right.
type side uint8

const (
	left side = iota
	right
	separator
)

// split divides a graph in two by a separator.
type split struct {
	side   []side
	weight [3]int32 // of each side
}

func (s *split) place(v, weight int32, to side) {
	s.weight[s.side[v]] -= weight
	s.weight[to] += weight
	s.side[v] = to
}

// balance is how much a split pays for the square of the ratio of its sides.
type balance float64

// cost is the separator's relative weight, with a penalty for imbalance. The penalty
// is mild because the graphs of linear programs rarely have good cuts in the middle.
func (b balance) cost(s *split) float64 {
	small, large := min(s.weight[left], s.weight[right]), max(s.weight[left], s.weight[right])
	if small == 0 {
		return math.Inf(1)
	}
	ratio := float64(large) / float64(small)
	penalty := 1 + float64(ratio*(0.1+float64(float64(b)*ratio))) // unfused, for the same choices on every machine
	return float64(s.weight[separator]) / float64(small+large) * penalty
}

const (
	coarsestSize = 50  // coarsening stops at this many vertices
	forkRatio    = 16  // once a graph has shrunk this much, it is cheap to split several times
	tries        = 3   // the number of those times, and of splits of the coarsest graph
	maxPasses    = 10  // of refinement at each level
	maxPatience  = 300 // the moves without gain after which a pass gives up
)

// bisector finds a separator by the multilevel method: coarsen the graph, split the
// coarsest in several ways, and refine the best on the way back.
type bisector struct {
	balance
	rng     *rand.Rand
	heap    gainHeap
	border  []int32 // the separator's vertices
	changes []change
}

// change records that a vertex has left a side.
type change struct {
	vertex int32
	from   side
}

// bisect splits the connected graph g. If it finds no separator, a side is empty.
func bisect(ctx context.Context, g *weighted, balance balance, rng *rand.Rand) split {
	b := bisector{balance: balance, rng: rng, heap: gainHeap{position: make([]int32, g.Size())}}
	return b.multilevel(ctx, g, g.Size()/forkRatio)
}

// multilevel splits g. The first graph of at most forkSize vertices is split several times.
func (b *bisector) multilevel(ctx context.Context, g *weighted, forkSize int) split {
	if ctx.Err() != nil {
		return split{side: make([]side, g.Size()), weight: [3]int32{left: g.total}}
	}
	if g.Size() <= coarsestSize {
		return b.bestOf(func() split { return b.grow(g) })
	}
	if g.Size() <= forkSize {
		return b.bestOf(func() split { return b.multilevel(ctx, g, 0) })
	}
	by := g.match(b.rng, max(2, g.total/coarsestSize*2))
	if by.groups > g.Size()-g.Size()/10 {
		return b.bestOf(func() split { return b.grow(g) })
	}
	coarse := b.multilevel(ctx, g.contract(by), forkSize)
	s := split{make([]side, g.Size()), coarse.weight}
	for v, c := range by.group {
		s.side[v] = coarse.side[c]
	}
	b.refine(g, &s)
	return s
}

func (b *bisector) bestOf(try func() split) split {
	best := try()
	for range tries - 1 {
		if s := try(); b.cost(&s) < b.cost(&best) {
			best = s
		}
	}
	return best
}

// grow splits g by growing the left side greedily from a random vertex.
func (b *bisector) grow(g *weighted) split {
	s := split{side: make([]side, g.Size())}
	for v := range s.side {
		s.side[v] = right
	}
	s.weight[right] = g.total
	seed := b.rng.Int32N(int32(g.Size()))
	b.move(g, &s, seed, separator)
	b.border = append(b.border[:0], seed)
	b.pass(g, &s, left, g.Size())
	b.refine(g, &s)
	return s
}

// refine improves s by passes in alternate directions, until neither gains.
func (b *bisector) refine(g *weighted, s *split) {
	b.border = b.border[:0]
	for v, at := range s.side {
		if at == separator {
			b.border = append(b.border, int32(v))
		}
	}
	to := left
	if s.weight[right] < s.weight[left] {
		to = right
	}
	for passes, failures := 0, 0; failures < 2 && passes < maxPasses; passes++ {
		failures++
		if b.pass(g, s, to, min(3*len(b.border), maxPatience)) {
			failures = 0
		}
		to = left + right - to
	}
}

// pass moves separator vertices to one side, best first, in the manner of Fiduccia and
// Mattheyses; their neighbors on the other side take their place. It gives up after
// patience moves without gain, returns to the best split, and reports whether that is new.
func (b *bisector) pass(g *weighted, s *split, to side, patience int) bool {
	from := left + right - to
	b.rng.Shuffle(len(b.border), func(i, j int) { b.border[i], b.border[j] = b.border[j], b.border[i] })
	for _, v := range b.border {
		b.enter(g, s, v, from, 0)
	}
	b.changes = b.changes[:0]
	best, kept := b.cost(s), 0
	for idle := 0; idle < patience && len(b.heap.items) > 0 && s.weight[from] > 0; idle++ {
		v := b.heap.pop()
		b.move(g, s, v, to)
		for _, u := range g.Neighbors(v) {
			if s.side[u] == from {
				b.move(g, s, u, separator)
				b.enter(g, s, u, from, g.weight[u])
			}
		}
		if cost := b.cost(s); cost < best {
			best, kept, idle = cost, len(b.changes), 0
		}
	}
	b.heap.clear()
	b.keepChanges(g, s, kept)
	return kept > 0
}

// enter queues the separator vertex v, and raises its queued neighbors' gains by relief.
func (b *bisector) enter(g *weighted, s *split, v int32, from side, relief int32) {
	gain := g.weight[v]
	for _, u := range g.Neighbors(v) {
		at := s.side[u]
		pulled := g.weight[u]
		if at != from {
			pulled = 0
		}
		gain -= pulled
		if relief != 0 && at == separator {
			b.heap.raise(u, relief)
		}
	}
	b.heap.push(v, gain)
}

func (b *bisector) move(g *weighted, s *split, v int32, to side) {
	b.changes = append(b.changes, change{v, s.side[v]})
	s.place(v, g.weight[v], to)
}

// keepChanges undoes all but the first changes, and brings the border up to date.
func (b *bisector) keepChanges(g *weighted, s *split, count int) {
	for k := len(b.changes) - 1; k >= count; k-- {
		c := b.changes[k]
		s.place(c.vertex, g.weight[c.vertex], c.from)
	}
	for _, c := range b.changes[:count] {
		if c.from != separator {
			b.border = append(b.border, c.vertex)
		}
	}
	b.border = slices.DeleteFunc(b.border, func(v int32) bool { return s.side[v] != separator })
}
