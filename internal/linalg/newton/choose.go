package newton

import (
	"context"
	"math"

	"github.com/xprec/xprec/ldl"
	"github.com/xprec/xprec/sparse"
)

// Costs are in flops of a dense factorization, for one interior-point iteration.
const (
	// scatterCost is a flop in forming the normal equations, which scatters.
	scatterCost = 10
	// factorEntryCost is an entry of L: an iteration's solves stream through it.
	factorEntryCost = 150
	// unknownCost is the overhead of a pivot.
	unknownCost = 1500
	// keepPenalty favours eliminating columns, which is the more stable.
	keepPenalty = 1.5
)

// planDirect decides which columns to keep out of the normal equations.
func planDirect(ctx context.Context, a *sparse.Pattern, method string, threads int) (*Plan, error) {
	rows := newRowView(a)
	limits := lengthLimits(a, method)
	var best *reduction
	for _, longest := range limits {
		if best != nil && leastCost(a, longest) >= best.cost() {
			continue
		}
		r, err := reduce(ctx, rows, longest, threads)
		if err != nil {
			return nil, err
		}
		if best == nil || r.cost() < best.cost() {
			best = r
			if method = Normal; longest == 1 {
				method = Augmented
			}
		}
	}
	cost := best.cost()
	var err error
	best.analysis, err = ldl.Analyze(ctx, &best.lower, &ldl.Options{Order: best.ordering.Pivots, Threads: threads})
	if err != nil {
		return nil, err
	}
	return &Plan{
		Method:      method,
		FactorFlops: best.ordering.Flops + best.formFlops,
		SolveFlops:  4 * float64(best.ordering.Nonzeros+int64(len(a.Index))),
		Indefinite:  len(best.kept) > 0,
		threads:     threads,
		cost:        cost,
		direct:      best,
	}, nil
}

// lengthLimits returns the candidates for the longest column to eliminate, likeliest first.
func lengthLimits(a *sparse.Pattern, method string) []int32 {
	if method == Augmented {
		return []int32{1}
	}
	longest, rowLength := int32(0), make([]int32, a.Rows)
	var columnSquares, rowSquares float64
	for j := range a.Columns {
		length := a.Start[j+1] - a.Start[j]
		longest = max(longest, length)
		columnSquares += float64(length) * float64(length)
	}
	for _, i := range a.Index {
		rowSquares += float64(2*rowLength[i] + 1)
		rowLength[i]++
	}
	var limits []int32
	if dense := denseLength(a); dense < longest {
		limits = append(limits, dense)
	}
	limits = append(limits, max(longest, 2))
	// Rows are the cheaper to eliminate first where they are the shorter.
	if method == Auto && rowSquares < columnSquares {
		limits = append(limits, 1)
	}
	return limits
}

// denseLength returns the length past which a column counts as dense: several
// times that of the others, and enough to matter.
func denseLength(a *sparse.Pattern) int32 {
	const shortest, timesMean = 40, 5
	limit := int32(math.MaxInt32)
	for range 2 { // the first mean includes the dense columns
		var entries, columns int64
		for j := range a.Columns {
			if length := a.Start[j+1] - a.Start[j]; length <= limit {
				entries += int64(length)
				columns++
			}
		}
		limit = int32(min(max(shortest, timesMean*entries/max(columns, 1)), math.MaxInt32))
	}
	return limit
}

// leastCost bounds from below the cost of eliminating the columns of at most longest entries.
func leastCost(a *sparse.Pattern, longest int32) float64 {
	var form, clique, keptEntries float64
	unknowns := a.Rows
	for j := range a.Columns {
		length := float64(a.Start[j+1] - a.Start[j])
		if length > float64(longest) {
			unknowns++
			keptEntries += length
			continue
		}
		form += length * (length + 1)
		clique = max(clique, length)
	}
	return iterationCost(clique*clique*clique/3, form, clique*clique/2+keptEntries, unknowns, a.Rows)
}

func (r *reduction) cost() float64 {
	return iterationCost(r.ordering.Flops, r.formFlops, float64(r.ordering.Nonzeros), r.lower.Rows, r.rows.a.Rows)
}

func iterationCost(factorFlops, formFlops, factorEntries float64, unknowns, rows int) float64 {
	cost := factorFlops + scatterCost*formFlops + factorEntryCost*factorEntries + unknownCost*float64(unknowns)
	if unknowns > rows {
		cost *= keepPenalty
	}
	return cost
}
