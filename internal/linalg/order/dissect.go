package order

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/xprec/xprec/internal/sys/parallel"
)

const (
	// A region is left to minimum fill once it weighs no more than minLeaf, or than
	// the whole over leafRatio: nearly all the work is in the separators above.
	minLeaf   = 120
	leafRatio = 40
	// maxDepth bounds the time spent on a graph that only sheds small pieces.
	maxDepth = 24
)

// region is a connected part of the compressed graph.
type region struct {
	*weighted
	vertices []int32 // its vertices' numbers in the whole
}

// dissector orders a graph by nested dissection. It is safe for concurrent use.
type dissector struct {
	graph      *Graph
	twins      grouping // from the graph to the compressed graph
	components []region
	leafWeight int32
}

func newDissector(g *Graph) *dissector {
	d := &dissector{graph: g, twins: twins(g), leafWeight: int32(max(minLeaf, g.Size()/leafRatio))}
	plain := weighted{Graph: *g, weight: filled(g.Size(), 1), edgeWeight: filled(len(g.adjacent), 1)}
	whole := region{plain.contract(d.twins), make([]int32, d.twins.groups)}
	for v := range whole.vertices {
		whole.vertices[v] = int32(v)
	}
	d.components = whole.pieces(make([]side, d.twins.groups), d.leafWeight)
	return d
}

// order eliminates the leaves and then the separators, deepest first. Within each it
// goes by minimum fill on the whole graph, so that a leaf sees its boundary.
// The limit is as for eliminate.
func (d *dissector) order(ctx context.Context, balance balance, seed uint64, limit Limit, threads int) (candidate, error) {
	level, levels := d.separate(ctx, balance, seed, threads)
	stage := make([]int32, d.graph.Size())
	for v, c := range d.twins.group {
		if level[c] != none {
			stage[v] = levels - level[c]
		}
	}
	return eliminate(ctx, d.graph, stage, limit)
}

// separate splits the compressed graph level by level. It returns the level of each
// vertex's separator, or none, and the number of levels.
func (d *dissector) separate(ctx context.Context, balance balance, seed uint64, threads int) (level []int32, levels int32) {
	level = filled(d.twins.groups, none)
	for regions := d.components; len(regions) > 0 && levels < maxDepth; levels++ {
		next := make([][]region, len(regions))
		parallel.For(threads, len(regions), func(_, k int) {
			r := regions[k]
			s := bisect(ctx, r.weighted, balance, rand.New(rand.NewPCG(seed, uint64(levels)<<32|uint64(k))))
			if s.weight[left] == 0 || s.weight[right] == 0 {
				return
			}
			for v, at := range s.side {
				if at == separator {
					level[r.vertices[v]] = levels
				}
			}
			next[k] = r.pieces(s.side, d.leafWeight)
		})
		regions = slices.Concat(next...)
	}
	return level, levels
}

// pieces returns the components that r falls into without the separator, other than
// those of at most leafWeight.
func (r region) pieces(sides []side, leafWeight int32) []region {
	var pieces []region
	label := filled(r.Size(), none) // each vertex's number within its component
	var members []int32
	for root := range int32(r.Size()) {
		if label[root] != none || sides[root] == separator {
			continue
		}
		members, label[root] = append(members[:0], root), 0
		weight := int32(0)
		for k := 0; k < len(members); k++ {
			weight += r.weight[members[k]]
			for _, u := range r.Neighbors(members[k]) {
				if label[u] == none && sides[u] != separator {
					members, label[u] = append(members, u), int32(len(members))
				}
			}
		}
		if weight > leafWeight {
			pieces = append(pieces, r.extract(members, label))
		}
	}
	return pieces
}

// extract returns the region of the members, whose other neighbors have no label.
func (r region) extract(members, label []int32) region {
	edges := int32(0)
	for _, v := range members {
		edges += r.degree(v)
	}
	g := &weighted{weight: make([]int32, len(members)), edgeWeight: make([]int32, 0, edges)}
	g.start, g.adjacent = make([]int32, len(members)+1), make([]int32, 0, edges)
	vertices := make([]int32, len(members))
	for k, v := range members {
		for p := r.start[v]; p < r.start[v+1]; p++ {
			if u := label[r.adjacent[p]]; u != none {
				g.adjacent, g.edgeWeight = append(g.adjacent, u), append(g.edgeWeight, r.edgeWeight[p])
			}
		}
		g.start[k+1], g.weight[k], vertices[k] = int32(len(g.adjacent)), r.weight[v], r.vertices[v]
		g.total += r.weight[v]
	}
	return region{g, vertices}
}
