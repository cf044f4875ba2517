package order

import "math"

// quotient is a graph under elimination, in the form of Amestoy, Davis and Duff
// (1996). An eliminated vertex becomes an element, which stands for the clique of
// its neighbors. The others are variables; indistinguishable ones are merged.
//
// A variable with a long list would be scanned once for each neighbor, in
// quadratic time. Such a variable is lazy: elements list it as usual, but its own
// list and degree are brought up to date only now and then.
type quotient struct {
	nodes []node
	pool  []int32 // holds every list
	spare []int32 // the pool before the last compaction

	// weight is the number of vertices that a variable stands for, negated while it
	// is in the pivot's clique. It is 0 for every other node.
	weight []int32
	// mark is 0 for an absorbed element or a vanished variable. Other nodes count as
	// marked from stamp up; an element's excess is its weight outside the clique.
	mark  []int32
	stamp int32
	ring  []int32 // links the vertices of each variable in a cycle
	lazy  []bool

	scratch []int32
}

type node struct {
	start, length int32 // the list: a variable's elements and variables, or an element's variables
	leading       int32 // how many come first as elements (in a variable) or as lazy (in an element)
	degree        int32 // a bound on the weight of a variable's neighbors; the weight of an element's list
	absorber      int32 // the element that absorbed this one, or none
	debt          int32 // the work a lazy variable must be spared before its next refresh
}

const (
	// longList is the length beyond which a variable is lazy.
	longList = 32
	// lazyCredit is the refreshing work that a lazy variable earns by joining a clique.
	lazyCredit = 8
	// A lazy variable wakes for good when its key is within earlyWaking times the best,
	// so that its score is current by the time it matters.
	earlyWaking = 3
)

func newQuotient(g *Graph) quotient {
	n, entries := g.Size(), len(g.adjacent)
	q := quotient{
		nodes:  make([]node, n),
		pool:   append(make([]int32, 0, entries+entries/2+2*n), g.adjacent...),
		weight: filled(n, 1),
		mark:   filled(n, 1),
		stamp:  2,
		ring:   make([]int32, n),
		lazy:   make([]bool, n),
	}
	for v := range int32(n) {
		degree := g.degree(v)
		q.nodes[v] = node{start: g.start[v], length: degree, degree: degree, absorber: none, debt: degree}
		q.ring[v] = v
		q.lazy[v] = degree > longList
	}
	return q
}

func (q *quotient) list(v int32) []int32 {
	n := &q.nodes[v]
	return q.pool[n.start : n.start+n.length]
}

// unmark clears all marks, given that none exceeds the stamp by more than excess.
func (q *quotient) unmark(excess int32) {
	q.stamp += excess + 1
	if int(q.stamp) < math.MaxInt32-len(q.nodes)-1 {
		return
	}
	for v, mark := range q.mark {
		q.mark[v] = min(mark, 1)
	}
	q.stamp = 2
}

// reserve makes room for a list of the given length at the pool's end.
func (q *quotient) reserve(length int32) {
	if cap(q.pool)-len(q.pool) >= int(length) {
		return
	}
	if q.spare == nil {
		q.spare = make([]int32, 0, cap(q.pool))
	}
	packed := q.spare[:0]
	for v, mark := range q.mark {
		if mark != 0 {
			list := q.list(int32(v))
			q.nodes[v].start = int32(len(packed))
			packed = append(packed, list...)
		}
	}
	q.pool, q.spare = packed, q.pool
}

func (q *quotient) absorb(element, into int32) {
	q.mark[element], q.nodes[element].absorber = 0, into
}

// join moves the vertices of the variable v to into, and removes v.
func (q *quotient) join(v, into int32) {
	q.ring[v], q.ring[into] = q.ring[into], q.ring[v]
	q.weight[v], q.mark[v] = 0, 0
}

// successor returns the node that has taken v's place, or none.
func (q *quotient) successor(v int32) int32 {
	root := v
	for root != none && q.mark[root] == 0 {
		root = q.nodes[root].absorber
	}
	for v != root {
		v, q.nodes[v].absorber = q.nodes[v].absorber, root
	}
	return root
}

// refresh brings the lazy variable v's list up to date and computes its exact
// degree. It returns the weight of v's neighbors in its largest element.
func (q *quotient) refresh(v int32) (clique int32) {
	list, variables := q.list(v), q.scratch[:0]
	elements, degree, work := 0, int32(0), len(list)
	q.mark[v] = q.stamp
	for _, u := range list {
		if q.weight[u] > 0 {
			variables = append(variables, u)
		} else if e := q.successor(u); e != none && q.mark[e] < q.stamp {
			q.mark[e], list[elements] = q.stamp, e
			elements++
			degree += q.markAll(q.list(e))
			work += int(q.nodes[e].length)
			clique = max(clique, q.nodes[e].degree-q.weight[v])
		}
	}
	list = list[:elements]
	for _, u := range variables {
		if q.mark[u] < q.stamp {
			list = append(list, u)
			degree += q.weight[u]
		}
	}
	q.scratch = variables
	q.unmark(0)
	n := &q.nodes[v]
	n.length, n.leading, n.degree = int32(len(list)), int32(elements), degree
	n.debt = int32(min(work, math.MaxInt32))
	q.lazy[v] = q.lazy[v] && len(list) > longList
	return clique
}

// markAll marks the variables in list and returns the weight of those not marked before.
func (q *quotient) markAll(list []int32) (weight int32) {
	for _, u := range list {
		if q.weight[u] > 0 && q.mark[u] < q.stamp {
			q.mark[u] = q.stamp
			weight += q.weight[u]
		}
	}
	return weight
}
