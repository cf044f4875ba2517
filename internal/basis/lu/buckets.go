package lu

import "github.com/xprec/xprec/internal/number/vec"

// buckets sorts items by a count. Each count has a circular doubly linked list
// whose head is a node after those of the items.
type buckets struct {
	next, previous []int32
	items          int32
}

func (b *buckets) reset(items, largestCount int) {
	b.items = int32(items)
	b.next, b.previous = vec.Resized(b.next, items+largestCount+1), vec.Resized(b.previous, items+largestCount+1)
	for k := range b.next {
		b.next[k], b.previous[k] = int32(k), int32(k)
	}
}

// first returns an item with the given count. It and its successors in next are
// valid while they are below b.items.
func (b *buckets) first(count int) int32 { return b.next[int(b.items)+count] }

// remove takes item out of its list, if it is in one.
func (b *buckets) remove(item int32) {
	before, after := b.previous[item], b.next[item]
	b.next[before], b.previous[after] = after, before
	b.next[item], b.previous[item] = item, item
}

func (b *buckets) move(item int32, count int) {
	b.remove(item)
	head := b.items + int32(count)
	after := b.next[head]
	b.next[head], b.previous[after] = item, item
	b.next[item], b.previous[item] = after, head
}
