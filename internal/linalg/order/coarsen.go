package order

import (
	"math/rand/v2"
	"slices"
)

// weighted is a graph whose vertices and edges each stand for several of the original's.
type weighted struct {
	Graph
	weight     []int32
	edgeWeight []int32 // parallel to adjacent
	total      int32   // the sum of weight
}

// grouping assigns each vertex of a graph to a vertex of a coarser one.
type grouping struct {
	group  []int32
	groups int
}

// contract returns the graph of the groups.
func (g *weighted) contract(by grouping) *weighted {
	first, next := filled(by.groups, none), make([]int32, g.Size())
	for v, c := range by.group {
		next[v], first[c] = first[c], int32(v)
	}
	coarse := &weighted{weight: make([]int32, by.groups)}
	coarse.start = make([]int32, by.groups+1)
	adjacent, edgeWeight := make([]int32, len(g.adjacent)), make([]int32, len(g.adjacent))
	slot := filled(by.groups, none) // where each group was last written in adjacent
	end := int32(0)
	for c := range int32(by.groups) {
		begin := end
		for v := first[c]; v != none; v = next[v] {
			coarse.weight[c] += g.weight[v]
			weights := g.edgeWeight[g.start[v]:g.start[v+1]]
			for k, u := range g.Neighbors(v) {
				d := by.group[u]
				if d == c {
					continue
				}
				if slot[d] < begin {
					slot[d], adjacent[end] = end, d
					end++
				}
				edgeWeight[slot[d]] += weights[k]
			}
		}
		coarse.start[c+1] = end
		coarse.total += coarse.weight[c]
	}
	coarse.adjacent, coarse.edgeWeight = adjacent[:end], edgeWeight[:end]
	return coarse
}

// twins groups the vertices that are adjacent to each other and to the same others.
func twins(g *Graph) grouping {
	by := grouping{group: filled(g.Size(), none)}
	hash := make([]uint32, g.Size())
	for v := range int32(g.Size()) {
		hash[v] = scramble(v)
		for _, u := range g.Neighbors(v) {
			hash[v] += scramble(u)
		}
	}
	seenBy := filled(g.Size(), none)
	for v := range int32(g.Size()) {
		if by.group[v] != none {
			continue
		}
		by.group[v], seenBy[v] = int32(by.groups), v
		for _, u := range g.Neighbors(v) {
			seenBy[u] = v
		}
		foreign := func(u int32) bool { return seenBy[u] != v }
		for _, u := range g.Neighbors(v) {
			if hash[u] == hash[v] && g.degree(u) == g.degree(v) && !slices.ContainsFunc(g.Neighbors(u), foreign) {
				by.group[u] = by.group[v]
			}
		}
		by.groups++
	}
	return by
}

func scramble(v int32) uint32 {
	h := uint32(v) * 0x9e3779b1
	return h ^ h>>15
}

// match pairs vertices along heavy edges, into groups of at most maxWeight.
func (g *weighted) match(rng *rand.Rand, maxWeight int32) grouping {
	mate := filled(g.Size(), none)
	for _, v := range g.visitingOrder(rng) {
		if mate[v] != none {
			continue
		}
		if u := g.bestMate(v, mate, maxWeight-g.weight[v]); u != none {
			mate[v], mate[u] = u, v
		}
	}
	by := grouping{group: mate}
	for v, u := range mate {
		if u != none && int(u) < v {
			by.group[v] = by.group[u]
		} else {
			by.group[v] = int32(by.groups)
			by.groups++
		}
	}
	return by
}

// bestMate returns the free neighbor of v, of at most the given weight, with the heaviest
// edge for its degree; or none. The degree counts because hubs make good separators,
// which a mate would spoil.
func (g *weighted) bestMate(v int32, mate []int32, maxWeight int32) int32 {
	best, bestRating := int32(none), float32(0)
	weights := g.edgeWeight[g.start[v]:g.start[v+1]]
	for k, u := range g.Neighbors(v) {
		if mate[u] != none || g.weight[u] > maxWeight {
			continue
		}
		if rating := float32(weights[k]) / float32(g.degree(u)); rating > bestRating {
			best, bestRating = u, rating
		}
	}
	return best
}

// visitingOrder lists the vertices at random, but those of low degree first, since
// they have the fewest mates to choose from.
func (g *weighted) visitingOrder(rng *rand.Rand) []int32 {
	n := g.Size()
	limit := int32(len(g.adjacent)/n + 1)
	next := make([]int32, limit+2)
	for v := range int32(n) {
		next[min(g.degree(v), limit)+1]++
	}
	for d := range limit {
		next[d+1] += next[d]
	}
	begin := slices.Clone(next)
	order := make([]int32, n)
	for v := range int32(n) {
		d := min(g.degree(v), limit)
		k := begin[d] + rng.Int32N(next[d]-begin[d]+1)
		order[next[d]] = order[k]
		order[k] = v
		next[d]++
	}
	return order
}
