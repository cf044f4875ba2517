package order

import (
	"context"
	"math"
)

// candidate is a pivot order and its cost.
type candidate struct {
	order []int32 // nil if the search gave up
	Cost
	// dense counts the last vertices, which were left in any order as one huge clique.
	dense int
}

// eliminator orders a graph greedily, a pivot at a time.
type eliminator struct {
	quotient
	candidate
	queue     buckets // the variables of the stages begun, by score
	stage     []int32
	current   int32 // the stage under way
	remaining int32 // the vertices not yet eliminated
	largest   int32 // the greatest weight of an element so far
	effort    int64 // entries of lists read

	// The step under way.
	pivot        int32
	eager        []int32 // the clique's variables that are not lazy
	idle         []int32 // its lazy variables
	cliqueWeight int32
	hashes       []hashed // for each of eager
	table        []int32  // the latest of eager with each short hash
}

// eliminate orders g by approximate minimum fill. If stage is not nil, a vertex
// comes after those of lower stages unless it can go earlier without any fill.
// If a limit that is not nil stops it, it returns no order and the least cost.
func eliminate(ctx context.Context, g *Graph, stage []int32, limit Limit) (candidate, error) {
	if stage == nil {
		stage = make([]int32, g.Size())
	}
	e := newEliminator(g, stage)
	const checkEvery = 1 << 18
	for nextCheck := int64(0); e.remaining > 0; {
		if e.effort >= nextCheck {
			if err := ctx.Err(); err != nil {
				return candidate{}, err
			}
			nextCheck = e.effort + checkEvery
		}
		e.step()
		if least := e.withClique(e.cliqueWeight); limit != nil && limit(least, e.effort) {
			return candidate{Cost: least}, nil
		}
		if e.cliqueWeight > hugeClique && e.cliqueWeight > e.remaining/4*3 {
			e.emitRest()
		}
	}
	return e.candidate, nil
}

func newEliminator(g *Graph, stage []int32) *eliminator {
	n := g.Size()
	e := &eliminator{quotient: newQuotient(g), queue: newBuckets(n, n+1), stage: stage, current: none, remaining: int32(n)}
	e.order = make([]int32, 0, n)
	return e
}

func (e *eliminator) step() {
	e.choosePivot()
	e.formClique()
	e.measureElements()
	e.updateVariables()
	e.mergeTwins()
	e.finishStep()
	e.effort += int64(1 + len(e.idle))
}

// hugeClique is the size past which a clique that holds most of the graph ends the
// search: each further step is slow, and the rest will all but fill in any order.
const hugeClique = 50_000

// emitRest appends the vertices that are left, and costs them as a dense matrix.
func (e *eliminator) emitRest() {
	e.dense = int(e.remaining)
	done := make([]bool, len(e.nodes))
	for _, v := range e.order {
		done[v] = true
	}
	for v := range int32(len(done)) {
		if !done[v] {
			e.order = append(e.order, v)
			e.addColumn(e.remaining)
			e.remaining--
		}
	}
}

// enqueue scores v, of whose neighbors a weight of clique are adjacent already.
//
// The score is the fill that v's elimination would cause, over the square root of its
// weight: between the minimum fill and minimum mean fill of Rothberg and Eisenstat
// (1998), and better than either on linear programs. Its root makes a small key.
func (e *eliminator) enqueue(v, clique int32) {
	if e.stage[v] > e.current {
		return
	}
	d, c := float64(e.nodes[v].degree), float64(clique)
	score := max(0, (d-c)*(d+c-1))
	if w := e.weight[v]; w > 1 {
		score /= math.Sqrt(float64(w))
	}
	key := int32(math.Sqrt(score) + 0.5)
	if e.lazy[v] {
		key /= earlyWaking
	}
	e.queue.insert(v, key)
}

// choosePivot takes the variable with the best score, waking lazy ones on the way.
func (e *eliminator) choosePivot() {
	for {
		v := e.queue.first()
		if v == none {
			e.beginStage()
			continue
		}
		e.queue.remove(v)
		if !e.lazy[v] {
			e.pivot = v
			return
		}
		e.lazy[v] = false
		e.enqueue(v, e.refresh(v))
	}
}

func (e *eliminator) beginStage() {
	e.current++
	for v := range int32(len(e.nodes)) {
		if e.stage[v] != e.current || e.weight[v] == 0 {
			continue
		}
		switch {
		case e.lazy[v] && e.current > 0:
			e.enqueue(v, e.refresh(v))
		case e.nodes[v].leading > 0:
			e.enqueue(v, e.nodes[e.list(v)[0]].degree-e.weight[v])
		default:
			e.enqueue(v, 0)
		}
	}
}

// formClique collects the pivot's neighbors and absorbs its elements.
func (e *eliminator) formClique() {
	p := e.pivot
	e.remaining -= e.weight[p]
	e.weight[p] = 0
	e.eager, e.idle, e.cliqueWeight = e.eager[:0], e.idle[:0], 0
	list, elements := e.list(p), e.nodes[p].leading
	for _, element := range list[:elements] {
		e.collect(e.list(element))
		e.absorb(element, p)
	}
	e.collect(list[elements:])
}

func (e *eliminator) collect(variables []int32) {
	weight := e.weight
	for _, v := range variables {
		w := weight[v]
		if w <= 0 {
			continue
		}
		weight[v] = -w
		e.cliqueWeight += w
		if e.lazy[v] {
			e.idle = append(e.idle, v)
		} else {
			e.eager = append(e.eager, v)
			e.queue.remove(v)
		}
	}
}

// measureElements marks each element of an eager variable with its weight outside the clique.
func (e *eliminator) measureElements() {
	mark, stamp, nodes := e.mark, e.stamp, e.nodes
	anyIdle := len(e.idle) > 0
	for _, v := range e.eager {
		w := e.weight[v]
		for _, element := range e.list(v)[:nodes[v].leading] {
			// Written for conditional moves: whether an element is new is unpredictable.
			old, whole := mark[element], stamp+nodes[element].degree
			if anyIdle && old < stamp && old != 0 {
				whole -= e.idleWeight(element)
			}
			m := old
			if old < stamp {
				m = whole
			}
			m += w
			if old == 0 {
				m = 0
			}
			mark[element] = m
		}
	}
}

// idleWeight returns the weight of the lazy variables that element shares with the clique.
func (e *eliminator) idleWeight(element int32) (weight int32) {
	for _, v := range e.list(element)[:e.nodes[element].leading] {
		if e.lazy[v] {
			weight -= min(e.weight[v], 0)
		}
	}
	return weight
}

// updateVariables bounds each eager variable's neighbors outside the clique. One that
// has none is eliminated with the pivot.
func (e *eliminator) updateVariables() {
	e.hashes = e.hashes[:0]
	kept := e.eager[:0]
	for _, v := range e.eager {
		outside, hash := e.prune(v)
		if outside > 0 {
			n := &e.nodes[v]
			n.degree = int32(min(int64(n.degree), outside))
			kept = append(kept, v)
			e.hashes = append(e.hashes, hashed{hash: hash})
			continue
		}
		e.cliqueWeight += e.weight[v]
		e.remaining += e.weight[v]
		e.join(v, e.pivot)
	}
	e.eager = kept
	e.unmark(e.largest)
}

// prune replaces what the clique covers in v's list by the pivot. It returns the
// total weight that the other entries have outside the clique, and a hash of them.
func (e *eliminator) prune(v int32) (outside int64, hash uint32) {
	n, list := &e.nodes[v], e.list(v)
	mark, weight, stamp := e.mark, e.weight, e.stamp
	kept := 0
	e.effort += int64(len(list))
	for _, element := range list[:n.leading] {
		if excess := mark[element] - stamp; excess > 0 {
			outside += int64(excess)
			hash += uint32(element)
			list[kept] = element
			kept++
		} else if excess == 0 {
			e.absorb(element, e.pivot)
		}
	}
	elements := kept
	for _, u := range list[n.leading:] {
		w := max(weight[u], 0)
		keep := min(w, 1)
		outside += int64(w)
		hash += uint32(u & -keep)
		list[kept] = u
		kept += int(keep)
	}
	// There is room, as v has lost the pivot or one of its elements.
	list[kept] = list[elements]
	list[elements] = list[0]
	list[0] = e.pivot
	n.length, n.leading = int32(kept+1), int32(elements+1)
	return outside, hash
}

// finishStep stores the clique as the pivot's element and scores its variables again.
func (e *eliminator) finishStep() {
	p := e.pivot
	e.nodes[p].length = 0
	e.reserve(int32(len(e.idle) + len(e.eager)))
	start := len(e.pool)
	e.pool = append(e.pool, e.idle...)
	for _, v := range e.eager {
		if w := -e.weight[v]; w > 0 {
			e.weight[v] = w
			e.pool = append(e.pool, v)
			n := &e.nodes[v]
			n.degree = min(n.degree+e.cliqueWeight, e.remaining) - w
			e.enqueue(v, e.cliqueWeight-w)
		}
	}
	e.nodes[p] = node{
		start: int32(start), length: int32(len(e.pool) - start),
		leading: int32(len(e.idle)), degree: e.cliqueWeight, absorber: none,
	}
	e.largest = max(e.largest, e.cliqueWeight)
	e.creditIdle()
	e.emit()
}

// creditIdle refreshes the clique's lazy variables that have earned it.
func (e *eliminator) creditIdle() {
	for _, v := range e.idle {
		e.weight[v] = -e.weight[v]
	}
	for _, v := range e.idle {
		if e.stage[v] > e.current {
			continue
		}
		if e.nodes[v].debt -= lazyCredit; e.nodes[v].debt < 0 {
			e.queue.remove(v)
			e.enqueue(v, e.refresh(v))
		}
	}
}

// emit appends the pivot's vertices to the order.
func (e *eliminator) emit() {
	count := e.cliqueWeight
	for v := e.pivot; ; {
		e.order = append(e.order, v)
		count++
		e.addColumn(count)
		if v = e.ring[v]; v == e.pivot {
			return
		}
	}
}
