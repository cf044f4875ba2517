// Package symbolic works out the structure of a sparse LDLᵀ factorization from
// the matrix's pattern alone, so one analysis serves every number type.
package symbolic

import (
	"context"
	"sync/atomic"

	"github.com/xprec/xprec/internal/linalg/order"
	"github.com/xprec/xprec/sparse"
)

// Analysis is the structure of L in P·A·Pᵀ = L·D·Lᵀ. It is immutable. Rows and
// columns are numbered in pivot order unless a field says otherwise.
//
// A supernode is a run of columns of L stored as one dense panel: they share the
// rows below the run, at the price of a few explicit zeros. Supernodes are numbered
// in a postorder of their tree, so each subtree is a run that ends with its root.
type Analysis struct {
	Size     int
	Lower    *sparse.Pattern // A's lower triangle as given, in the original numbering
	Perm     []int32         // Perm[k] is the original index of pivot k
	Position []int32         // the inverse of Perm

	First     []int32 // supernode s holds the columns from First[s] to First[s+1]-1
	Supernode []int32 // the supernode of each column
	Parent    []int32 // each supernode's parent, which holds its first row below; -1 for a root

	// RowIndex[RowStart[s]:RowStart[s+1]] are the rows of supernode s's panel,
	// ascending: its own columns, then the rows below them.
	RowStart []int
	RowIndex []int32

	Nonzeros int64   // entries of L with its diagonal, without explicit zeros
	Flops    float64 // the sum of the squares of L's column counts, without explicit zeros

	// Layout is where the numeric factorization keeps what it derives from the rest.
	Layout atomic.Value
}

// none stands for a missing column or supernode.
const none = -1

// Analyze orders and analyzes the symmetric matrix with the given lower triangle.
// The result keeps lower, which must not change, and does not depend on threads.
func Analyze(ctx context.Context, lower *sparse.Pattern, threads int) (*Analysis, error) {
	graph, err := graphOf(lower)
	if err != nil {
		return nil, err
	}
	pivots, err := order.Find(ctx, graph, threads)
	if err != nil {
		return nil, err
	}
	return newAnalysis(lower, graph, pivots), nil
}

// AnalyzeInOrder is [Analyze] for a given permutation of the rows.
func AnalyzeInOrder(lower *sparse.Pattern, pivots []int32) (*Analysis, error) {
	graph, err := graphOf(lower)
	if err != nil {
		return nil, err
	}
	return newAnalysis(lower, graph, pivots), nil
}

func graphOf(lower *sparse.Pattern) (*order.Graph, error) {
	if err := lower.Validate(); err != nil {
		return nil, err
	}
	return order.NewGraph(lower)
}

func newAnalysis(lower *sparse.Pattern, graph *order.Graph, pivots []int32) *Analysis {
	tree := order.NewTree(graph, pivots)
	a := &Analysis{Size: len(pivots), Lower: lower, Nonzeros: tree.Nonzeros, Flops: tree.Flops}
	a.number(tree, amalgamate(tree.Parent, tree.Counts))
	a.findRows(graph)
	return a
}

// Supernodes returns the number of supernodes.
func (a *Analysis) Supernodes() int { return len(a.Parent) }

// Width returns the number of columns of supernode s.
func (a *Analysis) Width(s int) int { return int(a.First[s+1] - a.First[s]) }

// Rows returns the rows of supernode s's panel. The first Width(s) are its columns.
func (a *Analysis) Rows(s int) []int32 { return a.RowIndex[a.RowStart[s]:a.RowStart[s+1]] }
