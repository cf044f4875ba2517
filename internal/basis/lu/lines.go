package lu

import (
	"slices"

	"github.com/xprec/xprec/internal/number/vec"
)

// lines are runs that can grow once they are sealed. Line k is the entries from
// start[k] to end[k], and has room up to limit[k].
type lines[T any] struct {
	runs[T]
	end, limit []int32
	// busy has a bit for each line that has entries.
	busy []uint64
}

// makeRoom allocates for so many lines at once, and for all the entries of a tiny basis.
func (l *lines[T]) makeRoom(count int) {
	const entries = 96
	if n := count + 2; cap(l.end) < n {
		block := make([]int32, 3*n)
		l.start, l.end, l.limit = block[:0:n], block[n:n:2*n], block[2*n:2*n]
	}
	l.Index, l.Value = slices.Grow(l.Index[:0], entries), slices.Grow(l.Value[:0], entries)
}

func (l *lines[T]) seal() {
	l.end, l.limit = append(l.end[:0], l.start[1:]...), append(l.limit[:0], l.start[1:]...)
	l.busy = vec.Zeroed(l.busy, (len(l.end)+63)/64)
	for k, end := range l.end {
		l.busy[k>>6] |= uint64(uint32(l.start[k]-end)>>31) << (k & 63)
	}
}

func (l *lines[T]) line(k int32) ([]int32, []T) {
	from, to := l.start[k], l.end[k]
	return l.Index[from:to], l.Value[from:to]
}

// add appends a line.
func (l *lines[T]) add(index []int32, value []T) {
	k := len(l.end)
	if k&63 == 0 {
		l.busy = append(l.busy, 0)
	}
	l.busy[k>>6] |= uint64(min(len(index), 1)) << (k & 63)
	l.start = append(l.start[:len(l.end)], int32(len(l.Index)))
	l.Index, l.Value = append(l.Index, index...), append(l.Value, value...)
	l.end, l.limit = append(l.end, int32(len(l.Index))), append(l.limit, int32(len(l.Index)))
}

// extend appends an entry to line k.
func (l *lines[T]) extend(k, i int32, value T) {
	if l.end[k] == l.limit[k] {
		l.relocate(k)
	}
	p := l.end[k]
	l.Index[p], l.Value[p], l.end[k] = i, value, p+1
}

// relocate moves line k to the end of the storage, with room to double.
func (l *lines[T]) relocate(k int32) {
	const leastRoom = 4
	index, value := l.line(k)
	from, size := len(l.Index), 2*len(index)+leastRoom
	l.Index, l.Value = slices.Grow(l.Index, size)[:from+size], slices.Grow(l.Value, size)[:from+size]
	l.busy[k>>6] |= 1 << (k & 63)
	copy(l.Index[from:], index)
	copy(l.Value[from:], value)
	l.start[k], l.end[k], l.limit[k] = int32(from), int32(from+len(index)), int32(from+size)
}
