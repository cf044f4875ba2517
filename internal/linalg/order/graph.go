package order

import (
	"fmt"
	"math"

	"github.com/xprec/xprec/sparse"
)

// none stands for a missing vertex.
const none = -1

// MaxEntries leaves room for both directions of each edge, and workspace, in 32-bit positions.
const MaxEntries = math.MaxInt32 / 4

// Graph is the off-diagonal pattern of a symmetric matrix.
type Graph struct {
	start    []int32
	adjacent []int32
}

// NewGraph returns the graph of the matrix with the given valid lower triangle.
func NewGraph(lower *sparse.Pattern) (*Graph, error) {
	n := lower.Columns
	if lower.Rows != n {
		return nil, fmt.Errorf("%w: a symmetric matrix cannot be %d×%d", sparse.ErrInvalid, lower.Rows, n)
	}
	if max(n, len(lower.Index)) > MaxEntries {
		return nil, fmt.Errorf("%w: %d entries are too many to order", sparse.ErrInvalid, len(lower.Index))
	}
	next := make([]int32, n+2) // shifted so that filling turns it into start
	for j := range int32(n) {
		below := belowDiagonal(lower, j)
		if len(below) > 0 && below[0] < j {
			return nil, fmt.Errorf("%w: entry (%d, %d) is above the diagonal", sparse.ErrInvalid, below[0], j)
		}
		next[j+2] += int32(len(below))
		for _, i := range below {
			next[i+2]++
		}
	}
	for j := range n {
		next[j+2] += next[j+1]
	}
	adjacent := make([]int32, next[n+1])
	for j := range int32(n) {
		below := belowDiagonal(lower, j)
		next[j+1] += int32(copy(adjacent[next[j+1]:], below))
		for _, i := range below {
			adjacent[next[i+1]] = j
			next[i+1]++
		}
	}
	return &Graph{next[:n+1], adjacent}, nil
}

func belowDiagonal(lower *sparse.Pattern, j int32) []int32 {
	rows := lower.Index[lower.Start[j]:lower.Start[j+1]]
	if len(rows) > 0 && rows[0] == j {
		return rows[1:]
	}
	return rows
}

// Size returns the number of vertices.
func (g *Graph) Size() int { return len(g.start) - 1 }

// Neighbors returns the vertices adjacent to v.
func (g *Graph) Neighbors(v int32) []int32 { return g.adjacent[g.start[v]:g.start[v+1]] }

func (g *Graph) degree(v int32) int32 { return g.start[v+1] - g.start[v] }

// induced returns the subgraph on the given vertices, numbered as listed.
func (g *Graph) induced(vertices []int32) *Graph {
	label := filled(g.Size(), none)
	edges := 0
	for k, v := range vertices {
		label[v] = int32(k)
		edges += int(g.degree(v))
	}
	sub := &Graph{make([]int32, 1, len(vertices)+1), make([]int32, 0, edges)}
	for _, v := range vertices {
		for _, u := range g.Neighbors(v) {
			if label[u] != none {
				sub.adjacent = append(sub.adjacent, label[u])
			}
		}
		sub.start = append(sub.start, int32(len(sub.adjacent)))
	}
	return sub
}

func filled(n int, value int32) []int32 {
	s := make([]int32, n)
	for k := range s {
		s[k] = value
	}
	return s
}
