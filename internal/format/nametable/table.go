// Package nametable numbers the names in a file as they are read.
//
// Unlike a map of strings, it allocates nothing for each name and gives the
// garbage collector little to trace.
package nametable

import "strings"

// Table holds distinct names, numbered from 0. The zero value is empty. A Table
// must not be copied after use.
type Table struct {
	// Names is in the order of adding. Callers only read it.
	Names []string
	slots []slot // open addressing; a power of two long and at most half full
	arena strings.Builder
}

type slot struct {
	hash  uint32
	place int32 // the name's number plus 1; 0 in an empty slot
}

// Find returns the number of name, or -1.
func (t *Table) Find(name []byte) int {
	if len(t.slots) == 0 {
		return -1
	}
	return int(t.probe(name, hash(name)).place) - 1
}

// Add returns the number of name, and whether it is new.
func (t *Table) Add(name []byte) (number int, added bool) {
	if 2*len(t.Names) >= len(t.slots) {
		t.grow()
	}
	h := hash(name)
	s := t.probe(name, h)
	if s.place != 0 {
		return int(s.place) - 1, false
	}
	t.Names = append(t.Names, t.store(name))
	*s = slot{h, int32(len(t.Names))}
	return len(t.Names) - 1, true
}

// probe returns the slot that holds name, or the empty one where it belongs.
func (t *Table) probe(name []byte, h uint32) *slot {
	mask := uint32(len(t.slots) - 1)
	for at := h; ; at += probeStep {
		s := &t.slots[at&mask]
		if s.place == 0 || s.hash == h && t.Names[s.place-1] == string(name) {
			return s
		}
	}
}

func (t *Table) grow() {
	old := t.slots
	t.slots = make([]slot, max(2*len(old), 256))
	t.Names = append(make([]string, 0, len(t.slots)/2), t.Names...)
	mask := uint32(len(t.slots) - 1)
	for _, s := range old {
		if s.place == 0 {
			continue
		}
		at := s.hash
		for t.slots[at&mask].place != 0 {
			at += probeStep
		}
		t.slots[at&mask] = s
	}
}

// store copies name into the arena.
func (t *Table) store(name []byte) string {
	const smallest, largest = 1 << 10, 1 << 18
	if size := t.arena.Cap(); size-t.arena.Len() < len(name) {
		t.arena.Reset()
		t.arena.Grow(max(min(2*size, largest), smallest, len(name)))
	}
	start := t.arena.Len()
	t.arena.Write(name)
	return t.arena.String()[start:]
}
