package order

// gainHeap is a max-heap of vertices whose gains can rise.
type gainHeap struct {
	items    []gainItem
	position []int32 // each vertex's place in items, plus one; 0 if it is absent
}

type gainItem struct{ gain, vertex int32 }

func (h *gainHeap) push(v, gain int32) {
	h.items = append(h.items, gainItem{})
	h.up(int32(len(h.items)), gainItem{gain, v})
}

// raise adds to the gain of v if it is in the heap.
func (h *gainHeap) raise(v, by int32) {
	if at := h.position[v]; at != 0 {
		h.up(at, gainItem{h.items[at-1].gain + by, v})
	}
}

// pop removes a vertex with the greatest gain and returns it.
func (h *gainHeap) pop() int32 {
	n := int32(len(h.items) - 1)
	top, last := h.items[0].vertex, h.items[n]
	h.items, h.position[top] = h.items[:n], 0
	if n == 0 {
		return top
	}
	at := int32(1)
	for child := int32(2); child <= n; at, child = child, 2*child {
		if child < n && h.items[child].gain > h.items[child-1].gain {
			child++
		}
		if h.items[child-1].gain < last.gain {
			break
		}
		h.put(at, h.items[child-1])
	}
	h.put(at, last)
	return top
}

func (h *gainHeap) clear() {
	for _, item := range h.items {
		h.position[item.vertex] = 0
	}
	h.items = h.items[:0]
}

// up passes equal gains too, so that a search goes on where it last moved.
func (h *gainHeap) up(at int32, item gainItem) {
	for ; at > 1 && h.items[at/2-1].gain <= item.gain; at /= 2 {
		h.put(at, h.items[at/2-1])
	}
	h.put(at, item)
}

func (h *gainHeap) put(at int32, item gainItem) {
	h.items[at-1], h.position[item.vertex] = item, at
}
