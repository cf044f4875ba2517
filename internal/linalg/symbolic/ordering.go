package symbolic

import (
	"context"

	"github.com/xprec/xprec/internal/linalg/order"
	"github.com/xprec/xprec/sparse"
)

// none stands for a missing column or supernode.
const none = -1

// Ordering is a pivot order and its cost: enough to choose between matrices, at
// a price that does not grow with the factor.
type Ordering struct {
	Nonzeros int64   // entries of L with its diagonal
	Flops    float64 // the sum of the squares of L's column counts

	lower  *sparse.Pattern
	graph  *order.Graph
	perm   []int32 // a postorder of the elimination tree
	parent []int32 // the elimination tree, in pivot order
	counts []int32 // the entries in each column of L, with the diagonal
}

// Analyze orders and analyzes the symmetric matrix with the given lower triangle.
// The result keeps lower, which must not change, and does not depend on threads.
func Analyze(ctx context.Context, lower *sparse.Pattern, threads int) (*Analysis, error) {
	o, err := Order(ctx, lower, threads)
	if err != nil {
		return nil, err
	}
	return o.Analyze(), nil
}

// Order is the first half of [Analyze].
func Order(ctx context.Context, lower *sparse.Pattern, threads int) (*Ordering, error) {
	if err := lower.Validate(); err != nil {
		return nil, err
	}
	graph, err := order.NewGraph(lower)
	if err != nil {
		return nil, err
	}
	perm, err := order.Find(ctx, graph, threads)
	if err != nil {
		return nil, err
	}
	return newOrdering(lower, graph, perm), nil
}

func newOrdering(lower *sparse.Pattern, graph *order.Graph, perm []int32) *Ordering {
	parent := eliminationTree(graph, perm)
	post := postorder(parent)
	o := &Ordering{lower: lower, graph: graph, perm: gather(perm, post), parent: renumber(parent, post)}
	o.counts = columnCounts(graph, o.perm, o.parent)
	for _, count := range o.counts {
		o.Nonzeros += int64(count)
		o.Flops += float64(float64(count) * float64(count))
	}
	return o
}
