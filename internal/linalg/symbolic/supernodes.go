package symbolic

import "github.com/xprec/xprec/internal/linalg/order"

// panel is a supernode in the making, named after its last column.
type panel struct {
	width    int32
	below    int32 // the rows under its columns
	nonzeros int64 // its entries, without explicit zeros
	dense    bool  // it or a panel below it is too large to be thin
	merged   bool  // it has become part of its parent's panel
}

// entries returns the size of p's lower trapezoid.
func (p panel) entries() int64 {
	width := int64(p.width)
	return width*(width+1)/2 + width*int64(p.below)
}

// with returns p with child's columns in front.
func (p panel) with(child panel) panel {
	p.width += child.width
	p.nonzeros += child.nonzeros
	return p
}

// MaxThinChanges bounds the [Changes] of a thin supernode: one that, like all below
// it, is small enough to be eliminated an entry at a time.
const MaxThinChanges = 700

// Changes returns the multiply-adds that eliminate a supernode.
func Changes(rows, width int) float64 {
	r, w := float64(rows), float64(width)
	return w * (3*r*(r-w) + w*w - 1) / 6
}

func (p panel) thin() bool {
	return !p.dense && Changes(int(p.width+p.below), int(p.width)) < MaxThinChanges
}

// tolerable reports whether p's explicit zeros cost less than separate panels would.
// The narrower a panel, the more of its time is overhead, so the more zeros it may have.
// A thin one gains nothing from its width.
func (p panel) tolerable() bool {
	zeros := p.entries() - p.nonzeros
	switch {
	case p.thin():
		return zeros == 0
	case p.width <= 16:
		return zeros <= 32 || 3*zeros <= p.entries()
	case p.width <= 32:
		return 5*zeros <= p.entries()
	default:
		return 20*zeros <= p.entries()
	}
}

// amalgamate groups the columns of an elimination tree into relaxed supernodes.
// Each column first takes in the child that shares the most rows with it, then any
// other that fits.
func amalgamate(parent, counts []int32) []panel {
	panels := make([]panel, len(parent))
	firstChild, sibling := make([]int32, len(parent)), make([]int32, len(parent))
	for j := range firstChild {
		firstChild[j] = none
	}
	for j := range int32(len(parent)) {
		p := panel{width: 1, below: counts[j] - 1, nonzeros: int64(counts[j]), dense: panels[j].dense}
		for c := firstChild[j]; c != none; c = sibling[c] {
			if joined := p.with(panels[c]); joined.tolerable() && worthJoining(p, panels[c]) {
				p, panels[c].merged = joined, true
			}
		}
		panels[j] = p
		if parent[j] == none {
			continue
		}
		if !p.thin() {
			panels[parent[j]].dense = true
		}
		slot := &firstChild[parent[j]]
		if *slot != none && counts[*slot] > counts[j] {
			slot = &sibling[*slot]
		}
		sibling[j], *slot = *slot, j
	}
	return panels
}

// worthJoining keeps a large panel from spending its allowance of zeros on children
// that share few of its rows: their columns may at most double in length, if long.
func worthJoining(p, child panel) bool {
	return p.width+p.below-child.below <= child.width+child.below+16
}

// number fills in everything but RowIndex. The panels are in the order of their last
// columns, which is a postorder of their tree because the columns are in one.
func (a *Analysis) number(tree *order.Tree, panels []panel) {
	supernode := make([]int32, a.Size) // by the tree's numbering
	count := 0
	for j, p := range panels {
		if !p.merged {
			supernode[j] = int32(count)
			count++
		}
	}
	a.First, a.Parent, a.RowStart = make([]int32, count+1), make([]int32, count), make([]int, count+1)
	for j := a.Size - 1; j >= 0; j-- {
		above := int32(none)
		if tree.Parent[j] != none {
			above = supernode[tree.Parent[j]]
		}
		if p := panels[j]; p.merged {
			supernode[j] = above
		} else {
			s := supernode[j]
			a.Parent[s], a.First[s+1], a.RowStart[s+1] = above, p.width, int(p.width+p.below)
		}
	}
	for s := range count {
		a.First[s+1] += a.First[s]
		a.RowStart[s+1] += a.RowStart[s]
	}
	a.Perm, a.Supernode = make([]int32, a.Size), make([]int32, a.Size)
	next := append([]int32(nil), a.First...)
	for j, s := range supernode {
		a.Perm[next[s]], a.Supernode[next[s]] = tree.Pivots[j], s
		next[s]++
	}
	a.Position = order.Inverse(a.Perm)
}

// findRows adds each row in turn to the supernodes on the paths from its entries in A
// up to its diagonal, so that every list comes out sorted.
func (a *Analysis) findRows(g *order.Graph) {
	a.RowIndex = make([]int32, a.RowStart[a.Supernodes()])
	next := append([]int(nil), a.RowStart...)
	latest := make([]int32, a.Supernodes()) // the last row added, plus one
	add := func(row, s int32) {
		a.RowIndex[next[s]], latest[s] = row, row+1
		next[s]++
	}
	for row := range int32(a.Size) {
		add(row, a.Supernode[row])
		for _, v := range g.Neighbors(a.Perm[row]) {
			for s := a.Supernode[min(a.Position[v], row)]; latest[s] <= row; s = a.Parent[s] {
				add(row, s)
			}
		}
	}
}
