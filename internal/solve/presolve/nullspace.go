package presolve

import (
	"context"
	"slices"
)

// weight is an element of a sparse vector of residues.
type weight struct {
	index int32
	value residue
}

// nullSpace finds the combinations y of a matrix's rows that vanish, by Gaussian
// elimination on the equations y·column = 0. It takes the shortest column first, and
// solves it for the row with the fewest entries. On a network that only ever joins the
// smaller of two sets of nodes to the larger, in time n·log n.
type nullSpace struct {
	columns [][]weight // by row; empty once solved
	// crossing lists the columns of each row, with some that have left it; count is exact.
	crossing [][]int32
	count    []int32
	queues   [longestQueue + 1][]int32 // columns by the length that they had when queued

	solved []int32    // rows, in order
	terms  [][]weight // a solved row's y, in terms of the rows that were not yet solved

	place   []int32 // of each row in the vector at hand, from 1
	seen    []bool
	work    int64
	entries int // in the columns
}

// longestQueue is the length from which columns are no longer told apart.
const longestQueue = 63

// newNullSpace takes over columns, in which each row has count entries.
func newNullSpace(columns [][]weight, count []int32) *nullSpace {
	rows, entries := len(count), 0
	n := &nullSpace{columns: columns, count: count, crossing: make([][]int32, rows), terms: make([][]weight, rows), place: make([]int32, rows)}
	for _, c := range count {
		entries += int(c)
	}
	n.entries = entries
	pool := make([]int32, 2*entries) // with room for fill
	for i, c := range count {
		n.crossing[i], pool = pool[:0:2*c], pool[2*c:]
	}
	for j, column := range columns {
		n.enqueue(int32(j))
		for _, w := range column {
			n.crossing[w.index] = append(n.crossing[w.index], int32(j))
		}
	}
	return n
}

func (n *nullSpace) enqueue(j int32) {
	if length := min(len(n.columns[j]), longestQueue); length > 0 {
		n.queues[length] = append(n.queues[length], j)
	}
}

// find returns the combinations that half of the budget of work reveals, or none if
// the other half does not suffice to write them out.
func (n *nullSpace) find(ctx context.Context, budget int64) [][]weight {
	// The hardest case met fills in to 2.7 times its size before it collapses.
	mostEntries := 4 * n.entries
	for n.work < budget/2 && n.entries <= mostEntries && ctx.Err() == nil {
		if !n.step() {
			break
		}
	}
	return n.combinations(budget)
}

// step solves a shortest column, and reports whether there was one.
func (n *nullSpace) step() bool {
	for length := 1; length <= longestQueue; length++ {
		for queue := &n.queues[length]; len(*queue) > 0; {
			j := (*queue)[0]
			*queue = (*queue)[1:]
			switch now := min(len(n.columns[j]), longestQueue); {
			case now == length:
				n.solve(j)
				return true
			case now > length:
				n.enqueue(j)
			}
		}
	}
	return false
}

func (n *nullSpace) solve(j int32) {
	column, best := n.columns[j], 0
	for k, w := range column {
		n.count[w.index]--
		if n.count[w.index] < n.count[column[best].index] {
			best = k
		}
	}
	pivot := column[best]
	n.entries -= len(column)
	terms, scale := slices.Delete(column, best, best+1), pivot.value.inverse().neg()
	for k := range terms {
		terms[k].value, n.place[terms[k].index] = terms[k].value.mul(scale), int32(k+1)
	}
	n.columns[j], n.terms[pivot.index], n.solved = nil, terms, append(n.solved, pivot.index)
	n.seen = slices.Grow(n.seen[:0], len(terms))[:len(terms)]
	for _, other := range n.crossing[pivot.index] {
		n.substitute(other, pivot.index)
	}
	for _, w := range terms {
		n.place[w.index] = 0
	}
	n.crossing[pivot.index], n.count[pivot.index] = nil, none
}

// substitute replaces a row's entry in column j, if it still has one, by the row's terms.
func (n *nullSpace) substitute(j, row int32) {
	column, terms := n.columns[j], n.terms[row]
	n.work += int64(len(column) + 1)
	at := slices.IndexFunc(column, func(w weight) bool { return w.index == row })
	if at < 0 {
		return
	}
	n.work += int64(len(terms))
	factor, kept := column[at].value, column[:0]
	clear(n.seen)
	for _, w := range column {
		if k := n.place[w.index] - 1; k >= 0 {
			w.value, n.seen[k] = w.value.add(factor.mul(terms[k].value)), true
		}
		if w.value == 0 {
			n.count[w.index]--
		} else if w.index != row {
			kept = append(kept, w)
		}
	}
	for k, w := range terms {
		if !n.seen[k] {
			kept = append(kept, weight{w.index, factor.mul(w.value)})
			n.crossing[w.index] = append(n.crossing[w.index], j)
			n.count[w.index]++
		}
	}
	n.entries += len(kept) - len(column)
	if n.columns[j] = kept; len(kept) < len(column) {
		n.enqueue(j)
	}
}

// combinations returns one for each row that has run out of entries, unless the work
// passes budget. That row comes first, with the weight 1, and occurs in no other.
func (n *nullSpace) combinations(budget int64) (found [][]weight) {
	shares := make([][]weight, len(n.count)) // of each row in each combination
	for i, count := range n.count {
		if count == 0 {
			shares[i] = []weight{{int32(len(found)), 1}}
			found = append(found, []weight{{int32(i), 1}})
		}
	}
	var sum []weight
	for _, i := range slices.Backward(n.solved) {
		if len(found) == 0 || n.work > budget {
			return nil
		}
		sum = n.combine(sum[:0], n.terms[i], shares)
		shares[i] = slices.Clone(sum)
		for _, w := range sum {
			found[w.index] = append(found[w.index], weight{i, w.value})
		}
	}
	return found
}

// combine appends to the empty sum that of the vectors that terms weighs, without zeros.
func (n *nullSpace) combine(sum, terms []weight, vectors [][]weight) []weight {
	for _, t := range terms {
		n.work += int64(len(vectors[t.index]))
		for _, w := range vectors[t.index] {
			if n.place[w.index] == 0 {
				sum = append(sum, weight{index: w.index})
				n.place[w.index] = int32(len(sum))
			}
			total := &sum[n.place[w.index]-1].value
			*total = total.add(t.value.mul(w.value))
		}
	}
	for _, w := range sum {
		n.place[w.index] = 0
	}
	return slices.DeleteFunc(sum, func(w weight) bool { return w.value == 0 })
}
