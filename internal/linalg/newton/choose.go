package newton

import (
	"context"
	"math"
	"slices"
	"sort"

	"github.com/xprec/xprec/internal/linalg/order"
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

// contest finds the cheapest reduction. Each is dropped as soon as a lower bound shows
// that it loses or does not fit: by its column lengths, while its pattern is formed, or
// while it is ordered. Only the winner gets more than a greedy order.
type contest struct {
	resources
	toBeat   float64 // the cost of the best way so far
	best     *reduction
	ordering *order.Ordering // of best
	needed   int64           // the fewest bytes among the reductions that did not fit
}

// planDirect decides which columns to keep out of the normal equations. It returns
// no plan if none costs less than toBeat.
func planDirect(ctx context.Context, a *sparse.Pattern, method string, within resources, toBeat float64) (*Plan, error) {
	c := contest{resources: within, toBeat: toBeat, needed: math.MaxInt64}
	rows := &rowView{a: a}
	var tried []int // the numbers of kept columns, which tell reductions apart
	for _, longest := range lengthLimits(a, method) {
		r := newReduction(rows, longest)
		if slices.Contains(tried, len(r.kept)) {
			continue
		}
		tried = append(tried, len(r.kept))
		if err := c.enter(ctx, r); err != nil {
			return nil, err
		}
	}
	switch {
	case c.best != nil:
		return c.planWinner(ctx)
	case math.IsInf(toBeat, 1):
		return nil, &TooLargeError{c.needed}
	}
	return nil, nil
}

// enter makes r the best reduction if it is.
func (c *contest) enter(ctx context.Context, r *reduction) error {
	clique := float64(r.clique)
	least := order.Cost{Nonzeros: r.leastEntries(), Flops: clique * clique * clique / 3}
	if r.cost(least) >= c.toBeat || c.ruledOut(r) {
		return nil
	}
	// A small matrix is ordered in any case, so that a refusal can tell its whole size.
	const smallBytes = 32 << 20
	allowed := max(c.bytes, smallBytes)
	if bytes := r.leastBytes(least.Nonzeros, least.Nonzeros); bytes > allowed {
		c.needed = min(c.needed, bytes)
		return nil
	}
	r.rows.fill()
	// Each entry of the pattern is one of L, so there is a count at which r loses or outgrows the memory.
	most := int64(sort.Search(order.MaxEntries, func(entries int) bool {
		n := int64(entries) + 1
		return r.cost(order.Cost{Nonzeros: n, Flops: least.Flops}) >= c.toBeat || r.leastBytes(n, n) > allowed
	}))
	entries, err := r.findPattern(ctx, most)
	if err != nil {
		return err
	}
	if entries > most {
		c.needed = min(c.needed, r.leastBytes(entries, entries))
		return nil
	}
	return c.order(ctx, r)
}

func (c *contest) order(ctx context.Context, r *reduction) error {
	const (
		// dissectionGain is the most by which dissection is expected to shrink a greedy
		// order's factor. It was up to 1.6 on linear programs.
		dissectionGain = 2
		// patience is the effort, about a second's, that may go into telling how much memory a factor would need.
		patience = 1 << 25
	)
	graph, err := order.NewGraph(&r.lower)
	if err != nil {
		return err
	}
	bytes := func(factorEntries int64) int64 { return r.leastBytes(int64(len(r.lower.Index)), factorEntries) }
	hopeless := func(least order.Cost) bool { return bytes(least.Nonzeros/dissectionGain) > c.bytes }
	o, err := order.Greedy(ctx, graph, func(least order.Cost, effort int64) bool {
		return r.cost(least) >= c.toBeat || effort > patience && hopeless(least)
	})
	switch {
	case err != nil:
		return err
	case hopeless(o.Cost):
		c.needed = min(c.needed, bytes(o.Nonzeros))
	case r.cost(o.Cost) < c.toBeat:
		c.best, c.ordering, c.toBeat = r, o, r.cost(o.Cost)
	}
	return nil
}

// ruledOut reports whether the order of the augmented system speaks against r. That order
// was free to pivot on r's columns first. If it left those that make most of r's terms until
// after their rows, and r's graph may well be the larger by far, r is not worth ordering.
func (c *contest) ruledOut(r *reduction) bool {
	const timesLarger, trifling = 2, 500_000 // so few terms are ordered in milliseconds
	augmented := c.best
	if augmented == nil || augmented.longest > 1 || r.formFlops/2 < max(trifling, timesLarger*float64(len(augmented.lower.Index))) {
		return false
	}
	position, lower := order.Inverse(c.ordering.Pivots), &augmented.lower
	var lateFlops float64
	for k := range augmented.kept {
		rows, earlier := lower.Index[lower.Start[k]+1:lower.Start[k+1]], 0
		for _, i := range rows {
			if position[i] < position[k] {
				earlier++
			}
		}
		if len(rows) <= int(r.longest) && 2*earlier > len(rows) {
			lateFlops += float64(len(rows)) * float64(len(rows)+1)
		}
	}
	return 2*lateFlops > r.formFlops
}

func (c *contest) planWinner(ctx context.Context) (*Plan, error) {
	r := c.best
	if err := c.ordering.Improve(ctx, c.threads); err != nil {
		return nil, err
	}
	factor := c.ordering.Cost
	if bytes := r.leastBytes(int64(len(r.lower.Index)), factor.Nonzeros); bytes > c.bytes {
		return nil, &TooLargeError{bytes}
	}
	r.pivots, c.ordering = c.ordering.Pivots, nil
	if err := r.analyze(ctx, c.threads); err != nil {
		return nil, err
	}
	method := Normal
	if r.longest == 1 {
		method = Augmented
	}
	return &Plan{
		Method:      method,
		FactorFlops: factor.Flops + r.formFlops,
		SolveFlops:  4 * float64(factor.Nonzeros+int64(len(r.rows.a.Index))),
		Indefinite:  len(r.kept) > 0,
		threads:     c.threads,
		direct:      r,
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
	// Rows are the cheaper to eliminate first where they are the shorter. The augmented
	// system lets the ordering do that, and so form the normal equations of the dual problem.
	if method == Auto && rowSquares < columnSquares {
		limits = append(limits, 1)
	}
	if dense := denseLength(a); dense < longest {
		limits = append(limits, dense)
	}
	return append(limits, max(longest, 2))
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

// cost is that of an iteration with r, if its factor has this size.
func (r *reduction) cost(factor order.Cost) float64 {
	return iterationCost(factor.Flops, r.formFlops, float64(factor.Nonzeros), r.lower.Rows, r.rows.a.Rows)
}

// leastBytes is the memory of a float64 solver for r, if its pattern and factor have so
// many entries. It leaves out what depends on the supernodes, which [Bytes] adds.
func (r *reduction) leastBytes(entries, factorEntries int64) int64 {
	// An entry of the pattern has a value and three indices; an unknown has a dozen numbers and as many indices.
	const perEntry, perUnknown = 8 + 3*4, 12 * (8 + 4)
	a := r.rows.a
	return 8*(factorEntries+int64(len(a.Index))+2*int64(a.Columns)) + perEntry*entries + perUnknown*int64(r.lower.Rows)
}

func iterationCost(factorFlops, formFlops, factorEntries float64, unknowns, rows int) float64 {
	cost := factorFlops + scatterCost*formFlops + factorEntryCost*factorEntries + unknownCost*float64(unknowns)
	if unknowns > rows {
		cost *= keepPenalty
	}
	return cost
}
