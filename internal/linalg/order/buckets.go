package order

// buckets is a priority queue of vertices with small integer keys. Among equal
// keys the latest comes first.
type buckets struct {
	head   []int32
	links  []link
	lowest int32 // no key is below it
}

type link struct{ next, previous, key int32 }

func newBuckets(vertices, keys int) buckets {
	b := buckets{head: filled(keys, none), links: make([]link, vertices)}
	for v := range b.links {
		b.links[v].key = none
	}
	return b
}

func (b *buckets) insert(v, key int32) {
	next := b.head[key]
	b.links[v] = link{next, none, key}
	if next != none {
		b.links[next].previous = v
	}
	b.head[key] = v
	b.lowest = min(b.lowest, key)
}

// remove takes v out of the queue if it is in it.
func (b *buckets) remove(v int32) {
	l := b.links[v]
	if l.key == none {
		return
	}
	b.links[v].key = none
	if l.next != none {
		b.links[l.next].previous = l.previous
	}
	if l.previous != none {
		b.links[l.previous].next = l.next
	} else {
		b.head[l.key] = l.next
	}
}

// first returns a vertex with the lowest key, or none.
func (b *buckets) first() int32 {
	for key := int(b.lowest); key < len(b.head); key++ {
		if v := b.head[key]; v != none {
			b.lowest = int32(key)
			return v
		}
	}
	return none
}
