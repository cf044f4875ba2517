package order

// Tree is the elimination tree of a pivot order, which tells the factor's size at a
// price that does not grow with the factor.
type Tree struct {
	// Pivots is the order, rearranged into a postorder of the tree. That changes no
	// fill, nor which of two neighbors comes first.
	Pivots []int32
	Parent []int32 // by positions in Pivots; -1 for a root
	Counts []int32 // the entries in each column of L, with the diagonal
	Cost
}

// Cost is the size of a factorization.
type Cost struct {
	Nonzeros int64   // entries of L with its diagonal
	Flops    float64 // the sum of the squares of L's column counts
}

// addColumn counts a column of L with so many entries.
func (c *Cost) addColumn(entries int32) {
	c.Nonzeros += int64(entries)
	c.Flops += float64(float64(entries) * float64(entries)) // unfused, for the same choices on every machine
}

// withClique adds the least that eliminating a clique of so many vertices can cost.
func (c Cost) withClique(size int32) Cost {
	n := float64(size)
	return Cost{c.Nonzeros + int64(size)*int64(size+1)/2, c.Flops + float64(n*n*n)/3}
}

// NewTree returns the tree of a permutation of g's vertices.
func NewTree(g *Graph, pivots []int32) *Tree {
	parent := eliminationTree(g, pivots)
	post := postorder(parent)
	t := &Tree{Pivots: gather(pivots, post), Parent: renumber(parent, post)}
	t.Counts = columnCounts(g, t.Pivots, t.Parent)
	for _, count := range t.Counts {
		t.addColumn(count)
	}
	return t
}

// eliminationTree returns the parent of each pivot, by Liu's algorithm.
func eliminationTree(g *Graph, perm []int32) []int32 {
	position := Inverse(perm)
	parent := make([]int32, len(perm))
	ancestor := make([]int32, len(perm)) // a shortcut toward the root; itself for a root
	for k := range int32(len(perm)) {
		parent[k], ancestor[k] = none, k
		for _, v := range g.Neighbors(perm[k]) {
			for j := min(position[v], k); ancestor[j] != k; {
				next := ancestor[j]
				ancestor[j] = k
				if next == j {
					parent[j] = k
				}
				j = next
			}
		}
	}
	return parent
}

// postorder lists the nodes of a forest so that each subtree is a run that ends with
// its root, and siblings keep their order. A parent must be above its children.
func postorder(parent []int32) []int32 {
	n := int32(len(parent))
	size := subtreeSizes(parent)
	post := make([]int32, n)
	end := make([]int32, n+1) // end[p+1] bounds the room left for the descendants of p
	end[0] = n
	for j := n - 1; j >= 0; j-- {
		room := &end[parent[j]+1]
		post[*room-1], end[j+1] = j, *room-1
		*room -= size[j]
	}
	return post
}

func subtreeSizes(parent []int32) []int32 {
	size := make([]int32, len(parent))
	for j, p := range parent {
		size[j]++
		if p != none {
			size[p] += size[j]
		}
	}
	return size
}

// columnCounts returns the number of entries in each column of L, in nearly linear
// time (Gilbert, Ng and Peyton, 1994). The tree must be in postorder.
//
// Row i of L is a subtree with root i. It adds 1 at each of its leaves, and takes 1
// where the paths from two successive leaves meet and above its root; so the sum over
// the descendants of j counts the rows that pass through j.
func columnCounts(g *Graph, perm, parent []int32) []int32 {
	position, size := Inverse(perm), subtreeSizes(parent)
	counts := make([]int32, len(perm))
	ancestor := make([]int32, len(perm))
	rows := make([]struct{ lastColumn, lastLeaf int32 }, len(perm))
	for j := range rows {
		ancestor[j], rows[j].lastColumn, rows[j].lastLeaf = int32(j), none, none
	}
	for j := range int32(len(perm)) {
		firstDescendant := j + 1 - size[j]
		if firstDescendant == j {
			counts[j]++
		}
		rows[j].lastColumn = int32(len(perm)) // finished, so that no later column is a leaf of it
		for _, v := range g.Neighbors(perm[j]) {
			row := &rows[position[v]]
			if row.lastColumn < firstDescendant {
				counts[j]++
				if row.lastLeaf != none {
					counts[root(ancestor, row.lastLeaf)]--
				}
				row.lastLeaf = j
			}
			row.lastColumn = max(row.lastColumn, j)
		}
		if parent[j] != none {
			ancestor[j] = parent[j]
			counts[parent[j]]--
		}
	}
	for j, p := range parent {
		if p != none {
			counts[p] += counts[j]
		}
	}
	return counts
}

// root follows ancestor from j to a node that is its own, halving the path.
func root(ancestor []int32, j int32) int32 {
	for ancestor[j] != j {
		ancestor[j] = ancestor[ancestor[j]]
		j = ancestor[j]
	}
	return j
}

// Inverse returns the inverse of a permutation.
func Inverse(perm []int32) []int32 {
	position := make([]int32, len(perm))
	for k, v := range perm {
		position[v] = int32(k)
	}
	return position
}

func gather(values, index []int32) []int32 {
	gathered := make([]int32, len(index))
	for k, j := range index {
		gathered[k] = values[j]
	}
	return gathered
}

// renumber returns the forest in which node k is the old node perm[k].
func renumber(parent, perm []int32) []int32 {
	position, renumbered := Inverse(perm), gather(parent, perm)
	for k, p := range renumbered {
		if p != none {
			renumbered[k] = position[p]
		}
	}
	return renumbered
}
