package order

import "math/bits"

// hashed is the hash of a variable's list, chained to the one before it in its slot.
type hashed struct {
	hash     uint32
	previous int32
}

// mergeTwins merges the eager variables that have the same neighbors and stage.
func (e *eliminator) mergeTwins() {
	if len(e.eager) < 2 {
		return
	}
	width := bits.Len(uint(len(e.eager))) + 1
	if len(e.table) < 1<<width {
		e.table = make([]int32, 2<<width)
	}
	table := e.table[:1<<width] // positions in eager, plus one
	for k, v := range e.eager {
		slot := &table[e.hashes[k].hash*0x9e3779b1>>(32-width)]
		if twin := e.findTwin(k, *slot); twin != none {
			e.weight[twin] += e.weight[v]
			e.join(v, twin)
		} else {
			e.hashes[k].previous, *slot = *slot, int32(k+1)
		}
	}
	clear(table)
	e.unmark(0)
}

func (e *eliminator) findTwin(k int, chain int32) int32 {
	v := e.eager[k]
	for ; chain != 0; chain = e.hashes[chain-1].previous {
		u := e.eager[chain-1]
		if e.hashes[chain-1].hash == e.hashes[k].hash && e.stage[u] == e.stage[v] && e.sameList(u, v) {
			return u
		}
	}
	return none
}

// sameList reports whether the variables u and v have the same neighbors.
func (q *quotient) sameList(u, v int32) bool {
	if q.nodes[u].length != q.nodes[v].length {
		return false
	}
	q.unmark(0)
	for _, x := range q.list(u) {
		q.mark[x] = q.stamp
	}
	for _, x := range q.list(v) {
		if q.mark[x] != q.stamp {
			return false
		}
	}
	return true
}
