package supernodal

import (
	"cmp"
	"slices"

	"github.com/xprec/xprec/internal/linalg/symbolic"
	"github.com/xprec/xprec/internal/number/block"
)

// layout says where each number of a factor is stored and in what order the work
// is done. It depends on a tuning, but not on the number of threads.
//
// It numbers the columns anew: part by part, each with its thin columns first.
// One array holds the thin columns, then the diagonal, then the panels.
//
// A solve works on a vector of slots: one for each column, and then, for each part
// below the top, one for each row of the top that it touches. So parts share nothing.
type layout struct {
	size     int
	original []int32 // each column's index in the matrix as given
	parts    []part  // the last is the top
	panels   []panel
	place    []int // where each entry of the matrix is stored

	diagonal, entries int // where the diagonal starts, and the length of the array
	slots             int
	widest            int // the most columns of a panel
	longest           int // the most rows of a panel or a border

	parallelFactor, parallelSolve bool
	sharedEntries                 int    // about how many a task reads in a solve
	steps                         []step // of a solve
}

// part is a set of whole subtrees, or the top: all that lies above the other parts.
type part struct {
	first, end           int // its columns
	thin                 block.Thin
	firstPanel, endPanel int
	firstSlot            int
	border               []int32 // the top's columns that its slots from firstSlot on stand for
}

// panel is a dense piece of L: all or some of a supernode's columns.
type panel struct {
	first, width int
	offset       int      // where it is stored, by columns
	rows         []int32  // in the analysis's numbering, starting with its own columns
	slots        []int32  // the same rows, in a solve
	updates      []update // in ascending order of source
}

// update names an earlier panel that changes this one.
type update struct {
	source int32
	from   int32 // the source's first row that is a column of this panel
	count  int32 // how many are
}

// builder holds what is needed only while a layout is made. Its columns and rows
// are in the analysis's numbering.
type builder struct {
	*layout
	*partition
	a *symbolic.Analysis

	number     []int32 // each column's number in the layout
	base       []int   // entry (i, j) is stored at base[j] + i's position among the rows of j's supernode
	firstPanel []int32 // of each supernode that is not thin; its others follow
	thinEnd    int32   // where the next thin column is stored
}

func newLayout(a *symbolic.Analysis, t tuning) *layout {
	b := &builder{
		layout:     &layout{size: a.Size, sharedEntries: int(pieceEntries / t.dearness), original: make([]int32, a.Size)},
		partition:  newPartition(a, t),
		a:          a,
		number:     make([]int32, a.Size),
		base:       make([]int, a.Size),
		firstPanel: make([]int32, a.Supernodes()),
	}
	b.diagonal, b.entries = int(b.thinEntries), int(b.thinEntries)+a.Size
	b.parts, b.panels = make([]part, len(b.members)), make([]panel, 0, b.panelCount)
	next := 0
	for i, members := range b.members {
		p := &b.parts[i]
		p.first = next
		next = b.numberThin(p, members)
		next = b.numberPanels(p, members, next)
		p.end = next
	}
	for j, number := range b.number {
		b.original[number] = a.Perm[j]
	}
	b.listSlots()
	b.layout.widest, b.longest = b.partition.widest, b.tallest
	for i := range b.parts {
		b.longest = max(b.longest, len(b.parts[i].border))
	}
	b.listUpdates()
	b.locate()
	b.parallelFactor, b.parallelSolve = b.factorCost > minParallelFactor, b.solveCost > minParallelSolve
	b.steps = b.solveSteps()
	return b.layout
}

func (l *layout) top() *part { return &l.parts[len(l.parts)-1] }

// numberThin numbers p's thin columns by their height in the tree and then by their
// length. Neighbours are then independent and alike, which suits the processor's
// pipeline and its branch predictor. It returns the next number.
func (b *builder) numberThin(p *part, members []int32) int {
	columns := b.sortedThin(members)
	p.thin = block.Thin{First: p.first, Start: make([]int32, len(columns)+1), Late: make([]uint8, len(columns))}
	p.thin.Start[0] = b.thinEnd
	changes := 0
	for k, j := range columns {
		s := int(b.a.Supernode[j])
		within := int(j - b.a.First[s])
		length := len(b.a.Rows(s)) - within - 1
		b.number[j] = int32(p.first + k)
		b.base[j] = int(p.thin.Start[k]) - within - 1
		p.thin.Start[k+1] = p.thin.Start[k] + int32(length)
		changes += length * (length + 1) / 2
	}
	p.thin.Target, b.thinEnd = make([]int32, changes), p.thin.Start[len(columns)]
	return p.first + len(columns)
}

// sortedThin returns the thin columns of some supernodes in the order of numberThin.
func (b *builder) sortedThin(members []int32) []int32 {
	count := 0
	for _, s := range members {
		if b.thin[s] {
			count += b.a.Width(int(s))
		}
	}
	columns, spare := make([]int32, 0, count), make([]int32, count)
	key := b.number // free until these columns are numbered
	for _, s := range members {
		if b.thin[s] {
			for j := b.a.First[s]; j < b.a.First[s+1]; j++ {
				columns, key[j] = append(columns, j), int32(len(b.a.Rows(int(s))))-(j-b.a.First[s])
			}
		}
	}
	sortByKey(spare, columns, key)
	for _, j := range columns {
		s := b.a.Supernode[j]
		key[j] = b.height[s] + j - b.a.First[s]
	}
	sortByKey(columns, spare, key)
	return columns
}

// sortByKey sets sorted to items in ascending order of their small keys, stably.
func sortByKey(sorted, items, key []int32) {
	largest := int32(0)
	for _, item := range items {
		largest = max(largest, key[item])
	}
	next := make([]int32, largest+2)
	for _, item := range items {
		next[key[item]+1]++
	}
	for k := range largest {
		next[k+1] += next[k]
	}
	for _, item := range items {
		sorted[next[key[item]]] = item
		next[key[item]]++
	}
}

// numberPanels cuts p's other supernodes into panels and returns the next number.
// The top's go by when they can be ready, so that threads find independent work.
func (b *builder) numberPanels(p *part, members []int32, next int) int {
	members = slices.DeleteFunc(slices.Clone(members), func(s int32) bool { return b.thin[s] })
	if p == b.top() && len(b.parts) > 1 {
		slices.SortStableFunc(members, func(s, t int32) int { return cmp.Compare(b.ready[s], b.ready[t]) })
	}
	p.firstPanel = len(b.panels)
	for _, s := range members {
		rows, width := b.a.Rows(int(s)), b.a.Width(int(s))
		b.firstPanel[s] = int32(len(b.panels))
		for from, most := 0, b.panelWidth(len(rows), width); from < width; from += most {
			q := panel{first: next, width: min(most, width-from), offset: b.entries, rows: rows[from:]}
			for k, j := range q.rows[:q.width] {
				b.number[j], b.base[j] = int32(next+k), q.offset+k*len(q.rows)-from
			}
			next += q.width
			b.entries += q.width * len(q.rows)
			b.panels = append(b.panels, q)
		}
	}
	p.endPanel = len(b.panels)
	return next
}
