// Package machine tells what the computer has.
package machine

import (
	"math"
	"sync"
)

// unknown is the most memory that a program could address.
const unknown = math.MaxInt

var memory struct {
	once  sync.Once
	bytes int64
}

// Memory returns the bytes that the heap may grow to: the physical memory, or
// what the process's limits leave if that is less. Only the first call asks the system.
func Memory() int64 {
	memory.once.Do(func() { memory.bytes = min(physicalMemory(), allowedMemory()) })
	return memory.bytes
}
