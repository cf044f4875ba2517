package asmtest

import (
	"encoding/binary"
	"fmt"
	"unsafe"
)

// lanes is the content of a vector register.
type lanes [8]uint64

// machine is the state of one call.
type machine struct {
	general [17]uint64
	vectors [32]lanes
	// order is the sign of the last comparison, or of the last integer result.
	order int
	next  int // the line to execute, or -1 after RET
	// An address is a region's number plus one, shifted by regionBits, plus an offset.
	regions []region
}

type region struct {
	start unsafe.Pointer
	size  int
}

const (
	regionBits = 40
	unbounded  = -1 // the size of what a pointer points into
	// garbage fills registers at first: a NaN, and no address.
	garbage = 0x7ff8dead0000beef
)

func newMachine(frameSize, argumentSize int) *machine {
	m := new(machine)
	for i := range m.general {
		m.general[i] = garbage
	}
	for i := range m.vectors {
		m.vectors[i] = spread(garbage)
	}
	for register, size := range []int{stackPointer: frameSize, framePointer: argumentSize} {
		m.general[register] = m.attach(unsafe.Pointer(&make([]uint64, size/8+1)[0]), size)
	}
	return m
}

func (m *machine) run(code []instruction) {
	for m.next >= 0 {
		in := &code[m.next]
		m.next++
		in.execute(m, in.operands)
		in.executed = true
	}
}

// attach returns the address by which the code reaches Go's memory.
func (m *machine) attach(start unsafe.Pointer, size int) uint64 {
	if start == nil {
		return 0
	}
	m.regions = append(m.regions, region{start, size})
	return uint64(len(m.regions)) << regionBits
}

func (m *machine) memory(address uint64, size int) []byte {
	number := (address + 1<<(regionBits-1)) >> regionBits
	r, offset := m.regions[number-1], int(int64(address-number<<regionBits))
	if r.size != unbounded && (offset < 0 || offset+size > r.size) {
		panic(fmt.Sprintf("asmtest: instruction %d touches bytes %d to %d of %d", m.next-1, offset, offset+size, r.size))
	}
	return bytesAt(unsafe.Add(r.start, offset), size)
}

func bytesAt(start unsafe.Pointer, size int) []byte { return unsafe.Slice((*byte)(start), size) }

func (m *machine) setWord(address, word uint64) {
	binary.LittleEndian.PutUint64(m.memory(address, 8), word)
}

func (m *machine) address(o operand) uint64 {
	return m.general[o.register] + m.general[o.index]*o.scale + o.value
}

// read returns an operand's first n words.
func (m *machine) read(o operand, n int) (v lanes) {
	switch o.kind {
	case immediate:
		v[0] = o.value
	case general:
		v[0] = m.general[o.register]
	case vector:
		v = m.vectors[o.register]
	case memory:
		bytes := m.memory(m.address(o), 8*n)
		for i := range n {
			v[i] = binary.LittleEndian.Uint64(bytes[8*i:])
		}
	}
	return v
}

func (m *machine) word(o operand) uint64 { return m.read(o, 1)[0] }

// write stores n words. The rest of a vector register becomes zero.
func (m *machine) write(o operand, n int, v lanes) {
	switch o.kind {
	case general:
		m.general[o.register] = v[0]
	case vector:
		clear(v[n:])
		m.vectors[o.register] = v
	default:
		bytes := m.memory(m.address(o), 8*n)
		for i := range n {
			binary.LittleEndian.PutUint64(bytes[8*i:], v[i])
		}
	}
}

func spread(word uint64) lanes { return lanes{word, word, word, word, word, word, word, word} }
